"""The fast path: a search over the few sizes, around a dispatch that is solved from its last basis.

Each trial adds a plane under the cost of operation (Benders). The next trial is the lowest point of
the planes near the best one so far; their lowest point anywhere is a proven bound.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from h2supply.optimise.dispatch import Clash, Dispatch, Trial
from h2supply.optimise.master import Master, Plane, StallError
from h2supply.optimise.model import Model
from h2supply.optimise.presolve import is_unbounded_above_zero, reduce
from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Envelope, Program, Solution
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.solvers.warm import WarmLp
from h2supply.plant import Status
from h2supply.progress import announce
from h2supply.timeline import Array

MOST_TRIALS = 400
FIRST_RADIUS = 0.07
ENDLESS = 1e6  # times a size's scale
PENALTY_RISES = 5


@dataclass(eq=False)
class _Knowledge:
    """What trials have shown under one programme. It holds for any dearer or tighter one too."""

    program: Program
    penalty: float
    planes: list[Plane] = field(default_factory=list)
    clashes: list[Clash] = field(default_factory=list)

    def holds_for(self, program: Program, penalty: float) -> bool:
        old, steps = self.program, slice(program.sizes, None)
        dearer = (program.cost == old.cost) | ((program.cost > old.cost) & (program.lower >= 0))
        tighter = (program.lower >= old.lower) & (program.upper <= old.upper)
        return penalty >= self.penalty and bool(np.all((dearer & tighter)[steps]))


class FastPath:
    """Solves programmes that share one matrix, each from where the last one ended."""

    def __init__(
        self, model: Model, engine: type[WarmLp], start: Array, scale: Array, radius: float = FIRST_RADIUS
    ) -> None:
        self._first, self._protected, self._engine = model.program, model.protected, engine
        self._reduction = reduce(model.program, model.protected)
        row_worth = model.row_worth[self._reduction.rows]
        self._dispatch = Dispatch(self._reduction.apply(model.program), row_worth, engine)
        self._known: list[_Knowledge] = []
        self.sizes, self._scale, self._radius = start, scale, radius
        self._penalty = 0.0
        self.trials = 0

    def resembles(self, model: Model) -> bool:
        """Whether a new model is so like this one that its sizes make a good start."""
        new, old = model.program.matrix, self._first.matrix
        same_shape = np.array_equal(new.indptr, old.indptr) and np.array_equal(new.indices, old.indices)
        return (
            same_shape and model.program.sizes == self._first.sizes and np.allclose(new.data, old.data, 0.2)
        )

    def fits(self, model: Model, engine: type[WarmLp]) -> bool:
        """Whether a new model can take this one's place, with its basis and sizes."""

        def fixed_parts(p: Program) -> tuple[np.ndarray, ...]:
            steps = slice(p.sizes, None)
            return p.matrix.data, p.row_lower, p.row_upper, p.lower[steps], is_unbounded_above_zero(p)[steps]

        return (
            engine is self._engine
            and self.resembles(model)
            and all(map(np.array_equal, fixed_parts(model.program), fixed_parts(self._first)))
            and np.array_equal(model.protected, self._protected)
        )

    def solve(
        self,
        program: Program,
        envelopes: Sequence[Envelope],
        gap: float,
        deadline: Deadline,
        cutoff: float = math.inf,
    ) -> Solution:
        """Gives up, as if without a solution, once none can cost less than `cutoff`.

        Raises StallError if it does not converge. INFEASIBLE without an infinite bound is not proven.
        """
        reduced = self._reduction.apply(program)
        if np.any(reduced.lower > reduced.upper):
            return NO_SOLUTION
        self._penalty = self._penalty or _first_penalty(reduced)
        first_penalty = self._penalty
        for rises in range(PENALTY_RISES + 1):
            before = self.sizes
            found = self._search(reduced, envelopes, gap, deadline, cutoff)
            if found is not None:
                return found
            if rises >= 2 and np.allclose(before, self.sizes):
                break
            self._penalty *= 10
        self._penalty = first_penalty
        return Solution(Status.INFEASIBLE)

    def _search(
        self, program: Program, envelopes: Sequence[Envelope], gap: float, deadline: Deadline, cutoff: float
    ) -> Solution | None:
        """None if slack is still in use at the optimum."""
        count = program.sizes
        lower, upper = program.lower[:count], program.upper[:count]
        known, master = self._master(program, envelopes)
        centre: Trial | None = None
        best: Trial | None = None
        bound, foreseen, radius = -math.inf, math.inf, self._radius
        if master.planes and (bound := master.lowest(lower, upper)[0]) >= cutoff:
            return Solution(Status.INFEASIBLE, bound=bound)
        sizes = master.nearest(self.sizes, lower, upper)
        for _ in range(MOST_TRIALS):
            if sizes is None:
                return NO_SOLUTION
            trial = self._dispatch.try_sizes(program, sizes, self._penalty, deadline.left)
            self.trials += 1
            if deadline.left <= 0 and not isinstance(trial, Trial):
                break
            if trial is Status.UNBOUNDED:
                return Solution(Status.UNBOUNDED)
            if isinstance(trial, Status):
                raise StallError("the dispatch could not be solved at some sizes")
            if isinstance(trial, Clash):
                known.clashes.append(trial)
                master.clashes.append(trial)
                if centre is None:
                    sizes = master.nearest(self.sizes, lower, upper)
                    continue
            else:
                known.planes.append(Plane.of(trial))
                master.planes.append(known.planes[-1])
                if not trial.needs_slack and (best is None or master.cost(trial) < master.cost(best)):
                    best = trial
                centre, radius = self._move(master, centre, trial, foreseen, radius)
            reach = np.maximum(centre.sizes, self._scale)
            if np.any(centre.sizes > ENDLESS * self._scale):
                return Solution(Status.UNBOUNDED)

            bound = max(bound, master.lowest(lower, upper)[0])
            cost = master.cost(centre)
            enough = gap * max(abs(cost), 1e-3 * abs(centre.cost)) + 1e-7
            if bound >= cutoff:
                return Solution(Status.INFEASIBLE, bound=bound)
            if best and master.cost(best) - bound <= enough:
                return self._solution(Status.OPTIMAL, master, best, bound)
            if cost - bound <= enough / 2:
                self.sizes = centre.sizes
                return None
            if deadline.left <= 0:
                break
            announce(
                f"sizing, gap {(cost - bound) / max(abs(cost), 1e-9):.3%}" if bound > -math.inf else "sizing"
            )
            while True:
                box = (
                    np.maximum(
                        lower, centre.sizes - np.maximum(radius / (1 + radius) * reach, radius * self._scale)
                    ),
                    np.minimum(upper, centre.sizes + radius * reach),
                )
                foreseen, sizes = master.lowest(*box)
                if cost - foreseen > enough / 4 or radius > ENDLESS:
                    break
                radius *= 4  # nothing to gain nearby, yet the bound says that there may be further out
            if sizes is None:
                raise StallError("its planes could not be solved")
        else:
            raise StallError(f"it had not converged after {MOST_TRIALS} trials")
        return self._solution(Status.FEASIBLE, master, best, bound) if best else TIMED_OUT

    def _move(
        self, master: Master, centre: Trial | None, trial: Trial, foreseen: float, radius: float
    ) -> tuple[Trial, float]:
        """The search's next centre and radius, by how much of the foreseen gain came true."""
        if centre is None:
            return trial, radius
        gain, hoped = master.cost(centre) - master.cost(trial), master.cost(centre) - foreseen
        stride = float(
            np.max(np.abs(trial.sizes - centre.sizes) / np.maximum(centre.sizes, self._scale), initial=0)
        )
        if gain > 0.5 * hoped and stride > 0.9 * radius:
            return trial, radius * 2
        if gain > 0:
            return trial, radius
        return centre, max(min(radius, stride) / 2, 1e-4) if gain < -0.5 * hoped else radius

    def _master(self, program: Program, envelopes: Sequence[Envelope]) -> tuple[_Knowledge, Master]:
        valid = [known for known in self._known if known.holds_for(program, self._penalty)]
        own = _Knowledge(program, self._penalty)
        if valid and own.holds_for(valid[-1].program, valid[-1].penalty):
            own = valid.pop()
        planes = [plane for known in (*valid, own) for plane in known.planes]
        clashes = [clash for known in (*valid, own) for clash in known.clashes]
        self._known = [*valid[:1], own]
        money = max(float(np.abs(program.cost[: program.sizes]) @ np.maximum(self.sizes, self._scale)), 1.0)
        if planes:
            money = max(money, min(abs(float(p.intercept + p.slope @ self.sizes)) for p in planes))
        scale = np.maximum(self.sizes, self._scale)
        return own, Master(
            program, self._dispatch.size_rows, envelopes, planes, clashes, self._engine, scale, money
        )

    def _solution(self, status: Status, master: Master, best: Trial, bound: float) -> Solution:
        self.sizes, cost = best.sizes, master.cost(best)
        return Solution(status, self._reduction.expansion @ np.r_[best.sizes, best.x], cost, min(bound, cost))


def _first_penalty(program: Program) -> float:
    """Dear enough for most plants. A needlessly high one makes steep planes, which say little."""
    costs = np.abs(program.cost)
    return max(
        500 * float(costs[program.sizes :].max(initial=0)),
        2 * float(costs[: program.sizes].max(initial=0)),
        1.0,
    )
