"""The first sheet: the answer, every reason to doubt it, the main figures and the cost per kg."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from h2supply.plant import Status
from h2supply.reports.wording import answer
from h2supply.reports.workbook import charts
from h2supply.reports.workbook.book import Formula, Sheet, width_for
from h2supply.reports.workbook.comparison import Comparison
from h2supply.reports.workbook.runs import size_fields, state_fields
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.table import Field, write_table
from h2supply.results.cash_flow_comparison import terms_of
from h2supply.results.glossary import RUN, Term
from h2supply.results.result import Result
from h2supply.results.results import Results

MAIN_FIGURES = (
    *("lcoh", "annual_cost", "capex", "hydrogen", "emission_intensity", "unmet_demand", "rfnbo_share"),
    *("npv", "irr", "payback"),
)
MOST_SIZES, MOST_WARNINGS = 5, 8
COLUMNS = 9  # at least, as the chart needs them
WIDE_GAP = 0.01


def write_summary(
    sheet: Sheet, results: Results, runs: Sequence[Named], comparison: Comparison, cost_charts: Iterable[Any]
) -> int:
    """Returns the first free row."""
    shown = comparison.grid.runs
    fields = _fields(comparison)
    widths = [width_for(fields[0].values, 26, 50), *(field.width for field in fields[1:])]
    sheet.set_widths(widths + [14] * (COLUMNS - len(widths)), one_page=True)
    descriptions = {run.result.description for run in runs}
    row = sheet.paragraph(1, descriptions.pop() if len(descriptions) == 1 else "", "aside")
    row = sheet.paragraph(row + 1, answer(results), "answer")
    for study in results.studies:
        row = sheet.paragraph(row, study.finding and f"{study.title}: {study.finding}")
    for warning in _warnings(runs):
        row = sheet.paragraph(row, warning, "warning")
    if len(shown) < len(runs):
        text = (
            f'The sheet "Runs" has all {len(runs):,} runs. Here and side by side are {len(shown)} of them: '
            "the cheapest of each case, and those with values by step."
        )
        row = sheet.paragraph(row + 1, text, "aside")
    row = write_table(sheet, row + 1, fields, comparison.grid.currency) + 1
    for chart in cost_charts:
        row = charts.place_chart(sheet, row, chart, "The cost per kg of each run, stacked by component")
    return row


def write_contents(sheet: Sheet, row: int) -> None:
    sheet.keep_together(row, len(sheet.book.sheets))
    sheet.put(row, 0, "Sheets", "heading")
    for line, other in enumerate(sheet.book.sheets[1:], row + 1):
        sheet.raw.write_url(line, 0, f"internal:'{other.name}'!A1", sheet.book.format("link"), other.name)
        sheet.put_row(line, 1, [other.about, *[None] * (COLUMNS - 3)], "text")


def _fields(comparison: Comparison) -> list[Field]:
    grid = comparison.grid

    def linked(name: str) -> list[Formula | None]:
        values = enumerate(result.figures.get(name) for result in grid.results)
        return [None if v is None else Formula(grid.cell(comparison.rows[name], run), v) for run, v in values]

    references = [terms_of(run).get("reference") if "npv" in run.figures else None for run in grid.results]
    return [
        Field(Term("Run", "", ""), [run.name for run in grid.runs]),
        *state_fields(grid.runs),
        *(Field(RUN[name], linked(name)) for name in MAIN_FIGURES if name in comparison.rows),
        *[Field(Term("Against", "", ""), references)] * any(references),
        *size_fields(grid.results)[:MOST_SIZES],
    ]


def _warnings(runs: Sequence[Named]) -> list[str]:
    # Those without figures come first, as the list may be cut.
    ranked = sorted(runs, key=lambda run: run.result.status.has_figures)
    warnings = [f'"{run.name}" {doubt}' for run in ranked for doubt in _doubts(run.result)]
    if len(warnings) > MOST_WARNINGS:
        warnings[MOST_WARNINGS:] = [f'{len(warnings) - MOST_WARNINGS:,} more warnings: see the sheet "Runs".']
    return warnings


def _doubts(result: Result) -> Iterator[str]:
    message = f" {result.message}" if result.message else ""
    if not result.status.has_figures:
        yield f"has no figures: its status is {result.status.value}.{message}"
    elif result.status is Status.FEASIBLE or (result.gap or 0.0) > WIDE_GAP:
        gap = "there is no bound on" if result.gap is None else f"up to {result.gap:.2%} is"
        yield f"is not proven to be the cheapest: {gap} what a better plant could save.{message}"
    if hours := result.figures.get("unmet_hours"):
        unmet = result.figures.get("unmet_demand")
        amount = f", {unmet:,.1f} kg of hydrogen in all" if unmet else ""
        yield f"leaves demand unmet in {hours:,.0f} hours a year{amount}. Its costs leave that out."
