"""A study's sheet: its finding, its charts and its table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from h2supply.reports.labels import is_number, titled
from h2supply.reports.palette import OTHER
from h2supply.reports.workbook import charts
from h2supply.reports.workbook.book import Sheet
from h2supply.reports.workbook.charts import ChartData
from h2supply.reports.workbook.styles import GREY, number_format
from h2supply.reports.workbook.table import Field, write_meanings, write_table
from h2supply.results.glossary import Term
from h2supply.results.study import Chart, Study, Trace

MOST_MARKERS = 40
MARKERS = ("circle", "square", "triangle", "diamond")
_REFERENCE_LINE = {"color": GREY, "dash_type": "dash", "width": 1.25}


@dataclass(frozen=True)
class Painter:
    """Draws any `Chart` on a sheet."""

    sheet: Sheet
    data: ChartData
    currency: str
    colours: Mapping[str, str]

    def draw(self, row: int, chart: Chart) -> int:
        """Returns the row below it."""
        if not any(is_number(y) for trace in chart.traces for y in trace.y):
            return row
        if chart.kind == "map":
            return self._map(row, chart)
        self.data.block(chart.title)
        numeric = all(is_number(x) for trace in chart.traces for x in trace.x)
        if chart.kind == "tornado":
            drawn = self._tornado(chart)
        elif chart.kind in ("line", "scatter") and numeric:
            drawn = self._over_numbers(chart)
        else:
            drawn = self._over_categories(chart)
        return charts.place_chart(self.sheet, row, drawn, chart.title)

    def _name(self, term: Term) -> str:
        return titled(term, self.currency)

    def _axis(self, term: Term, values: list[Any], **options: Any) -> dict[str, Any]:
        if term.unit == "share" and 0.9 < max(filter(is_number, values), default=0) <= 1:
            options["max"] = 1
        return charts.axis(self._name(term), charts.axis_format(term.unit, values), **options)

    def _new(self, chart: Chart, kind: str, subtype: str = "") -> Any:
        legend = len(chart.traces) > 1 or chart.reference is not None
        return charts.new_chart(self.sheet.book, chart.title, kind, subtype, legend)

    def _series(self, name: str, values: list[Any], unit: str) -> dict[str, Any]:
        head, cells = self.data.column(name, values, number_format(unit, values))
        return {"name": head, "values": cells}

    def _x(self, chart: Chart, values: list[Any]) -> str:
        return self._series(self._name(chart.x), values, chart.x.unit)["values"]

    def _over_numbers(self, chart: Chart) -> Any:
        drawn = self._new(chart, "scatter", "straight_with_markers")
        for place, trace in enumerate(chart.traces[: charts.MOST_SERIES]):
            series = {"categories": self._x(chart, trace.x)} | self._series(trace.name, trace.y, chart.y.unit)
            drawn.add_series(series | _look(chart, place, trace))
        xs = [x for trace in chart.traces for x in trace.x]
        if chart.reference is not None:
            ends = {"categories": self._x(chart, [min(xs), max(xs)])}
            drawn.add_series(ends | self._reference(chart, 2))
        drawn.set_x_axis(self._axis(chart.x, xs))
        drawn.set_y_axis(self._axis(chart.y, _ys(chart), grid=True))
        return drawn

    def _over_categories(self, chart: Chart) -> Any:
        lines = chart.kind in ("line", "scatter")
        drawn = self._new(chart, "line" if lines else "column", "stacked" * (chart.kind == "stacked"))
        xs, aligned = _aligned(chart)
        categories = {"categories": self._x(chart, xs)}
        for place, (trace, values) in enumerate(
            zip(chart.traces[: charts.MOST_SERIES], aligned, strict=False)
        ):
            colour = charts.line_of(place)["color"]
            colour = self.colours.get(trace.name, OTHER) if chart.kind == "stacked" else colour
            bars = {"fill": {"color": colour}, "border": {"color": "#FFFFFF", "width": 0.5}, "gap": 60}
            look = _look(chart, place, trace) if lines else bars
            drawn.add_series(categories | self._series(trace.name, values, chart.y.unit) | look)
        if chart.reference is not None:
            line = drawn if lines else self.sheet.book.workbook.add_chart({"type": "line"})
            line.add_series(categories | self._reference(chart, len(xs)))
            if not lines:
                drawn.combine(line)
        drawn.set_x_axis(charts.axis(self._name(chart.x), number_format(chart.x.unit, xs)))
        drawn.set_y_axis(self._axis(chart.y, [0, *_ys(chart)], grid=True))
        return drawn

    def _reference(self, chart: Chart, count: int) -> dict[str, Any]:
        name = _shown(chart.reference or 0.0, chart.y.unit, self.currency)
        series = self._series(name, [chart.reference] * count, chart.y.unit)
        return series | {"line": _REFERENCE_LINE, "marker": {"type": "none"}}

    def _tornado(self, chart: Chart) -> Any:
        base = chart.reference or 0.0
        title = f"{chart.title} (from {_shown(base, chart.y.unit, self.currency)})"
        drawn = charts.new_chart(self.sheet.book, title, "bar")
        xs, aligned = _aligned(chart)
        categories = {"categories": self._x(chart, xs), "overlap": 100, "gap": 50}
        changes = [[None if y is None else y - base for y in values] for values in aligned]
        for place, (trace, values) in enumerate(zip(chart.traces, changes, strict=True)):
            fill = {"fill": {"color": charts.line_of(place)["color"]}}
            drawn.add_series(categories | self._series(trace.name, values, chart.y.unit) | fill)
        label = f"Change in {chart.y.label[:1].lower()}{chart.y.label[1:]}"
        drawn.set_y_axis(charts.axis("", reverse=True))
        values = [value for values in changes for value in values]
        drawn.set_x_axis(self._axis(chart.y._replace(label=label), values, grid=True, label_position="high"))
        return drawn

    def _map(self, row: int, chart: Chart) -> int:
        """Excel has no such chart, so this is a table with a colour scale."""
        sheet, (xs, aligned) = self.sheet, _aligned(chart)
        sheet.keep_together(row, len(aligned) + 3)
        sheet.put(row, 0, chart.title, "heading")
        row = sheet.paragraph(row + 1, f"{self._name(chart.y)}. Across: {self._name(chart.x)}.", "aside")
        sheet.head(row, [self._name(chart.rows) if chart.rows else ""])
        sheet.put_row(row, 1, xs, "head right", number_format(chart.x.unit, xs))
        for line, (trace, values) in enumerate(zip(chart.traces, aligned, strict=True), row + 1):
            sheet.put(line, 0, trace.name, "text")
            sheet.put_row(line, 1, values, "value", number_format(chart.y.unit, _ys(chart)))
        scale = {"type": "2_color_scale", "min_color": "#F4F9FD", "max_color": "#5FA4D6"}
        sheet.raw.conditional_format(row + 1, 1, row + len(aligned), len(xs), scale)
        return row + len(aligned) + 2


def write_study(painter: Painter, study: Study) -> None:
    sheet = painter.sheet
    fields = [Field(term, [row.get(name) for row in study.rows]) for name, term in study.columns.items()]
    maps = (len(_aligned(chart)[0]) + 1 for chart in study.charts if chart.kind == "map")
    widths = [field.width for field in fields]
    sheet.set_widths(widths + [14] * (max([10, *maps]) - len(widths)))
    row = sheet.paragraph(2, study.finding, "answer")
    for note in study.notes:
        row = sheet.paragraph(row, note, "aside")
    row += 1
    for chart in study.charts:
        row = painter.draw(row, chart)
    if fields:
        end = write_table(sheet, row, fields, painter.currency)
        sheet.raw.autofilter(row, 0, end - 1, len(fields) - 1)
        write_meanings(sheet, end + 1, list(study.columns.values()))


def _look(chart: Chart, place: int, trace: Trace) -> dict[str, Any]:
    line = charts.line_of(place)
    few = len(trace.y) <= MOST_MARKERS
    colour = {"color": line["color"]}
    marker = {
        "type": MARKERS[place % len(MARKERS)],
        "size": 6 if few else 3,
        "fill": colour,
        "border": colour,
    }
    if chart.kind == "scatter":
        return {"line": {"none": True}, "marker": marker}
    return {"line": line, "marker": marker if few else {"type": "none"}}


def _aligned(chart: Chart) -> tuple[list[Any], list[list[float | None]]]:
    """The x values of all traces, and each trace's y over them."""
    first = chart.traces[0].x if chart.traces else []
    if all(trace.x == first for trace in chart.traces):
        return list(first), [trace.y for trace in chart.traces]
    xs = list(dict.fromkeys(x for trace in chart.traces for x in trace.x))
    by_x: list[dict[Any, float | None]] = [dict(zip(t.x, t.y, strict=True)) for t in chart.traces]
    return xs, [[values.get(x) for x in xs] for values in by_x]


def _ys(chart: Chart) -> list[Any]:
    return [y for trace in chart.traces for y in trace.y]


def _shown(value: float, unit: str, currency: str) -> str:
    if unit == "share":
        return f"{100 * value:.4g} %"
    return f"{value:{',.0f' if abs(value) >= 1000 else '.4g'}} {unit.replace('¤', currency)}".strip()
