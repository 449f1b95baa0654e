import numpy as np
import pytest
from by_hand import (
    KG,
    POWER_BILL,
    PRICED_PEM,
    TANK,
    TRUCK,
    booked,
    cost,
    demand,
    failure,
    near,
    noted,
    prices,
    refusal,
    size,
)
from support import PEM, by_step, solve

FIXED = PEM | {"size": "2 MW"}
CONCAVE = {"50 %": "40 kWh/kg", "100 %": "50 kWh/kg"}  # 2 MW make 25 and 40 kg/h
CONVEX = {"50 %": "100 kWh/kg", "100 %": "50 kWh/kg"}  # 10 and 40 kg/h


@pytest.mark.parametrize(
    ("keys", "kwh_per_kg"),
    [
        ({"efficiency": "62 %"}, 33.33 / 0.62),
        ({"efficiency": 0.62}, 33.33 / 0.62),
        ({"efficiency": "4.494 kWh/Nm3"}, 50),
        ({"efficiency": "70 %", "heating_value": "higher"}, 39.41 / 0.7),
    ],
)
def test_efficiency_in_any_unit(keys, kwh_per_kg):
    assert size(solve(pem=PEM | keys), "pem") == near(20 * kwh_per_kg)


@pytest.mark.parametrize(
    ("written", "capex"),
    [("2 MW", "0.1 MEUR/MW"), ("40 kg/h", "5000 EUR/(kg/h)"), ("445.0378 Nm3/h", "449.4 EUR/(Nm3/h)")],
)
def test_size_and_capex_as_output_convert_at_full_load(written, capex):
    figures = solve(pem=PEM | {"efficiency": CONCAVE, "size": written, "capex": capex}).components["pem"]
    assert (figures["size"], figures["capex"], figures["unit"]) == (near(2000), near(200_000), "kW")


@pytest.mark.parametrize("price", [50, -50])
@pytest.mark.parametrize(("curve", "drawn"), [(CONCAVE, [200, 1000, 1500]), (CONVEX, [500, 1500, 1750])])
def test_the_plant_stays_on_its_curve(curve, drawn, price):
    """A mix of points would draw less on the convex curve, and more on the concave one when paid to."""
    grid, pem = prices(price, price, price), FIXED | {"efficiency": curve}
    assert by_step(solve(3, grid=grid, pem=pem, site=demand(5, 25, 32.5)), "grid.import") == near(drawn)


@pytest.mark.parametrize(("capex", "chosen", "drawn"), [(100, 1600, 800), (2000, 1000, 1000)])
def test_a_curve_works_while_the_size_is_chosen(capex, chosen, drawn):
    # 600 kW more save 200 kW, or 87,600 EUR a year: worth it up to 1460 EUR/kW.
    result = solve(pem=PEM | {"efficiency": CONCAVE, "capex": f"{capex} EUR/kW"})
    assert (size(result, "pem"), by_step(result, "grid.import")[0]) == near((chosen, drawn))


def falling(load):
    return 0.7 - 0.1 * load


@pytest.mark.parametrize(
    "efficiency",
    [
        {"polynomial": [0.7, -0.1]},
        {"polynomial": [70, -0.1], "percent": True},
        {f"{n} %": falling(n / 100) for n in range(2, 101, 2)},
    ],
)
def test_a_polynomial_or_dense_table_is_followed_within_the_error_it_reports(efficiency):
    loads = np.array([0.1, 0.33, 0.6, 0.85, 1])
    site = demand(*(2000 * loads * falling(loads) / 33.33))
    result = solve(5, pem=FIXED | {"efficiency": efficiency, "breakpoints": 5}, site=site)
    error = result.components["pem"]["design"]["curve_error"]
    assert 0 < error < 0.015 and noted(result, "through 5 points")
    assert by_step(result, "grid.import") == pytest.approx(2000 * loads, rel=1.3 * error)


