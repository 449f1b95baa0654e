"""Costs that are not linear in the programme's columns: cost curves, starts and wear.

A start costs the same at any size, and wear is capex times a factor that depends on the hours of
operation. For a bound, both are priced so low that no plant could pay less; for finding a good plant,
at the sizes and hours found so far.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from h2supply.economics import Cost, Curve
from h2supply.optimise.graph import certain_cost
from h2supply.optimise.model import Model
from h2supply.optimise.program import Program
from h2supply.plant import is_running
from h2supply.timeline import Array, Mask

Range = tuple[float, float]
SAMPLES = 200


@dataclass(frozen=True, eq=False)
class Priced:
    """A programme, and the curved costs on its sizes that come on top of it."""

    program: Program
    curves: Mapping[int, Curve]  # by column


def is_on(model: Model, x: Array, component: str) -> Mask:
    part = model.plant.main_part(component)
    throughput = model.series[part.throughput].value(x, model.plant.timeline.steps)
    return is_running(throughput, x[model.column(part.size)] if part.size else None)


def operating_hours(model: Model, x: Array) -> dict[str, float]:
    """Of the components whose cost depends on them."""
    worn = {size.component for size in model.plant.sizes.values() if size.depends_on_use}
    return {name: model.plant.timeline.annual(is_on(model, x, name).astype(float)) for name in sorted(worn)}


def true_cost(model: Model, x: Array) -> float:
    """What a solution that obeys all choices costs."""
    priced = at_hours(model, operating_hours(model, x))
    cost = float(priced.program.cost @ x) + priced.program.offset
    for converter in model.plant.converters:
        if converter.start_cost:
            on = np.r_[model.was_on(converter.name), is_on(model, x, converter.component)]
            cost += converter.start_cost * int((on[1:] & ~on[:-1]).sum()) * model.plant.timeline.per_year
    return cost + sum(curve(x[column]) for column, curve in priced.curves.items())


def at_hours(model: Model, hours: Mapping[str, float]) -> Priced:
    """For an operation whose on and off steps are settled. Starts are left out."""
    settled = {name: (used, used) for name, used in hours.items()}
    return price(model, settled, hours, dict.fromkeys(model.plant.sizes, math.inf))


def price(
    model: Model, ranges: Mapping[str, Range], near: Mapping[str, float], sizes: Mapping[str, float]
) -> Priced:
    """Costs that are never too high while operating hours stay within `ranges` and sizes below `sizes`.

    They come closest at the hours `near`, and at those sizes. What is not given is unbounded.
    """
    plant, cost, curves = model.plant, model.program.cost.copy(), {}
    for column, (name, size) in enumerate(plant.sizes.items()):
        curve, largest = certain_cost(size).bends, sizes.get(name, size.maximum)
        for worn in (cost for cost in size.costs if cost.depends_on_use):
            lowest, highest = ranges.get(size.component, (0.0, plant.timeline.year_hours))
            running = model.running.get(name)
            base, per_hour = _line_under(
                worn, lowest, highest if running else lowest, near.get(size.component, highest)
            )
            cost[column] += worn.capex.slope * base
            curve += worn.capex.bends * base
            for columns, _ in running.terms if running else ():
                cost[columns] += (
                    per_hour * plant.timeline.weight * _least_per_unit(worn.capex, size.minimum, largest)
                )
        if curve:
            curves[column] = curve
    for converter in plant.converters:
        largest = sizes.get(converter.size, plant.sizes[converter.size].maximum)
        if converter.start_cost and largest > 0:
            cost[model.started[converter.name]] = converter.start_cost * plant.timeline.per_year / largest
    return Priced(replace(model.program, cost=cost), curves)


def _line_under(cost: Cost, lowest: float, highest: float, near: float) -> tuple[float, float]:
    """A line under the share of capex that is due each year, by operating hours; highest at `near`."""
    hours = np.linspace(lowest, highest, SAMPLES if highest > lowest else 1)
    if cost.replacement and cost.replacement.every.in_operation and not cost.lifetime.in_operation:
        # The share jumps just past each number of hours at which one more replacement falls due.
        apart = cost.replacement.every.hours / cost.lifetime.years(0)
        hours = np.unique(np.r_[hours, apart * np.arange(math.ceil(lowest / apart), highest // apart + 1)])
    shares = np.array([cost.capital_factor(h) * (1 + cost.replacement_factor(h)) for h in hours])
    if len(hours) == 1:
        return float(shares[0]), 0.0
    split = int(np.clip(np.searchsorted(hours, near), 1, len(hours) - 1))
    slopes = (shares[split:] - shares[:split, None]) / (hours[split:] - hours[:split, None])
    per_hour = max(float(slopes.min(axis=1).max()), 0.0)  # the lower hull's edge above `near`
    base = float((shares - per_hour * hours).min())
    return (base, per_hour) if base >= 0 else (float(shares.min()), 0.0)


def _least_per_unit(capex: Curve, smallest: float, largest: float) -> float:
    return sum(
        coefficient * (smallest if exponent > 1 else max(largest, 1e-9)) ** (exponent - 1)
        for coefficient, exponent in capex.terms
    )
