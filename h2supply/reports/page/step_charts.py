"""The charts of one run's operation: over time, by day and hour, and by duration."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from h2supply.plant import Role
from h2supply.reports.page import series
from h2supply.reports.page.figures import ALARM, DASHES, LEGEND, Figure, Json, axis, packed, plain
from h2supply.reports.page.formats import shortened
from h2supply.reports.page.series import DAY, Clock
from h2supply.reports.palette import OTHER
from h2supply.results.result import Column, Detail

MOST_LINES = 6  # in a panel
MOST_MAPS = 4
PANEL, GAP = 118, 44  # px
DAILY_FROM = 62  # days in view, from which single steps run together
SMALL = 1e-6
_PANELS = ("Price", "Electricity", "Load", "Hydrogen", "Level", "Unmet")
_DURATIONS = ("Load", "Price", "Level")
_POWER_ROLES = (Role.GRID, Role.EXPORT, Role.RENEWABLE)
_HYDROGEN_ROLES = (Role.ELECTROLYSIS, Role.REFORMING, Role.DELIVERY, Role.DEMAND, Role.BURNER, Role.OFFTAKE)


class _Line(NamedTuple):
    column: Column
    style: Json  # a trace's name and line


class _Panel(NamedTuple):
    subject: str
    unit: str
    lines: list[_Line]
    left_out: int

    @property
    def title(self) -> str:
        return f"{self.subject} ({self.unit})"


def step_charts(detail: Detail, colours: Mapping[str, str]) -> list[Figure]:
    clock, panels = Clock(detail.timeline), _panels(detail, colours)
    if not panels:
        return []
    lasting = [panel for subject in _DURATIONS for panel in panels if panel.subject == subject]
    return [
        _over_time(panels, clock),
        *(_load_map(column, clock, colours) for column in _mapped(detail)),
        *(_duration(panel, detail) for panel in lasting),
    ]


def values_drawn(detail: Detail) -> int:
    """About how many values its charts add to the page."""
    drawn = sum(_subject(column) is not None for column in detail.columns)
    return min(detail.timeline.steps, series.MOST_STEPS) * (drawn + 2)


def _subject(column: Column) -> str | None:
    """The panel that a column belongs in, if any."""
    if column.kind != "flow":
        return column.kind.capitalize() if column.kind.capitalize() in _PANELS else None
    if column.carrier == "electricity" and column.role in _POWER_ROLES:
        return "Electricity"
    return "Hydrogen" if column.carrier == "hydrogen" and column.role in _HYDROGEN_ROLES else None


def _panels(detail: Detail, colours: Mapping[str, str]) -> list[_Panel]:
    groups = defaultdict(list)
    for column in detail.columns:
        if (subject := _subject(column)) and np.abs(column.values).max() > SMALL:
            groups[subject, column.unit].append(column)
    if loads := groups.get(("Load", "%")):
        # A compressor's load follows that of the producers, and would hide it.
        groups["Load", "%"] = [load for load in loads if load.role != Role.COMPRESSION] or loads
    return [
        _Panel(subject, unit, list(_lines(columns[:MOST_LINES], colours)), len(columns[MOST_LINES:]))
        for (subject, unit), columns in sorted(groups.items(), key=lambda group: _PANELS.index(group[0][0]))
        if not (loads and _echoes_load(columns))
    ]


def _echoes_load(columns: list[Column]) -> bool:
    """Whether these are flows of which at most a lone supplier's varies."""
    varying = [column.role for column in columns if np.ptp(column.values) > SMALL]
    return columns[0].kind == "flow" and varying in ([], [Role.GRID], [Role.ELECTROLYSIS], [Role.REFORMING])


def _lines(columns: list[Column], colours: Mapping[str, str]) -> Iterator[_Line]:
    counts = Counter(column.component for column in columns)
    for place, column in enumerate(columns):
        name = column.key if counts[column.component] > 1 else column.component
        name = f"{column.component}, sold" if column.role == Role.EXPORT else name
        colour = ALARM if column.kind == "unmet" else colours.get(column.component, OTHER)
        line = {"color": colour, "dash": DASHES[place % len(DASHES)]}
        yield _Line(column, {"name": plain(shortened(name, 30)), "line": line})


