"""Clp, the LP engine inside CBC, through the C library that the cbcbox wheel ships."""

import ctypes
import os
import sys
import weakref
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from typing import Any

import cbcbox
import numpy as np

from h2supply.optimise.program import Program
from h2supply.optimise.solvers.warm import AT_LOWER, AT_UPPER, BASIC, Basis, WarmLp
from h2supply.plant import Status
from h2supply.timeline import Array

INFINITY = sys.float_info.max
ALWAYS_PERTURB = 50  # a dispatch has many equally good answers, among which the simplex would dawdle
PERTURB_IF_STUCK = 100  # after a small move, perturbing would unsettle more than the move did
NEVER_PERTURB = 102
SMALL_MOVE = 0.03
_DOUBLES = np.ctypeslib.ndpointer(np.float64, flags="C")
_INTS = np.ctypeslib.ndpointer(np.int32, flags="C")
_MODEL, _INT, _DOUBLE = ctypes.c_void_p, ctypes.c_int, ctypes.c_double
_RESULT = ctypes.POINTER(_DOUBLE)
_SETTERS = {
    "cost": "chgObjCoefficients",
    "lower": "chgColumnLower",
    "upper": "chgColumnUpper",
    "row_lower": "chgRowLower",
    "row_upper": "chgRowUpper",
}
_SIGNATURES: dict[str, tuple] = {  # the result, then the arguments
    "newModel": (_MODEL,),
    "deleteModel": (None, _MODEL),
    "loadProblem": (None, _MODEL, _INT, _INT, _INTS, _INTS, *[_DOUBLES] * 6),
    **dict.fromkeys(_SETTERS.values(), (None, _MODEL, _DOUBLES)),
    **dict.fromkeys(("setLogLevel", "scaling", "setPerturbation"), (None, _MODEL, _INT)),
    **dict.fromkeys(("setMaximumSeconds", "setPrimalTolerance", "setDualTolerance"), (None, _MODEL, _DOUBLE)),
    **dict.fromkeys(("dual", "primal"), (_INT, _MODEL, _INT)),
    "status": (_INT, _MODEL),
    **dict.fromkeys(("getColSolution", "getRowPrice"), (_RESULT, _MODEL)),
    "statusArray": (ctypes.POINTER(ctypes.c_ubyte), _MODEL),
    "copyinStatus": (None, _MODEL, np.ctypeslib.ndpointer(np.uint8, flags="C")),
}
_STATUS = {1: Status.INFEASIBLE, 2: Status.UNBOUNDED}


@cache
def installation() -> Path:
    with redirect_stdout(sys.stderr):  # cbcbox announces a build chosen through the environment
        return Path(cbcbox.cbc_dist_dir())


@cache
def library() -> ctypes.CDLL | None:
    """None where it cannot be loaded; CBC's own program serves then."""
    folders = [installation() / "lib", installation() / "bin"]
    patterns = ("libClp.so", "libClp.dylib", "libClp.*.dylib", "libClp*.dll")
    for file in (file for folder in folders for pattern in patterns for file in sorted(folder.glob(pattern))):
        try:
            if sys.platform == "win32":
                for folder in filter(Path.is_dir, folders):
                    os.add_dll_directory(str(folder))
            clp = ctypes.CDLL(str(file))
            for name, (result, *arguments) in _SIGNATURES.items():
                function = getattr(clp, f"Clp_{name}")
                function.restype, function.argtypes = result, arguments
        except (OSError, AttributeError):
            continue
        return clp
    return None


class ClpLp(WarmLp):
    def __init__(self, program: Program, tolerance: float = 1e-7) -> None:
        super().__init__(program, tolerance)
        clp = library()
        if clp is None:
            raise OSError("The Clp library of cbcbox cannot be loaded.")
        self._clp, self._model = clp, clp.Clp_newModel()
        weakref.finalize(self, clp.Clp_deleteModel, self._model)
        clp.Clp_setLogLevel(self._model, 0)
        matrix = program.matrix.tocsc()
        indices = (matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32))
        vectors = (program.lower, program.upper, program.cost, program.row_lower, program.row_upper)
        clp.Clp_loadProblem(self._model, *matrix.shape[::-1], *indices, matrix.data, *map(_finite, vectors))
        clp.Clp_setPrimalTolerance(self._model, tolerance)
        clp.Clp_setDualTolerance(self._model, tolerance)
        clp.Clp_scaling(self._model, 0)  # it would be redone at each solve, and spoils small prices
        self._warm = False

    def _solve(self, program: Program, seconds: float, second_try: bool) -> tuple[Array, Array] | Status:
        clp, model = self._clp, self._model
        changed = [n for n in _SETTERS if not np.array_equal(getattr(program, n), getattr(self._loaded, n))]
        for name in changed:
            getattr(clp, f"Clp_{_SETTERS[name]}")(model, _finite(getattr(program, name)))
        clp.Clp_setMaximumSeconds(model, min(max(seconds, 1e-3), 1e9))
        nearby = (
            self._warm and "cost" not in changed and _move(self._loaded.upper, program.upper) < SMALL_MOVE
        )
        perturbation = PERTURB_IF_STUCK if nearby else ALWAYS_PERTURB
        clp.Clp_setPerturbation(model, NEVER_PERTURB if second_try else perturbation)
        # New costs leave the basis feasible, and new bounds leave it dual feasible.
        (clp.Clp_primal if second_try or (self._warm and "cost" in changed) else clp.Clp_dual)(model, 0)
        if clp.Clp_status(model) in (1, 2, 4):
            clp.Clp_primal(model, 0)  # the dual simplex cannot tell these apart for certain
        self._warm = True
        if status := clp.Clp_status(model):
            return _STATUS.get(status, Status.FAILED)
        rows, columns = program.matrix.shape
        return _copied(clp.Clp_getColSolution(model), columns), _copied(clp.Clp_getRowPrice(model), rows)

    def basis(self) -> Basis:
        rows, columns = self._loaded.matrix.shape
        status = np.ctypeslib.as_array(self._clp.Clp_statusArray(self._model), (columns + rows,)) & 7
        status[(status != BASIC) & (status != AT_UPPER)] = AT_LOWER
        return Basis(status[:columns], status[columns:])

    def start_from(self, basis: Basis) -> None:
        self._clp.Clp_copyinStatus(self._model, np.concatenate([basis.columns, basis.rows]))


def _move(old: Array, new: Array) -> float:
    """The largest change of a finite bound, as a share of it."""
    finite = np.isfinite(old) & np.isfinite(new)
    return float(np.max(np.abs(new[finite] - old[finite]) / (np.abs(old[finite]) + 1), initial=0))


def _finite(values: Array) -> Array:
    return np.clip(values, -INFINITY, INFINITY)


def _copied(values: Any, count: int) -> Array:
    return np.ctypeslib.as_array(values, (count,)).copy() if count else np.empty(0)
