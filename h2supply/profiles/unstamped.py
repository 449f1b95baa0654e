"""Laying values without stamps on the timeline: once from its start, or over and over."""

from calendar import isleap
from itertools import pairwise

import numpy as np

from h2supply.errors import InputError
from h2supply.profiles.align import Fill, lay_on, resampling_notes, step_means
from h2supply.profiles.stamped import DAY, HOUR, Stamped, in_order, offsets, show_length, to_seconds
from h2supply.timeline import Array, Timeline

MOST_REPEATED = 10_000_000
_QUARTER = HOUR // 4


def lay_in_order(
    timeline: Timeline, values: Array, step: float | None = None, fill: Fill | None = None
) -> tuple[Array, list[str]]:
    """Values of `step` hours each from the horizon's start; without `step`, one for each of its steps."""
    length = round((step or timeline.step) * HOUR)
    start, horizon = round(timeline.start.timestamp()), round(timeline.hours * HOUR)
    notes: list[str] = []
    given = values[~np.isnan(values)]
    if len(given) < len(values) and len(given) * length == horizon:
        values, notes = given, ["its empty rows are skipped, since the others fill the horizon exactly."]
    span = len(values) * length
    if timeline.is_calendar_year and {span, horizon} == {365 * DAY, 366 * DAY}:
        return _lay_other_year(timeline, values, length, fill)
    if span > horizon and step:
        notes.append(f"the values last {show_length(span)}; only the first {show_length(horizon)} are used.")
    elif span > horizon or (span < horizon and not fill):
        raise InputError(_mismatch(timeline, len(values), length))
    laid, more = lay_on(timeline, in_order(start, length, values), fill=fill)
    return laid, notes + more


def from_new_year(year: int, zone: str, length: int, values: Array) -> Stamped:
    return in_order(round(Timeline.of_year(year, 1.0, zone).start.timestamp()), length, values)


def _lay_other_year(
    timeline: Timeline, values: Array, length: int, fill: Fill | None
) -> tuple[Array, list[str]]:
    own = timeline.local[0].year
    other = next(year for year in range(own - 1, own - 9, -1) if isleap(year) != isleap(own))
    laid, notes = lay_on(timeline, from_new_year(other, timeline.timezone, length, values), fill=fill)
    return laid, [f"its {len(values)} values are taken as a year of {365 + isleap(other)} days.", *notes[1:]]


def _mismatch(timeline: Timeline, count: int, length: int) -> str:
    horizon = round(timeline.hours * HOUR)
    spans = (horizon, 365 * DAY, 366 * DAY) if timeline.is_calendar_year else (horizon,)
    fitting = [span // count for span in spans if span % (count * 60) == 0]
    example = f" (step: {show_length(fitting[0])} would fit)" if fitting else ""
    repeat = ", or set repeat: true" * (count * length < horizon)
    return (
        f"There are {count} values of {show_length(length)} for {timeline.steps} steps of "
        f"{show_length(timeline.step * HOUR)}. Give one value per step, "
        f"or say with step how long each lasts{example}{repeat}."
    )


def lay_repeated(timeline: Timeline, values: Array, step: float | None = None) -> tuple[Array, list[str]]:
    """Tile values of `step` hours. Whole days follow the local clock, from the first day's midnight."""
    length, edges = round((step or 1.0) * HOUR), to_seconds(timeline.edges)
    start, end, period = int(edges[0]), int(edges[-1]), len(values) * length
    if (end - start) / length > MOST_REPEATED:
        raise InputError(f"Its step of {show_length(length)} is too short for this horizon.")
    notes = []
    if period % DAY:
        stretches = [(start, end, start)]
    else:
        stretches = _clock_stretches(start, end, timeline.timezone)
        if period > DAY:
            first = timeline.local[0]
            notes.append(
                f"the pattern of {period // DAY} days starts on {first.day_name()}, {first:%Y-%m-%d}."
            )
    if step is None and timeline.step != 1 and len(values) > 1:
        notes.append("each value of the pattern is taken to last 1 h; set step if it does not.")
    parts = []
    for first_second, last_second, origin in stretches:
        counts = np.arange((first_second - origin) // length, (last_second - origin) // length + 1)
        tiled = in_order(origin + int(counts[0]) * length, length, values[counts % len(values)])
        parts.append(tiled.between(first_second, last_second))
    if length < timeline.step * HOUR:
        notes += resampling_notes(in_order(start, length, values), timeline)
    return step_means(Stamped.joined(parts), edges), notes


def _clock_stretches(start: int, end: int, zone: str) -> list[tuple[int, int, int]]:
    """The stretches between clock changes, each with the first day's midnight by its clock."""
    moments = np.arange(start - start % _QUARTER, end, _QUARTER, dtype=np.int64)
    ahead = offsets(moments, zone)
    changes = np.flatnonzero(np.diff(ahead)) + 1
    first_midnight = (start + int(ahead[0])) // DAY * DAY
    bounds = pairwise([start, *moments[changes].tolist(), end])
    return [
        (a, b, first_midnight - int(ahead[row])) for (a, b), row in zip(bounds, [0, *changes], strict=True)
    ]
