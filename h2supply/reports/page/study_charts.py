"""Draws a study's charts, knowing only their kind."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle
from typing import Literal

from h2supply.reports.labels import titled
from h2supply.reports.page import formats
from h2supply.reports.page.figures import (
    DASHES,
    LEGEND,
    Figure,
    Json,
    axis,
    categories,
    hover,
    marker_line,
    plain,
)
from h2supply.results.study import Chart, Trace

# For cases and inputs. Each also has a dash, symbol or hatching of its own.
SERIES = ("#24406B", "#EE7733", "#33BBEE", "#AA3377", "#228833", "#777777", "#CCBB44")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down")
HATCHES = ("", "/", ".", "\\", "x", "-")
MOST_MARKERS = 40
MOST_CELLS_LABELLED = 150


@dataclass(frozen=True)
class _Drawing:
    """A chart, with its values as they are shown."""

    chart: Chart
    currency: str
    colours: Mapping[str, str]

    @cached_property
    def places(self) -> dict[float | str, int]:
        """Each value of x, numbered."""
        values = dict.fromkeys(x for trace in self.chart.traces for x in trace.x)
        return {x: place for place, x in enumerate(values)}

    @property
    def labels(self) -> list[str]:
        return formats.column(list(self.places), self.chart.x)

    @property
    def reference(self) -> float | None:
        return formats.shown(self.chart.reference, self.chart.y)

    def y(self, trace: Trace) -> list[float | None]:
        return [formats.shown(value, self.chart.y) for value in trace.y]

    def placed(self, trace: Trace) -> list[int]:
        return [self.places[x] for x in trace.x]

    def x_axis(self, **settings: object) -> Json:
        return axis(titled(self.chart.x, self.currency), **settings)

    def y_axis(self, **settings: object) -> Json:
        return axis(titled(self.chart.y, self.currency), **settings)

    def described(self, trace: Trace) -> Json:
        """A trace's name, and what its points say under the pointer."""
        chart, currency = self.chart, self.currency
        texts = (
            f"{trace.name}, {formats.with_unit(x, chart.x, currency)}: "
            + formats.with_unit(y, chart.y, currency)
            for x, y in zip(trace.x, trace.y, strict=False)
        )
        return {"name": plain(formats.shortened(trace.name, 50)), **hover(texts)}

    def figure(self, data: list[Json], layout: Json, along: str = "y", height: int = 310) -> Figure:
        layout = {"showlegend": len(data) > 1, "legend": LEGEND} | layout
        caption = ""
        if self.reference is not None:
            marked = formats.with_unit(self.chart.reference, self.chart.y, self.currency)
            caption = f"The dashed line marks {marked}." if along else f"The colours turn at {marked}."
            layout["shapes"] = [marker_line(along, self.reference)] if along else []
        legend = 10 * min(len(data), 16)  # px
        is_crowded = self.chart.kind == "map" or (len(self.places) > 12 and self.chart.kind != "line")
        span: Literal["whole", "half"] = "whole" if is_crowded else "half"
        return Figure(self.chart.title, data, layout, caption, height + legend, span)


def draw(chart: Chart, currency: str, colours: Mapping[str, str]) -> Figure:
    return _KINDS[chart.kind](_Drawing(chart, currency, colours))


def _points(drawing: _Drawing) -> Figure:
    chart = drawing.chart
    is_numeric = not any(isinstance(x, str) for x in drawing.places)
    data = []
    for trace, hue, dash, symbol in zip(chart.traces, cycle(SERIES), cycle(DASHES), cycle(SYMBOLS)):
        few, colour = len(trace.x) <= MOST_MARKERS, drawing.colours.get(trace.name, hue)
        x = [formats.shown(x, chart.x) for x in trace.x] if is_numeric else drawing.placed(trace)
        style = {
            "mode": "markers" if chart.kind == "scatter" else "lines+markers" if few else "lines",
            "line": {"color": colour, "dash": dash, "width": 2},
            "marker": {"color": colour, "symbol": symbol, "size": 7 if few else 4},
        }
        data.append({"x": x, "y": drawing.y(trace), **style, **drawing.described(trace)})
    x_axis = drawing.x_axis(**{} if is_numeric else categories(drawing.labels, 18))
    return drawing.figure(data, {"xaxis": x_axis, "yaxis": drawing.y_axis()})


