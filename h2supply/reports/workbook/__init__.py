"""results.xlsx: a file for each sheet. `book` writes the cells, and `bulk` the long tables."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from h2supply.reports.palette import colours
from h2supply.reports.workbook import operation, records, tables
from h2supply.reports.workbook.book import Book, Sheet, as_text
from h2supply.reports.workbook.bulk import LongTable, copy_with_rows
from h2supply.reports.workbook.charts import ChartData
from h2supply.reports.workbook.comparison import Comparison
from h2supply.reports.workbook.components import Components, write_flows
from h2supply.reports.workbook.cost_chart import cost_charts
from h2supply.reports.workbook.costs import Costs
from h2supply.reports.workbook.investment import write_investment_case
from h2supply.reports.workbook.runs import write_runs
from h2supply.reports.workbook.selection import Named, currency_of, named, side_by_side
from h2supply.reports.workbook.steps import write_steps
from h2supply.reports.workbook.studies import Painter, write_study
from h2supply.reports.workbook.summary import MOST_WARNINGS, write_contents, write_summary
from h2supply.results.results import Results

MOST_SCENARIOS_NAMED = 3


def write_workbook(results: Results, path: Path) -> None:
    draft = BytesIO()
    book = Book(Workbook(draft, {"in_memory": True}))
    long_tables = _write_sheets(book, results)
    book.workbook.close()
    with path.open("wb") as file:
        copy_with_rows(draft, long_tables, file)


def _write_sheets(book: Book, results: Results) -> list[LongTable]:
    runs = named(results)
    shown, title = side_by_side(runs), _title(results)
    book.workbook.set_properties({"title": as_text(title), "author": "h2supply"})
    summary, data = book.add("Summary", title, ""), ChartData(book)
    if len(shown) < len(runs) or len(runs) > MOST_WARNINGS or any(run.result.point for run in runs):
        write_runs(book.add("Runs", "All runs", "A row for each run, to filter and pivot"), runs)
    end = _write_figures(summary, data, results, runs, shown)
    write_investment_case(book, runs, shown)
    _write_charts(data, results, runs, shown)
    _write_records(book, results, runs, shown)
    data.write()
    long_tables = list(_write_steps(book, runs))
    write_contents(summary, end)
    return long_tables


def _write_figures(
    summary: Sheet, data: ChartData, results: Results, runs: Sequence[Named], shown: Sequence[Named]
) -> int:
    """The sheets that refer to each other. Returns the summary's first free row."""
    book = summary.book
    comparison = book.add("Comparison", "Comparison", "Levelised costs and all indicators, side by side")
    ledger = book.add("Costs", "Costs", "Annual cost, cost per kg and net present cost, broken down")
    parts = book.add("Components", "Components", "Sizes, costs, hours, starts and design figures")
    write_flows(book.add("Flows", "Annual flows", "What passes through each bus in a year"), shown)
    costs = Costs(ledger, shown)
    figures = Comparison(comparison, shown, costs, Components(parts, shown, costs))
    return write_summary(summary, results, runs, figures, cost_charts(results, costs, data))


def _write_charts(data: ChartData, results: Results, runs: Sequence[Named], shown: Sequence[Named]) -> None:
    book, palette, currency = data.book, colours(results), currency_of(runs)
    for study in results.studies:
        sheet = book.add(study.title, study.title, "A study's finding, charts and table")
        write_study(Painter(sheet, data, currency, palette), study)
    for name in tables.table_names(shown):
        sheet = book.add(*tables.SHEETS.get(name, (name, name, "A table of each run")))
        tables.write_tables(Painter(sheet, data, currency, palette), name, shown)
    if drawn := [run for run in shown if operation.can_be_drawn(run.result)]:
        sheet = book.add("Operation", "Operation", "Charts of price, load and tank level")
        operation.write_operation(sheet, drawn, data, palette)


def _write_records(book: Book, results: Results, runs: Sequence[Named], shown: Sequence[Named]) -> None:
    records.write_inputs(
        book.add("Inputs", "Inputs as used", "The scenario with overrides and defaults"), shown
    )
    records.write_notes(book.add("Notes", "Notes", "Every assumption that the inputs left open"), runs)
    records.write_audit(book.add("Audit", "Audit", "Solver status and gap, checks and versions"), shown)
    about = "What the cost per kg holds, and in which terms"
    records.write_conventions(book.add("Conventions", "Boundary and conventions", about), results)


def _write_steps(book: Book, runs: Sequence[Named]) -> Iterator[LongTable]:
    for run in runs:
        if run.result.detail:
            sheet = book.add(f"Steps {run.name}", "", f"Prices, flows and levels by step: {run.name}")
            yield write_steps(sheet, run.result.detail)


def _title(results: Results) -> str:
    names = list(dict.fromkeys(run.scenario for run in results.runs))
    return ", ".join(names) if 0 < len(names) <= MOST_SCENARIOS_NAMED else f"{len(names)} scenarios"
