"""Power is cheap in the first step and dear in the second, so a store carries all of the second."""

import pytest
from by_hand import POWER_BILL, TANK, booked, cost, demand, near, noted, plant, prices, refusal, size
from support import by_step, solve

CHEAP_FIRST = prices(10, 100)
BATTERY = {"type": "battery", "capex": "10 EUR/kWh"}
STEADY = {"type": "electrolyser", "efficiency": "50 kWh/kg", "size": "1 MW"}


@pytest.mark.parametrize(
    ("keys", "held", "drawn"),
    [
        ({}, 20, [2000, 0]),
        ({"size": "5 kg"}, 5, [1250, 750]),
        ({"size": {"max": "166.65 kWh"}}, 5, [1250, 750]),
        ({"size": 0}, 0, [1000, 1000]),
        ({"max_inflow": "8 kg/h"}, 8, [1400, 600]),
        ({"max_outflow": "6 kg/h"}, 6, [1300, 700]),
        ({"max_inflow": 0}, 0, [1000, 1000]),
        ({"charge_efficiency": "80 %"}, 20, [2250, 0]),
        ({"discharge_efficiency": "80 %"}, 25, [2250, 0]),
        ({"loss": "20 %/h"}, 25, [2250, 0]),
        ({"min_level": "10 %", "max_level": "90 %"}, 25, [2000, 0]),
        ({"pressure": "200 bar", "min_pressure": "40 bar"}, 25, [2000, 0]),
        ({"safety_stock": "2 d"}, 980, [2000, 0]),
        ({"variable_cost": "5 EUR/kg"}, 0, [1000, 1000]),
    ],
)
def test_a_tank(keys, held, drawn):
    result = solve(grid=CHEAP_FIRST, tank=TANK | keys)
    assert [size(result, "tank"), *by_step(result, "grid.import")] == near([held, *drawn])


def test_a_loss_compounds_over_a_long_step():
    result = solve(2, "2 h", grid=CHEAP_FIRST, tank=TANK | {"loss": "20 %/h"})
    assert size(result, "tank") == near(40 / 0.8**2)


def test_the_starting_level_is_free_but_nothing_comes_for_free():
    result = solve(grid=prices(100, 10), tank=TANK)
    assert by_step(result, "tank.level") == near([20, 0])
    assert cost(tank={"type": "tank", "size": "1 t"}) == near(POWER_BILL)


def test_tank_capex_follows_the_pressure():
    line = {"at": "30 bar", "base": "262.94 EUR/kg", "slope": "0.3183 EUR/kg/bar"}
    result = solve(tank=TANK | {"size": "100 kg", "pressure": "200 bar", "capex_by_pressure": line})
    assert result.components["tank"]["capex"] == pytest.approx(1198.6, abs=0.05)
    assert noted(result, "without energy for compressing")


def test_a_liquid_tank_tells_its_volume_and_what_is_left_out():
    result = solve(tank=TANK | {"size": "708 kg", "state": "liquid"})
    assert result.components["tank"]["volume"] == near(10)
    assert noted(result, "nothing boils off")


def test_of_two_tanks_the_cheaper_is_filled_first():
    result = solve(
        grid=CHEAP_FIRST, tank=TANK | {"size": {"max": "12 kg"}}, dear=TANK | {"capex": "50 EUR/kg"}
    )
    assert (size(result, "tank"), size(result, "dear")) == near((12, 8))


@pytest.mark.parametrize(
    "store",
    [
        TANK | {"size": "100 kg", "charge_efficiency": "50 %"},
        BATTERY | {"size": "5 MWh", "charge_efficiency": "50 %"},
    ],
)
def test_a_store_does_not_burn_power_by_going_both_ways(store):
    assert by_step(solve(1, grid=prices(-50), store=store), "grid.import") == near([1000])


@pytest.mark.parametrize(
    ("keys", "held", "drawn"),
    [
        ({}, 1000, [2000, 0]),
        ({"charge_efficiency": "80 %", "discharge_efficiency": "50 %"}, 2000, [3500, 0]),
        ({"min_level": "20 %", "max_level": "70 %"}, 2000, [2000, 0]),
        ({"loss": "20 %/h"}, 1250, [2250, 0]),
        ({"power": "300 kW"}, 300, [1300, 700]),
        ({"duration": "4 h"}, 4000, [2000, 0]),
        ({"capex": "4000 EUR/kWh"}, 0, [1000, 1000]),  # a kWh earns 394.20 EUR a year
    ],
)
def test_a_battery(keys, held, drawn):
    result = solve(grid=CHEAP_FIRST, pem=STEADY, battery=BATTERY | keys)
    assert [size(result, "battery"), *by_step(result, "grid.import")] == near([held, *drawn])


def test_a_battery_costs_per_kwh_and_per_kw():
    battery = BATTERY | {"power_capex": "20 EUR/kW", "opex": "1 %"}
    result = solve(2, "2 h", grid=CHEAP_FIRST, pem=STEADY, battery=battery)
    assert (result.components["battery"]["capex"], booked(result, "battery", "opex")) == near((40_000, 400))


def test_a_battery_priced_per_kw_alone_is_not_called_free():
    result = solve(battery={"type": "battery", "power_capex": "20 EUR/kW"})
    assert not noted(result, "battery has no capex")


def test_batteries_for_renewables_share_what_the_pv_makes():
    battery = BATTERY | {"renewables_only": True}
    pv = plant("pv", 1, 0, size="400 kW")
    result = solve(grid=CHEAP_FIRST, pem=STEADY, pv=pv, battery=battery, other=battery)
    assert by_step(result, "grid.import") == near([1000, 600])


def test_a_battery_for_renewables_without_any_is_noted():
    assert noted(solve(battery=BATTERY | {"renewables_only": True}), "can never charge")


def test_an_off_grid_plant_stores_hydrogen_for_the_night():
    result = solve(grid=None, wind=plant("wind", 0.5, 0, capex="100 EUR/kW"), tank=TANK, site=demand(10, 30))
    assert (size(result, "wind"), size(result, "tank"), result.figures["grid_share"]) == near((4000, 30, 0))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"min_level": "60 %", "max_level": "50 %"}, "below max_level"),
        ({"min_pressure": "20 bar"}, "pressure"),
        ({"state": "liquid", "pressure": "200 bar"}, "state: gas"),
    ],
)
def test_contradictory_tanks_are_refused(keys, words):
    assert words in refusal(tank=TANK | keys)
