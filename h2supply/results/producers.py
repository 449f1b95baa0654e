"""Figures for sites with several producers and revenues (Lardaioli 2023, chapter 7)."""

import numpy as np

from h2supply.physics.reformer import primary_energy_efficiency
from h2supply.plant import Converter, Flow, Operation, Part, Plant, Role, Source, Store
from h2supply.results.ratio import ratio
from h2supply.results.result import Entry, Figure
from h2supply.timeline import Array

PRODUCERS = (Role.ELECTROLYSIS, Role.REFORMING)
REACTOR_FIGURES = ("recovery_factor", "methane_conversion")  # from its design, so that sweeps can chart them


def production_figures(plant: Plant, operation: Operation) -> dict[str, Figure]:
    def annual(keys: list[str]) -> float:
        return plant.timeline.annual(operation.total(keys, plant.timeline.steps))

    made = annual(plant.keys(*PRODUCERS, carrier="hydrogen", sign=+1))
    biogas = annual(plant.keys(Role.REFORMING, carrier="biogas"))
    machines = [*plant.of(Converter, *PRODUCERS, Role.COMPRESSION), *_co2_compressors(plant)]
    power = [
        f.key for part, f in plant.flows(carrier="electricity", sign=-1) if any(part is m for m in machines)
    ]
    reformers = plant.of(Converter, Role.REFORMING)
    oxygen = sum(_rates(plant, operation, reformer, "oxygen")[-1] for reformer in reformers)
    return {
        "primary_energy_efficiency": primary_energy_efficiency(made, biogas, annual(power))
        if made > 0
        else None,
        "oxygen_autonomy": ratio(_usable(plant, operation, "oxygen"), oxygen),
        "reformer_battery_autonomy": ratio(
            _usable(plant, operation, "electricity"), _reforming_power(plant, operation, oxygen)
        ),
    }


def own_figures(
    plant: Plant, operation: Operation, ledger: tuple[Entry, ...], name: str, hydrogen: float
) -> dict[str, Figure]:
    """A producer's own LCOH, and the run's LCOH with and without a component's revenue."""
    figures: dict[str, Figure] = {}
    part = plant.main_part(name)
    if part.role in PRODUCERS:
        figures["own_lcoh"] = _own_lcoh(plant, operation, ledger, part)
    if part.role is Role.REFORMING:
        figures |= {figure: plant.design.get(name, {}).get(figure) for figure in REACTOR_FIGURES}
    revenues = [entry for entry in ledger if entry.group == "revenue"]
    if own := sum(entry.amount for entry in revenues if entry.component == name):
        total, others = sum(entry.amount for entry in ledger), sum(entry.amount for entry in revenues) - own
        figures["lcoh_without_its_revenue"] = ratio(total - own, hydrogen)
        figures["lcoh_with_only_its_revenue"] = ratio(total - others, hydrogen)
    return figures


def _co2_compressors(plant: Plant) -> list[Converter]:
    takers = plant.flows(Role.OTHER, carrier="co2", sign=-1)
    return [
        p for p, _ in takers if isinstance(p, Converter) and _carriers(plant, p) == {"co2", "electricity"}
    ]


def _carriers(plant: Plant, converter: Converter) -> set[str]:
    return {plant.buses[port.bus].carrier for port in converter.ports}


def _rates(plant: Plant, operation: Operation, converter: Converter, carrier: str) -> Array:
    """What its first port of a carrier passes at each of its loads."""
    rates = (port.rates for port in converter.ports if plant.buses[port.bus].carrier == carrier)
    return np.multiply(next(rates, (0.0,)), operation.sizes[converter.size])


def _usable(plant: Plant, operation: Operation, carrier: str) -> float:
    stores = (store for store in plant.of(Store) if plant.buses[store.out_bus].carrier == carrier)
    return sum(operation.sizes[store.size] * (store.max_level - store.min_level) for store in stores)


def _reforming_power(plant: Plant, operation: Operation, oxygen: float) -> float:
    """Eq. 7.7's total plant power: reformers, CO2 compression, and electrolysis for their oxygen."""
    reformers = plant.of(Converter, Role.REFORMING)
    if not reformers:
        return 0.0
    power = sum(_rates(plant, operation, reformer, "electricity")[-1] for reformer in reformers)
    power += sum(operation.series[compressor.throughput].max() for compressor in _co2_compressors(plant))
    for stack in plant.of(Converter, Role.ELECTROLYSIS):
        outputs = _rates(plant, operation, stack, "oxygen")
        power += (
            np.interp(oxygen, outputs, _rates(plant, operation, stack, "electricity")) if outputs[-1] else 0
        )
        oxygen = max(oxygen - outputs[-1], 0.0)
    return float(power)


def _own_lcoh(plant: Plant, operation: Operation, ledger: tuple[Entry, ...], producer: Part) -> float | None:
    """None where a converter makes one of its inputs, whose cost is then not known."""
    inputs = [flow for flow in producer.flows if flow.sign < 0]
    made = {
        port.bus for c in plant.of(Converter) for port in c.ports if port.sign > 0 and not port.by_product
    }
    if any(flow.bus in made for flow in inputs):
        return None
    cost = sum(entry.amount for entry in ledger if entry.component == producer.component)
    cost += sum(_input_cost(plant, operation, ledger, flow) for flow in inputs)
    output = (flow.key for flow in producer.flows if plant.buses[flow.bus].carrier == "hydrogen")
    return ratio(cost, plant.timeline.annual(operation.total(list(output), plant.timeline.steps)))


def _input_cost(plant: Plant, operation: Operation, ledger: tuple[Entry, ...], taken: Flow) -> float:
    """A flow's part of what its bus's sources and stores cost: purchases step by step, the rest by amount."""
    steps, annual = plant.timeline.steps, plant.timeline.annual
    flows = [(part, flow) for part, flow in plant.flows() if flow.bus == taken.bus]
    supplies = [
        (p, f) for p, f in flows if f.sign > 0 and isinstance(p, Source | Store) and p.role is not Role.VENT
    ]
    bought = sum(
        (plant.unit_cost(flow) * operation.series[flow.key] for _, flow in supplies), np.zeros(steps)
    )
    fed = operation.total([flow.key for _, flow in flows if flow.sign > 0], steps)
    price = np.divide(bought, fed, out=np.zeros(steps), where=fed > 1e-9)

    users = [f.key for p, f in flows if f.sign < 0 and (isinstance(p, Converter) or p.role is Role.DEMAND)]
    used, own = operation.total(users, steps), operation.series[taken.key]
    suppliers = {part.component for part, _ in supplies}
    rest = sum(entry.amount for entry in ledger if entry.component in suppliers) - annual(price * used)
    return annual(price * own) + rest * (ratio(annual(own), annual(used)) or 0.0)
