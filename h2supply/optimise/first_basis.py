"""A first basis for a long dispatch, from its stretches solved one by one.

A simplex step costs time in proportion to the whole LP, though it changes only a few hours. Solving
short stretches with their links held, and then the whole from there, is several times quicker.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from h2supply.optimise.program import Program
from h2supply.optimise.solvers.warm import AT_LOWER, BASIC, Basis, Vertex, WarmLp

STRETCH = 1200  # rows
LONG_STRETCH = 24_000  # for very long horizons; each is started from short stretches in turn
LONGEST_LOCAL_ROW = 60  # entries; longer rows sum over months, and are left to the whole


def first_basis(lp: Program, engine: type[WarmLp]) -> Basis | None:
    local = np.flatnonzero(np.diff(lp.matrix.indptr) <= LONGEST_LOCAL_ROW)
    if len(local) < 3 * STRETCH or not np.isfinite(lp.lower).all():
        return None
    stretch = LONG_STRETCH if len(local) > 3 * LONG_STRETCH else STRETCH
    pattern = abs(lp.matrix[local])
    rows = local[reverse_cuthill_mckee((pattern @ pattern.T).tocsr(), symmetric_mode=True)]
    matrix = lp.matrix[rows]
    entries, width = matrix.tocoo(), len(lp.cost)
    first, last = np.full(width, len(rows)), np.full(width, -1)
    np.minimum.at(first, entries.col, entries.row // stretch)
    np.maximum.at(last, entries.col, entries.row // stretch)
    held = matrix @ np.where(first == last, 0.0, lp.lower)

    basis = Basis(np.full(width, AT_LOWER, np.uint8), np.full(len(lp.row_lower), BASIC, np.uint8))
    for start in range(0, len(rows), stretch):
        span = slice(start, start + stretch)
        touched = np.unique(matrix[span].indices)
        own = touched[first[touched] == last[touched]]
        part = replace(
            lp,
            matrix=matrix[span][:, own],
            row_lower=lp.row_lower[rows[span]] - held[span],
            row_upper=lp.row_upper[rows[span]] - held[span],
            **{name: getattr(lp, name)[own] for name in ("cost", "lower", "upper", "integer")},
        )
        solver = engine(part)
        if inner := first_basis(part, engine):
            solver.start_from(inner)
        if len(own) and isinstance(solver.solve(part, math.inf), Vertex):
            found = solver.basis()
            basis.columns[own], basis.rows[rows[span]] = found.columns, found.rows
    return basis
