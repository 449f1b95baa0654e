"""A linear programme as arrays, and the means to add to one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from h2supply.plant import Status
from h2supply.timeline import Array, Indices, Mask, Series

LONGEST_LOCAL_ROW = 60  # entries


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost . x + offset, with row_lower <= matrix x <= row_upper and lower <= x <= upper.

    The first `sizes` columns hold for the whole horizon; all others belong to a step.
    """

    cost: Array
    lower: Array
    upper: Array
    matrix: sparse.csr_array
    row_lower: Array
    row_upper: Array
    integer: Mask
    sizes: int = 0
    offset: float = 0.0

    @property
    def long_rows(self) -> Mask:
        """Those that sum over weeks or more, rather than tie a few steps together."""
        return np.diff(self.matrix.indptr) > LONGEST_LOCAL_ROW

    def with_bounds(self, columns: Indices | slice | int, lower: Series, upper: Series) -> "Program":
        lowest, highest = self.lower.copy(), self.upper.copy()
        lowest[columns], highest[columns] = lower, upper
        return replace(self, lower=lowest, upper=highest)

    def relaxed(self) -> "Program":
        return replace(self, integer=np.zeros_like(self.integer))

    def admits(self, x: Array, tolerance: float = 1e-5) -> bool:
        """Whether x is a solution. After a time-out, solvers hand back points that are not."""
        rows, slack = self.matrix @ x, tolerance * (1 + abs(self.matrix) @ np.abs(x))
        room = tolerance * (1 + np.abs(x))
        return bool(
            np.all((self.row_lower - slack <= rows) & (rows <= self.row_upper + slack))
            and np.all((self.lower - room <= x) & (x <= self.upper + room))
            and np.all(np.abs(x - x.round())[self.integer] <= 1e-4)
        )


@dataclass(frozen=True, eq=False)
class Solution:
    """OPTIMAL within the gap asked for, FEASIBLE when stopped early; the other statuses have no x."""

    status: Status
    x: Array = field(default_factory=lambda: np.empty(0))
    cost: float = math.inf
    bound: float = -math.inf
    message: str = ""

    @property
    def gap(self) -> float:
        """How far the cost may be above the optimum, as a share of it."""
        spread = self.cost - self.bound
        if not math.isfinite(spread):
            return math.inf
        return spread / max(abs(self.cost), 1e-9) if spread > 1e-7 else 0.0


NO_SOLUTION = Solution(Status.INFEASIBLE, bound=math.inf)
TIMED_OUT = Solution(Status.FAILED, message="The solver's time ran out before it found a solution.")


@dataclass(frozen=True, eq=False)
class Linear:
    """One linear expression per step: the sum of factor x column over its terms."""

    terms: tuple[tuple[Indices, Series], ...] = ()

    @classmethod
    def of(cls, columns: Indices) -> "Linear":
        return cls(((columns, 1.0),))

    @classmethod
    def total(cls, expressions: Iterable["Linear"]) -> "Linear":
        return cls(tuple(term for expression in expressions for term in expression.terms))

    def __add__(self, other: "Linear") -> "Linear":
        return Linear(self.terms + other.terms)

    def __sub__(self, other: "Linear") -> "Linear":
        return self + other * -1.0

    def __mul__(self, scale: Series | Mask) -> "Linear":
        return Linear(tuple((columns, np.multiply(factor, scale)) for columns, factor in self.terms))

    def __getitem__(self, steps: slice | Indices) -> "Linear":
        return Linear(tuple((c[steps], np.broadcast_to(f, c.shape)[steps]) for c, f in self.terms))

    def value(self, x: Array, steps: int) -> Array:
        return sum((factor * x[columns] for columns, factor in self.terms), np.zeros(steps))


class Builder:
    """Collects columns and rows on top of a programme."""

    def __init__(self, base: Program | None = None) -> None:
        self._base = base
        self.columns = len(base.cost) if base else 0
        self._rows = len(base.row_lower) if base else 0
        self._new_columns: list[tuple[np.ndarray, ...]] = []
        self._new_rows: list[tuple[Array, ...]] = []
        self._entries: list[tuple[Indices, Indices, Array]] = []

    def add_columns(
        self,
        count: int,
        cost: Series = 0.0,
        lower: Series = 0.0,
        upper: Series = math.inf,
        integer: Series | Mask = 0,
    ) -> Indices:
        self._new_columns.append(tuple(np.broadcast_to(v, count) for v in (cost, lower, upper, integer)))
        self.columns += count
        return np.arange(self.columns - count, self.columns)

    def add_rows(self, count: int, lower: Series = -math.inf, upper: Series = math.inf) -> Indices:
        self._new_rows.append(tuple(np.broadcast_to(v, count) for v in (lower, upper)))
        self._rows += count
        return np.arange(self._rows - count, self._rows)

    def put(self, rows: Indices, expression: Linear) -> None:
        """Add an expression's steps to the given rows; -1 leaves a step out."""
        for columns, factor in expression.terms:
            values = np.broadcast_to(factor, rows.shape)
            keep = (rows >= 0) & (values != 0)
            self._entries.append((rows[keep], np.broadcast_to(columns, rows.shape)[keep], values[keep]))

    def require(self, expression: Linear, lower: Series = -math.inf, upper: Series = math.inf) -> None:
        """One row for each of the expression's steps."""
        if expression.terms:
            self.put(self.add_rows(len(expression.terms[0][0]), lower, upper), expression)

    def build(self, sizes: int = 0) -> Program:
        base, columns, rows, entries = self._base, self._new_columns, self._new_rows, self._entries
        if base and not (columns or rows):
            return base
        if base:
            old = base.matrix.tocoo()
            columns = [(base.cost, base.lower, base.upper, base.integer), *columns]
            rows = [(base.row_lower, base.row_upper), *rows]
            entries = [(old.row, old.col, old.data), *entries]
        cost, lower, upper, integer = (_joined(columns, place) for place in range(4))
        places = tuple(_joined(entries, place, np.int32) for place in range(2))
        matrix = sparse.csr_array((_joined(entries, 2), places), shape=(self._rows, self.columns))
        matrix.eliminate_zeros()
        row_lower, row_upper = _joined(rows, 0), _joined(rows, 1)
        program = Program(cost, lower, upper, matrix, row_lower, row_upper, integer.astype(bool), sizes)
        return replace(program, sizes=base.sizes, offset=base.offset) if base else program


def _joined(blocks: list, place: int, kind: type = float) -> np.ndarray:
    return np.concatenate(
        [np.empty(0, kind), *(block[place] for block in blocks)], dtype=kind, casting="unsafe"
    )


@dataclass(frozen=True, eq=False)
class Envelope:
    """A cost on one size that is the highest of some lines."""

    column: int
    slopes: Array
    intercepts: Array

    def __call__(self, x: Array) -> float:
        return float(np.max(self.slopes * x[self.column] + self.intercepts))


def with_envelopes(program: Program, envelopes: Iterable[Envelope]) -> Program:
    builder = Builder(program)
    for envelope in envelopes:
        lines = len(envelope.slopes)
        paid = builder.add_columns(1, cost=1.0, lower=-math.inf).repeat(lines)
        size = Linear.of(np.full(lines, envelope.column))
        builder.require(Linear.of(paid) - size * envelope.slopes, lower=envelope.intercepts)
    return builder.build()
