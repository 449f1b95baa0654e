"""results.xlsx."""

from pathlib import Path

import xlsxwriter

from h2supply.results.glossary import RUN
from h2supply.results.results import Results


def write_workbook(results: Results, path: Path) -> None:
    with path.open("wb") as file, xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("Summary")
        sheet.set_column(0, len(results.runs), 30)
        sheet.write_column(1, 0, ["Status", *(f"{term.label} ({term.unit})" for term in RUN.values())])
        for column, run in enumerate(results.runs, 1):
            sheet.write_string(0, column, run.label)
            sheet.write_column(1, column, [run.status.value, *map(run.figures.get, RUN)])
