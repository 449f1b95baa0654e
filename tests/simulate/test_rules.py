"""The priorities on sites that are solved by hand. The electrolyser needs 50 kWh/kg."""

import pytest
from pytest import approx
from ruled_site import DEMAND, PEM, TRAILER, pv, run, values
from support import GRID, by_step

COMPRESSOR = {"type": "compressor", "specific_energy": "5 kWh/kg"}


def tank(kilograms: float, **keys) -> dict:
    return {"type": "tank", "size": f"{kilograms} kg", **keys}


def battery(kilowatt_hours: float, **keys) -> dict:
    return {"type": "battery", "size": f"{kilowatt_hours} kWh", **keys}


def site(steps: int, **components):
    return run(steps, {"pem": PEM, "site": DEMAND} | components)


def test_the_tank_starts_as_it_ends():
    """A tank that started empty would leave 30 kg to the trailer, and give 3 EUR/kg."""
    result = site(4, pv=pv(0, 0, 0, 2000), tank=tank(15), trailer=TRAILER)
    assert result.status == "simulated"
    assert by_step(result, "trailer") == approx([0, 5, 10, 0])
    assert result.lcoh == approx(1.5)


def test_a_surplus_goes_to_tank_then_battery_then_sale_and_comes_back_in_that_order():
    grid = GRID | {"sale_price": "10 EUR/MWh"}
    result = site(4, pv=pv(2000, 0, 0, 0), tank=tank(15), battery=battery(400), grid=grid)
    assert by_step(result, "tank.inflow") == approx([15, 0, 0, 0])
    assert by_step(result, "grid.export") == approx([2000 - 25 * 50 - 400, 0, 0, 0])
    assert by_step(result, "tank.outflow") == approx([0, 10, 5, 0])
    assert by_step(result, "battery.outflow") == approx([0, 0, 250, 150])
    assert by_step(result, "grid.import") == approx([0, 0, 0, 350])


def test_cheap_power_is_not_stored_for_dear_hours():
    """Foresight would give 0.5 EUR/kg, and a tank that started full for free 4.75."""
    result = site(4, tank=tank(15), grid=GRID | {"price": values(10, 10, 10, 370, unit="EUR/MWh")})
    assert result.lcoh == approx(5.0)


def test_the_cheaper_of_grid_and_delivery_is_taken_with_water_and_co2_counted():
    """At 70 EUR/MWh the power is 3.50 EUR/kg, water 0.30 and CO2 0.25: more than the trailer's 4."""
    grid = GRID | {"price": values(60, 70, unit="EUR/MWh"), "emissions": "100 g/kWh"}
    water = {"type": "source", "bus": "water", "price": "30 EUR/t"}
    components = {"pem": PEM | {"water": "10 kg/kg"}, "grid": grid, "water": water, "trailer": TRAILER}
    result = run(2, components | {"site": DEMAND}, finance={"co2_price": "50 EUR/t"})
    assert by_step(result, "trailer") == approx([0, 10])


def test_a_dear_grid_makes_up_for_a_limited_delivery():
    result = site(1, grid=GRID | {"price": "200 EUR/MWh"}, trailer=TRAILER | {"max_rate": "6 kg/h"})
    assert by_step(result, "trailer") + by_step(result, "grid.import") == approx([6, 200])


def test_grids_are_used_by_price_within_their_limits():
    spot = GRID | {"price": values(10, 90, 200, unit="EUR/MWh"), "max_import": "300 kW"}
    result = site(3, spot=spot | {"price_limit": "100 EUR/MWh"}, tariff=GRID | {"max_import": "400 kW"})
    assert by_step(result, "spot.import") == approx([300, 100, 0])
    assert by_step(result, "site.unmet") == approx([0, 0, 2])


def test_power_is_curtailed_rather_than_sold_at_a_loss():
    grid = GRID | {"sale_price": values(20, -5, unit="EUR/MWh"), "max_export": "300 kW"}
    assert by_step(site(2, pv=pv(1000, 1000), grid=grid), "grid.export") == approx([300, 0])


def test_a_curve_that_is_not_concave_is_followed_both_ways():
    """1000 kW give 1 kg/h at 100 kW and 10 at 500: halfway is 5.5 kg/h, where the hull would give 6."""
    curve = {"10 %": "100 kWh/kg", "50 %": "50 kWh/kg", "100 %": "62.5 kWh/kg"}
    pem = {"type": "electrolyser", "size": "1 MW", "efficiency": curve}
    result = site(2, pem=pem, pv=pv(300, 1000), trailer=TRAILER, site=DEMAND | {"rate": "13 kg/h"})
    assert by_step(result, "pem.hydrogen") == approx([5.5, 13])
    assert by_step(result, "pem.electricity") == approx([300, 750])


