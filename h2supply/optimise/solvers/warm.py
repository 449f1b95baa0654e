"""What the fast path needs of an LP engine."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from h2supply.optimise.program import Program
from h2supply.plant import Status
from h2supply.timeline import Array

BASIC, AT_UPPER, AT_LOWER = 1, 2, 3  # as Clp numbers them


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

    @abstractmethod
    def __init__(self, program: Program, tolerance: float = 1e-7) -> None: ...

    @abstractmethod
    def solve(self, program: Program, seconds: float) -> Vertex | Status:
        """`program` has the matrix that was loaded. FAILED stands for a time-out too."""

    @abstractmethod
    def basis(self) -> Basis: ...

    @abstractmethod
    def start_from(self, basis: Basis) -> None: ...
