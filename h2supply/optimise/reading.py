"""From a solution to the plant's operation."""

from dataclasses import replace

import numpy as np

from h2supply.optimise.model import Model
from h2supply.optimise.one_way import can_be_netted
from h2supply.optimise.program import Solution
from h2supply.plant import Converter, Exchange, Operation, Plant, Size, Store
from h2supply.timeline import Array

NOISE = 1e-9


def read_operation(model: Model, solution: Solution) -> Operation:
    plant, x = model.plant, np.where(np.abs(solution.x) < NOISE, 0.0, solution.x)
    keys = [flow.key for _, flow in plant.flows()] + [part.throughput for part in plant.converters]
    stores = plant.of(Store)
    series = {
        key: np.maximum(model.series[key].value(x, plant.timeline.steps), 0.0)
        for key in keys + [store.level for store in stores]
    }
    for store in stores:
        if can_be_netted(plant, store):
            both = np.minimum(series[store.inflow], series[store.outflow])
            series[store.inflow], series[store.outflow] = (
                series[store.inflow] - both,
                series[store.outflow] - both,
            )
    periods = int(plant.matching.periods.max()) + 1 if plant.matching else 0
    return Operation(
        status=solution.status,
        sizes={name: _rounded(plant.sizes[name], value) for name, value in model.sizes(x).items()},
        series=series,
        objective=solution.cost,
        gap=solution.gap if np.isfinite(solution.gap) else None,
        end_levels={s.name: float(x[model.columns[s.level][-1]]) for s in stores} if model.boundary else {},
        claims={name: claim.value(x, periods) for name, claim in model.claims.items()},
    )


def _rounded(size: Size, value: float) -> float:
    """Without the solver's noise in the last digits."""
    value = size.step * round(value / size.step) if size.step else float(f"{value:.12g}")
    return min(max(value, size.minimum), size.maximum)


def with_smallest_free_sizes(plant: Plant, operation: Operation) -> Operation:
    """A size that costs nothing can come out as anything. Take the smallest that serves the operation."""

    def costs_the_same(size: Size) -> bool:
        lump_only = not any(exponent for _, exponent in size.annual_cost(1.0).terms)
        in_use = size.operational and least_by_rules(plant, operation, size.name) > 0
        return not size.annual_cost(1.0) or (lump_only and in_use)

    free = [size for size in plant.sizes.values() if not size.is_fixed and costs_the_same(size)]
    # Last come the sizes that have to cover others: a battery its power, a tank the room for loads.
    for size in sorted(free, key=lambda size: size.name == size.component):
        series, needs = dict(operation.series), [size.minimum]
        for part in plant.parts:
            if isinstance(part, Store) and part.power == size.name:
                needs += [series[part.inflow].max(), series[part.outflow].max()]
            elif isinstance(part, Store) and part.size == size.name:
                needs.append(_store_size(plant, part, operation, series))
            elif isinstance(part, Converter) and part.size == size.name:
                needs.append(_converter_size(plant, part, operation))
            elif isinstance(part, Exchange) and part.size == size.name:
                needs.append(_peak(series[part.name], plant.timeline.spread(part.availability)))
                needs += [operation.sizes[size.name]] * bool(part.contracted and plant.matching)
        needs.append(least_by_rules(plant, operation, size.name))
        smallest = min(float(max(needs)), operation.sizes[size.name])
        if size.step:
            smallest = size.step * float(np.ceil(smallest / size.step - 1e-6))
        for store in plant.of(Store):
            if store.size == size.name and _may_shift(plant, store, operation):
                series[store.level] = series[store.level] + store.min_level * smallest
        operation = replace(
            operation, sizes={**operation.sizes, size.name: _rounded(size, smallest)}, series=series
        )
    return operation


def least_by_rules(plant: Plant, operation: Operation, name: str) -> float:
    """The smallest value of a size at which the plant's rules hold."""
    without, least = replace(operation, sizes={**operation.sizes, name: 0.0}), 0.0
    for rule in plant.rules:
        if name in rule.sizes:
            excess = rule.excess(without, plant.timeline.steps)
            least = max(least, _peak(excess, np.broadcast_to(rule.sizes[name], excess.shape)))
    return least


def _peak(flow: Array, per_size: Array) -> float:
    return float((flow[per_size > 0] / per_size[per_size > 0]).max(initial=0.0))


def _may_shift(plant: Plant, store: Store, operation: Operation) -> bool:
    """Without losses, the same flows serve at any height of the level."""
    return not store.loss and store.level not in operation.claims and store.name not in operation.end_levels


def _store_size(plant: Plant, store: Store, operation: Operation, series: dict[str, Array]) -> float:
    """Lowers the levels in `series` to sit on an empty store, where that changes nothing else."""
    aside, levels = sum(operation.sizes[name] for name in store.set_aside), operation.levels(store)
    if not _may_shift(plant, store, operation):
        return float(levels.max() + aside) / store.max_level
    series[store.level] = series[store.level] - levels.min() + store.reserve
    return float(np.ptp(levels) + store.reserve + aside) / (store.max_level - store.min_level)


def _converter_size(plant: Plant, part: Converter, operation: Operation) -> float:
    load, size = operation.series[part.throughput], operation.sizes[part.size]
    if any(port.standby for port in part.ports) and not operation.is_on(part).all():
        return size  # its standby draw is part of the operation found
    peak = _peak(load, plant.timeline.spread(part.availability))
    if np.isfinite(part.ramp):
        peak = max(peak, float(np.abs(np.diff(load)).max(initial=0.0)) / (part.ramp * plant.timeline.step))
    if len(part.loads) > 2:  # flows keep their ratios only on the curve's first, straight piece
        peak = max(peak, float(load.max()) / part.loads[1])
    return peak
