"""What the fast path needs of an LP engine."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from h2supply.optimise.program import Program
from h2supply.plant import Status
from h2supply.timeline import Array

BASIC, AT_UPPER, AT_LOWER = 1, 2, 3  # as Clp numbers them
LENIENCE = 20  # times the tolerance that the engine was given


@dataclass(frozen=True, eq=False)
class Vertex:
    """An optimal solution with its prices."""

    x: Array
    reduced_costs: Array
    row_prices: Array


@dataclass(frozen=True, eq=False)
class Basis:
    """For each column and row: BASIC, AT_UPPER or AT_LOWER."""

    columns: NDArray[np.uint8]
    rows: NDArray[np.uint8]


class WarmLp(ABC):
    """One matrix, solved again and again from the last basis as costs and bounds change."""

    def __init__(self, program: Program, tolerance: float = 1e-7) -> None:
        self._loaded, self._tolerance, self._magnitudes = program, tolerance, abs(program.matrix)

    def solve(self, program: Program, seconds: float) -> Vertex | Status:
        """`program` has the matrix that was loaded. FAILED stands for a time-out too.

        An engine can call a point optimal that is so only in its own scaling. Bounds are proven from
        these answers, so each is checked here.
        """
        for second_try in (False, True):
            found = self._solve(program, seconds, second_try)
            self._loaded = program
            if isinstance(found, Status):
                return found
            x, row_prices = found
            vertex = Vertex(x, program.cost - program.matrix.T @ row_prices, row_prices)
            if self._is_optimal(program, vertex):
                return vertex
        return Status.FAILED

    def _is_optimal(self, program: Program, vertex: Vertex) -> bool:
        """Within bounds, and every price that is not zero belongs to a bound that is reached."""
        tolerance, x, y = LENIENCE * self._tolerance, vertex.x, vertex.row_prices
        column_terms = np.abs(program.cost) + self._magnitudes.T @ np.abs(y)
        sides = (
            (x, np.abs(x), program.lower, program.upper, vertex.reduced_costs, column_terms),
            (program.matrix @ x, self._magnitudes @ np.abs(x), program.row_lower, program.row_upper, y, 0.0),
        )
        for value, size, lower, upper, price, price_size in sides:
            room, negligible = tolerance * (1 + size), tolerance * (1 + price_size)
            above, below = value - lower, upper - value
            if np.any((above < -room) | (below < -room) | ((price > negligible) & (above > room))):
                return False
            if np.any((price < -negligible) & (below > room)):
                return False
        return True

    @abstractmethod
    def _solve(self, program: Program, seconds: float, second_try: bool) -> tuple[Array, Array] | Status:
        """The columns' values and the rows' prices."""

    @abstractmethod
    def basis(self) -> Basis: ...

    @abstractmethod
    def start_from(self, basis: Basis) -> None: ...
