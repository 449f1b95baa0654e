"""Finds a model's best solution with the least machinery that will do, and a bound that proves it."""

import math
from dataclasses import replace

import numpy as np

from h2supply.optimise.exact import Exact
from h2supply.optimise.graph import certain_cost
from h2supply.optimise.model import Model
from h2supply.optimise.pricing import operating_hours, price, true_cost
from h2supply.optimise.program import TIMED_OUT, Solution
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.repair import repaired
from h2supply.optimise.solvers import Deadline
from h2supply.plant import Status
from h2supply.scenario.options import Solver

LINEAR_GAP, CURVE_GAP, SWITCHING_GAP, LOADS_GAP = 1e-5, 2e-3, 5e-3, 1e-2
CURVE_AIM = 1e-4
SHORT = 100  # steps; up to here, binaries are solved to the last digits
MEDIUM = 800  # steps; beyond, binaries rarely finish, so they get a turn only if time is set aside for them
SECONDS_FOR_BINARIES, SECONDS_FOR_ANY_SOLUTION = 30.0, 600.0
SIZE_RANGES = (1.05, 1.2, 1.6, 3.0, math.inf)  # times the size found


def search(relaxation: Relaxation, options: Solver) -> Solution:
    model, deadline = relaxation.model, relaxation.deadline
    short = model.plant.timeline.steps <= SHORT
    curved = any(certain_cost(size).bends and not size.is_fixed for size in model.plant.sizes.values())
    gap = _asked(options, CURVE_GAP if curved else LINEAR_GAP)
    aim = min(gap, CURVE_AIM if curved and not short else LINEAR_GAP / 10)
    relaxed = relaxation.minimise(price(model, {}, {}, {}), aim)
    if not relaxed.status.has_figures:
        return relaxed
    best = replace(relaxed, cost=true_cost(model, relaxed.x)) if model.obeys(relaxed.x) else None
    bound = relaxed.bound

    def is_within(wanted: float) -> bool:
        return best is not None and replace(best, bound=bound).gap <= wanted

    if not is_within(gap):
        if best is None or best.cost > relaxed.cost + 1e-9 * abs(best.cost):
            gap = _asked(options, LOADS_GAP if model.loads else SWITCHING_GAP)
        if not short and relaxation.fast:
            for found in repaired(relaxation, relaxed.x, gap / 20):
                best = found if best is None or found.cost < best.cost else best
                if is_within(gap):
                    break
            if best and not is_within(gap):
                bound = max(bound, _tighter_bound(relaxation, best, gap / 20))
        worth_it = (
            model.plant.timeline.steps <= MEDIUM or options.time_limit or model.loads or not relaxation.fast
        )
        if not is_within(gap) and deadline.left > 0 and (worth_it or best is None):
            seconds = SECONDS_FOR_BINARIES if best or short else SECONDS_FOR_ANY_SOLUTION
            limit = deadline if options.time_limit else Deadline.after(seconds)
            exact = Exact(relaxation, min(gap, LINEAR_GAP / 10) if short else gap, limit, relaxed.x).solve(
                best
            )
            if not exact.status.has_figures:
                return exact
            best, bound = exact, max(bound, exact.bound)
    if best is None:
        return TIMED_OUT
    return replace(
        best, status=Status.OPTIMAL if is_within(gap) else Status.FEASIBLE, bound=min(bound, best.cost)
    )


def _asked(options: Solver, default: float) -> float:
    return default if options.gap is None else max(options.gap, 1e-9)


def _tighter_bound(relaxation: Relaxation, best: Solution, gap: float) -> float:
    """Starts and wear can be priced higher within a range of sizes, and near the hours found."""
    model = relaxation.model
    hours, sizes = operating_hours(model, best.x), model.sizes(best.x)
    if not (hours or model.started):
        return -math.inf
    ranged = _ranged_size(model, sizes)
    bounds, low = [], model.plant.sizes[ranged].minimum if ranged else 0.0
    for times in SIZE_RANGES if ranged else (math.inf,):
        if ranged:
            high = min(times * sizes[ranged], model.plant.sizes[ranged].maximum)
            priced = price(model, {}, hours, {ranged: high})
            priced = replace(priced, program=priced.program.with_bounds(model.column(ranged), low, high))
            low = high
        else:
            priced = price(model, {}, hours, {})
        bounds.append(relaxation.minimise(priced, gap).bound)
        if ranged and high == model.plant.sizes[ranged].maximum:
            break
    return float(np.min(bounds))


def _ranged_size(model: Model, sizes: dict[str, float]) -> str | None:
    """The largest free size on which the price of a start or of wear depends."""
    depends = {
        converter.size
        for converter in model.plant.converters
        for cost in model.plant.sizes[converter.size].costs
        if converter.start_cost or (cost.depends_on_use and cost.capex.bends)
    }
    free = [name for name in sorted(depends) if sizes[name] > 0 and not model.plant.sizes[name].is_fixed]
    return max(free, key=sizes.__getitem__, default=None)
