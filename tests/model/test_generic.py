"""oemof's own parts, and buses by other names."""

import pytest
from by_hand import KG, POWER_BILL, TANK, booked, cost, failure, near, noted, prices, refusal, size
from support import GRID, PEM, SITE, by_step, series, solve

STEAM = {"type": "demand", "bus": "steam", "rate": "900 kW"}
GAS = {"type": "source", "bus": "gas", "price": "30 EUR/MWh"}
BOILER = {"type": "converter", "input": "gas", "outputs": {"steam": "90 %"}}
CHEAP = {"type": "source", "bus": "electricity", "price": "10 EUR/MWh"}


@pytest.mark.parametrize(
    ("keys", "mean"),
    [
        ({"max_rate": "300 kW"}, 300),
        ({"rate": "200 kW", "price": "99 EUR/MWh"}, 200),
        ({"max_amount": "876 MWh/a"}, 100),
        ({"max_amount": "876 MWh"}, 100),
        ({"size": "800 kW", "profile": {"values": [1, 0.5]}}, 600),
        ({"size": "800 kW", "max_rate": "700 kW"}, 700),
        ({"capex": "3600 EUR/kW"}, 0),  # a kW saves 350.40 EUR a year
    ],
)
def test_a_source(keys, mean):
    assert solve(cheap=CHEAP | keys).components["cheap"]["throughput"] == near(8760 * mean)


def test_a_sink_pays_for_what_it_takes():
    result = solve(neighbour={"type": "sink", "bus": "hydrogen", "price": "4 EUR/kg", "max_rate": "10 kg/h"})
    assert (result.figures["hydrogen"], result.figures["annual_cost"]) == near(
        (KG, POWER_BILL - 87_600 * 1.5)
    )
    assert noted(result, "not among the kg")


def test_a_converter_with_costs_emissions_and_a_second_input():
    boiler = BOILER | {
        "capex": "100 EUR/kW",
        "variable_cost": "1 EUR/MWh",
        "emissions": "200 g/kWh",
        "other_inputs": {"electricity": "2 %"},
    }
    result = solve(steam=STEAM, gas=GAS, boiler=boiler)
    assert (size(result, "boiler"), result.figures["emissions"]) == near((1000, 1_752_000))
    assert result.figures["annual_cost"] == near(1.02 * POWER_BILL + 8760 * 31 + 10_000)


def test_a_converter_whose_ratio_varies():
    pump = {"type": "converter", "input": "electricity", "outputs": {"steam": series("kWh/kWh", 2, 3)}}
    assert by_step(solve(steam=STEAM, pump=pump), "pump.input") == near([450, 300])


def test_a_converter_is_off_below_its_minimum_load():
    spare = {"type": "source", "bus": "steam", "price": "99 EUR/MWh"}
    result = solve(steam=STEAM, gas=GAS, spare=spare, boiler=BOILER | {"size": "4 MW", "min_load": "30 %"})
    assert by_step(result, "spare") == near([900, 900])


def test_a_share_of_hydrogen_is_on_its_heating_value_and_is_noted_as_not_levelised():
    cell = {"type": "converter", "input": "hydrogen", "outputs": {"steam": "90 %"}}
    result = solve(steam=STEAM, cell=cell)
    assert by_step(result, "cell.input") == near([1000 / 33.33] * 2)
    assert noted(result, "not among the kg")


def test_hydrogen_from_a_source_is_noted_as_no_delivery():
    assert noted(solve(pipe={"type": "source", "bus": "hydrogen", "price": "1 EUR/kg"}), "delivered_share")


def test_a_storage_on_any_bus():
    gas = GAS | {"price": series("EUR/MWh", 10, 90)}
    holder = {"type": "storage", "bus": "gas", "capex": "10 EUR/kWh", "max_inflow": "400 kW"}
    result = solve(steam=STEAM, gas=gas, boiler=BOILER, holder=holder)
    assert [*by_step(result, "gas"), booked(result, "holder", "capital")] == near([1400, 600, 400])


def test_renamed_buses_joined_by_a_converter():
    low = {"buses": {"hydrogen": "low pressure"}}
    booster = {
        "type": "converter",
        "input": "low pressure",
        "outputs": {"hydrogen": "100 %"},
        "other_inputs": {"ac": "2 kWh/kg"},
    }
    result = solve(
        grid=prices(10, 100, buses={"electricity": "ac"}),
        pem=PEM | {"buses": {"electricity": "ac", "hydrogen": "low pressure"}},
        tank=TANK | low,
        booster=booster,
    )
    assert by_step(result, "grid.import") == near([2040, 40])
    assert result.figures["hydrogen"] == near(KG) and not noted(result, "not among the kg")


def test_components_may_bear_the_names_of_buses():
    named = {"electricity": GRID, "hydrogen": PEM, "bus": SITE, "oxygen": TANK}
    assert cost(grid=None, pem=None, site=None, **named) == near(POWER_BILL)


def test_a_misspelt_bus_is_pointed_out():
    assert noted(solve(water={"type": "source", "bus": "watre", "price": "2 EUR/t"}), 'Did you mean "water"')
    assert "Nothing supplies hydrogne" in failure("infeasible", site=SITE | {"bus": "hydrogne"})


def test_a_bus_carries_one_thing():
    assert "carries electricity" in refusal(pem=PEM | {"buses": {"hydrogen": "electricity"}})
