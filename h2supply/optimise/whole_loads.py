"""From deliveries in any amount to whole loads."""

import math
from dataclasses import replace

import numpy as np

from h2supply.optimise.exact import implied_upper_bounds
from h2supply.optimise.model import Loads, Model
from h2supply.optimise.pricing import price
from h2supply.optimise.program import Program, Solution
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.sole_supplier import smallest_tank
from h2supply.plant import Role, Store
from h2supply.timeline import Array

PASSING_ON = (Role.STORAGE, Role.COMPRESSION)
OFFSETS = np.linspace(-1, 1, 201)  # in loads


def whole_counts(model: Model, loads: Loads, x: Array, rounding: float | None) -> Array:
    """The loads up to each arrival. Without `rounding`, each comes as late as the stores allow."""
    part, timeline = loads.part, model.plant.timeline
    so_far = x[loads.counts]
    total = model.series[part.name].value(x, timeline.steps).sum() * timeline.step / part.batch
    most = np.floor(total + 1e-6)  # the last, part load makes up the rest
    stores = [
        store for store in model.plant.of(Store) if model.plant.buses[store.out_bus].carrier == "hydrogen"
    ]
    if rounding is not None or not stores:
        return np.minimum(np.floor(so_far + 1 - (rounding or 0.5)), most)

    # Each level as it would be had no load come since the start; and its extremes after each arrival.
    level = model.total([store.level for store in stores]).value(x, timeline.steps) / part.batch
    last = int(np.flatnonzero(timeline.spread(part.limit) > 0)[-1])
    edges = np.r_[0, loads.arrivals + 1, min(last + 1, timeline.steps - 1)]
    counted = np.r_[0, so_far, total]
    lows, highs = (extreme.reduceat(level, edges) - counted for extreme in (np.minimum, np.maximum))
    # Starting fuller or emptier by part of a load changes what is left over before each of them.
    counts = np.ceil(level.min() - lows[1:-1] - OFFSETS[:, None] - 1e-6)
    counts = np.clip(np.maximum.accumulate(counts, axis=1), 0, most)
    added = np.c_[np.zeros(len(OFFSETS)), counts, np.full(len(OFFSETS), total)]
    return counts[((highs + added).max(axis=1) - (lows + added).min(axis=1)).argmin()]


def with_whole_loads(relaxation: Relaxation, x: Array, gap: float) -> tuple[float, list[Array]]:
    """A bound that knows that loads need room, and relaxed solutions that have that room."""
    model = relaxation.model
    priced = price(model, {}, {}, {})

    def solved(program: Program) -> Solution:
        return relaxation.minimise(replace(priced, program=program), gap)

    def at_least(size: str, least: float) -> Program:
        column = model.column(size)
        return priced.program.with_bounds(
            column, max(least, priced.program.lower[column]), priced.program.upper[column]
        )

    counts, _, part = model.loads[0]
    tanks = [
        store for store in model.plant.of(Store) if model.plant.buses[store.out_bus].carrier == "hydrogen"
    ]
    if smallest := smallest_tank(model, x):
        bound = solved(at_least(smallest.size, smallest.too_small)).bound
        found = [solved(priced.program.with_bounds(counts, smallest.counts, smallest.counts))]
    elif len(tanks) == 1:
        # Either no whole load ever comes, or the tank takes what the site does not draw at once.
        tank, most = tanks[0], implied_upper_bounds(priced.program)
        takers = (
            f.key for p, f in model.plant.flows(carrier="hydrogen", sign=-1) if p.role not in PASSING_ON
        )
        drawn = float(model.total(list(takers)).value(most, model.plant.timeline.steps).max())
        stored = max(part.batch - drawn * model.plant.timeline.step, 0.0) * tank.charge_efficiency
        left = (1 - tank.loss) ** model.plant.timeline.step
        room = (stored + tank.reserve * left) / (tank.max_level - tank.min_level * left)
        found = [solved(priced.program.with_bounds(counts, 0.0, 0.0)), solved(at_least(tank.size, room))]
        bound = min(solution.bound for solution in found)
    else:
        return -math.inf, []
    return bound, [s.x for s in sorted(found, key=lambda s: s.cost) if s.status.has_figures]
