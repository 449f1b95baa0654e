"""What the trials so far say about the cost of any sizes: each gives a plane that lies under it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from h2supply.optimise.dispatch import Clash, Trial
from h2supply.optimise.program import Envelope, Program
from h2supply.optimise.solvers.warm import Vertex, WarmLp
from h2supply.plant import Status
from h2supply.timeline import Array

PRECISION = 1e-9


class StallError(Exception):
    """The fast path cannot go on. The text says why, and follows "because"."""


@dataclass(frozen=True, eq=False)
class Plane:
    slope: Array
    intercept: float

    @classmethod
    def of(cls, trial: Trial) -> "Plane":
        return cls(trial.slope, trial.cost - float(trial.slope @ trial.sizes))


@dataclass(frozen=True, eq=False)
class Master:
    """A small LP in the sizes alone. `scale` and `money` bring its numbers near 1."""

    program: Program
    size_rows: Program
    envelopes: Sequence[Envelope]
    planes: list[Plane]
    clashes: list[Clash]
    engine: type[WarmLp]
    scale: Array
    money: float

    def cost(self, trial: Trial) -> float:
        building = float(self.program.cost[: self.program.sizes] @ trial.sizes) + self.program.offset
        return building + sum(envelope(trial.sizes) for envelope in self.envelopes) + trial.cost

    def lowest(self, lower: Array, upper: Array) -> tuple[float, Array | None]:
        """The least that sizes within these bounds can cost, and where; infinite if nowhere or unbounded."""
        count, parts = self.program.sizes, 1 + len(self.envelopes)
        pick = np.eye(count + parts)
        under = [(np.r_[plane.slope, np.zeros(parts)], count, plane.intercept) for plane in self.planes]
        for place, envelope in enumerate(self.envelopes, start=count + 1):
            lines = zip(envelope.slopes, envelope.intercepts, strict=True)
            under += [(pick[envelope.column] * slope, place, intercept) for slope, intercept in lines]
        rows = [(slope - pick[place], -intercept) for slope, place, intercept in under]
        cost = np.r_[self.program.cost[:count], np.ones(parts)]
        bounds = np.r_[lower, np.full(parts, -np.inf)], np.r_[upper, np.full(parts, np.inf)]
        found = self._solve(cost, *bounds, rows, np.r_[self.scale, np.full(parts, self.money)])
        if isinstance(found, Status):
            return (math.inf if found is Status.INFEASIBLE else -math.inf), None
        return float(cost @ found) + self.program.offset, np.clip(found[:count], lower, upper)

    def nearest(self, target: Array, lower: Array, upper: Array) -> Array | None:
        """The sizes closest to `target` that nothing rules out yet."""
        count = len(target)
        pick = np.eye(2 * count)
        rows = [
            (sign * pick[n] - pick[count + n], sign * target[n]) for n in range(count) for sign in (1, -1)
        ]
        cost = np.r_[np.zeros(count), self.money / self.scale]
        bounds = np.r_[lower, np.zeros(count)], np.r_[upper, np.full(count, np.inf)]
        found = self._solve(cost, *bounds, rows, np.r_[self.scale, self.scale])
        return None if isinstance(found, Status) else np.clip(found[:count], lower, upper)

    def _solve(self, cost: Array, lower: Array, upper: Array, rows: list, scale: Array) -> Array | Status:
        width, count, fixed = len(cost), self.program.sizes, self.size_rows
        on_sizes = np.vstack([fixed.matrix.toarray(), *(clash.factors for clash in self.clashes)])
        matrix = (
            np.vstack([np.pad(on_sizes, ((0, 0), (0, width - count))), *(row for row, _ in rows)]) * scale
        )
        row_upper = np.concatenate(
            [fixed.row_upper, *(c.most for c in self.clashes), [most for _, most in rows]]
        )
        row_lower = np.r_[fixed.row_lower, np.full(len(row_upper) - len(fixed.row_lower), -np.inf)]
        largest = np.abs(matrix).max(axis=1, initial=0)
        largest[largest == 0] = 1
        matrix[np.abs(matrix) < 1e-13 * largest[:, None]] = 0  # rounding noise in the slopes
        lp = replace(
            self.program,
            cost=cost * scale / self.money,
            lower=lower / scale,
            upper=upper / scale,
            matrix=sparse.csr_array(matrix / largest[:, None]),
            row_lower=row_lower / largest,
            row_upper=row_upper / largest,
            integer=np.zeros(width, dtype=bool),
        )
        if not width:
            return np.empty(0) if lp.admits(np.empty(0), PRECISION) else Status.INFEASIBLE
        found = self.engine(lp, PRECISION).solve(lp, math.inf)
        if found is Status.FAILED:
            raise StallError("its planes could not be solved")
        return found.x * scale if isinstance(found, Vertex) else found