def _over_time(panels: list[_Panel], clock: Clock) -> Figure:
    timeline = clock.timeline
    has_means = timeline.hours > 24 * DAILY_FROM and timeline.step < 24
    height = len(panels) * (PANEL + GAP) - GAP
    time_axis = axis(f"Time ({timeline.timezone})", type="date", anchor=f"y{len(panels)}")
    layout: Json = {"xaxis": time_axis, "hovermode": "x unified", "margin": {"t": 30}, "showlegend": True}
    layout |= {"hoversubplots": "axis", "meta": {"dailyFrom": DAILY_FROM * DAY}}
    data = []
    for place, panel in enumerate(panels):
        suffix, top = str(place + 1) * (place > 0), 1 - place * (PANEL + GAP) / height
        domain = [max(top - PANEL / height, 0), top]
        layout[f"yaxis{suffix}"] = axis(panel.title, domain=domain, fixedrange=True, rangemode="tozero")
        layout[f"legend{suffix}"] = LEGEND | {"y": top + 2 / height}
        for rank, line in enumerate(panel.lines):
            where = {"yaxis": f"y{suffix}", "legend": f"legend{suffix}", "legendgroup": f"{place} {rank}"}
            data += [trace | where for trace in _traces(line, clock, has_means)]
    caption = _time_caption(panels, clock, has_means)
    time = packed(clock.times, "f8")
    return Figure("Step by step", data, layout, caption, height + 90, time=time)


def _traces(line: _Line, clock: Clock, has_means: bool) -> Iterator[Json]:
    column, style = line
    shape = "linear" if column.kind == "level" else "hv"  # a level moves all through its step
    common = style | {"mode": "lines", "hovertemplate": f"%{{y:,.4~r}} {plain(column.unit)}"}
    steps = common | {"y": packed(clock.thinned(column.values))}
    steps["line"] = style["line"] | {"shape": shape, "width": 1.5}
    if not has_means or column.kind == "unmet":
        yield steps
        return
    yield steps | {"meta": "steps"}
    daily = {"x": packed(clock.noons, "f8"), "y": packed(clock.daily_means(column.values))}
    yield common | daily | {"meta": "days", "line": style["line"] | {"width": 1.6}}


def _time_caption(panels: list[_Panel], clock: Clock, has_means: bool) -> str:
    sentences = ["From afar, the strong lines are daily means and the pale ones single steps."] * has_means
    if clock.bundle > 1:
        sentences.append(f"Of every {clock.bundle} steps, the lowest and the highest are drawn.")
    if left_out := sum(panel.left_out for panel in panels):
        sentences.append(f"The workbook holds {left_out} more series.")
    return " ".join(sentences)


def _mapped(detail: Detail) -> list[Column]:
    loads = [column for column in detail.columns if column.kind == "load" and column.values.max() > SMALL]
    producers = [column for column in loads if column.role in (Role.ELECTROLYSIS, Role.REFORMING)]
    return (producers or loads)[:MOST_MAPS]


def _load_map(column: Column, clock: Clock, colours: Mapping[str, str]) -> Figure:
    loads = clock.by_day_and_hour(column.values)
    trace = {
        "type": "heatmap",
        "z": packed(loads),
        "x": packed(clock.noons[0] + DAY * (np.arange(loads.shape[1] + 1) - 0.5), "f8"),
        "y": list(range(25)),
        "zmin": 0,
        "zmax": 100,
        "colorscale": [[0, "#F1F4F7"], [1, colours.get(column.component, OTHER)]],
        "colorbar": {"title": {"text": "Load (%)", "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "hovertemplate": "%{x|%a %-d %b %Y}, around %{y} h: %{z:.0f} %<extra></extra>",
        "hoverongaps": False,
    }
    layout = {
        "xaxis": axis(f"Day ({clock.timeline.timezone})", type="date", showgrid=False),
        "yaxis": axis("Time of day (h)", dtick=6, range=[0, 24], showgrid=False, zeroline=False),
    }
    is_cut = clock.timeline.hours > 24 * series.MOST_DAYS_MAPPED
    caption = f"The first {series.MOST_DAYS_MAPPED} days." * is_cut
    return Figure(f"Load of {column.component} by day and hour", [trace], layout, caption, 260)


def _duration(panel: _Panel, detail: Detail) -> Figure:
    data = []
    for column, style in panel.lines:
        hours, values = series.duration_curve(column.values, detail.timeline)
        text = f"%{{y:,.4~r}} {plain(panel.unit)} or more in %{{x:,.0f}} h/a"
        curve = {"x": packed(hours), "y": packed(values), "mode": "lines", "hovertemplate": text}
        shape = "hv" if detail.timeline.steps < series.DURATION_POINTS / 2 else "linear"
        data.append(style | curve | {"line": style["line"] | {"shape": shape}})
    layout = {
        "xaxis": axis("Time at or above (h/a)"),
        "yaxis": axis(panel.title, rangemode="tozero"),
        "showlegend": True,
        "legend": LEGEND,
    }
    return Figure(f"{panel.subject} duration curve", data, layout, height=260, span="third")
