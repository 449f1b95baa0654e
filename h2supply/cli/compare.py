"""`h2supply compare`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from h2supply.cli.options import AsJson, expanded
from h2supply.errors import Fault, InputError

if TYPE_CHECKING:
    from h2supply.results.results import Results


def compare(
    folders: Annotated[list[Path], typer.Argument(metavar="RESULT_DIR", help="Folders that run wrote.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the comparison goes.")] = Path(
        "results", "comparison"
    ),
    as_json: AsJson = False,
) -> None:
    """Join earlier results in one workbook and one report."""
    from h2supply.cli.summary import present
    from h2supply.reports.files import JSON_FILE, save_results
    from h2supply.studies.join import joined, told_apart

    files = [
        (path if path.suffix == ".json" and path.is_file() else path / JSON_FILE)
        for path in expanded(folders)
    ]
    parts = _read(files)
    if out.resolve() in (file.resolve().parent for file in files):
        raise InputError(f"The comparison would replace the results in {out}; choose another --out.")
    names = told_apart(file.resolve().parent.name for file in files)
    results = joined(dict(zip(names, parts, strict=True)))
    present(results, save_results(results, out), as_json)


def _read(files: Sequence[Path]) -> list["Results"]:
    from h2supply.reports.json_file import read_json

    parts = []
    faults: list[Fault] = []
    for file in files:
        try:
            if not file.is_file():
                raise InputError(
                    Fault(f"it holds no {file.name}; give a folder that run wrote.", (), str(file.parent))
                )
            parts.append(read_json(file))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return parts
