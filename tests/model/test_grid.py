import pytest
from by_hand import (
    KG,
    POWER_BILL,
    PRICED_PEM,
    TANK,
    booked,
    cost,
    demand,
    near,
    noted,
    plant,
    prices,
    refusal,
    size,
)
from support import GRID, by_step, series, solve


def test_the_plain_site_pays_for_its_power():
    result = solve()
    assert (result.status, result.figures["hydrogen"], result.lcoh) == ("optimal", near(KG), near(2.5))
    assert noted(result, "grid.emissions is not given") and noted(result, "scaled to a year")


def test_a_grid_without_a_price_is_free_and_says_so():
    result = solve(grid={"type": "grid"})
    assert result.lcoh == 0 and noted(result, "grid.price is not given")


def test_fees_variable_cost_and_co2_come_on_top_of_the_price():
    grid = GRID | {"fees": "2 ct/kWh", "variable_cost": "1 EUR/MWh", "emissions": "200 g/kWh"}
    finance = {"finance": {"co2_price": "100 EUR/t"}}
    result = solve(top=finance, grid=grid)
    items = [booked(result, "grid", item) for item in ("purchase", "fees", "variable", "co2")]
    assert items == near([8760 * 50, 8760 * 20, 8760, 8760 * 20])
    assert result.figures["emission_intensity"] == near(10)


def test_the_co2_price_moves_production_to_the_clean_hour():
    grid = prices(50, 60, emissions=series("g/kWh", 500, 0))
    result = solve(top={"finance": {"co2_price": "100 EUR/t"}}, grid=grid, tank=TANK)
    assert by_step(result, "grid.import") == near([0, 2000])


@pytest.mark.parametrize("limit", ["1.5 MW", series("kW", 1500, 9000)])
def test_the_import_limit_caps_the_cheap_hour(limit):
    result = solve(grid=prices(10, 100, max_import=limit), tank=TANK)
    assert by_step(result, "grid.import") == near([1500, 500])


@pytest.mark.parametrize(("limit", "bought"), [("51 EUR/MWh", [1000, 1000]), ("50.9 EUR/MWh", [2000, 0])])
def test_nothing_is_bought_above_the_price_limit_whatever_the_fees(limit, bought):
    grid = prices(50, 51, price_limit=limit, fees="30 EUR/MWh")
    assert by_step(solve(grid=grid, pem=PRICED_PEM, tank=TANK), "grid.import") == near(bought)


def test_a_peak_charge_flattens_the_draw():
    # Shifting 1 kW saves 4380 h x 10 EUR/MWh = 43.80 EUR a year.
    flat, shifted = (solve(grid=prices(40, 50, peak_charge=f"{n} EUR/kW/a"), tank=TANK) for n in (44, 43))
    assert by_step(flat, "grid.import") == near([1000, 1000])
    assert booked(shifted, "grid", "fees") == near(86_000)


@pytest.mark.parametrize(("charge", "bill"), [("120 EUR/kW/a", 240_000), ("10 EUR/kW/month", 130_000)])
def test_peak_charges_by_year_and_by_month(charge, bill):
    december = {
        "type": "demand",
        "rate": "20 kg/h",
        "shutdowns": [{"from": "2023-01-01", "to": "2023-12-01"}],
    }
    year = {"time": {"year": 2023, "step": "1 d"}}
    assert cost(top=year, grid={"type": "grid", "peak_charge": charge}, december=december) == near(bill)


def test_a_priced_connection_is_sized_for_the_peak():
    result = solve(grid=GRID | {"connection": {"capex": "150 EUR/kW"}}, site=demand(10, 30))
    assert (size(result, "grid"), result.components["grid"]["capex"]) == near((1500, 225_000))
    assert result.figures["annual_cost"] == near(POWER_BILL + 22_500)


def test_a_connection_limits_sales_too():
    grid = GRID | {"connection": {"size": "1200 kW"}, "sale_price": "30 EUR/MWh"}
    assert by_step(solve(grid=grid, pv=plant("pv", 1, 0, size="5 MW")), "grid.export") == near([1200, 0])


def test_sales_stay_out_of_sizing_unless_asked():
    # A kW of PV costs 100 EUR a year; it saves 219 EUR, or earns 131.40 EUR.
    grid, pv = GRID | {"sale_price": "60 %"}, plant("pv", 1, 0, capex="1000 EUR/kW", size={"max": "3 MW"})
    assert size(solve(grid=grid, pv=pv), "pv") == near(1000)
    selling = solve(grid=grid | {"sale_in_sizing": True}, pv=pv)
    assert size(selling, "pv") == near(3000)
    assert selling.figures["annual_cost"] == near(219_000 + 300_000 - 262_800)
    assert selling.figures["lcoh_before_power_sales"] == near(519_000 / KG)


