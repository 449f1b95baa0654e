"""Charts of price, load and tank level: the whole horizon, and a week step by step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from h2supply.plant import Role
from h2supply.reports.workbook import charts
from h2supply.reports.workbook.book import Sheet
from h2supply.reports.workbook.charts import ChartData
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.steps import serial_days
from h2supply.reports.workbook.styles import MOMENT, decimals
from h2supply.results.result import Column, Detail, Result
from h2supply.timeline import Array

MOST_POINTS = 700  # more would blur the chart and slow Excel down
MOST_OF_A_KIND = 3
WEEK = 168  # h
MEANS, MOST_MEANS = (0.25, 1.0, 6.0, 24.0, 168.0, 730.0, 8760.0), 200  # h, and how many a chart holds
COLUMNS = 10


@dataclass(frozen=True)
class _Line:
    name: str
    column: Column
    values: Array  # a price, or else per cent of size


def can_be_drawn(result: Result) -> bool:
    return any(_lines(result))


def write_operation(sheet: Sheet, runs: Sequence[Named], data: ChartData, colours: Mapping[str, str]) -> None:
    sheet.set_widths([13] * COLUMNS)
    row = 2
    for run in runs:
        assert run.result.detail is not None
        views = list(_views(run.result.detail, list(_lines(run.result))))
        sheet.keep_together(row, 1 + charts.ROWS * len(views))
        sheet.section(row, run.name, COLUMNS)
        row += 1
        for title, days, shown in views:
            data.block(f"{run.name}: {title[0].lower()}{title[1:]}")
            chart = _chart(sheet, data, title, days, shown, colours)
            row = charts.place_chart(sheet, row, chart, f"Price, load and level of {run.name}")
    sheet.raw.print_area(0, 0, row - 1, COLUMNS - 1)


def _lines(result: Result) -> Iterator[_Line]:
    columns = result.detail.columns if result.detail else ()

    def size(column: Column) -> float:
        return result.components.get(column.component, {}).get("size") or 0.0

    loads = [c for c in columns if c.kind == "load" and size(c)]
    loads = [c for c in loads if c.role in (Role.ELECTROLYSIS, Role.REFORMING)] or loads
    levels = sorted(
        (c for c in columns if c.kind == "level" and size(c)), key=lambda c: c.carrier != "hydrogen"
    )
    prices = sorted((c for c in columns if c.kind == "price"), key=lambda c: c.role != Role.GRID)
    if not loads and not levels:
        return
    for column in loads[:MOST_OF_A_KIND]:
        yield _Line(f"{column.component}: load", column, column.values)
    for column in levels[:MOST_OF_A_KIND]:
        yield _Line(f"{column.component}: level", column, 100 * column.values / size(column))
    for column in prices[:1]:
        yield _Line(f"{column.component}: price (right axis)", column, column.values)


def _views(detail: Detail, lines: list[_Line]) -> Iterator[tuple[str, Array, list[_Line]]]:
    timeline = detail.timeline
    days, per_day = serial_days(timeline.local), max(round(24 / timeline.step), 1)
    window = min(max(round(WEEK / timeline.step), 14), MOST_POINTS)
    if timeline.steps <= min(2 * window, MOST_POINTS):
        yield "Price, load and level by step", days, lines
        return

    hours = next((hours for hours in MEANS if timeline.hours / hours <= MOST_MEANS), MEANS[-1])
    length = max(round(hours / timeline.step), 1)
    starts = np.arange(0, timeline.steps - length + 1, length)  # the last mean takes in what is left
    counts = np.diff(starts, append=timeline.steps)
    means = [_Line(one.name, one.column, np.add.reduceat(one.values, starts) / counts) for one in lines]
    hours = length * timeline.step
    yield f"Means over {f'{hours / 24:.4g} days' if hours > 24 else f'{hours:.4g} h'}", days[starts], means

    def movement(start: int) -> float:
        return sum(
            np.ptp(line.values[start : start + window]) for line in lines if line.column.kind == "level"
        )

    start = max(range(0, timeline.steps - window + 1, min(per_day, window)), key=movement)
    part = slice(start, start + window)
    reason = ", when the stores move most" * bool(movement(start))
    title = f"By step from {timeline.label(start)[:10]}{reason}"
    yield title, days[part], [_Line(line.name, line.column, line.values[part]) for line in lines]


def _chart(
    sheet: Sheet, data: ChartData, title: str, days: Array, lines: Sequence[_Line], colours: Mapping[str, str]
) -> Any:
    chart = charts.new_chart(sheet.book, title, "scatter", "straight")
    times = data.column("Start", days.tolist(), MOMENT)[1]
    for line in lines:
        is_price = line.column.kind == "price"
        name, values = data.column(line.name, line.values.round(3).tolist(), decimals(1))
        width = {"load": 1.0, "level": 2.0, "price": 1.0}[line.column.kind]
        look = {"line": {"color": colours[line.column.component], "width": width}, "y2_axis": is_price}
        chart.add_series({"name": name, "categories": times, "values": values} | look)
        if is_price:
            chart.set_y2_axis(charts.axis(f"Price ({line.column.unit})", label_position="next_to"))
    first, span = float(days[0]), max(float(days[-1] - days[0]), 1 / 24)
    tick = next((t for t in (1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 7, 14, 30.5, 91.5) if span / t <= 12), 365.25)
    number = "d mmm hh:mm" if tick < 1 else "d mmm" if span <= 366 else "mmm yyyy"
    chart.set_x_axis(
        charts.axis("Time on the site's clock", number, min=first, max=first + span, major_unit=tick)
    )
    chart.set_y_axis(charts.axis("Load and level (% of size)", grid=True, min=0, max=100))
    return chart
