"""PIQP's interior-point method: a whole linear programme at once, in some tens of passes over it.

Its time hardly depends on ties, on limits that span the year or on how many sizes there are, all of
which slow a simplex. Its answer blends equally good operations, so it only guides one.
"""

from dataclasses import dataclass, replace

import numpy as np
import piqp
from scipy import sparse

from h2supply.optimise.program import Program
from h2supply.timeline import Array

GAP, WIDEST_GAP = 2e-8, 1e-3
TOLERANCE = 1e-6  # of the terms in a column's price
MOST_PASSES = 150
SECONDS_PER_ENTRY = 2e-7  # in one pass; PIQP has no time limit of its own
TRIFLE = 3e-9  # of the whole cost; without it, a size that is free of charge drifts off
SETTINGS = {
    "tau": 0.9,  # sizes stand in so many rows that steps closer to the boundary jam
    "eps_abs": 1e-9,
    "eps_rel": 1e-7,
    "eps_duality_gap_rel": GAP,
    "eps_primal_inf": 1e-12,  # its defaults take a plant on the edge of what is feasible to be beyond it
    "eps_dual_inf": 1e-12,
    "reg_lower_limit": 1e-8,  # below these, its factors lose their precision where a size is not built
    "reg_finetune_lower_limit": 1e-10,
}


@dataclass(frozen=True, eq=False)
class Interior:
    """A point next to the optimum, the rows' prices there, and the bound that these prove."""

    x: Array
    row_prices: Array
    bound: float


def interior_point(program: Program, flow: float, seconds: float) -> Interior | None:
    """None if it did not come close, as where there is no optimum. `flow` is a column's usual magnitude."""
    cost, free = program.cost.copy(), program.lower < program.upper
    cost[: program.sizes][cost[: program.sizes] == 0] = TRIFLE * np.abs(cost).sum()
    # A fixed column has no interior, which would cost precision.
    x, prices = np.where(free, 0.0, program.lower), np.zeros(len(program.row_lower))
    matrix, held = program.matrix[:, free], program.matrix @ x
    rows = np.diff(matrix.indptr) > 0
    if not rows.any():
        return None
    inner = replace(
        program,
        cost=cost[free],
        matrix=matrix[rows],
        lower=program.lower[free] / flow,
        upper=program.upper[free] / flow,
        row_lower=(program.row_lower - held)[rows] / flow,
        row_upper=(program.row_upper - held)[rows] / flow,
    )
    scaled, prices[rows] = _solve(inner, seconds)
    x[free] = scaled * flow
    if not (np.isfinite(x).all() and np.isfinite(prices).all() and program.relaxed().admits(x, 1e-3)):
        return None
    # What the trifles cost is no part of the plant's cost.
    bound = proven_bound(replace(program, cost=cost), prices, x) - (cost - program.cost) @ np.abs(x)
    is_close = abs(program.cost @ x + program.offset - bound) <= WIDEST_GAP * (np.abs(cost) @ np.abs(x))
    return Interior(x, prices, float(bound)) if is_close else None


def _solve(program: Program, seconds: float) -> tuple[Array, Array]:
    """The columns' values and the rows' prices, wherever PIQP ended."""
    matrix, equal, solver = program.matrix, program.row_lower == program.row_upper, piqp.SparseSolver()
    passes = int(np.clip(seconds / (SECONDS_PER_ENTRY * matrix.nnz), 1, MOST_PASSES))
    for name, value in {**SETTINGS, "max_iter": passes}.items():
        setattr(solver.settings, name, value)
    solver.setup(
        sparse.csc_matrix((len(program.cost), len(program.cost))),
        program.cost,
        sparse.csc_matrix(matrix[equal]),
        program.row_lower[equal],
        sparse.csc_matrix(matrix[~equal]),
        program.row_lower[~equal],
        program.row_upper[~equal],
        program.lower,
        program.upper,
    )
    solver.solve()
    found, prices = solver.result, np.empty(len(equal))
    prices[equal], prices[~equal] = -found.y, found.z_l - found.z_u
    return np.array(found.x), prices


def proven_bound(program: Program, row_prices: Array, x: Array) -> float:
    """No solution costs less, by weak duality; minus infinity if these prices leave a column endless gain.

    A gain within the tolerance is rounding, and is counted at the column's value in `x`.
    """
    limits = np.where(row_prices > 0, program.row_lower, program.row_upper)
    row_prices, limits = (np.where(np.isfinite(limits), side, 0.0) for side in (row_prices, limits))
    reduced = program.cost - program.matrix.T @ row_prices
    terms = 1 + np.abs(program.cost) + abs(program.matrix).T @ np.abs(row_prices)
    ends = np.where(reduced > 0, program.lower, program.upper)
    ends = np.where(np.isinf(ends) & (np.abs(reduced) <= TOLERANCE * terms), np.sign(ends) * np.abs(x), ends)
    return float(row_prices @ limits + reduced @ ends) + program.offset
