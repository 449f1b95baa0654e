"""The first sheet: the answer, every reason to doubt it, the main figures and the cost per kg."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from h2supply.plant import Status
from h2supply.reports.palette import colours
from h2supply.reports.wording import answer
from h2supply.reports.workbook import charts
from h2supply.reports.workbook.book import Formula, Sheet, width_for
from h2supply.reports.workbook.comparison import Comparison
from h2supply.reports.workbook.costs import Costs
from h2supply.reports.workbook.grid import HEAD
from h2supply.reports.workbook.runs import size_fields, state_fields
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.table import Field, write_table
from h2supply.results.glossary import RUN, Term
from h2supply.results.result import Result
from h2supply.results.results import Results

MAIN_FIGURES = (
    *("lcoh", "annual_cost", "capex", "hydrogen", "emission_intensity", "unmet_demand", "rfnbo_share"),
    *("npv", "irr", "payback"),
)
MOST_SIZES, MOST_WARNINGS = 5, 8
WIDE_GAP = 0.01


def write_summary(
    sheet: Sheet, results: Results, runs: Sequence[Named], comparison: Comparison, costs: Costs
) -> int:
    """Returns the first free row."""
    shown = comparison.grid.runs
    fields = _fields(comparison)
    sheet.set_widths([width_for(fields[0].values, 26, 50), *[13] * max(len(fields) - 1, 8)])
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
    for currency, group in groupby(range(len(shown)), key=lambda run: shown[run].result.currency):
        places = list(group)
        if costs.per_kg and any(shown[run].result.lcoh is not None for run in places):
            chart = _cost_chart(results, costs, range(places[0], places[-1] + 1), currency)
            row = charts.place_chart(sheet, row, chart, "The cost per kg of each run, stacked by component")
    return row


def write_contents(sheet: Sheet, row: int) -> None:
    sheet.put(row, 0, "Sheets", "heading")
    for line, other in enumerate(sheet.book.sheets[1:], row + 1):
        sheet.raw.write_url(line, 0, f"internal:'{other.name}'!A1", sheet.book.format("link"), other.name)
        sheet.put_row(line, 1, [other.about, *[None] * 7], "text")


def _fields(comparison: Comparison) -> list[Field]:
    grid = comparison.grid

    def linked(name: str) -> list[Formula | None]:
        values = enumerate(result.figures.get(name) for result in grid.results)
        return [None if v is None else Formula(grid.cell(comparison.rows[name], run), v) for run, v in values]

    return [
        Field(Term("Run", "", ""), [run.name for run in grid.runs]),
        *state_fields(grid.runs),
        *(Field(RUN[name], linked(name)) for name in MAIN_FIGURES if name in comparison.rows),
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


def _cost_chart(results: Results, costs: Costs, runs: range, currency: str) -> Any:
    grid, palette = costs.grid, colours(results)
    names = f"={grid.across(HEAD, runs)}"
    ranges, source = _ranges(results, [grid.runs[run] for run in runs])
    title = "Cost of hydrogen by component" + f"; error bars: {source}" * bool(ranges)
    chart = charts.new_chart(grid.sheet.book, title, "column", "stacked")
    for name, row in list(costs.per_kg.items())[: charts.MOST_SERIES]:
        if any(grid.results[run].components.get(name, {}).get("annual_cost") for run in runs):
            chart.add_series(
                {
                    "name": f"={grid.sheet.cell(row, 0)}",
                    "categories": names,
                    "values": f"={grid.across(row, runs)}",
                    "fill": {"color": palette[name]},
                    "border": {"color": "#FFFFFF", "width": 0.5},
                    "gap": 60 if len(runs) > 3 else 500 // len(runs),
                }
            )
    total = grid.sheet.book.workbook.add_chart({"type": "line"})
    total.add_series(
        {
            "name": "LCOH",
            "categories": names,
            "values": f"={grid.across(costs.lcoh, runs)}",
            "line": {"none": True},
            "marker": {
                "type": "diamond",
                "size": 7,
                "fill": {"color": "#000000"},
                "border": {"color": "#FFFFFF"},
            },
            "data_labels": {"value": True, "position": "above", "num_format": "0.00", "font": {"bold": True}},
            **_error_bars([grid.runs[run] for run in runs], ranges),
        }
    )
    if not chart.series:  # the runs in this currency cost nothing
        chart = total
    else:
        chart.combine(total)
    chart.set_x_axis(charts.axis(""))
    chart.set_y_axis(charts.axis(f"Cost ({currency}/kg)", grid=True))
    return chart


def _ranges(results: Results, runs: Sequence[Named]) -> tuple[dict[int, tuple[float, float]], str]:
    """Those of one kind of study, so that all error bars mean the same; and that kind's name."""
    studies = [study for study in results.studies if any(run.place in study.ranges for run in runs)]
    kind = studies[0].kind if studies else ""
    ranges = {place: ends for study in studies if study.kind == kind for place, ends in study.ranges.items()}
    return ranges, kind.replace("_", " ")


def _error_bars(runs: Sequence[Named], ranges: Mapping[int, tuple[float, float]]) -> dict[str, Any]:
    if not ranges:
        return {}
    costs = [run.result.lcoh or 0.0 for run in runs]
    ends = [ranges.get(run.place, (cost, cost)) for run, cost in zip(runs, costs, strict=True)]
    bars = {
        "minus_values": [max(cost - low, 0.0) for cost, (low, _) in zip(costs, ends, strict=True)],
        "plus_values": [max(high - cost, 0.0) for cost, (_, high) in zip(costs, ends, strict=True)],
    }
    labels = {"value": True, "position": "right", "num_format": "0.00", "font": {"bold": True}}
    labels["fill"] = {"color": "#FFFFFF"}
    return {"y_error_bars": {"type": "custom", "line": {"color": "#000000"}, **bars}, "data_labels": labels}
