"""The parts that a reformer, its CO2 compressor, an oxygen tank and a PEM stack become."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from h2supply.economics import Item
from h2supply.errors import InputError
from h2supply.physics.stack import Stack
from h2supply.scenario.document import Document
from h2supply.scenario.validation import validate
from h2supply.technologies.outages import evenly_spaced
from h2supply.timeline import Timeline

DAY = {"start": "2023-01-01", "steps": 24}
SIZE = 100 / 24
SUPPLIES = {
    "grid": {"type": "grid"},
    "biogas": {"type": "source", "bus": "biogas"},
    "oxygen": {"type": "source", "bus": "oxygen"},
}
CO2_SINK = {"type": "sink", "bus": "co2"}


def plant(components, **settings):
    present = {name: keys for name, keys in (SUPPLIES | components).items() if keys}
    return validate(Document({"time": DAY, "components": present, **settings}, Path("site.yaml")))[1]


def reformer(**keys):
    return {"type": "reformer", "size": "100 kg/d", **keys}


def electrolyser(stack, **keys):
    return {"type": "electrolyser", "efficiency": {"stack": stack}, **keys}


def part(built, name):
    return next(part for part in built.parts if part.name == name)


def capex(built, name, size):
    return sum(cost.capex(size) for cost in built.sizes[name].costs)


def test_ports_carry_the_design_point_per_kg():
    def rates(oxidant):
        ports = part(plant({"r": reformer(oxidant=oxidant)}), "r").ports
        return {port.name: port.sign * port.rates[-1] * SIZE for port in ports if port.name != "water"}

    # Tables 7.2 and 7.3. Without the burner's share, oxygen would be 7.9 kg/h.
    assert rates("air") == approx({"biogas": -168.6, "electricity": -27.84, "hydrogen": SIZE}, rel=0.01)
    assert rates("oxygen") == approx(
        {"biogas": -161.3, "electricity": -22.93, "hydrogen": SIZE, "oxygen": -12.97, "co2": 50.44}, rel=0.04
    )


def test_biogas_per_normal_cubic_metre_follows_the_composition():
    source = {"type": "source", "bus": "biogas", "price": "1 EUR/Nm3"}
    for methane in (0.6, 1.0):
        built = plant({"biogas": source, "r": reformer(biogas={"methane": methane})})
        # Methane holds 802.6 MJ/kmol, or 9.946 kWh/Nm3.
        assert part(built, "biogas").prices[Item.PURCHASE] == approx(1 / (9.946 * methane), rel=1e-3)


def test_the_estimate_adds_up_to_capex_and_upkeep():
    built = plant({"r": reformer(charge_factor="16 %")})
    equipment = sum(value for name, value in built.design["r"].items() if name.startswith("cost_"))
    total = equipment * 1.65 * 1.14 * 1.15
    membranes, catalyst = 5500 * 2.9094 / 5, 147 * 0.27 * 281.22 / 5
    assert capex(built, "r", SIZE) == approx(total)
    assert built.sizes["r"].annual_cost(0)(SIZE) == approx(
        total * (0.16 + 0.045) + membranes + catalyst + 447.07 + 30000, rel=1e-5
    )


def test_a_given_capex_and_opex_replace_the_estimates():
    free = {"labour": 0, "resin": 0, "membranes": 0, "catalyst": 0}
    keys = {"capex": "1000 EUR/(kg/d)", "charge_factor": "10 %", "costs": free}
    for opex, upkeep in (("1 %", 1000), ("500 EUR/a", 500), (None, 4500)):
        size = plant({"r": reformer(opex=opex, **keys)}).sizes["r"]
        assert size.annual_cost(0)(SIZE) == approx(10000 + upkeep)


def test_another_currency_needs_a_rate_and_converts_every_price():
    with pytest.raises(InputError, match=r"r\.costs\.exchange_rate needs the USD per EUR"):
        plant({"r": reformer()}, currency="USD")
    euros = plant({"r": reformer()}).sizes["r"].annual_cost(0)(SIZE)
    dollars = plant({"r": reformer(costs={"exchange_rate": 2, "labour": "100 USD/a"})}, currency="USD")
    assert dollars.sizes["r"].annual_cost(0)(SIZE) == approx(2 * (euros - 30000) + 100)


def test_more_output_from_the_same_membranes_recovers_less():
    def recovery(**keys):
        return plant({"r": reformer(**keys)}).design["r"]["recovery_factor"]

    assert recovery(size="105 kg/d", membranes=147) < recovery(membranes=147) - 0.02
    assert recovery(size="200 kg/d", membranes=294) == approx(recovery(membranes=147))
    assert recovery(size="1 t/d") == approx(recovery(size=None)) == approx(recovery())


def test_a_larger_plant_is_cheaper_per_kg_whether_its_size_is_free_or_fixed():
    free, fixed = (plant({"r": reformer(size=size)}) for size in (None, "1 t/d"))
    assert capex(free, "r", 10 * SIZE) == approx(capex(fixed, "r", 10 * SIZE))
    assert 3 < capex(free, "r", 10 * SIZE) / capex(free, "r", SIZE) < 8


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"membranes": 147, "diameter": "0.4716 m"}, "only 145 fit .* a diameter of 0.474 m"),
        ({"membranes": 30}, r"r\.membranes are too few for 4\.167 kg/h"),
        ({"biogas": {"methane": "60 %", "carbon_dioxide": "30 %"}}, "add up to 90 %"),
        ({"biogas": {"methane": "90 %", "nitrogen": "30 %"}}, "add up to 120 %"),
        ({"temperature": "500 K"}, "at least 350 °C"),
        ({"availability": "9000 h"}, "at most the 8760 h"),
        ({"availability": "120 %"}, "at most 100 %"),
        ({"capex": "1 EUR/(kg/d)", "costs": {"indirect": 0}}, "replaces the estimate"),
        ({"oxidant": "oxygen", "costs": {"air_compressor": 0}}, "no air compressor"),
        ({"costs": {"exchange_rate": 1.1}}, "no effect"),
        ({"buses": {"co2": "pipe"}}, "needs oxidant: oxygen"),
        ({"buses": {"biogas": "digester"}}, 'nothing supplies the bus "digester"'),
        ({"oxidant": "oxygen", "buses": {"oxygen": "o2"}}, 'nothing supplies the bus "o2"'),
    ],
)
def test_a_reformer_that_cannot_be_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        plant({"r": reformer(**keys)})


def test_two_biogases_cannot_share_a_bus():
    with pytest.raises(InputError, match="differs from another reformer's"):
        plant({"a": reformer(), "b": reformer(biogas={"methane": "65 %"})})


@pytest.mark.parametrize("written", ["75 %", "6570 h", "6570 h/a"])
def test_availability_is_an_outage_and_not_a_lower_load(written):
    assert part(plant({"r": reformer(availability=written)}), "r").availability.tolist() == [1] * 18 + [0] * 6


def test_a_years_outages_favour_no_hour_of_the_day():
    available = evenly_spaced(7500 / 8760, Timeline.of_year(2023))
    assert np.ptp(available.reshape(-1, 24).sum(axis=0)) <= 3


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.floats(0, 1), st.integers(1, 2000), st.sampled_from([0.25, 1.0, 24.0, 168.0]))
def test_outages_keep_the_share_with_one_part_step_at_most(share, steps, step):
    available = evenly_spaced(share, Timeline(Timeline.of_year(2023).start, steps, step))
    assert available.mean() == approx(share, abs=1e-8)
    assert ((available > 0) & (available < 1)).sum() <= 1


def test_the_co2_compressor_serves_only_its_sink():
    compressor = {"type": "co2_compressor", "serves": "pipe"}
    built = plant(
        {"r": reformer(oxidant="oxygen"), "c": compressor, "pipe": CO2_SINK, "glasshouse": CO2_SINK}
    )
    assert (part(built, "pipe").bus, part(built, "glasshouse").bus) == ("c.outlet", "co2")
    assert built.design["c"]["specific_energy"] == approx(7.2 / 50.44, rel=0.02)
    assert capex(built, "c", 7.2) == approx(5410 * 2.16315, rel=0.002)
    assert any("pipe states no emissions" in note for note in built.notes)


@pytest.mark.parametrize(
    ("serves", "message"), [("pype", 'Did you mean "pipe"'), (None, "nothing to compress")]
)
def test_a_co2_compressor_without_its_sink_is_refused(serves, message):
    with pytest.raises(InputError, match=message):
        plant({"c": {"type": "co2_compressor", "serves": serves}, "pipe": serves and CO2_SINK})


def test_a_co2_compressor_that_is_too_small_says_so():
    def notes(size):
        compressor = {"type": "co2_compressor", "size": size}
        return " ".join(plant({"r": reformer(oxidant="oxygen"), "c": compressor, "pipe": CO2_SINK}).notes)

    assert "c.size is enough for 40 kg/h" in notes("40 kg/h")
    assert "is enough" not in notes("60 kg/h")


def test_an_oxygen_tank_is_priced_by_volume_and_keeps_its_cushion():
    tank = {"type": "oxygen_tank", "size": "10 m3", "pressure": "30 bar", "capex": "1000 EUR/m3"}
    built = plant({"t": tank | {"min_pressure": "13 bar"}})
    kilograms = 30e5 * 10 * 0.031998 / (8.31446 * 288.15)
    assert built.sizes["t"].maximum == approx(kilograms)
    assert capex(built, "t", kilograms) == approx(10000)
    assert part(built, "t").min_level == approx(13 / 30)

    fed = {"r": reformer(oxidant="oxygen")}
    assert part(plant({"t": tank} | fed), "t").min_level == approx(12 / 30)
    with pytest.raises(InputError, match="must keep the 12 bar"):
        plant({"t": tank | {"min_pressure": "5 bar"}} | fed)
    with pytest.raises(InputError, match="above the 40 bar"):
        plant({"t": tank | {"min_pressure": "40 bar"}})


def test_cells_set_the_size_and_current_density_the_lowest_load():
    stack = {"cells": 113, "cell_area": "0.03 m2", "min_current_density": "0.5 A/cm2"}
    built, exact = plant({"e": electrolyser(stack)}), Stack().table([0.5, 1.5])
    # 96.9 kW would leave out the auxiliaries.
    assert built.sizes["e"].minimum == built.sizes["e"].maximum == approx(96.91 + 1.9114 * 5.563, rel=1e-4)
    assert part(built, "e").min_load == approx(exact["power"][0.5] / exact["power"][1.5])
    assert plant({"e": electrolyser(stack, size="1 MW")}).sizes["e"].maximum == 1000


def test_the_part_load_curve_follows_the_stack():
    built, exact = plant({"e": electrolyser({})}), Stack().table(np.linspace(0.15, 1.5, 20))
    converter, rating = part(built, "e"), exact["power"].max()
    output = converter.port_flow(converter.ports[1], exact["power"].to_numpy(), rating)
    assert output == approx(exact["hydrogen"].to_numpy(), rel=0.015)
    assert not built.sizes["e"].is_fixed
    assert built.design["e"]["rated_cell_voltage"] == approx(1.9058, abs=1e-4)


@pytest.mark.parametrize(
    ("stack", "message"),
    [
        ({"cell_area": "100 cm2"}, "no effect without cells"),
        ({"min_current_density": "1.6 A/cm2"}, "must be above min_current_density"),
        ({"max_current_density": "3 A/cm2"}, "at most 2 A/cm2"),
        ({"temperature": 60}, "needs a temperature"),
    ],
)
def test_a_stack_that_cannot_be_is_refused(stack, message):
    with pytest.raises(InputError, match=message):
        plant({"e": electrolyser(stack)})
