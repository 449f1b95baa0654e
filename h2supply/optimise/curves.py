"""Sizes with curved costs, or in whole modules: branch and bound over ranges of the sizes.

Under a cost that rises ever faster lie its tangents, and more are added where needed. Under one that
rises ever slower lies only its chord, so its range is split until the chords are close enough.
"""

import heapq
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from h2supply.economics import Curve
from h2supply.optimise.pricing import Priced
from h2supply.optimise.program import Envelope, Program, Solution
from h2supply.plant import Status
from h2supply.timeline import Array

Solve = Callable[[Program, Sequence[Envelope], float], Solution]  # the last is a cutoff
MOST_NODES = 200
ZERO = 1e-9  # a size below this is not built


def minimise(
    priced: Priced, modules: Mapping[int, float], solve: Solve, gap: float, typical: Array
) -> Solution:
    """The cost of the solution holds the true curves. `typical` gives each size's order of magnitude."""
    program = priced.program
    convex = {column: _part(curve, convex=True) for column, curve in priced.curves.items()}
    concave = {column: _part(curve, convex=False) for column, curve in priced.curves.items()}
    touches = {column: list(typical[column] * 2.0 ** np.arange(-3, 4)) for column in convex if convex[column]}
    order = count()
    ranges = [(-math.inf, next(order), program)]
    best: Solution | None = None
    settled, last = math.inf, Solution(Status.INFEASIBLE, bound=math.inf)
    for _ in range(MOST_NODES):
        cutoff = best.cost - gap * abs(best.cost) if best else math.inf
        if not ranges or ranges[0][0] >= cutoff:
            break
        bound, _, node = heapq.heappop(ranges)
        tangents = [_tangents(column, convex[column], np.array(at)) for column, at in touches.items()]
        chords = [_chord(column, curve, node) for column, curve in concave.items() if curve]
        last = solve(node, tangents + chords, cutoff)
        if last.status is Status.UNBOUNDED and any(max(at) < 1e5 * typical[c] for c, at in touches.items()):
            for at in touches.values():
                at.append(30 * max(at))
            heapq.heappush(ranges, (bound, next(order), node))
            continue
        if last.status is Status.UNBOUNDED:
            return last
        bound = max(bound, last.bound)
        if not last.status.has_figures:
            settled = min(settled, bound)
            continue

        x = last.x.copy()
        x[: program.sizes] *= x[: program.sizes] > ZERO
        tangent_errors = {e.column: convex[e.column](x[e.column]) - e(x) for e in tangents}
        chord_errors = {e.column: concave[e.column](x[e.column]) - e(x) for e in chords}
        cost = last.cost + sum(tangent_errors.values()) + sum(chord_errors.values())
        broken = [c for c, step in modules.items() if abs(x[c] / step - round(x[c] / step)) > 1e-6]
        if not broken and (best is None or cost < best.cost):
            best = replace(last, x=x, cost=cost)
        if broken:
            column, step = broken[0], modules[broken[0]]
            children = _split(
                node, column, math.floor(x[column] / step) * step, math.ceil(x[column] / step) * step
            )
        elif cost - last.cost <= gap * abs(cost) / 2 + 1e-7:
            settled, children = min(settled, bound), []
        elif sum(tangent_errors.values()) > sum(chord_errors.values()):
            for column, at in touches.items():
                at += list(x[column] * np.array([0.8, 0.95, 1.0, 1.05, 1.25]))
            children = [node]
        else:
            column = max(chord_errors, key=chord_errors.__getitem__)
            # With no upper end the chord is flat and the size runs far out; cut nearer to the usual.
            cut = (
                x[column]
                if math.isfinite(node.upper[column])
                else min(x[column], 4 * max(node.lower[column], typical[column]))
            )
            children = _split(node, column, cut, cut)
        for child in children:
            heapq.heappush(ranges, (bound, next(order), child))
    if best is None:
        return (
            last
            if not last.status.has_figures
            else Solution(Status.FAILED, message="No whole modules were found.")
        )
    return replace(best, bound=min(best.cost, settled, *(bound for bound, _, _ in ranges)))


def _part(curve: Curve, convex: bool) -> Curve:
    return Curve(tuple(term for term in curve.terms if (term[0] > 0 and term[1] > 1) == convex))


def _tangents(column: int, curve: Curve, at: Array) -> Envelope:
    at = np.unique(np.r_[0.0, at])
    slopes: Array = sum(
        (c * exponent * at ** (exponent - 1) for c, exponent in curve.terms), np.zeros(len(at))
    )
    return Envelope(column, slopes, np.array([curve(size) for size in at]) - slopes * at)


def _chord(column: int, curve: Curve, node: Program) -> Envelope:
    low, high = node.lower[column], node.upper[column]
    slope = (curve(high) - curve(low)) / (high - low) if low < high < math.inf else 0.0
    return Envelope(column, np.array([slope]), np.array([curve(low) - slope * low]))


def _split(node: Program, column: int, below: float, above: float) -> list[Program]:
    halves = ((node.lower[column], below), (above, node.upper[column]))
    return [node.with_bounds(column, low, high) for low, high in halves if low <= high]
