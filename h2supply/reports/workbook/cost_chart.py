"""The cost per kg of each run, stacked by component, with its total and a study's error bars."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from h2supply.reports.palette import colours
from h2supply.reports.workbook import charts
from h2supply.reports.workbook.charts import ChartData
from h2supply.reports.workbook.costs import Costs
from h2supply.reports.workbook.grid import HEAD
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.styles import decimals
from h2supply.results.result import Result
from h2supply.results.results import Results

RUN_WIDTH, MOST_WIDTH = 85, 1300  # pixels
BLACK, WHITE = {"color": "#000000"}, {"color": "#FFFFFF"}
_LABELS = {"value": True, "position": "above", "num_format": "0.00", "font": {"bold": True}}


def cost_charts(results: Results, costs: Costs, data: ChartData) -> Iterator[Any]:
    """One for each currency."""
    shown = costs.grid.runs
    for currency, group in groupby(range(len(shown)), key=lambda run: shown[run].result.currency):
        places = list(group)
        if any(shown[run].result.lcoh is not None and shown[run].result.ledger for run in places):
            yield _chart(results, costs, data, range(places[0], places[-1] + 1), currency)


def _chart(results: Results, costs: Costs, data: ChartData, runs: range, currency: str) -> Any:
    grid, palette = costs.grid, colours(results)
    source, bars, reach = _error_bars(results, [grid.runs[run] for run in runs], data)
    title = "Cost of hydrogen by component" + f"; error bars: {source}" * bool(bars)
    chart = charts.new_chart(data.book, title, "column", "stacked")

    def series(row: int) -> dict[str, Any]:
        names, values = (f"={grid.across(line, runs)}" for line in (HEAD, row))
        return {"name": f"={grid.sheet.cell(row, 0)}", "categories": names, "values": values}

    present = dict.fromkeys(entry.component for run in runs for entry in grid.results[run].ledger)
    gap = 60 if len(runs) > 3 else 400 // len(runs)
    for name in [name for name in costs.per_kg if name in present][: charts.MOST_SERIES]:
        look = {"fill": {"color": palette[name]}, "border": WHITE | {"width": 0.5}, "gap": gap}
        chart.add_series(series(costs.per_kg[name]) | look)
    total = data.book.workbook.add_chart({"type": "line"})
    marker = {"type": "diamond", "size": 7, "fill": BLACK, "border": WHITE}
    labels = _LABELS | {"fill": WHITE} | ({"position": "right"} if bars else {})
    total.add_series(
        series(costs.lcoh) | {"line": {"none": True}, "marker": marker, "data_labels": labels} | bars
    )
    chart.combine(total)
    chart.set_x_axis(charts.axis(""))
    scale = _scale(grid.results[runs.start : runs.stop], reach)
    chart.set_y_axis(charts.axis(f"Cost ({currency}/kg)", grid=True, **scale))
    chart.set_size(
        {"width": min(max(charts.WIDTH, RUN_WIDTH * len(runs)), MOST_WIDTH), "height": charts.HEIGHT}
    )
    return chart


def _scale(runs: Sequence[Result], reach: float) -> dict[str, Any]:
    """The axis's end where an error bar passes all columns, as LibreOffice would cut it off."""
    costs = ([own["cost_per_kg"] or 0.0 for own in run.components.values()] for run in runs)
    if reach <= max(sum(max(cost, 0.0) for cost in column) for column in costs):
        return {}
    step = 10.0 ** math.floor(math.log10(reach / 1.5))
    return {"max": step * math.ceil(1.02 * reach / step), "major_unit": step}


def _error_bars(
    results: Results, runs: Sequence[Named], data: ChartData
) -> tuple[str, dict[str, Any], float]:
    """A kind of study, its ranges as a series' options, and their highest end.

    One kind only, so that all bars mean the same.
    """
    studies = [study for study in results.studies if any(run.place in study.ranges for run in runs)]
    if not studies:
        return "", {}, 0.0
    ranges = {place: ends for s in studies if s.kind == studies[0].kind for place, ends in s.ranges.items()}
    costs = [run.result.lcoh or 0.0 for run in runs]
    ends = [(cost, *ranges.get(run.place, (cost, cost))) for run, cost in zip(runs, costs, strict=True)]
    below = [max(cost - low, 0.0) for cost, low, _ in ends]
    above = [max(high - cost, 0.0) for cost, _, high in ends]
    data.block("Error bars")
    data.column("Run", [run.name for run in runs])
    bars = {
        "minus_values": data.column("Below the LCOH", below, decimals(3))[1],
        "plus_values": data.column("Above the LCOH", above, decimals(3))[1],
    }
    options = {"y_error_bars": {"type": "custom", "line": BLACK, **bars}}
    return studies[0].kind.replace("_", " "), options, max(high for *_, high in ends)
