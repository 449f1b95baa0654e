"""HiGHS, through highspy."""

import math
from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Outcome

from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Program, Solution
from h2supply.optimise.solvers.warm import AT_LOWER, AT_UPPER, BASIC, Basis, WarmLp
from h2supply.plant import Status
from h2supply.timeline import Array

DEVEX = 1  # steepest edge would set up its weights anew after every change
_PLACES = {
    BASIC: highspy.HighsBasisStatus.kBasic,
    AT_UPPER: highspy.HighsBasisStatus.kUpper,
    AT_LOWER: highspy.HighsBasisStatus.kLower,
}


def _loaded(program: Program) -> Any:
    highs: Any = highspy.Highs()  # its type stubs lag behind it
    matrix = program.matrix.tocsc()
    highs.silent()
    vectors = (program.cost, program.lower, program.upper, program.row_lower, program.row_upper)
    arrays = (matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data)
    by_column, minimise = 1, 1
    shape = (*matrix.shape[::-1], matrix.nnz)
    highs.passModel(*shape, by_column, minimise, 0.0, *vectors, *arrays, program.integer.astype(np.int32))
    return highs


def solve(program: Program, name: str, gap: float, seconds: float) -> Solution:
    highs = _loaded(program)
    highs.setOptionValue("mip_rel_gap", gap)
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    outcome, info = highs.getModelStatus(), highs.getInfo()
    if outcome == Outcome.kUnboundedOrInfeasible:
        feasible = program.cost.any() and solve(replace(program, cost=0 * program.cost), name, gap, seconds)
        outcome = Outcome.kUnbounded if feasible and feasible.status.has_figures else Outcome.kInfeasible
    if outcome in (Outcome.kInfeasible, Outcome.kUnbounded):
        return NO_SOLUTION if outcome == Outcome.kInfeasible else Solution(Status.UNBOUNDED)
    if outcome == Outcome.kTimeLimit and info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return TIMED_OUT
    if outcome not in (Outcome.kOptimal, Outcome.kTimeLimit):
        return Solution(Status.FAILED, message=f"HiGHS stopped: {highs.modelStatusToString(outcome)}.")
    status = Status.OPTIMAL if outcome == Outcome.kOptimal else Status.FEASIBLE
    bound = info.mip_dual_bound if program.integer.any() else -math.inf
    return Solution(status, np.array(highs.getSolution().col_value), bound=bound)


class HighsLp(WarmLp):
    def __init__(self, program: Program, tolerance: float = 1e-7) -> None:
        super().__init__(program, tolerance)
        self._highs = _loaded(program.relaxed())
        for side in ("primal", "dual"):
            self._highs.setOptionValue(f"{side}_feasibility_tolerance", tolerance)
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)

    def _solve(self, program: Program, seconds: float, second_try: bool) -> tuple[Array, Array] | Status:
        highs, old = self._highs, self._loaded
        at = np.flatnonzero(program.cost != old.cost).astype(np.int32)
        highs.changeColsCost(len(at), at, program.cost[at])
        at = np.flatnonzero((program.lower != old.lower) | (program.upper != old.upper)).astype(np.int32)
        highs.changeColsBounds(len(at), at, program.lower[at], program.upper[at])
        at = np.flatnonzero(
            (program.row_lower != old.row_lower) | (program.row_upper != old.row_upper)
        ).astype(np.int32)
        highs.changeRowsBounds(len(at), at, program.row_lower[at], program.row_upper[at])
        if second_try:
            highs.clearSolver()
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 1e-3))
        highs.run()
        if highs.getModelStatus() in (Outcome.kUnknown, Outcome.kSolveError, Outcome.kNotset):
            highs.clearSolver()  # a basis that went wrong numerically
            highs.run()
        outcome = highs.getModelStatus()
        if outcome != Outcome.kOptimal:
            known = {Outcome.kInfeasible: Status.INFEASIBLE, Outcome.kUnbounded: Status.UNBOUNDED}
            return known.get(outcome, Status.FAILED)
        found = highs.getSolution()
        return np.array(found.col_value), np.array(found.row_dual)

    def basis(self) -> Basis:
        codes, found = {place: code for code, place in _PLACES.items()}, self._highs.getBasis()
        sides = (found.col_status, found.row_status)
        return Basis(*(np.array([codes.get(place, AT_LOWER) for place in side], np.uint8) for side in sides))

    def start_from(self, basis: Basis) -> None:
        given = highspy.HighsBasis()
        given.col_status = [_PLACES[code] for code in basis.columns.tolist()]
        given.row_status = [_PLACES[code] for code in basis.rows.tolist()]
        self._highs.setBasis(given)
