"""A reformer of 4 kg/h that needs 5 kWh and 4 kg of oxygen per kg, beside a stack that gives 8 kg per kg."""

from dataclasses import replace

import numpy as np
from pytest import approx
from ruled_site import PEM, pv, variant

from h2supply.economics import Item
from h2supply.plant import Bus, Converter, Operation, Port, Role, Sink, Size, Source, Store
from h2supply.results.audit import audit
from h2supply.simulate import simulate

OFFTAKE = {"type": "offtake"}
GRID = {"type": "grid", "price": "100 EUR/MWh", "sale_price": "10 EUR/MWh"}
BUSES = (Bus("biogas", "biogas", "kWh"), Bus("co2", "co2", "kg"), Bus("pipeline", "co2", "kg"))


def port(bus: str, sign: int, rate: float) -> Port:
    return Port(name=bus, bus=bus, sign=sign, rates=(0, rate))


def named(name: str, role: Role = Role.OTHER) -> dict:
    return {"name": name, "component": name, "role": role}


def operate(
    components: dict, oxygen_tank: float = 0, co2_power: float = 0, biogas: float = np.inf, **reformer
) -> Operation:
    steps = len(components["pv"]["profile"]["values"])
    built = variant(steps, {"pem": PEM | {"size": "300 kW"}} | components)
    parts = [
        replace(p, ports=tuple(replace(q, rates=(0, 8 / 50)) if q.bus == "oxygen" else q for q in p.ports))
        if isinstance(p, Converter)
        else p
        for p in built.plant.parts
    ]
    inputs = (port("biogas", -1, 50), port("electricity", -1, 5), port("oxygen", -1, 4))
    outputs = (port("hydrogen", +1, 1), port("co2", +1, 10))
    compressing = (port("electricity", -1, 1), port("co2", -1, 10), port("pipeline", +1, 10))
    parts += [
        Converter(**named("reformer", Role.REFORMING), size="reformer", ports=inputs + outputs, **reformer),
        Converter(**named("compressor"), size="compressor", ports=compressing),
        Store(**named("bottle", Role.STORAGE), size="bottle", in_bus="oxygen", out_bus="oxygen"),
        Source(**named("digester"), bus="biogas", limit=biogas),
        Sink(**named("hospital"), bus="oxygen", prices={Item.SALES: -0.15}),
        Sink(**named("stack", Role.VENT), bus="co2"),
        Sink(**named("cavern"), bus="pipeline"),
    ]
    sizes = {
        name: Size(name=name, component=name, unit="", minimum=size, maximum=size)
        for name, size in {"reformer": 4, "bottle": oxygen_tank, "compressor": co2_power}.items()
    }
    plant = replace(
        built.plant,
        parts=tuple(parts),
        sizes={**built.plant.sizes, **sizes},
        buses={**built.plant.buses, **{bus.name: bus for bus in BUSES}},
        components={part.component: "" for part in parts},
    )
    operation = simulate(plant, built.options)
    assert [check for check in audit(plant, operation) if not check.passed] == []
    return operation


def test_on_the_grid_the_stack_makes_just_the_oxygen_from_pv_then_battery_then_grid():
    """Section 7.4: 20 + 100 kW in each step. A stack that followed the sun would leave nothing to store."""
    battery = {"type": "battery", "size": "150 kWh"}
    flows = operate({"pv": pv(300, 0, 0), "battery": battery, "grid": GRID, "buyer": OFFTAKE}).series
    assert flows["pem.hydrogen"] == approx([2, 2, 2])
    assert flows["battery.outflow"] == approx([0, 120, 30])
    assert flows["grid.import"] == approx([0, 0, 90])
    assert flows["grid.export"] == approx([30, 0, 0])


def test_off_the_grid_the_stack_follows_the_sun_and_the_night_runs_on_stored_oxygen_then_the_battery():
    """Section 7.6: 48 kg of oxygen by day are 16 for the reformer, 24 for the tank and 8 for sale."""
    battery = {"type": "battery", "size": "100 kWh"}
    flows = operate({"pv": pv(500, 0, 0, 0), "battery": battery, "buyer": OFFTAKE}, 24, min_load=1).series
    assert flows["reformer.hydrogen"] == approx([4, 4, 4, 0])
    assert flows["pem.hydrogen"] == approx([6, 0, 1, 0])
    assert flows["hospital"] == approx([8, 0, 0, 0])
    assert flows["battery.outflow"] == approx([0, 20, 70, 0])


def test_scarce_power_is_shared_by_reformer_stack_and_co2_compressor():
    """Each kg/h needs 5 + 25 + 1 kW; without the compressor, 62 kW would give 2.07 kg/h."""
    flows = operate({"pv": pv(62), "buyer": OFFTAKE}, co2_power=4).series
    assert (flows["reformer.hydrogen"][0], flows["cavern"][0]) == approx((2, 20))


def test_outages_and_scarce_biogas_hold_the_reformer_back():
    site = {"pv": pv(0, 0), "grid": GRID, "buyer": OFFTAKE}
    flows = operate(site, biogas=150, availability=np.array([1.0, 0.0])).series
    assert flows["reformer.hydrogen"] == approx([3, 0])


def test_reformer_and_stack_together_make_no_more_than_the_demand():
    flows = operate({"pv": pv(0), "grid": GRID, "site": {"type": "demand", "rate": "3 kg/h"}}).series
    assert (flows["reformer.hydrogen"][0], flows["pem.hydrogen"][0]) == approx((2, 1))