def test_the_plant_sized_without_sales_is_operated_with_them():
    result = solve(grid=GRID | {"sale_price": "20 EUR/MWh"}, pv=plant("pv", 1, 0.5, capex="1000 EUR/kW"))
    assert size(result, "pv") == near(2000)
    assert result.figures["annual_cost"] == near(200_000 - 87_600)


def test_sales_respect_max_export_and_stop_at_a_negative_price():
    grid = GRID | {"sale_price": series("EUR/MWh", 30, -5), "max_export": "400 kW"}
    result = solve(grid=grid, pv=plant("pv", 1, 1, size="2 MW"))
    assert by_step(result, "grid.export") == near([400, 0])
    assert result.figures["curtailment"] == near(4380 * 1600)


def test_power_is_not_bought_to_be_sold_in_the_same_step():
    assert cost(grid=GRID | {"sale_price": "80 EUR/MWh"}) == near(POWER_BILL)


def test_power_is_not_passed_from_one_grid_to_another():
    assert cost(other=prices(90, 90, sale_price="80 EUR/MWh")) == near(POWER_BILL)


def test_two_grids_are_drawn_on_in_the_order_of_price():
    result = solve(grid=GRID | {"max_import": "600 kW"}, other=prices(80, 20))
    assert by_step(result, "other.import") == near([400, 1000])
    assert result.figures["grid_share"] == near(1)


def test_sale_in_sizing_needs_a_sale_price():
    assert "sale_price" in refusal(grid=GRID | {"sale_in_sizing": True})


@pytest.mark.parametrize("charge", ["1 EUR/kW/d", "7 EUR/kW/week", "10 EUR/MWh"])
def test_a_peak_charge_for_another_period_is_refused(charge):
    """Converted, it would be billed on the year's peak."""
    assert "billed by year or month" in refusal(grid=GRID | {"peak_charge": charge})


# The contract costs 40 EUR/MWh, and a kW that is drawn 100 + 50 EUR a year.
TARIFF = GRID | {"peak_charge": "100 EUR/kW/a", "connection": {"capex": "500 EUR/kW"}}
PARK = plant("ppa", 1, 1, price="40 EUR/MWh", size="1 MW")
CARRIED = PARK | {"grid": "grid"}


def test_a_contract_on_a_direct_line_escapes_the_tariff_with_a_note():
    result = solve(grid=TARIFF | {"fees": "5 EUR/MWh"}, park=PARK)
    assert result.figures["annual_cost"] == near(350_400)
    assert noted(result, "does not count for grid.peak_charge or grid.connection")
    assert noted(result, "park.fees is not given")


@pytest.mark.parametrize("operation", ["optimal", "rolling", "rules"])
def test_a_contract_through_the_grid_counts_for_its_peak_and_connection(operation):
    result = solve(top={"operation": operation}, grid=TARIFF, park=CARRIED | {"size": "600 kW"})
    assert size(result, "grid") == near(1000)
    assert result.figures["annual_cost"] == near(0.6 * 350_400 + 0.4 * POWER_BILL + 150_000)
    assert not noted(result, "direct line")


def test_what_is_resold_of_a_contract_does_not_pass_the_connection():
    result = solve(grid=TARIFF | {"sale_price": "30 EUR/MWh"}, park=CARRIED | {"size": "3 MW"})
    assert by_step(result, "grid.export") == near([2000, 2000])
    assert result.figures["annual_cost"] == near(3 * 350_400 - 2 * 262_800 + 150_000)


def test_the_connection_still_limits_what_the_site_feeds_in():
    grid = GRID | {"sale_price": "30 EUR/MWh", "connection": {"size": "500 kW"}}
    result = solve(grid=grid, park=CARRIED, pv=plant("pv", 1, 1, size="3 MW"))
    assert by_step(result, "grid.export") == near([1500, 1500])


def test_max_import_limits_a_contract_through_the_grid():
    truck = {"type": "delivery", "price": "6 EUR/kg"}
    result = solve(grid=GRID | {"max_import": "250 kW"}, park=CARRIED, truck=truck)
    assert result.figures["delivered_share"] == near(0.75)


def test_a_contract_names_a_grid_on_its_bus():
    assert "name grid" in refusal(park=PARK | {"grid": "pem"})
    assert "add one" in refusal(grid=None, park=CARRIED)


def test_a_lifetime_does_not_end_a_contract_and_that_is_noted():
    assert noted(solve(park=PARK | {"lifetime": "5 a"}), "runs as long as the project")
