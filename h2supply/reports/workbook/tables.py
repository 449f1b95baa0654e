"""The runs' own tables, such as RFNBO matching by month and the convergence of a search."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_range

from h2supply.reports.labels import is_number, terms_for
from h2supply.reports.workbook.book import Formula, Sheet
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.studies import Painter
from h2supply.reports.workbook.styles import number_format
from h2supply.reports.workbook.table import Field, write_meanings, write_table
from h2supply.results.glossary import TABLES
from h2supply.results.result import Row
from h2supply.results.study import Chart, Trace

# The name, title and line in the contents of each table's sheet. Other tables are named after their key.
SHEETS = {
    "rfnbo": ("RFNBO", "RFNBO matching by month", "What qualified in each month, and by which rule"),
    "convergence": ("Convergence", "Convergence of the search", "The best cost after each round"),
}
_SUMMED = ("rfnbo",)


def table_names(runs: Sequence[Named]) -> list[str]:
    """The cash flow's tables have sheets of their own."""
    names = (name for run in runs for name, rows in run.result.tables.items() if rows)
    return [name for name in dict.fromkeys(names) if not name.startswith("cash_flow")]


def write_tables(painter: Painter, name: str, runs: Sequence[Named]) -> None:
    """One table of each run that has it, below each other."""
    sheet, runs = painter.sheet, [run for run in runs if run.result.tables.get(name)]
    terms = terms_for((key for run in runs for key in run.result.tables[name][0]), TABLES.get(name, {}))
    sheet.set_widths([16] * max(len(terms), 8))
    row = write_meanings(sheet, 1, list(terms.values())) + 1
    if name == "convergence":
        row = painter.draw(row, _convergence(runs))
    for run in runs:
        rows = run.result.tables[name]
        fields = [Field(term, [line.get(key) for line in rows]) for key, term in terms.items()]
        sheet.put(row, 0, run.name, "heading")
        end = write_table(sheet, row + 1, fields, run.result.currency)
        if name in _SUMMED:
            _write_totals(sheet, row + 2, end, fields)
        row = end + 1 + (name in _SUMMED)


def _write_totals(sheet: Sheet, top: int, row: int, fields: Sequence[Field]) -> None:
    sheet.put(row, 0, "Total", "total text")
    for column, field in enumerate(fields[1:], 1):
        total = Formula(
            f"SUM({xl_range(top, column, row - 1, column)})", sum(filter(is_number, field.values))
        )
        sheet.put(row, column, total, "total", number_format(field.term.unit, field.values))


def _convergence(runs: Sequence[Named]) -> Chart:
    """Against each run's last value, so that runs of any size and currency share the axis."""

    def trace(name: str, rows: Sequence[Row]) -> Trace:
        last = rows[-1]["objective"]
        above = [
            (row["objective"] - last) / abs(last) if last and is_number(row["objective"]) else None
            for row in rows
        ]
        return Trace(name, [row["round"] for row in rows], above)

    terms = TABLES["convergence"]
    traces = tuple(trace(run.name, run.result.tables["convergence"]) for run in runs)
    above = terms["objective"]._replace(label="Best objective above the last", unit="share")
    return Chart("line", "Convergence", terms["round"], above, traces)
