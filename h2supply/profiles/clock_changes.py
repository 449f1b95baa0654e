"""From a file's wall clock to UTC, through every usual way of writing the skipped and the doubled hour."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from h2supply.profiles.numbers import RowError
from h2supply.profiles.stamped import DAY, HOUR, midnight, offsets, show_moment, to_seconds, year_of
from h2supply.profiles.wall_times import WallTimes
from h2supply.timeline import Array, Indices, Mask

_MOST_WRONG_OFFSETS = 12  # in a row
_NO_TIME = np.iinfo(np.int64).min


def with_offsets(times: WallTimes, values: Array, zone: str) -> WallTimes:
    """The rows that stand for a real time, each with its offset from UTC. `values` has the table's rows."""
    if not np.isnan(times.offsets).any():
        return _mended(times)
    if times.numbered:
        times = _elapsed_hours(times, values, zone)
    if not times.mark_ends:
        return _localised(times, values, zone, 0)
    # An interval that ends as the clock changes is stamped by either the old or the new clock.
    return _localised(
        times, values, zone, min((0, 1), key=lambda before: _clashes(times, values, zone, before))
    )


def _both_offsets(wall: Indices, zone: str) -> tuple[Array, Array]:
    """The offset at each wall time's first and last passing; NaN for a time that is skipped."""
    index = pd.DatetimeIndex(wall.astype("datetime64[s]"))
    found = []
    for summer in (True, False):
        utc = to_seconds(index.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT"))
        found.append(np.where(utc == _NO_TIME, np.nan, wall - np.where(utc == _NO_TIME, wall, utc)))
    return np.maximum(*found), np.minimum(*found)


def _clashes(times: WallTimes, values: Array, zone: str, before: int) -> int:
    wall = times.wall[~np.isnan(values[times.rows])] - before
    first, last = _both_offsets(wall, zone)
    return int(np.isnan(first).sum() + pd.Index(wall[first == last]).duplicated().sum())


def _elapsed_hours(times: WallTimes, values: Array, zone: str) -> WallTimes:
    """Numbers that run to 23 or 25 on the days of a clock change count the hours since midnight."""
    given = ~np.isnan(values[times.rows])
    morning, evening = (_both_offsets(times.days * DAY + shift, zone)[0] for shift in (0, DAY))
    day_length = DAY + np.nan_to_num(morning - evening)
    beyond = times.seconds >= day_length
    given &= ~beyond | (values[times.rows] != 0)
    skipped = np.isnan(_both_offsets(times.wall, zone)[0])
    long_days = times.days[(day_length > DAY) & (times.seconds >= DAY) & given]
    short_days = np.setdiff1d(times.days[skipped & given], times.days[beyond & given])
    elapsed = np.isin(times.days, np.union1d(long_days, short_days))
    if (surplus := given & beyond & (times.seconds >= DAY)).any():
        raise RowError(
            times.rows[surplus.argmax()],
            f"The day has more hours here than it has in {zone}. Set timezone to the file's zone.",
        )
    times = replace(times, offsets=np.where(elapsed, morning, times.offsets))
    return times.take(~(beyond & (elapsed | (times.seconds >= DAY))))


def _localised(times: WallTimes, values: Array, zone: str, before: int) -> WallTimes:
    first, last = _both_offsets(times.wall - before, zone)
    open_, own = np.isnan(times.offsets), values[times.rows]
    skipped, doubled = open_ & np.isnan(first), open_ & (first > last)
    second = _second_passes(times, doubled)
    filled = skipped & ~np.isnan(own)
    if filled.any() and not (second & ~np.isnan(own)).any() and not _are_placeholders(own, filled):
        return _on_standard_time(times, zone, int(filled.argmax()))
    times = replace(times, offsets=np.where(open_, np.where(second, last, first), times.offsets))
    if filled.any():
        day = show_moment(times.wall[filled.argmax()])[:10]
        times = times.noting(f"its values for the hour that the clock skips on {day} are dropped.")
    spare = second & np.isnan(own) & times.numbered
    lone = doubled & ~np.isin(times.days, times.days[second & ~spare]) & (times.rows != times.rows[-1])
    return _with_both_passes(times, lone & ~spare, last, skipped | spare)


def _second_passes(times: WallTimes, doubled: Mask) -> Mask:
    """By a row's own mark, or else because the clock has been there before on that day."""
    second, wall = np.zeros(len(doubled), dtype=bool), times.wall
    for day in np.unique(times.days[doubled]):
        rows = np.flatnonzero(doubled & (times.days == day))
        marks = times.second_pass[rows]
        if (marks == 1).any() and not (marks == 1).all():
            second[rows] = marks == 1
        elif (back := np.diff(wall[rows]) < 0).any():
            second[rows[1:]] = np.cumsum(back) > 0
        else:
            second[rows] = pd.Index(wall[rows]).duplicated()
    return second


def _are_placeholders(values: Array, filled: Mask) -> bool:
    """Meters write zeros into the skipped hour."""
    beside = (np.roll(filled, 1) | np.roll(filled, -1)) & ~filled
    return bool((values[filled] == 0).all() and (values[beside] != 0).all())


def _on_standard_time(times: WallTimes, zone: str, row: int) -> WallTimes:
    year = year_of(times.wall[row])
    offset = offsets(np.array([midnight(year, 1), midnight(year, 7)]), zone).min()
    return replace(times, offsets=np.full(len(times.rows), float(offset))).noting(
        f"it has a value for {show_moment(times.wall[row])}, which the clock of {zone} skips, so all "
        f"its stamps are taken as winter time (UTC{offset / HOUR:+g}). If they are in UTC, set timezone: UTC."
    )


def _with_both_passes(times: WallTimes, lone: Mask, last: Array, dropped: Mask) -> WallTimes:
    """A doubled hour that is written once stands for both of its passings."""
    rows = np.concatenate([np.flatnonzero(~dropped), np.flatnonzero(lone)])
    both = replace(times.take(rows), offsets=np.concatenate([times.offsets[~dropped], last[lone]]))
    if not lone.any():
        return both
    day = show_moment(times.wall[lone.argmax()])[:10]
    both = both.take(np.argsort(both.wall - both.offsets, kind="stable"))
    return both.noting(f"the hour that the clock doubles on {day} is written once, and is used for both.")


def _mended(times: WallTimes) -> WallTimes:
    """A few rows whose offset puts them onto other rows, while their wall clock fits, get the usual one."""
    stated, wall = times.offsets, times.wall
    changes = np.flatnonzero(np.diff(stated)) + 1
    mended = stated.copy()
    for start, end in pairwise(changes):
        around = slice(start - 1, end + 1)
        fits = (np.diff(wall[around]) > 0).all() and (np.diff(wall[around] - stated[around]) <= 0).any()
        if end - start <= _MOST_WRONG_OFFSETS and stated[start - 1] == stated[end] and fits:
            mended[start:end] = stated[end]
    if not (wrong := mended != stated).any():
        return times
    return replace(times, offsets=mended).noting(
        f"{wrong.sum()} stamps, the first at {show_moment(wall[wrong.argmax()])}, have a UTC offset that "
        "clashes with their neighbours; their wall clock is used."
    )
