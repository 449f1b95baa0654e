"""The membrane reformer against Lardaioli (2023), its balances, and Cantera's own equilibrium."""

import math
from dataclasses import replace

import cantera
import numpy as np
import pytest
from pytest import approx

from h2supply.physics import gases
from h2supply.physics import reformer_costs as costs
from h2supply.physics.exchangers import GAS_TO_GAS, Path, exchange
from h2supply.physics.gases import MOLAR_MASS, DesignError, Stream, fuel_substance
from h2supply.physics.machines import compress, compress_co2
from h2supply.physics.reactor import BIOGAS, Reactor, least_diameter, membranes_that_fit, solve_reactor
from h2supply.physics.reformer import design_plant

AIR, OXYGEN = Reactor(), Reactor(pure_oxygen=True, membranes=122)
ATOMS = {
    "C": {"CH4": 1, "CO": 1, "CO2": 1},
    "H": {"CH4": 4, "H2O": 2, "H2": 2},
    "O": {"H2O": 1, "CO": 1, "CO2": 2, "O2": 2},
    "N": {"N2": 2},
}


def atoms(*streams):
    return [sum(n * s[species] for s in streams for species, n in of.items()) for of in ATOMS.values()]


def drawn(seed):
    draw = np.random.default_rng(seed)
    methane = draw.uniform(0.45, 0.95)
    return Reactor(
        pure_oxygen=bool(seed % 2),
        membranes=draw.integers(170, 400),
        biogas=(("CH4", methane), ("CO2", 0.98 - methane), ("N2", 0.02)),
        temperature=draw.uniform(760, 850),
        pressure=draw.uniform(9, 20),
        steam_to_carbon=draw.uniform(2.5, 4),
    )


@pytest.mark.parametrize(
    ("reactor", "published", "points"),
    [(AIR, (0.6829, 0.9101, 0.6025), 0.003), (OXYGEN, (0.7139, 0.9253, 0.6542), 0.01)],
    ids=["air, calibrated", "oxygen, predicted"],
)
def test_recovery_conversion_and_efficiency(reactor, published, points):
    design = design_plant(reactor)
    assert (design.flows.recovery, design.flows.conversion, design.efficiency) == approx(
        published, abs=points
    )

    unfitted = design_plant(replace(reactor, mass_transfer=math.inf))
    above = np.subtract((unfitted.flows.recovery, unfitted.flows.conversion, unfitted.efficiency), published)
    assert (above > 0).all() and (above < (0.045, 0.045, 0.03)).all()


@pytest.mark.parametrize(
    ("reactor", "flows", "retentate", "net_recovery"),
    [
        (AIR, (1.302, 1.27, 1.40, 3.01), (2.16, 22.22, 1.03, 36.67, 3.00, 0, 34.92), 0.839),
        (OXYGEN, (1.246, 0.246, 1.40, 1.90), (2.84, 33.81, 1.23, 56.11, 3.52, 0, 2.49), 0.870),
    ],
)
def test_the_stream_tables(reactor, flows, retentate, net_recovery):
    table = design_plant(reactor).stream_table()
    assert table["molar_flow"][["biogas", "oxidant", "steam", "retentate"]].tolist() == approx(
        flows, rel=0.02
    )
    assert (table.loc["retentate", list(MOLAR_MASS)] * 100).tolist() == approx(retentate, abs=0.6)
    assert design_plant(reactor).flows.net_recovery == approx(net_recovery, abs=0.015)


@pytest.mark.parametrize("reactor", [AIR, OXYGEN, *map(drawn, range(6))])
def test_specifications_elements_and_energy_hold(reactor):
    design = design_plant(reactor)
    flows, streams = design.flows, design.streams
    assert flows.permeate.mass == approx(reactor.hydrogen)
    assert flows.bed["H2O"] / flows.bed["CH4"] == approx(reactor.steam_to_carbon)
    assert atoms(flows.feed) == approx(atoms(flows.retentate, flows.permeate))
    assert flows.feed.enthalpy == approx(flows.retentate.enthalpy + flows.permeate.enthalpy, abs=1e-5)

    entering = [streams[name] for name in ("biogas", "oxidant", "water", "burner_oxidant")]
    leaving = [streams[name] for name in ("hydrogen", "off_gas", "condensate")]
    assert atoms(*entering) == approx(atoms(*leaving))
    machines = [machine for name, machine in design.machines.items() if name != "water_pump"]
    added = sum(0.85 * machine.power - machine.cooling for machine in machines) + design.heater
    cooled = sum(cooler.duty for cooler in design.coolers.values())
    assert sum(s.enthalpy for s in entering) + added - cooled == approx(
        sum(s.enthalpy for s in leaving), abs=0.01
    )
    assert all(0 <= unit.area < 50 for unit in (*design.exchangers.values(), *design.coolers.values()))


@pytest.mark.parametrize("reactor", [AIR, drawn(1)])
def test_bed_and_retentate_are_at_canteras_equilibrium(reactor):
    species = [s for s in cantera.Species.list_from_file("gri30.yaml") if s.name in MOLAR_MASS]
    gas, flows = cantera.Solution(thermo="ideal-gas", species=species), design_plant(reactor).flows
    for stream in (flows.bed, flows.retentate):
        gas.TPX = reactor.temperature, reactor.pressure * 1e5, dict(stream.gas)
        before = gas.X
        gas.equilibrate("TP")
        assert before == approx(gas.X, abs=1e-7)


