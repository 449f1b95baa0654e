"""Arguments and options that several commands take."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

Scenarios = Annotated[list[Path], typer.Argument(metavar="SCENARIO", help="YAML files or workbooks.")]
Cases = Annotated[
    list[str] | None, typer.Option("--case", metavar="NAME", help="Only this case; may be repeated.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help='Change a key, as in "components.grid.price=90 EUR/MWh".'
    ),
]
SolverName = Annotated[
    str | None, typer.Option("--solver", metavar="NAME", help="cbc, highs, or another, such as glpk.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print results.json, and nothing else.")]


def expanded(paths: Sequence[Path]) -> list[Path]:
    """Windows leaves a pattern such as *.xlsx to the program; it also matches Excel's marks on open files."""
    found: list[Path] = []
    for path in paths:
        is_pattern = "*" in str(path) and not os.path.lexists(path)
        matches = glob.glob(glob.escape(str(path)).replace("[*]", "*")) if is_pattern else []  # noqa: PTH207
        found += sorted(map(Path, matches)) or [path]
    return [path for path in found if not path.name.startswith("~$")] or found
