"""CBC's own program, from the cbcbox wheel."""

import math
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from h2supply.optimise.program import NO_SOLUTION, TIMED_OUT, Program, Solution
from h2supply.optimise.solvers.clp import installation
from h2supply.plant import Status

GRACE = 10.0  # seconds past its limit before CBC is stopped; it does not look at the clock everywhere


def solve(program: Program, name: str, gap: float, seconds: float) -> Solution:
    executable = installation() / "bin" / ("cbc.exe" if os.name == "nt" else "cbc")
    limits = ["-timeMode", "elapsed", "-seconds", f"{seconds:.3f}"] if math.isfinite(seconds) else []
    command = [str(executable), "model.mps", *limits, "-ratioGap", f"{gap:.9f}", "-solve"]
    # The text file rounds to eight digits, so only its verdict is read.
    command += ["-solution", "verdict.txt", "-saveSolution", "values.bin"]
    with tempfile.TemporaryDirectory(prefix="h2supply-") as temporary:
        folder = Path(temporary)
        with (folder / "model.mps").open("w", encoding="ascii") as file:
            file.writelines(_mps(program))
        try:
            done = subprocess.run(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=1.1 * seconds + GRACE if math.isfinite(seconds) else None,
            )
        except subprocess.TimeoutExpired:
            return TIMED_OUT
        return _outcome(folder, done.stdout.decode("utf-8", "replace"), program)


def _outcome(folder: Path, log: str, program: Program) -> Solution:
    verdict = ""
    if (folder / "verdict.txt").exists():
        with (folder / "verdict.txt").open(encoding="utf-8", errors="replace") as file:
            verdict = file.readline().casefold()
    if "infeasible" in verdict or (not verdict and "infeasible" in log.casefold()):
        return NO_SOLUTION
    if "unbounded" in verdict:
        return Solution(Status.UNBOUNDED)
    if not verdict.startswith(("optimal", "stopped")) or not (folder / "values.bin").exists():
        return Solution(
            Status.FAILED, message=f"CBC stopped without a result: {verdict or log[-300:]}".strip()
        )
    rows, columns = np.fromfile(folder / "values.bin", np.int32, 2)
    x = np.fromfile(folder / "values.bin", np.float64, offset=16)[2 * rows :][:columns]
    if len(x) != len(program.cost):
        return Solution(Status.FAILED, message="CBC returned a solution of the wrong length.")
    if stated := re.search(r"Lower bound:\s+(-?[\d.]+(?:e[-+]?\d+)?)", log):
        bound = float(stated[1]) - 5e-6 * abs(float(stated[1]))  # it is printed to six digits
    else:
        searched_out = verdict.startswith("optimal") and "gap" not in verdict
        bound = float(program.cost @ x) if searched_out else -math.inf
    return Solution(Status.OPTIMAL if verdict.startswith("optimal") else Status.FEASIBLE, x, bound=bound)


def _mps(program: Program) -> Iterator[str]:
    lower, upper = program.row_lower, program.row_upper
    kinds = np.select([lower == upper, np.isfinite(upper)], ["E", "L"], "G")
    yield "NAME model FREE\nROWS\n N cost\n"
    yield from (f" {kind} r{row}\n" for row, kind in enumerate(kinds.tolist()))
    yield "COLUMNS\n"
    matrix = program.matrix.tocsc()
    starts, rows, values = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
    for column, (cost, whole) in enumerate(zip(program.cost.tolist(), program.integer.tolist(), strict=True)):
        entries = "".join(
            f" x{column} r{rows[n]} {values[n]!r}\n" for n in range(starts[column], starts[column + 1])
        )
        lines = f" x{column} cost {cost!r}\n{entries}"
        yield f" m 'MARKER' 'INTORG'\n{lines} m 'MARKER' 'INTEND'\n" if whole else lines
    yield "RHS\n"
    sides = np.clip(np.where(kinds == "G", lower, upper), -1e30, 1e30)
    yield from (f" rhs r{row} {side!r}\n" for row, side in enumerate(sides.tolist()) if side)
    yield "RANGES\n"
    ranged = np.flatnonzero((kinds == "L") & np.isfinite(lower))
    yield from (f" range r{row} {float(upper[row] - lower[row])!r}\n" for row in ranged)
    yield "BOUNDS\n"
    for column in np.flatnonzero(
        (program.lower != 0) | np.isfinite(program.upper) | program.integer
    ).tolist():
        low, high = float(program.lower[column]), float(program.upper[column])
        yield f" LO bound x{column} {low!r}\n" if math.isfinite(low) else f" MI bound x{column}\n"
        yield f" UP bound x{column} {high!r}\n" if math.isfinite(high) else f" PL bound x{column}\n"
    yield "ENDATA\n"
