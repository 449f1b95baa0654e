"""A row for each run, to filter and pivot."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from h2supply import units
from h2supply.reports.labels import MIXED_CURRENCY
from h2supply.reports.workbook.book import Formula, Sheet
from h2supply.reports.workbook.comparison import run_terms
from h2supply.reports.workbook.grid import status_style
from h2supply.reports.workbook.selection import Named, currency_of
from h2supply.reports.workbook.styles import GENERAL
from h2supply.reports.workbook.table import Field, write_table
from h2supply.results.glossary import Term
from h2supply.results.result import Result

HEAD = 2


def write_runs(sheet: Sheet, runs: Sequence[Named]) -> None:
    results = [run.result for run in runs]
    fields = [*_names(results), *state_fields(runs)]
    terms = run_terms(results)
    columns = {name: column for column, name in enumerate(terms, len(fields))}
    for name, term in terms.items():
        fields.append(
            Field(term, [_figure(run, name, row, columns) for row, run in enumerate(results, HEAD + 1)])
        )
    fields += size_fields(results)
    if any(result.message for result in results):
        fields.append(Field(Term("Message", "", ""), [result.message for result in results]))
    sheet.set_widths(field.width for field in fields)
    end = write_table(sheet, HEAD, fields, currency_of(runs))
    sheet.raw.autofilter(HEAD, 0, end - 1, len(fields) - 1)
    sheet.freeze(HEAD, 1)


def state_fields(runs: Sequence[Named]) -> list[Field]:
    """The status, the gap if any run has one, and the currency if the runs differ in it."""
    results = [run.result for run in runs]
    statuses = [result.status for result in results]
    fields = [Field(Term("Status", "", ""), [s.value for s in statuses], list(map(status_style, statuses)))]
    if any(result.gap is not None for result in results):
        fields.append(Field(Term("Gap", "share", ""), [result.gap for result in results], number="0.000%"))
    if currency_of(runs) == MIXED_CURRENCY:
        fields.append(Field(Term("Currency", "", ""), [result.currency for result in results]))
    return fields


def size_fields(results: Sequence[Result]) -> list[Field]:
    sizes = [
        {(name, c["unit"]): c["size"] for name, c in result.components.items() if c.get("size") is not None}
        for result in results
    ]
    keys = dict.fromkeys(key for run in sizes for key in run)
    return [
        Field(Term(f"Size of {name}", unit, ""), [run.get((name, unit)) for run in sizes])
        for name, unit in keys
    ]


def _names(results: Sequence[Result]) -> list[Field]:
    fields = [Field(Term("Case", "", ""), [result.case for result in results])]
    if len({result.scenario for result in results}) > 1:
        fields.append(Field(Term("Scenario", "", ""), [result.scenario for result in results]))
    keys = dict.fromkeys(key for result in results for key in result.point)
    return fields + [_swept(key, [result.point.get(key) for result in results]) for key in keys]


def _swept(key: str, values: Sequence[Any]) -> Field:
    """As numbers, which sort and plot, if all are written in one unit."""
    label = key.removeprefix("components.")
    try:
        quantities = [None if value is None else units.parse_quantity(value) for value in values]
    except units.UnitError:
        quantities = []
    written = {quantity.unit for quantity in quantities if quantity is not None}
    if len(written) != 1 or not _is_unit(unit := written.pop()):
        return Field(Term(label, "", ""), values, number=GENERAL)
    return Field(Term(label, unit, ""), [None if q is None else q.value for q in quantities], number=GENERAL)


def _is_unit(text: str) -> bool:
    """Not the rest of a name that starts with digits, such as 2024.csv."""
    try:
        units.check_known(text or "kg")
    except units.UnitError:
        return False
    return True


def _figure(result: Result, name: str, row: int, columns: dict[str, int]) -> Any:
    value = result.figures.get(name)
    if name != "lcoh" or value is None:
        return value
    cost, hydrogen = (xl_rowcol_to_cell(row, columns[part]) for part in ("annual_cost", "hydrogen"))
    return Formula(f"{cost}/{hydrogen}", value)
