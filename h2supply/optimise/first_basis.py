"""A first basis for a long dispatch, from its stretches solved one by one.

A simplex step costs time in proportion to the whole LP, though it changes only a few hours. Solving
short stretches with their links held, and then the whole from there, is several times quicker.
Held where the optimum has them, the links leave the whole little to do.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from h2supply.optimise.program import Program
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.solvers.warm import AT_LOWER, AT_UPPER, BASIC, Basis, Vertex, WarmLp
from h2supply.plant import Status
from h2supply.timeline import Array, Mask, Series

STRETCH = 1200  # rows
LONG_STRETCH = 24_000  # for very long horizons; each is started from short stretches in turn
MET = 1e-6  # of a row's terms
TIE_BREAKER = 1e-2  # a price on a long row that moves only what is free to move


def first_solve(
    lp: Program, engine: type[WarmLp], x: Array, row_prices: Array, deadline: Deadline
) -> tuple[WarmLp, Vertex | Status]:
    """A new engine and its answer, starting from the guess `x` with its `row_prices`."""
    # The stretches cannot see a long row, so they pay its price instead.
    limits = np.where(row_prices > 0, lp.row_lower, lp.row_upper)
    binds = lp.long_rows & (np.abs(row_prices) > TIE_BREAKER) & np.isfinite(limits)
    prices, ceilings = row_prices * binds, lp.long_rows & ~binds & np.isinf(lp.row_lower)
    priced = _with_rows(replace(lp, cost=lp.cost - lp.matrix.T @ prices), binds, -np.inf, np.inf)
    # Of the rows that do not bind, the tighter ones have the higher of their next to no prices.
    tightness = (np.abs(row_prices) + 1e-30) * ceilings
    nudges = TIE_BREAKER * tightness / tightness.max(initial=1e-30)
    nudged = replace(priced, cost=priced.cost + lp.matrix.T @ nudges)
    nudged = _with_rows(nudged, ceilings, -np.inf, np.inf)
    solver = engine(nudged)
    if basis := _first_basis(nudged, engine, np.clip(x, lp.lower, lp.upper)):
        solver.start_from(basis)
    if ceilings.any():
        solver.solve(nudged, deadline.left)
    if binds.any():
        found, rows = solver.solve(priced, deadline.left), lp.matrix[binds]
        # Where the sizes leave no choice, the rows are met already; holding them would be slow.
        if isinstance(found, Vertex) and np.all(
            np.abs(rows @ found.x - limits[binds]) <= MET * (abs(rows) @ np.abs(found.x))
        ):
            return solver, replace(found, row_prices=found.row_prices + prices)
        solver.solve(_with_rows(priced, binds, limits, limits), deadline.left)
    return solver, solver.solve(lp, deadline.left)


def _with_rows(lp: Program, rows: Mask, lower: Series, upper: Series) -> Program:
    return replace(
        lp, row_lower=np.where(rows, lower, lp.row_lower), row_upper=np.where(rows, upper, lp.row_upper)
    )


def _first_basis(lp: Program, engine: type[WarmLp], x: Array) -> Basis | None:
    local = np.flatnonzero(~lp.long_rows)
    if len(local) < 3 * STRETCH or not np.isfinite(lp.lower).all():
        return None
    stretch = LONG_STRETCH if len(local) > 5 * LONG_STRETCH else STRETCH
    pattern = abs(lp.matrix[local])
    rows = local[reverse_cuthill_mckee((pattern @ pattern.T).tocsr(), symmetric_mode=True)]
    matrix = lp.matrix[rows]
    entries, width = matrix.tocoo(), len(lp.cost)
    first, last = np.full(width, len(rows)), np.full(width, -1)
    np.minimum.at(first, entries.col, entries.row // stretch)
    np.maximum.at(last, entries.col, entries.row // stretch)
    held = matrix @ np.where(first == last, 0.0, x)

    nearer = np.where(lp.upper - x < x - lp.lower, AT_UPPER, AT_LOWER).astype(np.uint8)
    basis = Basis(nearer, np.full(len(lp.row_lower), BASIC, np.uint8))
    for start in range(0, len(rows), stretch):
        span = slice(start, start + stretch)
        touched = np.unique(matrix[span].indices)
        own = touched[first[touched] == last[touched]]
        if not len(own):
            continue
        part = replace(
            lp,
            matrix=matrix[span][:, own],
            row_lower=lp.row_lower[rows[span]] - held[span],
            row_upper=lp.row_upper[rows[span]] - held[span],
            **{name: getattr(lp, name)[own] for name in ("cost", "lower", "upper", "integer")},
        )
        solver = engine(part)
        if inner := _first_basis(part, engine, x[own]):
            solver.start_from(inner)
        # If the links miss by a hair and it fails, its basis serves all the same.
        solver.solve(part, math.inf)
        found = solver.basis()
        basis.columns[own], basis.rows[rows[span]] = found.columns, found.rows
    return basis
