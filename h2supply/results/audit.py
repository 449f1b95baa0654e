"""Tests an operation against its plant, without trusting the engine that made it."""

from collections.abc import Callable, Iterator

import numpy as np

from h2supply.plant import Converter, Exchange, Operation, Plant, Store
from h2supply.results.ledger import ledger
from h2supply.results.matching import qualified
from h2supply.results.result import Check
from h2supply.timeline import Array, Series

TOLERANCE = 1e-5
SMALLEST_SCALE = 0.1  # kW, kg or kg/h; below it, deviations count as absolute

# What is looked at, by how much it is off (by step, or as one figure), and what that is measured against.
Finding = tuple[str, Series, Series]


def audit(plant: Plant, operation: Operation) -> tuple[Check, ...]:
    return tuple(_worst(plant, name, test(plant, operation)) for name, test in _TESTS.items())


def _worst(plant: Plant, name: str, findings: Iterator[Finding]) -> Check:
    worst, where = 0.0, ""
    for subject, off, scale in findings:
        measure = max(float(np.max(np.abs(scale), initial=0.0)), SMALLEST_SCALE)
        deviation = np.nan_to_num(np.atleast_1d(off) / measure, nan=1.0, posinf=1.0)
        if deviation.size and deviation.max() > worst:
            by_step = deviation.size == plant.timeline.steps
            worst = float(deviation.max())
            where = subject + (f" at {plant.timeline.label(int(deviation.argmax()))}" if by_step else "")
    return Check(name, worst <= TOLERANCE, worst, where if worst > TOLERANCE else "")


def _balances(plant: Plant, operation: Operation) -> Iterator[Finding]:
    for bus in plant.buses:
        flows = np.array([f.sign * operation.series[f.key] for _, f in plant.flows() if f.bus == bus])
        yield bus, np.abs(flows.sum(axis=0)), flows


def _sizes(plant: Plant, operation: Operation) -> Iterator[Finding]:
    for name, size in plant.sizes.items():
        value = operation.sizes[name]
        yield name, max(size.minimum - value, value - size.maximum), value
        if size.step:
            yield name, abs(value - size.step * round(value / size.step)), size.step


def _exchanges(plant: Plant, operation: Operation) -> Iterator[Finding]:
    for key, values in operation.series.items():
        yield key, -values, values
    for part in plant.of(Exchange):
        flow = operation.series[part.name]
        yield part.name, flow - part.limit, flow
        if part.size:
            yield part.name, flow - part.availability * operation.sizes[part.size], flow
        if part.fixed is not None:
            yield part.name, np.abs(flow + operation.unmet.get(part.name, 0.0) - part.fixed), part.fixed
        if part.batch:
            loads = flow * plant.timeline.step / part.batch
            yield (
                f"the loads of {part.name}",
                np.sort(np.abs(loads - loads.round()))[:-1].max(initial=0.0),
                1.0,
            )


def _converters(plant: Plant, operation: Operation) -> Iterator[Finding]:
    for part in plant.of(Converter):
        size, load = operation.sizes[part.size], operation.series[part.throughput]
        yield part.name, load - part.availability * size, size
        yield f"the min_load of {part.name}", (part.min_load * size - load) * operation.is_on(part), size
        if np.isfinite(part.ramp):
            change = np.abs(np.diff(load, prepend=load[0]))
            yield f"the ramp of {part.name}", change - part.ramp * plant.timeline.step * size, size
        for port in part.ports:
            expected = part.port_flow(port, load, size)
            scale = max(size * max(port.rates), expected.max())
            yield part.key(port), np.abs(operation.series[part.key(port)] - expected), scale


def _stores(plant: Plant, operation: Operation) -> Iterator[Finding]:
    step = plant.timeline.step
    for store in plant.of(Store):
        size, levels = operation.sizes[store.size], operation.levels(store)
        inflow, outflow = operation.series[store.inflow], operation.series[store.outflow]
        change = (inflow * store.charge_efficiency - outflow / store.discharge_efficiency) * step
        yield store.level, np.abs(levels[:-1] * (1 - store.loss) ** step + change - levels[1:]), size
        room = store.max_level * size - sum(operation.sizes[name] for name in store.set_aside)
        yield store.level, np.maximum(levels[1:], levels[:-1]) - room, size
        yield store.level, store.min_level * size + store.reserve - np.minimum(levels[1:], levels[:-1]), size
        power = operation.sizes[store.power] if store.power else np.inf
        yield store.inflow, inflow - min(store.max_inflow, power), inflow
        yield store.outflow, outflow - min(store.max_outflow, power), outflow


def _one_way(plant: Plant, operation: Operation) -> Iterator[Finding]:
    for name, one, other in plant.opposed_flows():
        both = np.array([operation.total(keys, plant.timeline.steps) for keys in (one, other)])
        yield name, both.min(axis=0), both


def _rules(plant: Plant, operation: Operation) -> Iterator[Finding]:
    steps = plant.timeline.steps
    for rule in plant.rules:
        sizes = [np.abs(factor) * operation.sizes[name] for name, factor in rule.sizes.items()]
        terms: Array = sum(
            (np.abs(f * operation.series[key]) for key, f in rule.terms.items()), np.zeros(steps)
        )
        yield rule.name, rule.excess(operation, steps), rule.totals(terms) + np.abs(rule.bound) + sum(sizes)
    if plant.matching and (share := qualified(plant, operation).share) is not None:
        yield "limits.rfnbo", plant.matching.share - share, 1.0


def _objective(plant: Plant, operation: Operation) -> Iterator[Finding]:
    if operation.objective is not None:
        amounts = np.array([entry.amount for entry in ledger(plant, operation)])
        yield "the annual cost", abs(amounts.sum() - operation.objective), max(np.abs(amounts).sum(), 1.0)


_TESTS: dict[str, Callable[[Plant, Operation], Iterator[Finding]]] = {
    "Every bus is in balance in every step": _balances,
    "Sizes are within their bounds": _sizes,
    "Flows are within their bounds, and demand is accounted for": _exchanges,
    "Converters stay on their curves and within their load ranges": _converters,
    "Store levels follow from their flows and stay within bounds": _stores,
    "Nothing buys and sells, or charges and discharges, in one step": _one_way,
    "The scenario's limits hold": _rules,
    "The ledger adds up to the cost that the engine counted": _objective,
}
