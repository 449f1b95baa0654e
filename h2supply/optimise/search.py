"""Finds a model's best solution with the least machinery that will do, and a bound that proves it."""

import math
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from h2supply.optimise.exact import HEADROOM, Exact
from h2supply.optimise.graph import certain_cost
from h2supply.optimise.model import Model
from h2supply.optimise.pricing import operating_hours, price, true_cost
from h2supply.optimise.program import TIMED_OUT, Solution
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.repair import repaired
from h2supply.optimise.scale import typical_sizes
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.whole_loads import with_whole_loads
from h2supply.plant import Status
from h2supply.scenario.options import Solver

LINEAR_GAP, CURVE_GAP, SWITCHING_GAP, LOADS_GAP = 1e-5, 2e-3, 5e-3, 1e-2
# The last digits are cheap, and sizes settle later than costs.
SHORT_AIM, LINEAR_AIM, CURVE_AIM = 1e-6, 4e-6, 1e-4
SHORT = 100  # steps; up to here the whole model is quick, binaries included
MEDIUM = 800  # steps; beyond, binaries rarely finish, so they get a turn only if time is set aside for them
SECONDS_TO_POLISH, SECONDS_FOR_BINARIES, SECONDS_FOR_ANY_SOLUTION = 4.0, 30.0, 600.0
SIZE_RANGES = (1.05, 1.2, 1.6, 3.0, math.inf)  # times the size found


@dataclass
class _Best:
    """The best solution that obeys every rule, and the best bound."""

    bound: float
    solution: Solution | None = None

    def offer(self, solution: Solution) -> None:
        if self.solution is None or solution.cost < self.solution.cost:
            self.solution = solution

    def is_within(self, gap: float) -> bool:
        return self.solution is not None and replace(self.solution, bound=self.bound).gap <= gap


def search(relaxation: Relaxation, options: Solver) -> Solution:
    model = relaxation.model
    short = model.plant.timeline.steps <= SHORT
    curved = any(certain_cost(size).bends and not size.is_fixed for size in model.plant.sizes.values())
    gap = _asked(options, CURVE_GAP if curved else LINEAR_GAP)
    aim = min(gap, SHORT_AIM if short else CURVE_AIM if curved else LINEAR_AIM)
    priced = price(model, {}, {}, {})
    # Where the relaxed optimum is likely to break a rule, a rough one serves as well to start from.
    likely_broken = not short and (model.loads or _counts_on_and_off(model))
    relaxed = relaxation.minimise(
        priced, max(aim, _asked(options, SWITCHING_GAP) / 20) if likely_broken else aim
    )
    if likely_broken and relaxed.status.has_figures and _is_real(model, relaxed):
        relaxed = relaxation.minimise(priced, aim)
    if relaxed.status is Status.UNBOUNDED and model.choices:
        return _within_reason(relaxation, options)
    if not relaxed.status.has_figures:
        return relaxed
    best = _Best(relaxed.bound)
    if model.obeys(relaxed.x):
        best.offer(replace(relaxed, cost=true_cost(model, relaxed.x)))
    if not _is_real(model, relaxed):
        gap = _asked(options, LOADS_GAP if model.loads else SWITCHING_GAP)
        if failure := _decide_choices(relaxation, options, relaxed, best, gap):
            return failure
    if best.solution is None:
        return TIMED_OUT
    status = Status.OPTIMAL if best.is_within(gap) else Status.FEASIBLE
    return replace(best.solution, status=status, bound=min(best.bound, best.solution.cost))


def _counts_on_and_off(model: Model) -> bool:
    return any(c.switches or model.plant.sizes[c.size].depends_on_use for c in model.plant.converters)


def _is_real(model: Model, relaxed: Solution) -> bool:
    """Whether it obeys every choice, and costs what the relaxation took it to cost."""
    return model.obeys(relaxed.x) and true_cost(model, relaxed.x) <= relaxed.cost + 1e-7 * abs(relaxed.cost)


def _asked(options: Solver, default: float) -> float:
    return default if options.gap is None else max(options.gap, 1e-9)


def _decide_choices(
    relaxation: Relaxation, options: Solver, relaxed: Solution, best: _Best, gap: float
) -> Solution | None:
    """Improves `best`, by repair and then by binaries. Returns the reason if there is no solution."""
    model, short = relaxation.model, relaxation.model.plant.timeline.steps <= SHORT
    aim = SHORT_AIM if short and options.gap is None else gap
    starts = [relaxed.x]
    if model.loads and not best.is_within(aim):
        bound, roomy = with_whole_loads(relaxation, relaxed.x, aim / 20)
        best.bound, starts = max(best.bound, bound), roomy + starts * (len(roomy) < 2)
        for x in filter(model.obeys, starts):
            best.offer(Solution(Status.FEASIBLE, x, true_cost(model, x)))
        starts = [x for x in starts if not model.obeys(x)]
    for x in starts if relaxation.in_process else ():
        tries = islice(repaired(relaxation, x, aim / 20), 2 if short else None)
        while not best.is_within(aim) and (found := next(tries, None)):
            best.offer(found)
    if not short and best.solution and not best.is_within(gap) and (model.started or best.is_within(5 * gap)):
        best.bound = max(best.bound, _tighter_bound(relaxation, best.solution, gap / 20))
    if best.is_within(aim) or (seconds := _seconds_for_binaries(relaxation, options, best, gap)) <= 0:
        return None
    exact = Exact(relaxation, aim, Deadline.after(seconds), relaxed.x).solve(best.solution)
    if not exact.status.has_figures:
        return exact
    best.offer(exact)
    best.bound = max(best.bound, exact.bound)
    return None


def _seconds_for_binaries(relaxation: Relaxation, options: Solver, best: _Best, gap: float) -> float:
    left = relaxation.deadline.left
    if best.solution and not options.time_limit and relaxation.model.plant.timeline.steps > MEDIUM:
        return 0.0
    if best.is_within(gap):
        return min(SECONDS_TO_POLISH, left)
    if options.time_limit:
        return left
    return min(SECONDS_FOR_BINARIES if best.solution else SECONDS_FOR_ANY_SOLUTION, left)


def _within_reason(relaxation: Relaxation, options: Solver) -> Solution:
    """Endless profit may come only from breaking a choice, as when a battery burns power that is paid for.

    So search below far bounds on the sizes. That proves nothing about what lies beyond them.
    """
    model, count = relaxation.model, relaxation.model.program.sizes
    open_ended = np.flatnonzero(np.isinf(model.program.upper[:count]))
    if not len(open_ended):
        return Solution(Status.UNBOUNDED)
    lower = model.program.lower[open_ended]
    far = HEADROOM * np.maximum(typical_sizes(model.plant)[open_ended], lower)
    model.program = model.program.with_bounds(open_ended, lower, far)
    found = search(relaxation, options)
    if not found.status.has_figures:
        return found
    paid = np.array([bool(size.annual_cost(1.0)) for size in model.plant.sizes.values()])[open_ended]
    if np.any(paid & (found.x[open_ended] > 0.5 * far)):
        return Solution(Status.UNBOUNDED)
    return replace(found, status=Status.FEASIBLE, bound=-math.inf)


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
