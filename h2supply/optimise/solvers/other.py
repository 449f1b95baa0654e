"""Any other solver that Pyomo finds, such as GLPK."""

import logging
import math
from dataclasses import replace
from typing import Any

import numpy as np
import pyomo.environ as pyomo
from pyomo.common.log import LoggingIntercept
from pyomo.core.expr import LinearExpression
from pyomo.opt import TerminationCondition as Outcome

from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Program, Solution
from h2supply.plant import Status

# Pyomo has no common name for these. Without a known one a solver keeps to its own default gap.
_GAP = {"glpk": "mipgap", "gurobi": "MIPGap", "cplex": "mip_tolerances_mipgap", "scip": "limits/gap"}
_SECONDS = {"glpk": "tmlim", "gurobi": "TimeLimit", "cplex": "timelimit", "scip": "limits/time"}
USUAL_GAP = 1e-4


def is_available(name: str) -> bool:
    # For a name it does not know, Pyomo would start any program of that name.
    if name not in pyomo.SolverFactory:
        return False
    with LoggingIntercept(module="pyomo", level=logging.CRITICAL):
        return bool(pyomo.SolverFactory(name).available(exception_flag=False))


def solve(program: Program, name: str, gap: float, seconds: float) -> Solution:
    empty = np.diff(program.matrix.indptr) == 0
    if np.any(empty & ((program.row_lower > 0) | (program.row_upper < 0))):
        return NO_SOLUTION
    model, solver, limit = _as_pyomo(program, ~empty), pyomo.SolverFactory(name), {}
    if name in _GAP and program.integer.any():
        solver.options[_GAP[name]] = gap
    if math.isfinite(seconds) and name in _SECONDS:
        solver.options[_SECONDS[name]] = math.ceil(seconds)
    elif math.isfinite(seconds):
        limit = {"timelimit": math.ceil(seconds)}
    with LoggingIntercept(module="pyomo", level=logging.CRITICAL):
        results = solver.solve(model, load_solutions=False, **limit)
        outcome = results.solver.termination_condition
        if outcome in (Outcome.optimal, Outcome.feasible, Outcome.maxTimeLimit) and len(results.solution):
            model.solutions.load_from(results)
            x = np.clip(
                [variable.value or 0.0 for variable in model.x.values()], program.lower, program.upper
            )
            if outcome != Outcome.optimal:
                return Solution(Status.FEASIBLE, x)
            cost = float(program.cost @ x)
            return Solution(Status.OPTIMAL, x, bound=cost - abs(cost) * (gap if name in _GAP else USUAL_GAP))
    if outcome == Outcome.maxTimeLimit:
        return TIMED_OUT
    if outcome not in (Outcome.infeasible, Outcome.unbounded, Outcome.infeasibleOrUnbounded, Outcome.other):
        return Solution(Status.FAILED, message=f"{name} stopped: {outcome}.")
    # GLPK's presolver does not say which of the two it is; without costs, nothing is unbounded.
    if (
        program.cost.any()
        and solve(replace(program, cost=0 * program.cost), name, gap, seconds).status.has_figures
    ):
        return Solution(Status.UNBOUNDED)
    return NO_SOLUTION


def _as_pyomo(program: Program, rows: np.ndarray) -> pyomo.ConcreteModel:
    def finite(bound: Any) -> float | None:
        return float(bound) if math.isfinite(bound) else None

    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(
        range(len(program.cost)),
        domain=lambda _, n: pyomo.Integers if program.integer[n] else pyomo.Reals,
        bounds=lambda _, n: (finite(program.lower[n]), finite(program.upper[n])),
    )
    x, matrix = list(model.x.values()), program.matrix
    model.cost = pyomo.Objective(expr=LinearExpression(linear_coefs=program.cost.tolist(), linear_vars=x))
    model.rows = pyomo.ConstraintList()
    for row in np.flatnonzero(rows):
        span = slice(*matrix.indptr[row : row + 2])
        body = LinearExpression(
            linear_coefs=matrix.data[span].tolist(), linear_vars=[x[n] for n in matrix.indices[span]]
        )
        lower, upper = finite(program.row_lower[row]), finite(program.row_upper[row])
        model.rows.add(body == lower if lower == upper else (lower, body, upper))
    return model
