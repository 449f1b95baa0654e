"""A sheet with a column for each run."""

from collections.abc import Callable, Sequence
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from h2supply.plant import Status
from h2supply.reports.labels import MIXED_CURRENCY, shown_unit
from h2supply.reports.workbook.book import Sheet, stored, width_for
from h2supply.reports.workbook.selection import Named, currency_of
from h2supply.reports.workbook.styles import number_format
from h2supply.results.glossary import Term

HEAD = 2


def status_style(status: Status) -> str:
    return "value" if status is Status.OPTIMAL else "alert"


class Grid:
    """Its columns are `labels`, the unit, the runs and a remark. Runs count from 0."""

    def __init__(
        self, sheet: Sheet, runs: Sequence[Named], labels: dict[str, int], remarks: int = 62
    ) -> None:
        self.sheet, self.runs, self.currency = sheet, runs, currency_of(runs)
        self.results = [run.result for run in runs]
        self.first, self.row, self._remarks = len(labels) + 1, HEAD + 1, bool(remarks)
        names = [run.name for run in runs]
        widths = [width_for(names, 15, 22)] * len(runs)
        sheet.set_widths([*labels.values(), 13, *widths, *[remarks] * self._remarks])
        sheet.head(HEAD, [*labels, "Unit"], names, "Meaning" * self._remarks)
        sheet.freeze(HEAD, self.first)
        statuses = [result.status for result in self.results]
        self.line(Term("Status", "", ""), [None] * len(runs))
        for place, status in enumerate(statuses):
            sheet.put(self.row - 1, self.first + place, status.value, status_style(status))
        if self.currency == MIXED_CURRENCY:
            self.line(Term("Currency", "", "Nothing is converted"), [r.currency for r in self.results])

    def section(self, title: str) -> None:
        self.sheet.section(self.row, title, len(self.sheet.widths))
        self.row += 1

    def line(
        self,
        term: Term,
        values: Sequence[Any],
        more: Sequence[str] = (),
        total: bool = False,
        number: str = "",
    ) -> int:
        """Add a row and return its number. `more` fills the label columns after the first."""
        labels = [
            term.label,
            *more,
            *[""] * (self.first - 2 - len(more)),
            shown_unit(term, self.currency),
        ]
        self.sheet.put_row(self.row, 0, labels, "total text" if total else "text")
        number = number or number_format(term.unit, map(stored, values))
        self.sheet.put_row(self.row, self.first, values, "total" if total else "value", number)
        if self._remarks:
            self.sheet.put(self.row, self.first + len(values), term.meaning, "remark")
        self.row += 1
        return self.row - 1

    def each(self, value: Callable[[int], Any]) -> list[Any]:
        """A value for each run that has figures."""
        return [value(run) if result.status.has_figures else None for run, result in enumerate(self.results)]

    def own(self, row: int, run: int, last_row: int | None = None) -> str:
        """The address of a run's cell or cells, for formulas on this sheet."""
        column = self.first + run
        return xl_rowcol_to_cell(row, column) if last_row is None else xl_range(row, column, last_row, column)

    def cell(self, row: int, run: int) -> str:
        return self.sheet.cell(row, self.first + run)

    def across(self, row: int, runs: range) -> str:
        return self.sheet.cells(row, self.first + runs[0], row, self.first + runs[-1])