def test_without_a_film_the_flux_is_richardsons():
    # 6.967e-5 mol/(s m2 Pa^0.749) at 500 °C; pressures in bar would give 5600 times less.
    by_hand = 6.967e-5 * (1.2e5**0.749 - 1e4**0.749) * 3.6
    assert Reactor(mass_transfer=math.inf).flux(0.1) == approx(by_hand, rel=1e-3)
    assert AIR.flux(0.1) < 0.95 * by_hand


def test_recovery_rises_with_the_membranes_and_levels_off():
    counts = (107, 113, 122, 200, 5000, 10**6)
    recoveries = [solve_reactor(replace(OXYGEN, membranes=n)).recovery for n in counts]
    assert recoveries == sorted(recoveries)
    assert recoveries[:3] == approx([0.576, 0.637, 0.706], abs=0.003)
    assert recoveries[-1] == approx(recoveries[-2]) and recoveries[-1] < 0.85


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"membranes": 20}, "membranes"),
        ({"permeate_pressure": 3.0}, "permeate_pressure"),
        ({"biogas": (("CH4", 0.01), ("CO2", 0.99))}, "steam_to_carbon"),
        ({"biogas": (("CH4", 0.2), ("O2", 0.8))}, "biogas"),
    ],
)
def test_an_impossible_design_names_its_cause(change, cause):
    with pytest.raises(DesignError) as error:
        design_plant(replace(AIR, **change))
    assert error.value.cause == cause


def test_a_lean_retentate_needs_an_electric_heater():
    assert design_plant(AIR).heater == design_plant(OXYGEN).heater == 0
    assert design_plant(replace(AIR, membranes=400)).heater > 1


def test_a_design_point_is_solved_once():
    assert design_plant(Reactor()) is design_plant(Reactor())


def test_the_machines_of_table_7_2():
    design = design_plant(AIR)
    power = {name: machine.power for name, machine in design.machines.items()}
    assert power.pop("biogas_compressor") == approx(4.25, rel=0.05)
    assert power.pop("water_pump") == approx(0.01, abs=0.005)
    assert power == approx(
        {"air_compressor": 4.13, "vacuum_pump": 8.18, "hydrogen_compressor": 8.42}, rel=0.01
    )
    assert design.power == approx(27.84, rel=0.01)
    assert compress_co2(design_plant(OXYGEN).streams["off_gas"], 125).power == approx(7.2, rel=0.02)


def test_one_stage_on_nitrogen_by_hand():
    ideal = 3.5 * 8.314 * 300 * (2 ** (1 / 3.5) - 1) / 3600
    machine = compress(Stream({"N2": 1.0}, 300, 1), 2, [(2, 26.85)])
    assert (machine.power, machine.cooling) == approx((ideal / 0.7 / 0.85, ideal / 0.7), rel=1e-3)


def test_an_exchanger_of_equal_streams_by_hand():
    hot, cold = Path.of(Stream({"N2": 3600.0}, 400, 1), 300), Path.of(Stream({"N2": 3600.0}, 300, 1), 400)
    exchanger, after = exchange(hot, cold, math.inf, GAS_TO_GAS)
    # 29.2 kW/K on each side, 50 K apart all along; an exchanger without an approach would pass twice that.
    assert (exchanger.duty, exchanger.area) == approx((29.17 * 50, 29.17 / 0.06), rel=0.01)
    assert after.temperature == approx(350, abs=0.3)


def test_exchangers_and_coolers_are_near_table_a_2():
    for reactor, exchangers, coolers in ((AIR, 2.19, 6.71), (OXYGEN, 2.72, 5.17)):
        design = design_plant(reactor)
        assert sum(unit.area for unit in design.exchangers.values()) == approx(exchangers, rel=0.1)
        assert sum(unit.area for unit in design.coolers.values()) == approx(coolers, rel=0.1)


def test_the_membranes_that_fit():
    assert (membranes_that_fit(0.4331), membranes_that_fit(0.4716)) == approx((122.3, 145.7), abs=0.05)
    assert membranes_that_fit(least_diameter(500, 0.03), 0.03) == approx(500)


def test_the_biogas_of_table_2_2():
    assert fuel_substance(dict(BIOGAS)).heating_value * 3.6 == approx(17.79, abs=0.01)


@pytest.mark.parametrize(
    ("law", "size", "published"),
    [
        (costs.COMPRESSOR, 4.01, 3350),
        (costs.COMPRESSOR, 7.2, 5410),
        (costs.VACUUM_PUMP, 8.18, 13850),
        (costs.HYDROGEN_COMPRESSOR, 8.42, 4660),
        (costs.WATER_PUMP, 25.2, 510),
        (costs.DEMINERALISER, (1.4 - 0.625) * 18.015, 620),
        (costs.BURNER, 1, 5350),
        (costs.AIR_COOLERS, 6.714, 7750),
        (costs.EXCHANGERS, 2.7236, 16770 / 0.78),
    ],
)
def test_the_cost_laws_at_the_published_sizes(law, size, published):
    assert law.curve()(size) == approx(published, abs=20)


def test_the_vessel_of_table_a_2():
    wall = costs.wall_thickness(0.4331, 1.2, 31.43)
    assert wall == approx(0.0152, abs=5e-5)
    assert costs.vessel_mass(0.4331, wall) * costs.VESSEL_PRICE == approx(9100, abs=20)


def test_cantera_need_not_find_its_own_files(tmp_path, monkeypatch):
    """It looks in the working folder first, and misses its own on a path with letters such as ü."""
    monkeypatch.chdir(tmp_path)
    for name in ("gri30.yaml", "liquidvapor.yaml"):
        (tmp_path / name).write_text("{}")
    assert set(gases._thermo.__wrapped__()) == set(MOLAR_MASS)
    assert gases.real_co2_work_ratio(308.0, 1.0, 2.0) == approx(1, abs=0.01)
