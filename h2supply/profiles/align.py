"""Laying a series on the timeline: years, gaps and step lengths."""

from datetime import UTC, datetime
from typing import Literal

import numpy as np

from h2supply.errors import InputError
from h2supply.profiles.stamped import (
    DAY,
    HOUR,
    Stamped,
    show_gaps,
    show_length,
    show_lengths,
    show_moment,
    to_seconds,
)
from h2supply.profiles.years import Calendar
from h2supply.timeline import Array, Indices, Timeline

Fill = Literal["interpolate", "previous", "previous day", "mean", "zero"]

FILLS: dict[Fill, str] = {
    "interpolate": "a straight line between the neighbouring values",
    "previous": "the last value before",
    "previous day": "the same time of the last day that has a value",
    "mean": "the mean of the other values",
    "zero": "zero",
}


def lay_on(
    timeline: Timeline, series: Stamped, *, year: int | None = None, fill: Fill | None = None
) -> tuple[Array, list[str]]:
    """The time-weighted mean of each step, and notes on what was assumed.

    The values are rates, prices or states, never amounts per interval. `year` picks the year of the
    series that the horizon starts in. Raises InputError, without the name of any file.
    """
    valid = series.valid()
    if not len(valid):
        raise InputError("There are no values.")
    edges, zone = to_seconds(timeline.edges), timeline.timezone
    start, end = int(edges[0]), int(edges[-1])
    calendar = Calendar(start, end, zone)
    moved = calendar.move(series, year)
    notes = list(dict.fromkeys(calendar.notes))
    if gaps := moved.gaps(start, end):
        lacking = f"{show_length(sum(b - a for a, b in gaps))} ({show_gaps(gaps, zone)}, {zone})"
        span = f"{show_moment(valid.starts[0], zone)} to {show_moment(valid.ends[-1], zone)}"
        if gaps == [(start, end)]:
            raise InputError(f"The values run from {span}, and none is for the horizon of {lacking}.")
        if fill is None:
            moved_from = f" Its year {calendar.years[0] + calendar.shift} is used." * bool(calendar.shift)
            raise InputError(
                f"Values are missing for {lacking}. The series runs from {span}.{moved_from} "
                f"Complete it, change the horizon, or set fill to one of: {', '.join(FILLS)}."
                + _likely_cause(gaps[0], moved)
            )
        notes.append(f"values are missing for {lacking}, and are filled with {FILLS[fill]}.")
    return step_means(moved, edges, fill), notes + resampling_notes(valid, timeline)


def _likely_cause(gap: tuple[int, int], moved: Stamped) -> str:
    start, end = gap
    moment = datetime.fromtimestamp(max(start, 0), UTC)
    if end - start == HOUR and moment.month == 3 and moment.isoweekday() == 7:
        return " If the file's clock skips that hour, set timezone."
    if end == moved.starts[0] and end - start == moved.ends[0] - moved.starts[0]:
        return " If its stamps mark the ends of intervals, set stamps: end."
    return ""


def resampling_notes(series: Stamped, timeline: Timeline) -> list[str]:
    lengths, step = series.ends - series.starts, round(timeline.step * HOUR)
    if (lengths == step).all():
        if ((series.starts - round(timeline.start.timestamp())) % step == 0).all():
            return []
        return ["its intervals straddle the scenario's steps, so each step takes their time-weighted mean."]
    how = "held over" if lengths.min() >= step else "averaged by time to"
    return [f"values of {show_lengths(lengths)} are {how} steps of {show_length(step)}."]


def step_means(valid: Stamped, edges: Indices, fill: Fill | None = None) -> Array:
    """Cut time at every edge of a step or an interval, and weigh the pieces by their length."""
    inside = valid.between(edges[0], edges[-1])
    cuts = np.unique(np.concatenate([edges, inside.starts, inside.ends]))
    values = _values_at(valid, cuts[:-1])
    if fill and (lacking := np.isnan(values)).any():
        middles = (cuts[:-1] + cuts[1:])[lacking] // 2
        values[lacking] = _filled(inside if fill == "mean" else valid, middles, fill)
    weights = np.diff(cuts) / (edges[1] - edges[0])
    return np.add.reduceat(values * weights, np.searchsorted(cuts, edges[:-1]))


def _values_at(valid: Stamped, moments: Indices) -> Array:
    rows = np.searchsorted(valid.starts, moments, "right") - 1
    return np.where((rows >= 0) & (moments < valid.ends[rows]), valid.values[rows], np.nan)


def _filled(valid: Stamped, moments: Indices, fill: Fill) -> Array | float:
    """A gap at the very start has nothing before it, and takes what follows."""
    if fill == "zero":
        return 0.0
    if fill == "mean":
        return float(np.average(valid.values, weights=valid.hours))
    if fill == "interpolate":
        return np.interp(moments, (valid.starts + valid.ends) / 2, valid.values)
    previous = valid.values[np.maximum(np.searchsorted(valid.starts, moments, "right") - 1, 0)]
    if fill == "previous":
        return previous
    values = _from_other_days(valid, moments, -DAY)
    values[np.isnan(values)] = _from_other_days(valid, moments[np.isnan(values)], DAY)
    return np.where(np.isnan(values), previous, values)


def _from_other_days(valid: Stamped, moments: Indices, stride: int) -> Array:
    values, rows = np.full(len(moments), np.nan), np.arange(len(moments))
    while len(rows):
        moments = moments + stride
        values[rows] = _values_at(valid, moments)
        within = moments >= valid.starts[0] if stride < 0 else moments < valid.ends[-1]
        still = np.isnan(values[rows]) & within
        rows, moments = rows[still], moments[still]
    return values
