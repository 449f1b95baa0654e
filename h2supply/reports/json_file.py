"""Writing results.json, and reading it back."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from h2supply.errors import InputError
from h2supply.results.glossary import Term
from h2supply.results.result import Result
from h2supply.results.results import FORMAT, Results
from h2supply.results.study import Chart, Study, Trace


def json_text(results: Results, ascii_only: bool = False) -> str:
    """With `ascii_only`, other characters are escaped, so that any console passes them on unchanged."""
    content = {"format": FORMAT, "runs": [run.as_json() for run in results.runs], "studies": results.studies}
    return json.dumps(plain(content), ensure_ascii=ascii_only, allow_nan=False, indent=1) + "\n"


def write_json(results: Results, path: Path) -> None:
    # A file name that was not UTF-8 holds lone surrogates, which become JSON's own escapes.
    path.write_bytes(json_text(results).encode("utf-8", "backslashreplace"))


def read_json(path: Path) -> Results:
    """Results without their values by step. Raises InputError."""
    try:
        content = json.loads(path.read_text(encoding="utf-8-sig"))
        if (number := content["format"]) == FORMAT:
            runs = tuple(Result.from_json(run) for run in content["runs"])
            return Results(runs, tuple(_study(study) for study in content.get("studies", ())))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} holds no results of h2supply, or is damaged; run it again.") from None
    raise InputError(f"{path} is in format {number}, and this h2supply reads format {FORMAT}; update it.")


def plain(value: Any) -> Any:
    """Only what JSON holds. A number that is not finite becomes null."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, str | int) or value is None:
        return value
    if isinstance(value, Term):
        value = value._asdict()
    if isinstance(value, Study | Chart | Trace):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Mapping):
        return {str(name): plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    return str(value)


def _study(study: dict[str, Any]) -> Study:
    typed: dict[str, Any] = {
        "columns": {name: Term(**term) for name, term in study["columns"].items()},
        "charts": tuple(map(_chart, study["charts"])),
        "ranges": {int(run): tuple(ends) for run, ends in study["ranges"].items()},
        "notes": tuple(study["notes"]),
    }
    return Study(**study | typed)


def _chart(chart: dict[str, Any]) -> Chart:
    typed: dict[str, Any] = {name: Term(**chart[name]) for name in ("x", "y", "rows") if chart[name]}
    typed["traces"] = tuple(Trace(**trace) for trace in chart["traces"])
    return Chart(**chart | typed)
