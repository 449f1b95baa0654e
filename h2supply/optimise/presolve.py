"""Removes the columns that merely repeat others, such as a converter's outputs and a lone supply."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from h2supply.optimise.program import Program, Solution
from h2supply.optimise.solvers import Deadline, solve_once
from h2supply.timeline import Array, Indices, Mask

CANCELLED = 1e-11  # a sum this small against its terms is zero


@dataclass(frozen=True, eq=False)
class Reduction:
    """The full x is `expansion` @ the reduced x. It holds for any costs, and for any bounds on the
    columns that were `protected` or bounded before."""

    expansion: sparse.csr_array
    matrix: sparse.csr_array
    rows: Indices  # those that are kept
    weights: Array  # on these, so that a sum over a year is held no more strictly than rounding allows
    copies: Indices  # the full columns that are a multiple of one reduced column

    def apply(self, program: Program) -> Program:
        places = self.expansion.indptr[self.copies]
        targets, ratios = self.expansion.indices[places], self.expansion.data[places]
        count = self.expansion.shape[1]
        lower, upper, integer = np.full(count, -np.inf), np.full(count, np.inf), np.zeros(count, dtype=bool)
        np.maximum.at(lower, targets, program.lower[self.copies] / ratios)
        np.minimum.at(upper, targets, program.upper[self.copies] / ratios)
        upper = np.where(np.isclose(lower, upper, rtol=1e-12, atol=0), lower, upper)
        integer[targets[program.integer[self.copies]]] = True
        return replace(
            program,
            cost=self.expansion.T @ program.cost,
            lower=lower,
            upper=upper,
            integer=integer,
            matrix=self.matrix,
            row_lower=program.row_lower[self.rows] * self.weights,
            row_upper=program.row_upper[self.rows] * self.weights,
        )


def is_unbounded_above_zero(program: Program) -> Mask:
    return (program.lower == 0) & np.isinf(program.upper)


def reduce(program: Program, protected: Mask) -> Reduction:
    matrix, rows = program.matrix.copy(), np.arange(len(program.row_lower))
    expansion = sparse.eye_array(len(program.cost), format="csr")
    balances = (program.row_lower == 0) & (program.row_upper == 0)
    zero_fits = (program.row_lower <= 0) & (program.row_upper >= 0)
    stays = program.integer | (np.arange(len(program.cost)) < program.sizes)
    needs_bounds, signed = protected | ~is_unbounded_above_zero(program), program.lower < 0
    while True:
        step = _merge_pairs(matrix, balances[rows], stays)
        if step is None:
            has_bounds, may_be_negative = (
                expansion.T @ flags.astype(float) > 0 for flags in (needs_bounds, signed)
            )
            step = _drop_sums(matrix, balances[rows], stays | has_bounds, stays | may_be_negative)
        if step is None:
            break
        substitution, kept = step
        product = matrix @ substitution
        product = product.multiply(abs(product) > CANCELLED * (abs(matrix) @ substitution)).tocsr()
        product.eliminate_zeros()
        useful = (np.diff(product.indptr) > 0) | ~zero_fits[rows]
        matrix, rows, expansion, stays = product[useful], rows[useful], expansion @ substitution, stays[kept]
    weights = 1 / np.sqrt(np.where(replace(program, matrix=matrix).long_rows, np.diff(matrix.indptr), 1))
    matrix.data *= weights.repeat(np.diff(matrix.indptr))
    return Reduction(expansion, matrix, rows, weights, np.flatnonzero(np.diff(expansion.indptr) == 1))


def solve_reduced(program: Program, solver: str, gap: float, deadline: Deadline) -> Solution:
    reduction = reduce(program, np.zeros(len(program.cost), dtype=bool))
    found = solve_once(reduction.apply(program), solver, gap, deadline)
    return replace(found, x=reduction.expansion @ found.x) if found.status.has_figures else found


def _merge_pairs(
    matrix: sparse.csr_array, balances: Mask, stays: Mask
) -> tuple[sparse.csr_array, Mask] | None:
    """Where a row says that one column is a positive multiple of another, keep the first of the two."""
    matrix.sort_indices()
    starts = matrix.indptr[:-1][balances & (np.diff(matrix.indptr) == 2)]
    first, second = matrix.indices[starts], matrix.indices[starts + 1]
    ratio = -matrix.data[starts] / matrix.data[starts + 1]
    usable = (ratio > 0) & ~stays[first] & ~stays[second]
    if not usable.any():
        return None
    parent, factor = np.arange(matrix.shape[1]), np.ones(matrix.shape[1])
    merged, once = np.unique(second[usable], return_index=True)
    parent[merged], factor[merged] = first[usable][once], ratio[usable][once]
    while np.any(parent[parent] != parent):
        parent, factor = parent[parent], factor * factor[parent]
    kept = parent == np.arange(len(parent))
    places = (np.cumsum(kept) - 1)[parent]
    return sparse.csr_array(
        (factor, places, np.arange(len(parent) + 1)), shape=(len(parent), kept.sum())
    ), kept


def _drop_sums(
    matrix: sparse.csr_array, balances: Mask, stays: Mask, spoils: Mask
) -> tuple[sparse.csr_array, Mask] | None:
    """Where a column stands in one row only, as the sum of the others there, it cannot be negative."""
    entries = matrix.tocoo()
    row, column, value = entries.row, entries.col, entries.data
    count, width = matrix.shape
    side = 2 * row + (value > 0)
    alone = (np.bincount(side)[side] == 1) & (np.bincount(column)[column] == 1) & ~stays[column]
    alone &= balances[row] & (np.bincount(row, spoils[column])[row] == 0) & (np.diff(matrix.indptr)[row] > 1)
    if not alone.any():
        return None
    chosen = np.flatnonzero(alone)[np.unique(row[alone], return_index=True)[1]]
    dropped: Indices = np.full(count, -1)
    pivot: Array = np.ones(count)
    dropped[row[chosen]], pivot[row[chosen]] = column[chosen], value[chosen]
    kept = np.ones(width, dtype=bool)
    kept[column[chosen]] = False
    places, others = np.cumsum(kept) - 1, (dropped[row] >= 0) & kept[column]
    values = np.r_[np.ones(kept.sum()), -value[others] / pivot[row[others]]]
    at = np.r_[np.flatnonzero(kept), dropped[row[others]]], np.r_[places[kept], places[column[others]]]
    return sparse.csr_array((values, at), shape=(width, kept.sum())), kept