def test_below_its_minimum_load_the_electrolyser_draws_only_standby():
    pem = PEM | {"min_load": "20 %", "standby": "1 %"}
    result = site(2, pem=pem, pv=pv(399, 400), trailer=TRAILER)
    assert by_step(result, "pem.electricity") == approx([20, 400])


def test_a_minimum_load_above_the_demand_alternates_with_the_tank():
    result = site(4, pem=PEM | {"min_load": "50 %"}, grid=GRID, tank=tank(10))
    assert by_step(result, "pem.hydrogen") == approx([20, 0, 20, 0])


def test_without_a_level_that_repeats_the_tank_ends_fuller_and_never_emptier():
    """Three steps need 30 kg, and each start makes 20: starting full would make 10 kg free."""
    result = site(3, pem=PEM | {"min_load": "50 %"}, grid=GRID, tank=tank(10))
    assert sum(by_step(result, "pem.hydrogen")) == approx(40)
    assert any("tank ends 10 kg fuller" in note for note in result.notes)


def test_one_electrolyser_gives_way_to_the_minimum_load_of_the_next():
    first, second = PEM | {"size": "450 kW"}, PEM | {"size": "400 kW", "min_load": "50 %"}
    result = site(1, pem=first, second=second, grid=GRID)
    assert by_step(result, "pem.hydrogen") + by_step(result, "second.hydrogen") == approx([6, 4])


@pytest.mark.parametrize(
    ("applies_to", "made", "power"),
    [("stored", [20, 0], [50, 0]), ("produced", [1050 / 55, 0], [5250 / 55, 0])],
)
def test_the_compressor_shares_the_renewable_power(applies_to, made, power):
    """Without its share, 1050 kW would make 21 kg/h."""
    compressor = COMPRESSOR | {"applies_to": applies_to}
    result = site(2, pv=pv(1050, 0), tank=tank(50), trailer=TRAILER, compressor=compressor)
    assert by_step(result, "pem.hydrogen") == approx(made)
    assert by_step(result, "compressor.electricity") == approx(power)
    assert result.components["compressor"]["size"] == approx(power[0])


def test_scarce_power_compresses_deliveries_before_it_makes_hydrogen():
    """All 55 kW in the electrolyser would supply 1 kg/h and leave 9 unmet."""
    result = site(1, pv=pv(55), trailer=TRAILER, compressor=COMPRESSOR)
    assert result.figures["unmet_demand"] == 0


def test_a_tank_keeps_its_cushion_flow_limits_and_efficiencies():
    keys = {"min_level": "50 %", "max_inflow": "20 kg/h", "max_outflow": "6 kg/h"}
    keys |= {"charge_efficiency": "80 %", "discharge_efficiency": "50 %"}
    result = site(3, pv=pv(2000, 0, 0), tank=tank(100, **keys), trailer=TRAILER)
    assert by_step(result, "tank.level") == approx([50, 66, 54])
    assert by_step(result, "tank.outflow") == approx([0, 6, 2])


def test_boil_off_from_the_safety_stock_is_bought_again():
    result = site(
        2, pem=PEM | {"size": 0}, tank=tank(200, safety_stock="10 h", loss="2 %/h"), trailer=TRAILER
    )
    assert by_step(result, "trailer") == approx([12, 12])


def test_a_store_that_neither_fills_nor_empties_finds_its_level():
    """1 kg a step to spare balances a loss of 0.01 %/h at 10,000 kg; repeating passes would take 50,000."""
    result = site(2, pv=pv(550, 550), tank=tank(50_000, loss="0.01 %/h"))
    assert by_step(result, "tank.level") == approx([10_000, 10_000], rel=1e-5)


def test_a_large_tank_that_gains_a_little_each_pass_starts_nearly_full():
    result = site(2, pv=pv(0, 1001), tank=tank(50_000))
    assert by_step(result, "tank.level") == approx([50_000, 49_990])
    assert result.figures["unmet_demand"] == 0


def test_a_battery_keeps_its_window_and_power():
    keys = {"min_level": "20 %", "max_level": "70 %", "power": "400 kW"}
    result = site(4, pv=pv(2000, 2000, 0, 0), battery=battery(1000, **keys), trailer=TRAILER)
    assert by_step(result, "battery.level") == approx([200, 600, 700, 300])


