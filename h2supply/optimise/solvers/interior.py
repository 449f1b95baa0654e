"""PIQP's interior-point method: a whole linear programme at once, in some tens of passes over it.

Its time hardly depends on ties, on limits that span the year or on how many sizes there are, all of
which slow a simplex. Its answer blends equally good operations, so it only guides one.
"""

from dataclasses import dataclass

import numpy as np
import piqp
from scipy import sparse

from h2supply.optimise.program import Program
from h2supply.timeline import Array

GAP, WIDEST_GAP = 2e-8, 1e-3
MOST_PASSES = 150
SECONDS_PER_ENTRY = 2e-7  # in one pass; PIQP has no time limit of its own
TRIFLE = 1e-8  # of the whole cost; without it, a size that is free of charge drifts off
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
    """None if it did not come close, as where there is no optimum. `flow` is a column's order of magnitude."""
    matrix, equal, cost = program.matrix, program.row_lower == program.row_upper, program.cost.copy()
    cost[: program.sizes][cost[: program.sizes] == 0] = TRIFLE * np.abs(cost).sum()
    solver = piqp.SparseSolver()
    passes = int(np.clip(seconds / (SECONDS_PER_ENTRY * (matrix.nnz + 1)), 1, MOST_PASSES))
    for name, value in {**SETTINGS, "max_iter": passes}.items():
        setattr(solver.settings, name, value)
    solver.setup(
        sparse.csc_matrix((len(cost), len(cost))),
        cost,
        sparse.csc_matrix(matrix[equal]),
        program.row_lower[equal] / flow,
        sparse.csc_matrix(matrix[~equal]),
        program.row_lower[~equal] / flow,
        program.row_upper[~equal] / flow,
        program.lower / flow,
        program.upper / flow,
    )
    solver.solve()
    found, prices = solver.result, np.empty(len(equal))
    prices[equal], prices[~equal] = -found.y, found.z_l - found.z_u
    x = found.x * flow
    if not (np.isfinite(x).all() and np.isfinite(prices).all() and program.admits(x, 1e-3)):
        return None
    bound = proven_bound(program, prices, np.abs(x) + flow)
    import os
    if os.environ.get("T"): print("  ipm",found.info.status,found.info.iter,program.cost@x,bound,x[:program.sizes].round(5))
    is_close = abs(program.cost @ x + program.offset - bound) <= WIDEST_GAP * (np.abs(cost) @ np.abs(x))
    return Interior(x, prices, bound) if is_close else None


def proven_bound(program: Program, row_prices: Array, reach: Array) -> float:
    """No solution costs less, by weak duality. A column without a bound of its own goes as far as `reach`."""
    limits = np.where(row_prices > 0, program.row_lower, program.row_upper)
    row_prices, limits = (np.where(np.isfinite(limits), side, 0.0) for side in (row_prices, limits))
    reduced = program.cost - program.matrix.T @ row_prices
    ends = np.where(reduced > 0, program.lower, program.upper)
    ends = np.where(np.isfinite(ends), ends, np.sign(ends) * reach)
    return float(row_prices @ limits + reduced @ ends) + program.offset