def _bars(drawing: _Drawing) -> Figure:
    is_stacked, data = drawing.chart.kind == "stacked", []
    for trace, hue, hatch in zip(drawing.chart.traces, cycle(SERIES), cycle(HATCHES)):
        own = drawing.colours.get(trace.name)
        marker = _fill(own or hue, "" if own else hatch)
        values = {"x": drawing.placed(trace), "y": drawing.y(trace)}
        data.append({"type": "bar", "marker": marker, **values, **drawing.described(trace)})
    layout = {
        "xaxis": drawing.x_axis(**categories(drawing.labels, 18)),
        "yaxis": drawing.y_axis(),
        "barmode": "relative" if is_stacked else "group",
    }
    return drawing.figure(data, layout | {"showlegend": True} if is_stacked else layout)


def _tornado(drawing: _Drawing) -> Figure:
    base, labels, traces = drawing.reference or 0.0, drawing.labels, drawing.chart.traces
    swings = [[None if y is None else y - base for y in drawing.y(trace)] for trace in traces]
    # Where both ends of an input point the same way, neither may lie on the other.
    may_overlap = any((down or 0) * (up or 0) > 0 for down, up in zip(swings[0], swings[-1], strict=False))
    data = [
        {"type": "bar", "orientation": "h", "base": base, "x": swing, "y": drawing.placed(trace)}
        | {"marker": _fill(hue, hatch), **drawing.described(trace)}
        for trace, swing, hue, hatch in zip(traces, swings, cycle(SERIES), cycle(HATCHES))
    ]
    layout = {
        "xaxis": drawing.y_axis(zeroline=False),
        "yaxis": drawing.x_axis(**categories(labels, 28), autorange="reversed"),
        "barmode": "group" if may_overlap else "overlay",
        "bargap": 0.35,
    }
    return drawing.figure(data, layout, "x", min(max(110 + 34 * len(labels), 240), 900))


def _map(drawing: _Drawing) -> Figure:
    chart, currency, labels = drawing.chart, drawing.currency, drawing.labels

    def row(trace: Trace, values: list) -> list:
        by_place = dict(zip(drawing.placed(trace), values, strict=False))
        return [by_place.get(place) for place in range(len(labels))]

    scale = {"title": {"text": plain(titled(chart.y, currency)), "side": "right"}, "thickness": 12}
    cells: Json = {
        "type": "heatmap",
        "z": [row(trace, drawing.y(trace)) for trace in chart.traces],
        "hovertext": [row(trace, drawing.described(trace)["hovertext"]) for trace in chart.traces],
        "hoverinfo": "text",
        "hoverongaps": False,
        "colorscale": [[0, "#F1F4F7"], [1, SERIES[0]]],
        "colorbar": scale | {"outlinewidth": 0},
    }
    if drawing.reference is not None:
        cells |= {"colorscale": [[0, "#2166AC"], [0.5, "#F7F7F7"], [1, "#E08214"]], "zmid": drawing.reference}
    if len(labels) * len(chart.traces) <= MOST_CELLS_LABELLED:
        texts = [row(trace, formats.column(trace.y, chart.y)) for trace in chart.traces]
        cells |= {"text": [[plain(text or "") for text in line] for line in texts], "texttemplate": "%{text}"}
        cells |= {"xgap": 1, "ygap": 1}
    rows = titled(chart.rows, currency) if chart.rows else ""
    layout = {
        "xaxis": drawing.x_axis(**categories(labels, 18)),
        "yaxis": axis(rows, **categories((trace.name for trace in chart.traces), 24)),
    }
    return drawing.figure([cells], layout, "", min(max(110 + 34 * len(chart.traces), 300), 640))


def _fill(colour: str, hatch: str) -> Json:
    pattern = {"shape": hatch, "fillmode": "overlay", "fgcolor": "white", "size": 6, "solidity": 0.2}
    return {"color": colour, "pattern": pattern, "line": {"color": "white", "width": 0.5}}


_KINDS: dict[str, Callable[[_Drawing], Figure]] = {
    "line": _points,
    "scatter": _points,
    "bars": _bars,
    "stacked": _bars,
    "tornado": _tornado,
    "map": _map,
}