def test_a_battery_holds_back_enough_for_the_standby_of_the_night():
    pem = PEM | {"min_load": "10 %", "standby": "1 %"}
    result = site(4, pem=pem, pv=pv(2000, 0, 0, 0), battery=battery(500), trailer=TRAILER)
    assert by_step(result, "battery.outflow")[2:] == approx([20, 20])
    assert any("battery holds back" in note for note in result.notes)


def test_a_standby_that_nothing_supplies_has_no_solution():
    result = site(2, pem=PEM | {"standby": "1 %"}, pv=pv(500, 0), trailer=TRAILER)
    assert result.status == "infeasible"
    assert 'standby of 20 kW on the bus "electricity" at 2023-01-02 01:00' in result.message


def test_the_sites_own_power_and_scarce_water_limit_the_electrolyser():
    office = {"type": "demand", "bus": "electricity", "rate": "200 kW"}
    water = {"type": "source", "bus": "water", "max_rate": "80 kg/h"}
    pem = PEM | {"water": "10 kg/kg"}
    result = site(2, pem=pem, pv=pv(500, 2000), office=office, water=water, trailer=TRAILER)
    assert by_step(result, "pem.hydrogen") == approx([6, 8])


def test_a_burner_passes_the_shortfall_on_to_the_heat_demand():
    furnace = {"type": "demand", "bus": "heat", "rate": "333.3 kW"}
    result = run(2, {"pem": PEM, "pv": pv(500, 250), "burner": {"type": "burner"}, "furnace": furnace})
    assert by_step(result, "furnace.unmet") == approx([0, 166.65])
    assert result.figures["unmet_hours"] == approx(4380)


def test_unmet_demand_is_reported_in_kg_and_hours():
    result = site(4, pv=pv(500, 500, 500, 100))
    assert result.status == "simulated"
    assert (result.figures["unmet_demand"], result.figures["unmet_hours"]) == approx((8 * 2190, 2190))
    assert any("site is short by 17520 kg in 2190 h a year" in note for note in result.notes)


def test_an_offtake_takes_all_that_can_be_made_below_the_price_limit():
    grid = GRID | {"price": values(50, 150, unit="EUR/MWh"), "price_limit": "100 EUR/MWh"}
    result = run(2, {"pem": PEM, "pv": pv(0, 500), "grid": grid, "buyer": {"type": "offtake"}})
    assert by_step(result, "buyer") == approx([40, 10])


def test_beside_a_demand_an_offtake_gets_only_what_the_tank_cannot_take():
    result = site(2, pv=pv(1500, 0), tank=tank(10), grid=GRID, buyer={"type": "offtake"})
    assert by_step(result, "buyer") == approx([10, 0])


def test_billed_peaks_and_untaken_amounts_are_the_smallest_that_cover_the_flows():
    grid = GRID | {"peak_charge": "100 EUR/kW/a"}
    result = site(2, pv=pv(200, 400), grid=grid, trailer=TRAILER | {"take_or_pay": "1 t/a"})
    assert result.components["grid"]["other_sizes"]["peak"]["size"] == approx(300)
    assert result.components["trailer"]["annual_cost"] == approx(4000)


def test_the_room_for_deliveries_is_whole_loads_and_is_lost_to_the_electrolyser():
    """The whole tank would leave 5 kg to buy. One load of 20 kg takes that much room, so 15 are bought."""
    trailer = TRAILER | {"payload": "20 kg", "interval": "4 h"}
    result = site(4, pv=pv(1750, 0, 0, 0), tank=tank(35), trailer=trailer)
    assert result.components["trailer"]["other_sizes"]["room_for_loads"]["size"] == 20
    assert sum(by_step(result, "trailer")) == approx(15)


def test_a_broken_limit_is_named():
    components = {"pem": PEM, "site": DEMAND, "pv": pv(500, 0), "trailer": TRAILER}
    assert run(2, components, limits={"delivered_share": "50 %"}).status == "simulated"
    result = run(2, components, limits={"delivered_share": "49 %"})
    assert result.status == "infeasible"
    assert "limits.delivered_share" in result.message


def test_a_limit_on_deliveries_turns_the_rules_to_the_dearer_grid():
    components = {"pem": PEM, "site": DEMAND, "grid": GRID | {"price": "100 EUR/MWh"}, "trailer": TRAILER}
    assert run(2, components, limits={"delivered_share": 0}).lcoh == approx(5)


def test_the_step_length_does_not_change_the_cost():
    components = {"pem": PEM, "site": DEMAND, "tank": tank(15), "trailer": TRAILER}
    halves = {"start": "2023-01-01", "steps": 8, "step": "30 min"}
    assert run(8, components | {"pv": pv(*[0] * 6, 2000, 2000)}, time=halves).lcoh == approx(1.5)
