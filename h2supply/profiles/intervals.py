"""From stamps to intervals: how long each value lasts, and what is a gap."""

from dataclasses import replace

import numpy as np
import pandas as pd

from h2supply.profiles.clock_changes import with_offsets
from h2supply.profiles.numbers import RowError
from h2supply.profiles.stamped import DAY, HOUR, Stamped, show_length, show_moment, to_seconds
from h2supply.profiles.wall_times import WallTimes
from h2supply.timeline import Array, Indices, Mask

_RESOLUTIONS = np.array([1, 5, 10, 15, 30, 60]) * 60
_STEADY = 6  # equal distances in a row that show a resolution, and not rows left out


def to_intervals(times: WallTimes, values: Array, zone: str, step: float | None) -> tuple[Stamped, list[str]]:
    """The series of a column with `values`, and notes on what was assumed. Raises RowError."""
    if len(times.rows) > 1 and not times.seconds.any() and np.isnan([times.lengths, times.offsets]).all():
        return _whole_days(times, values, zone, step)
    times = with_offsets(_on_whole_minutes(times), values, zone)
    times, moments = _each_once(times, values, zone)
    if not len(moments):
        raise RowError(
            0, f"The clock of {zone} skips this time. Set timezone to the zone of the file's clock."
        )
    notes = list(times.notes)
    if times.mark_ends:
        lengths = _lengths(-moments[::-1], times.lengths[::-1], step)[::-1]
        moments = moments - lengths
    else:
        lengths = _lengths(moments, times.lengths, step)
    if len(moments) == 1 and not step and np.isnan(times.lengths[0]):
        notes.append("its only value is taken to last 1 h; set step if it does not.")
    series = Stamped(moments, moments + lengths, values[times.rows], times.typical)
    return _with_hourly_stretches(series, notes), notes


def _on_whole_minutes(times: WallTimes) -> WallTimes:
    """Loggers and serial numbers miss the minute by some seconds."""
    if len(times.rows) < 2 or np.median(np.abs(np.diff(times.wall))) < 4 * 60:
        return times
    return replace(times, seconds=(times.seconds + 30) // 60 * 60)


def _each_once(times: WallTimes, values: Array, zone: str) -> tuple[WallTimes, Indices]:
    """The rows in order of time, without those that repeat another's time and add nothing."""
    moments = (times.wall - times.offsets).astype(np.int64)
    blank = np.isnan(values[times.rows])
    order = np.lexsort((blank, moments))
    times, moments, blank = times.take(order), moments[order], blank[order]
    again = np.diff(moments, prepend=moments[:1] - 1) == 0
    own = values[times.rows]
    if (clash := again & ~blank & (own != np.roll(own, 1))).any():
        row = int(clash.argmax())
        raise RowError(
            times.rows[row],
            f"The time {show_moment(times.wall[row])} comes twice, with the values {own[row - 1]:g} and "
            f"{own[row]:g}. Remove one row; or, if the file's clock goes back here and that of {zone} does "
            "not, set timezone.",
        )
    if (copies := again & ~blank).any():
        first = show_moment(times.wall[copies.argmax()])
        times = times.noting(
            f"rows that repeat another's time and value are dropped: {copies.sum()}, from {first}."
        )
    return times.take(~again), moments[~again]


def _lengths(moments: Indices, stated: Array, step: float | None) -> Indices:
    """As stated, or else the resolution in force. No interval reaches into the next."""
    distances = np.diff(moments)
    if step:
        usual = np.full(len(moments), round(step * HOUR))
        if (np.where(np.isnan(stated), usual, stated) != usual).any() or (distances < usual[1:]).any():
            raise RowError(
                0, f"The stamps show that not all values last {show_length(usual[0])}. Remove step."
            )
    elif not len(distances):
        usual = np.array([HOUR])
    else:
        shown = np.where(_are_lengths(distances), distances, np.nan)
        usual = pd.Series(np.append(shown, np.nan)).ffill().bfill().to_numpy()
    lengths = np.where(np.isnan(stated), usual, stated).astype(np.int64)
    lengths[:-1] = np.minimum(lengths[:-1], distances)
    return lengths


def _are_lengths(distances: Indices) -> Mask:
    """Whether each distance between stamps is the length of an interval, with no rows left out."""
    resolution = _resolution(distances)
    leeway = 3 * DAY + HOUR if resolution >= 28 * DAY else HOUR if resolution >= DAY else 0  # of calendars
    return (abs(distances - resolution) <= leeway) | (np.isin(distances, _RESOLUTIONS) & _steady(distances))


def _resolution(distances: Indices) -> int:
    """The finest usual distance that occurs, or else the most frequent one."""
    found, counts = np.unique(distances, return_counts=True)
    usual = found[np.isin(found, _RESOLUTIONS)]
    return int(usual[0] if len(usual) else found[counts.argmax()])


def _steady(distances: Indices) -> Mask:
    """Whether each distance is one of a run of equal ones. At the file's ends, two are enough."""
    runs = np.cumsum(np.diff(distances, prepend=distances[:1]) != 0)
    sizes = np.bincount(runs)[runs]
    return (sizes >= _STEADY) | ((sizes >= 2) & ((runs == 0) | (runs == runs[-1])))


def _with_hourly_stretches(series: Stamped, notes: list[str]) -> Stamped:
    """Beside quarter-hourly columns, an hourly one has values only in the rows of full hours."""
    rows = np.flatnonzero(~np.isnan(series.values))
    if len(rows) < 2 or len(rows) == len(series):
        return series
    distances = np.diff(series.starts[rows])
    hourly = (distances == HOUR) & _steady(distances)
    hourly = np.append(hourly, hourly[-1]) & (series.starts[rows] % HOUR == 0) & (series.hours[rows] < 1)
    if not hourly.any():
        return series
    notes.append("values that stand only at full hours, with empty rows between, are taken to last 1 h.")
    ends = series.ends.copy()
    ends[rows[hourly]] = series.starts[rows[hourly]] + HOUR
    covered = series.starts < np.maximum.accumulate(np.append(series.starts[0], ends[:-1]))
    return replace(series, ends=ends).take(~covered)


def _whole_days(times: WallTimes, values: Array, zone: str, step: float | None) -> tuple[Stamped, list[str]]:
    """Days, weeks, months and years last from one local midnight to another."""
    times, wall = _each_once(replace(times, offsets=np.zeros(len(times.rows))), values, zone)
    days, months = wall // DAY, wall.astype("datetime64[s]").astype("datetime64[M]")
    if not step and len(days) > 1 and (months.astype("datetime64[D]").astype(np.int64) == days).all():
        stride = np.diff(months).min() * (-1 if times.mark_ends else 1)
        other = (months + stride).astype("datetime64[s]").astype(np.int64)
    else:
        length = round(step * HOUR) if step else int(np.diff(wall).min()) if len(wall) > 1 else DAY
        other = wall + (-length if times.mark_ends else length)
    starts, ends = (_in_utc(edge, zone) for edge in (np.minimum(wall, other), np.maximum(wall, other)))
    ends[:-1] = np.minimum(ends[:-1], starts[1:])
    return Stamped(starts, ends, values[times.rows], times.typical), list(times.notes)


def _in_utc(wall: Indices, zone: str) -> Indices:
    index = pd.DatetimeIndex(wall.astype("datetime64[s]"))
    return to_seconds(
        index.tz_localize(zone, ambiguous=np.full(len(wall), True), nonexistent="shift_forward")
    )
