"""The best operation at given sizes, and how its cost would change with them.

With sizes given, most rows that hold a size are plain bounds, and a solve from the last basis is quick.
Rows that given sizes might make impossible get a dear slack, so that every trial has a cost and a slope.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from h2supply.optimise.first_basis import first_solve
from h2supply.optimise.program import Program
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.solvers.interior import Interior
from h2supply.optimise.solvers.warm import Vertex, WarmLp
from h2supply.plant import Status
from h2supply.timeline import Array, Indices, Mask


@dataclass(frozen=True, eq=False)
class Trial:
    sizes: Array
    cost: float  # of the operation, slack included
    slope: Array  # of that cost, by size
    x: Array  # the columns of the steps
    slack_cost: float


@dataclass(frozen=True, eq=False)
class Clash:
    """The sizes tried leave a column no room. Any that do have factors @ sizes <= most, in each row."""

    factors: Array
    most: Array


@dataclass(frozen=True, eq=False)
class _Limits:
    """Upper bounds of columns that move with the sizes: constant + factors @ sizes."""

    columns: Indices
    constant: Array
    factors: sparse.csr_array

    def tighten(self, bounds: Array, sizes: Array) -> tuple[Array, Indices]:
        """The bounds, and for each the limit that sets it, or -1."""
        values, bounds = self.constant + self.factors @ sizes, bounds.copy()
        np.minimum.at(bounds, self.columns, values)
        setting, active = np.full(len(bounds), -1), np.flatnonzero(values == bounds[self.columns])
        setting[self.columns[active]] = active
        return bounds, setting

    def slope(self, setting: Indices, prices: Array) -> Array:
        moved = (setting >= 0) & (prices < 0)
        return self.factors.T @ np.bincount(setting[moved], prices[moved], minlength=len(self.columns))

    def factors_of(self, setting: int) -> Array:
        return self.factors[[setting]].toarray()[0] if setting >= 0 else np.zeros(self.factors.shape[1])


class Dispatch:
    def __init__(self, program: Program, row_worth: Array, engine: type[WarmLp]) -> None:
        count = self._count = program.sizes
        by_size, by_step = program.matrix[:, :count], program.matrix[:, count:]
        entries = np.diff(by_step.indptr)
        self.size_rows = replace(
            _rows(program, entries == 0),
            matrix=by_size[entries == 0],
        )
        single = np.flatnonzero(entries == 1)
        columns, factor = by_step.indices[by_step.indptr[single]], by_step.data[by_step.indptr[single]]
        ends = program.row_lower[single] / factor, program.row_upper[single] / factor
        moves = (sparse.diags_array(-1 / factor) @ by_size[single]).tocsr()
        lowest, highest = np.minimum(*ends), np.maximum(*ends)
        has_upper, has_lower = np.isfinite(highest), np.isfinite(lowest)
        self._upper = _Limits(columns[has_upper], highest[has_upper], moves[has_upper])
        self._lower = _Limits(columns[has_lower], -lowest[has_lower], -moves[has_lower])  # on -x

        rows = _rows(program, entries > 1)
        self._by_size, self._by_step = by_size[entries > 1], by_step[entries > 1]
        self._magnitudes = abs(self._by_step)
        self._slack_rows, signs = self._where_slack_is_needed(rows)
        slack = sparse.csr_array(
            (signs, (self._slack_rows, np.arange(len(signs)))), shape=(len(rows.row_lower), len(signs))
        )
        self._slack_weight = row_worth[entries > 1][self._slack_rows]
        matrix = sparse.hstack([self._by_step, slack], format="csr")
        self._lp = replace(rows, matrix=matrix, integer=np.zeros(matrix.shape[1], dtype=bool), sizes=0)
        self._engine, self._joint = engine, np.flatnonzero(entries > 1)
        self._solver: WarmLp | None = None
        self._guess = np.zeros(matrix.shape[1]), np.zeros(matrix.shape[0])

    @property
    def is_warm(self) -> bool:
        return self._solver is not None

    def start_near(self, point: Interior) -> None:
        """The next trial builds a new basis at this point of the whole programme."""
        x = point.x[self._count : self._count + self._by_step.shape[1]]
        self._guess = np.r_[x, np.zeros(len(self._slack_rows))], point.row_prices[self._joint]
        self._solver = None

    def _where_slack_is_needed(self, rows: Program) -> tuple[Indices, Array]:
        """In the rows that doing nothing can break: with every column at its lower bound, for some sizes."""
        floor = np.where(np.isfinite(rows.lower), rows.lower, 0.0)[self._count :]
        raised = np.zeros(len(floor))
        raised[
            self._lower.columns[(self._lower.constant < 0) | (np.diff(self._lower.factors.indptr) > 0)]
        ] = 1
        raised[rows.integer[self._count :]] = 1  # a search fixes these at will
        activity = self._by_step @ floor
        pushes_up = (self._by_step > 0) @ raised + (self._by_size > 0).sum(axis=1) > 0
        pushes_down = (self._by_step < 0) @ raised + (self._by_size < 0).sum(axis=1) > 0
        # A sum over a year that is met exactly can seem broken through rounding alone.
        long = replace(rows, matrix=self._by_step).long_rows
        pushes_up, pushes_down = pushes_up | long, pushes_down | long
        too_low = np.flatnonzero((activity < rows.row_lower) | (pushes_down & np.isfinite(rows.row_lower)))
        too_high = np.flatnonzero((activity > rows.row_upper) | (pushes_up & np.isfinite(rows.row_upper)))
        return np.r_[too_low, too_high], np.r_[np.ones(len(too_low)), -np.ones(len(too_high))]

    def try_sizes(
        self, program: Program, sizes: Array, penalty: float, deadline: Deadline
    ) -> Trial | Clash | Status:
        """`program` gives the costs and bounds of the steps' columns; `penalty` is the price of slack."""
        count, slacks = self._count, len(self._slack_rows)
        upper, upper_set_by = self._upper.tighten(program.upper[count:], sizes)
        negated, lower_set_by = self._lower.tighten(-program.lower[count:], sizes)
        overlap = -negated - upper
        if overlap.max(initial=0) > 1e-9 * max(1.0, np.abs(negated[overlap > 0]).max(initial=0)):
            worst = int(overlap.argmax())
            room = self._upper.factors_of(upper_set_by[worst]) + self._lower.factors_of(lower_set_by[worst])
            return Clash(-room[None], np.array([-overlap[worst] - room @ sizes]))
        shift = self._by_size @ sizes
        lp = replace(
            self._lp,
            cost=np.r_[program.cost[count:], penalty * self._slack_weight],
            lower=np.r_[-negated, np.zeros(slacks)],
            upper=np.r_[np.maximum(upper, -negated), np.full(slacks, np.inf)],
            row_lower=self._lp.row_lower - shift,
            row_upper=self._lp.row_upper - shift,
        )
        if self._solver is None:
            self._solver, found = first_solve(lp, self._engine, *self._guess, deadline)
        else:
            found = self._solver.solve(lp, deadline.left)
        if not isinstance(found, Vertex):
            return found
        x, prices = found.x[: len(upper)], found.reduced_costs[: len(upper)]
        slope = self._upper.slope(upper_set_by, prices) + self._lower.slope(lower_set_by, -prices)
        negligible = 1e-7 + 1e-8 * (self._magnitudes @ np.abs(x))[self._slack_rows]
        slack = found.x[len(upper) :]
        slack_cost = float(penalty * self._slack_weight @ slack) if np.any(slack > negligible) else 0.0
        return Trial(
            sizes, float(lp.cost @ found.x), slope - self._by_size.T @ found.row_prices, x, slack_cost
        )


def _rows(program: Program, which: Mask) -> Program:
    return replace(program, row_lower=program.row_lower[which], row_upper=program.row_upper[which])
