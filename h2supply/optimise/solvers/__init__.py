"""The solvers, behind two doors: `solve_once` for any programme, `warm_lp` for many similar LPs."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from h2supply.errors import InputError
from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Program, Solution
from h2supply.optimise.solvers.warm import WarmLp
from h2supply.plant import Status

BUILT_IN = ("cbc", "highs")


@dataclass(frozen=True)
class Deadline:
    at: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        return cls(time.monotonic() + (math.inf if seconds is None else seconds))

    @property
    def left(self) -> float:
        return self.at - time.monotonic()


def check_available(name: str) -> None:
    if name.casefold() not in BUILT_IN:
        from h2supply.optimise.solvers.other import is_available

        if not is_available(name.casefold()):
            raise InputError(
                f'The solver "{name}" was not found. Use cbc or highs, which come with h2supply, '
                "or install it where Pyomo finds it."
            )


def warm_lp(name: str) -> type[WarmLp] | None:
    """The solver's LP engine in this process, if it has one."""
    if name == "highs":
        from h2supply.optimise.solvers.highs import HighsLp

        return HighsLp
    if name == "cbc":
        from h2supply.optimise.solvers.clp import ClpLp, library

        return ClpLp if library() else None
    return None


def solve_once(program: Program, name: str, gap: float, deadline: Deadline) -> Solution:
    """What comes back has been checked against the programme, whatever the solver said of it."""
    if np.any(program.lower > program.upper):
        return NO_SOLUTION
    if deadline.left <= 0:
        return TIMED_OUT
    if name == "cbc":
        from h2supply.optimise.solvers.cbc import solve
    elif name == "highs":
        from h2supply.optimise.solvers.highs import solve
    else:
        from h2supply.optimise.solvers.other import solve
    found = solve(program, name, gap, deadline.left)
    if not found.status.has_figures:
        return found
    if not program.admits(found.x):
        wrong = Solution(Status.FAILED, message=f"{name} returned a point that breaks the model's equations.")
        return TIMED_OUT if found.status is Status.FEASIBLE else wrong
    cost = float(program.cost @ found.x) + program.offset
    if not program.integer.any():
        return replace(found, cost=cost, bound=cost if found.status is Status.OPTIMAL else -math.inf)
    asked = cost - gap * abs(cost - program.offset) if found.status is Status.OPTIMAL else -math.inf
    return replace(
        found, cost=cost, bound=min(cost, found.bound + program.offset) if found.bound > -math.inf else asked
    )