def test_below_its_minimum_load_it_is_off():
    result = solve(pem=FIXED | {"min_load": "30 %"}, truck=TRUCK, site=demand(11, 12))
    assert by_step(result, "grid.import") == near([0, 600])
    assert result.components["pem"]["lowest_load"] == near(0.3)


def test_a_minimum_load_holds_a_free_size_down():
    # Above 1000 kW it would miss the 10 kg/h of the first step to gain 5 in the second.
    result = solve(pem=PRICED_PEM | {"min_load": "50 %"}, truck=TRUCK, site=demand(10, 25))
    assert size(result, "pem") == near(1000)
    assert by_step(result, "truck") == near([0, 5])


def test_standby_is_drawn_only_while_off():
    result = solve(pem=FIXED | {"standby": "2 %", "min_load": "10 %"}, site=demand(0, 20))
    assert by_step(result, "grid.import") == near([40, 1000])


@pytest.mark.parametrize(("start_cost", "drawn", "starts"), [(5, 0, 2), (15, 200, 1)])
def test_a_start_cost_bridges_a_dear_hour(start_cost, drawn, starts):
    # Staying at 200 kW through the dear hour costs 10 EUR more.
    pem = PEM | {"size": "2 MW", "min_load": "10 %", "start_cost": f"{start_cost} EUR"}
    grid = prices(50, 100, 50, max_import="1500 kW")
    result = solve(3, top={"solver": {"gap": 0}}, grid=grid, pem=pem, tank={"type": "tank", "size": "99 kg"})
    assert by_step(result, "grid.import")[1] == near(drawn)
    assert booked(result, "pem", "starts") == near(2920 * starts * start_cost)


@pytest.mark.parametrize(("step", "drawn"), [("1 h", [1200, 800]), ("30 min", [1100, 900])])
def test_a_ramp_is_a_share_of_size_per_hour(step, drawn):
    result = solve(2, step, grid=prices(10, 100), pem=FIXED | {"ramp": "20 %/h"}, tank=TANK)
    assert by_step(result, "grid.import") == near(drawn)


def test_full_load_hours_bound_the_size_from_either_side():
    assert size(solve(pem=PRICED_PEM | {"full_load_hours": {"max": "4380 h"}}), "pem") == near(2000)
    busy = PRICED_PEM | {"full_load_hours": {"min": "7008 h/a"}}
    assert size(solve(grid=prices(10, 100), pem=busy, tank=TANK), "pem") == near(1250)


def test_recovered_heat_replaces_bought_heat_and_the_rest_is_vented():
    # 1000 kW less 20 kg/h x 39.41 kWh/kg leave 211.8 kW, of which half is recovered.
    result = solve(
        pem=PEM | {"heat_recovery": "50 %"},
        boiler={"type": "source", "bus": "heat", "price": "40 EUR/MWh"},
        rooms={"type": "demand", "bus": "heat", "rate": {"values": [300, 50], "unit": "kW"}},
    )
    assert by_step(result, "boiler") == near([194.1, 0])


@pytest.mark.parametrize(("keys", "per_kg"), [({}, 8.936), ({"water": "15 l/kg"}, 15)])
def test_water_is_paid_for_where_something_supplies_it(keys, per_kg):
    result = solve(pem=PEM | keys, water={"type": "source", "bus": "water", "price": "2 EUR/m3"})
    assert result.figures["water"] == near(KG * per_kg)
    assert result.components["water"]["annual_cost"] == near(KG * per_kg * 0.002)


def test_oxygen_is_shown_apart_unless_it_is_sold():
    shown = solve(top={"report": {"oxygen_value": "0.08 EUR/kg"}})
    assert (shown.lcoh, shown.figures["oxygen_value"]) == near((2.5, KG * 7.936 * 0.08))
    sold = solve(buyer={"type": "sink", "bus": "oxygen", "price": "0.08 EUR/kg", "max_rate": "100 kg/h"})
    assert (sold.lcoh, sold.figures["oxygen_vented"]) == near((2.1, 8760 * 58.72))


