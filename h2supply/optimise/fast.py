"""The fast path: a search over the few sizes, around a dispatch that is solved from its last basis.

Each trial adds a plane under the cost of operation (Benders). The next trial is the lowest point of
the planes near the best one so far; their lowest point anywhere is a proven bound. On a long horizon,
an interior-point solve leaps to the best sizes and a bound, so that one trial is mostly enough.
"""

import math
from collections.abc import Sequence

import numpy as np

from h2supply.optimise.dispatch import Dispatch, Trial
from h2supply.optimise.master import Master, StallError
from h2supply.optimise.model import Model
from h2supply.optimise.presolve import is_unbounded_above_zero, reduce
from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Envelope, Program, Solution, with_envelopes
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.solvers.interior import Interior, interior_point
from h2supply.optimise.solvers.warm import WarmLp
from h2supply.optimise.trust_region import ENDLESS, Knowledge, TrustRegion
from h2supply.plant import Status
from h2supply.progress import announce
from h2supply.timeline import Array

MOST_TRIALS = 400
PENALTY_RISES = 5
SMALLEST_SCALE = 0.1  # of a size's order of magnitude
AMPLE = 8.0  # times that order of magnitude
ROWS_WORTH_A_LEAP = 3000
FEW_SIZES = 2
PATIENCE = 10  # trials, which take about as long as a leap


class FastPath:
    """Solves programmes that share one matrix, each from where the last one ended."""

    def __init__(self, model: Model, engine: type[WarmLp], typical: Array) -> None:
        self._first, self._protected, self._engine = model.program, model.protected, engine
        self._reduction = reduce(model.program, model.protected)
        row_worth = model.row_worth[self._reduction.rows] / self._reduction.weights
        self._dispatch = Dispatch(self._reduction.apply(model.program), row_worth, engine)
        self._known: list[Knowledge] = []
        is_free_of_charge = not any(size.costs for size in model.plant.sizes.values())
        self.sizes, self._scale = typical * (AMPLE if is_free_of_charge else 1), SMALLEST_SCALE * typical
        self._penalty = 0.0
        self._point: Interior | None = None  # of the programme being solved
        self._has_met_slack = False  # near the edge of what is feasible, planes are steep and say little

    def fits(self, model: Model, engine: type[WarmLp]) -> bool:
        """Whether a new model can take this one's place, with its basis and sizes."""

        def fixed_parts(p: Program) -> tuple[np.ndarray, ...]:
            steps, matrix = slice(p.sizes, None), (p.matrix.indptr, p.matrix.indices, p.matrix.data)
            return *matrix, p.row_lower, p.row_upper, p.lower[steps], is_unbounded_above_zero(p)[steps]

        return (
            engine is self._engine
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

        Raises StallError if it does not converge. INFEASIBLE without an infinite bound is not proven;
        its bound is that of the plant with slack.
        """
        reduced = self._reduction.apply(program)
        if np.any(reduced.lower > reduced.upper):
            return NO_SOLUTION
        first_penalty = self._penalty = self._penalty or _first_penalty(reduced)
        self._point = None
        for rises in range(PENALTY_RISES + 1):
            known, master = self._master(reduced, envelopes)
            search, before = TrustRegion(master, known, self._scale), self.sizes
            if self._point:
                search.leap(self._point)
            leap_after = math.inf if rises else self._trials_before_leap(master)
            status = self._run(search, gap, deadline, cutoff, leap_after)
            reached = search.best or search.centre
            self.sizes = reached.sizes if reached else self.sizes
            if status is not None or (rises >= 2 and not self._point and np.allclose(before, self.sizes)):
                break
            self._penalty *= 10
        if status is None:
            self._penalty, status = first_penalty, Status.INFEASIBLE
        if status is Status.FEASIBLE and search.best is None:
            return TIMED_OUT
        if not status.has_figures or search.best is None:
            return Solution(status, bound=search.bound)
        x, cost = (
            self._reduction.expansion @ np.r_[search.best.sizes, search.best.x],
            master.cost(search.best),
        )
        return Solution(status, x, cost, min(search.bound, cost))

    def _run(
        self, search: TrustRegion, gap: float, deadline: Deadline, cutoff: float, leap_after: float
    ) -> Status | None:
        """None if slack is still in use at the optimum."""
        for done in range(MOST_TRIALS):
            if done == leap_after:
                self._leap(search, deadline)
            if deadline.left <= 0:
                return Status.FEASIBLE
            if search.bound >= cutoff:
                return Status.INFEASIBLE
            sizes = search.next_sizes(self.sizes, gap)
            if sizes is None:
                return Status.INFEASIBLE
            trial = self._dispatch.try_sizes(search.master.program, sizes, self._penalty, deadline)
            if trial is Status.UNBOUNDED or np.any(sizes > ENDLESS * np.maximum(self._scale, search.lower)):
                return Status.UNBOUNDED
            if isinstance(trial, Status) and deadline.left > 0:
                raise StallError("the dispatch could not be solved at some sizes")
            if not isinstance(trial, Status):
                search.learn(trial)
                self._has_met_slack |= isinstance(trial, Trial) and trial.slack_cost > 0
            if search.best and search.open_share(search.best) <= gap:
                return Status.OPTIMAL
            if search.centre and search.is_stuck_with_slack(gap):
                return None
            if search.repeats:
                raise StallError("its planes could not close the gap")
            known = search.centre and search.bound > -math.inf
            announce(
                f"sizing, gap {search.open_share(search.centre):.3%}" if search.centre and known else "sizing"
            )
        raise StallError(f"it had not converged after {MOST_TRIALS} trials")

    def _trials_before_leap(self, master: Master) -> float:
        """Planes are quicker where they are already known, or where few sizes move from a known basis."""
        program = master.program
        free = int(np.sum((program.lower < program.upper)[: program.sizes]))
        if len(program.row_lower) < ROWS_WORTH_A_LEAP:
            return math.inf
        if not self._dispatch.is_warm:
            return 0 if free or program.long_rows.any() else math.inf
        planes_serve = len(master.planes) > free and not self._has_met_slack
        return PATIENCE if free <= FEW_SIZES or planes_serve else 0

    def _leap(self, search: TrustRegion, deadline: Deadline) -> None:
        announce("sizing")
        whole = with_envelopes(search.master.program, search.master.envelopes)
        flow = float(np.median(self._scale)) / SMALLEST_SCALE if len(self._scale) else 1.0
        self._point = interior_point(whole, flow, deadline.left)
        if self._point:
            self._dispatch.start_near(self._point)
            search.leap(self._point)

    def _master(self, program: Program, envelopes: Sequence[Envelope]) -> tuple[Knowledge, Master]:
        valid = [known for known in self._known if known.holds_for(program, self._penalty)]
        own = Knowledge(program, self._penalty)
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


def _first_penalty(program: Program) -> float:
    """Dear enough for most plants. A needlessly high one makes steep planes, which say little."""
    costs = np.abs(program.cost)
    return max(
        500 * float(costs[program.sizes :].max(initial=0)),
        2 * float(costs[: program.sizes].max(initial=0)),
        1.0,
    )
