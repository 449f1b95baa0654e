"""Solutions that obey every choice, without a binary variable: dives with one rounding after another."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from h2supply.optimise.choices import InOrOut
from h2supply.optimise.dive import Dive, at_sizes, worth_of_a_step
from h2supply.optimise.master import StallError
from h2supply.optimise.pricing import operating_hours, price, true_cost
from h2supply.optimise.program import Solution
from h2supply.optimise.relaxation import Relaxation
from h2supply.plant import Status
from h2supply.timeline import Array

ROUNDINGS = (None, 0.5, 0.25, 0.75, 0.05, 0.95)
ROUNDINGS_WITH_WEAR = (0.25, 0.15, 0.35, 0.05, 0.5)
ROUNDINGS_WITH_STARTS = (0.5, 0.8, 0.25, 0.95)
PATIENCE = 2  # roundings in a row that gain next to nothing
RESIZED_ROUNDINGS = 2  # with starts or wear, sizes have settled after these
TRIFLE = 1e-5


def repaired(relaxation: Relaxation, x: Array, gap: float) -> Iterator[Solution]:
    """Solutions of the plant near `x`, the quickest first, each with its true cost."""
    model, best = relaxation.model, None
    if any(isinstance(choice, InOrOut) and choice.shapes_sizes(x) for choice in model.choices):
        x = _without_idle_cycling(relaxation, x, gap)
        if model.obeys(x):
            yield Solution(Status.FEASIBLE, x, true_cost(model, x))
    counts_switching = bool(model.started or operating_hours(model, x))
    fruitless, around, started_from = 0, x, None
    roundings: tuple[float | None, ...] = (
        ROUNDINGS_WITH_STARTS if model.started else ROUNDINGS_WITH_WEAR if counts_switching else ROUNDINGS
    )
    if not (counts_switching or model.loads or any(c.rounds and c.broken(x).any() for c in model.choices)):
        roundings = roundings[:1]
    for place, rounding in enumerate(roundings):
        before = best.cost if best else math.inf
        base = x if best is None else best.x
        if (counts_switching or best is not None) and base is not started_from:
            # Start afresh from the best sizes, with starts and wear priced for them.
            priced = price(model, {}, operating_hours(model, base), model.sizes(base))
            fresh = relaxation.minimise(at_sizes(priced, base, relaxation), gap)
            around, started_from = fresh.x if fresh.status.has_figures else x, base
        dive = Dive(relaxation, gap, rounding)
        for found in _unless_stalled(dive.run(around, counts_switching)):
            solution = replace(found, cost=true_cost(model, found.x))
            best = solution if best is None or solution.cost < best.cost else best
            yield solution
            if counts_switching and place >= RESIZED_ROUNDINGS:
                break
        fruitless = fruitless + 1 if best and before - best.cost < 10 * gap * abs(best.cost) else 0
        if fruitless >= PATIENCE or relaxation.deadline.left <= 0:
            return


def _without_idle_cycling(relaxation: Relaxation, x: Array, gap: float) -> Array:
    """Where a store goes both ways for no gain, a trifling price stops it, and no mode need be set."""
    model = relaxation.model
    cycling = [choice.members for choice in model.choices if isinstance(choice, InOrOut)]
    priced = at_sizes(price(model, {}, {}, {}), x, relaxation)
    cost = priced.program.cost.copy()
    cost[np.concatenate(cycling)] += TRIFLE * worth_of_a_step(model, priced.program)
    found = relaxation.minimise(replace(priced, program=replace(priced.program, cost=cost)), gap)
    return found.x if found.status.has_figures else x


def _unless_stalled(solutions: Iterator[Solution]) -> Iterator[Solution]:
    """A dive that stalls is only one attempt lost."""
    with suppress(StallError):
        yield from solutions
