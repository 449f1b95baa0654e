"""What the figures rest on: the inputs, the notes, the audit and the conventions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from h2supply.reports.wording import conventions
from h2supply.reports.workbook.book import Sheet, width_for
from h2supply.reports.workbook.grid import HEAD, Grid
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.styles import GENERAL
from h2supply.results.glossary import Term
from h2supply.results.result import Result
from h2supply.results.results import Results

MOST_NAMED = 6
MOST_NOTES = 2000


def write_inputs(sheet: Sheet, runs: Sequence[Named]) -> None:
    """Inputs that differ between the runs are marked."""
    used = [_with_defaults(run.result) for run in runs]
    keys = list(dict.fromkeys(key for inputs in used for key in inputs))
    values = (value for inputs in used for value in inputs.values())
    names = [run.name for run in runs]
    width = width_for([*values, *names], 16, 60 if len(runs) < 3 else 26)
    sheet.set_widths([width_for(keys, 30, 60), *[width] * len(runs)])
    shading = "Shaded inputs differ between the runs. " * (len(runs) > 1)
    sheet.put(1, 0, f"{shading}A default counts only where its key applies.", "note")
    sheet.head(HEAD, ["Key", *names])
    sheet.freeze(HEAD, 1)
    sections = list(dict.fromkeys(map(_section, keys)))
    keys.sort(
        key=lambda key: (bool(_section(key)), key.startswith("components."), sections.index(_section(key)))
    )
    row = HEAD + 1
    for section, members in groupby(keys, _section):
        if section:
            sheet.section(row, section, len(runs) + 1)
            row += 1
        for key in members:
            given = [inputs.get(key) for inputs in used]
            sheet.put(row, 0, key, "wrapped")
            sheet.put_row(row, 1, given, "marked" if len(set(map(repr, given))) > 1 else "wrapped")
            sheet.fit_height(row, [key, *given])
            row += 1


def write_notes(sheet: Sheet, runs: Sequence[Named]) -> None:
    """Each note once, with the runs that it holds for."""
    holders: dict[str, list[str]] = defaultdict(list)
    for run in runs:
        for note in filter(None, (run.result.message, *run.result.notes)):
            holders[note].append(run.name)
    rows = [(note, _listed(names, len(runs))) for note, names in holders.items()]
    if len(rows) > MOST_NOTES:
        rows[MOST_NOTES:] = [(f"results.json holds {len(rows) - MOST_NOTES:,} more notes.", "")]
    sheet.set_widths([110, 45])
    sheet.head(HEAD, ["Note", "Runs"])
    sheet.freeze(HEAD, 0)
    _write_texts(sheet, HEAD + 1, rows or [("Nothing was assumed beyond the inputs.", "all")])


def write_audit(sheet: Sheet, runs: Sequence[Named]) -> None:
    grid = Grid(sheet, runs, {"Check": 62}, remarks=0)
    results = grid.results
    grid.line(Term("Operation", "", ""), [result.operation for result in results])
    grid.line(Term("Solver", "", ""), [result.solver for result in results])
    gaps = [result.gap for result in results]
    grid.line(Term("Gap to the proven lower bound", "share", ""), gaps, number="0.000%")
    checks = [{check.name: check for check in result.audit} for result in results]
    names = list(dict.fromkeys(name for run in checks for name in run))
    grid.section("Checks, worked out anew from the sizes and flows")
    for name in names:
        row = grid.line(Term(name, "", ""), ["passed" if name in run else None for run in checks])
        for column, run in enumerate(checks, grid.first):
            if name in run and not run[name].passed:
                sheet.put(row, column, "failed", "alert")
    grid.section("The worst deviation, relative to the figures compared")
    for name in names:
        grid.line(
            Term(name, "", ""),
            [run[name].deviation if name in run else None for run in checks],
            number="0.0E+00",
        )
    grid.section("Versions")
    for package in dict.fromkeys(package for result in results for package in result.versions):
        grid.line(Term(package, "", ""), [result.versions.get(package) for result in results], number=GENERAL)


def write_conventions(sheet: Sheet, results: Results) -> None:
    sheet.set_widths([20, 115])
    sheet.head(HEAD, ["Topic", "Convention"])
    _write_texts(sheet, HEAD + 1, conventions(results))


def _write_texts(sheet: Sheet, top: int, rows: Iterable[tuple[str, str]]) -> None:
    for row, texts in enumerate(rows, top):
        sheet.put_row(row, 0, texts, "wrapped")
        sheet.fit_height(row, texts, spare=3)


def _section(key: str) -> str:
    parts = key.split(".")[:-1]
    return ".".join(parts[1:2] if parts[:1] == ["components"] else parts[:1])


def _with_defaults(result: Result) -> dict[str, Any]:
    written = {key: _as_written(value) for key, value in result.inputs.items()}
    return written | {key: f"{_as_written(value)} (default)" for key, value in result.defaults.items()}


def _as_written(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


def _listed(names: Sequence[str], of: int) -> str:
    if len(names) == of:
        return "all"
    more = len(names) - MOST_NAMED
    return "; ".join(names[:MOST_NAMED]) + f"; and {more:,} more" * (more > 0)
