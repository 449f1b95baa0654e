"""Solves a model with its either-or choices left open, on the fast path or in one piece."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from h2supply.optimise import curves
from h2supply.optimise.fast import FastPath
from h2supply.optimise.model import Model
from h2supply.optimise.pricing import Priced
from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Envelope, Program, Solution, with_envelopes
from h2supply.optimise.scale import typical_sizes
from h2supply.optimise.solvers import Deadline, solve_once, warm_lp
from h2supply.optimise.solvers.warm import Vertex
from h2supply.plant import Status
from h2supply.timeline import Array

KEPT_PATHS = 2  # one for sizing, one for operating with sales

_kept = threading.local()  # the latest fast paths, which a sweep's next point can use again


@dataclass
class Relaxation:
    model: Model
    solver: str
    deadline: Deadline
    in_process: bool  # with the solver's LP library, where it has one
    typical: Array
    fast: FastPath | None = None

    @classmethod
    def whole(cls, model: Model, solver: str, deadline: Deadline, in_process: bool) -> "Relaxation":
        return cls(model, solver, deadline, in_process, typical_sizes(model.plant))

    @classmethod
    def decomposed(cls, model: Model, solver: str, deadline: Deadline) -> "Relaxation":
        engine, typical = warm_lp(solver), typical_sizes(model.plant)
        if engine is None:
            return cls.whole(model, solver, deadline, in_process=False)
        recent: list[FastPath] = vars(_kept).setdefault("paths", [])
        fast = next((path for path in recent if path.fits(model, engine)), None)
        if fast is None:
            del recent[KEPT_PATHS - 1 :]  # frees memory before the next one takes any
            fast = FastPath(model, engine, typical)
        recent[:] = [fast, *(path for path in recent if path is not fast)]
        return cls(model, solver, deadline, True, np.maximum(fast.sizes, typical), fast)

    @property
    def modules(self) -> dict[int, float]:
        return {column: size.step for column, size in enumerate(self.model.plant.sizes.values()) if size.step}

    def minimise(self, priced: Priced, gap: float) -> Solution:
        """With curved costs and whole modules."""
        curved = any(priced.program.lower[c] < priced.program.upper[c] for c in priced.curves)
        lp_gap = gap / 4 if curved else gap

        def solve(program: Program, envelopes: Sequence[Envelope], cutoff: float) -> Solution:
            return self.solve(program.relaxed(), envelopes, lp_gap, cutoff)

        return curves.minimise(priced, self.modules, solve, gap, self.typical)

    def solve(
        self, program: Program, envelopes: Sequence[Envelope], gap: float, cutoff: float = math.inf
    ) -> Solution:
        if self.fast:
            return self.fast.solve(program, envelopes, gap, self.deadline, cutoff)
        whole, engine = with_envelopes(program, envelopes), warm_lp(self.solver) if self.in_process else None
        if np.any(whole.lower > whole.upper):
            return NO_SOLUTION
        found = engine(whole).solve(whole, self.deadline.left) if engine else None
        if self.deadline.left <= 0 and not isinstance(found, Vertex):
            return TIMED_OUT
        if isinstance(found, Vertex):
            cost = float(whole.cost @ found.x) + whole.offset
            return Solution(Status.OPTIMAL, found.x[: len(program.cost)], cost, cost)
        if found in (Status.INFEASIBLE, Status.UNBOUNDED):
            return NO_SOLUTION if found is Status.INFEASIBLE else Solution(Status.UNBOUNDED)
        solution = solve_once(whole, self.solver, gap, self.deadline)
        return replace(solution, x=solution.x[: len(program.cost)])