@pytest.mark.parametrize("written", ["0.1 EUR/kg", "2 EUR/MWh"])
def test_a_variable_cost_is_on_hydrogen_or_on_electricity(written):
    assert cost(pem=PEM | {"variable_cost": written}) == near(POWER_BILL + 17_520)


def test_ageing_raises_the_size_to_its_end_and_the_bill_to_its_mean():
    # 2 % a year for five years: 10 % more at the end of each stack, and 5 % on average.
    ageing = {"ageing": {"rise": "2 %", "per": "8760 h"}, "replacement": {"every": "5 a", "cost": "30 %"}}
    result = solve(pem=PRICED_PEM | ageing)
    assert (size(result, "pem"), booked(result, "grid", "purchase")) == near((1100, 1.05 * POWER_BILL))


def test_a_stack_ages_only_while_it_runs():
    result = solve(pem=PRICED_PEM | {"ageing": {"rise": "2 %", "per": "8760 h"}}, site=demand(20, 0))
    assert size(result, "pem") == near(1100)


def test_a_last_part_of_a_year_ages_a_stack_for_that_part():
    """Over 2.5 years its mean age is 1.25. The whole third year's mean would give 1.3."""
    top = {"finance": {"discount_rate": 0, "lifetime": "2.5 a"}}
    result = solve(top=top, pem=PEM | {"ageing": {"rise": "10 %", "per": "8760 h"}})
    assert booked(result, "grid", "purchase") == near(1.125 * POWER_BILL)


def test_a_stack_that_pays_only_while_new_is_not_built():
    """New, it makes a kg for 2.50 EUR, and on average for 2.625."""
    pem = PEM | {"ageing": {"rise": "1 %", "per": "8760 h"}}
    result = solve(pem=pem, truck=TRUCK | {"price": "2.6 EUR/kg"})
    assert (result.lcoh, result.figures["delivered_share"]) == near((2.6, 1))


@pytest.mark.parametrize(("power", "is_the_cause"), [("1050 kW", True), ("900 kW", False)])
def test_ageing_is_named_where_it_leaves_no_solution(power, is_the_cause):
    pem = PEM | {"size": power, "ageing": {"rise": "1 %", "per": "8760 h"}}
    assert ("Without ageing" in failure("infeasible", pem=pem)) == is_the_cause


def test_of_two_electrolysers_the_efficient_one_takes_the_base_load():
    # 10 kWh/kg less save 4380 EUR per kg/h all year, and cost 3000 EUR more.
    cheap = {"type": "electrolyser", "efficiency": "60 kWh/kg", "capex": "100 EUR/kW"}
    result = solve(pem=PEM | {"capex": "720 EUR/kW"}, cheap=cheap, site=demand(20, 30))
    assert (size(result, "pem"), size(result, "cheap")) == near((1000, 600))


def test_a_size_of_zero_leaves_all_to_the_delivery():
    pem = PRICED_PEM | {"size": 0, "min_load": "10 %", "standby": "1 %", "start_cost": "9 EUR"}
    result = solve(pem=pem, truck=TRUCK)
    assert (result.lcoh, result.components["pem"]["starts"]) == (near(6), 0)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"efficiency": 62}, "62 %"),
        ({"efficiency": "30 kWh/kg"}, "above 100 %"),
        ({"efficiency": {"50 %": "60 %"}}, "a point at 100 %"),
        ({"efficiency": {"90 %": "70 %", "100 %": "50 %"}}, "less hydrogen"),
        ({"full_load_hours": {"min": "6000 h", "max": "5000 h"}}, "full_load_hours.min"),
    ],
)
def test_impossible_keys_are_refused(keys, words):
    assert words in refusal(pem=PEM | keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"heating_value": "higher"}, "pem.heating_value has no effect"),
        ({"breakpoints": 5}, "pem.breakpoints has no effect"),
        ({"heat_recovery": "50 %"}, "Nothing takes the heat"),
    ],
)
def test_keys_without_effect_are_noted(keys, words):
    assert noted(solve(pem=PEM | keys), words)
