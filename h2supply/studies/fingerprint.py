"""Names for runs that change whenever their result could."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from datetime import date
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from h2supply.results.evaluate import versions
from h2supply.scenario.scenario import Variant

# Besides those that results name. What only builds a plant shows in the plant's own numbers.
LIBRARIES = ("numpy", "pandas", "scipy", "numba", "oemof.tools", "oemof.network", "tzdata")
_LABELS = {"scenario": "", "case": "", "description": "", "point": {}, "inputs": {}, "defaults": {}}


def fingerprint(variant: Variant) -> str:
    """Runs that differ only in what they are called, or in the notes on their inputs, share one."""
    return _digest(replace(without_notes(variant), **_LABELS))[:32]  # type: ignore[arg-type]


def without_notes(variant: Variant) -> Variant:
    return replace(variant, plant=replace(variant.plant, notes=()))


def labels(variant: Variant) -> dict[str, Any]:
    """What the fingerprint leaves out, under the names that a result has for it."""
    return {name: getattr(variant, name) for name in _LABELS}


@cache
def source_version() -> str:
    """Tells edited code from released code of the same number, whatever the system's line ends."""
    package = Path(__file__).parents[1]
    files = {file.relative_to(package).as_posix(): file for file in package.rglob("*.py")}
    return _digest([files[name].read_bytes().replace(b"\r\n", b"\n") for name in sorted(files)])[:12]


@cache
def code_version() -> str:
    installed = {}
    for name in LIBRARIES:
        with suppress(PackageNotFoundError):
            installed[name] = version(name)
    return _digest([source_version(), versions(), installed])[:8]


def _digest(value: Any) -> str:
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(len(piece).to_bytes(8) + piece)
    return digest.hexdigest()


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, bytes):
        yield value
    elif value is None or isinstance(value, str | int | float | np.generic | date):
        yield ascii(value).encode()
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode()
        yield value.tobytes()
    else:
        inner = _contents(value)
        yield f"{type(value).__name__} {len(inner)}".encode()
        for item in inner:
            yield from _pieces(item)


def _contents(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, set | frozenset):
        return sorted(value)
    if isinstance(value, BaseModel):
        return [*value, value.model_fields_set]
    if is_dataclass(value):
        return [getattr(value, field.name) for field in fields(value)]
    raise TypeError(f"A {type(value).__name__} has no fingerprint.")
