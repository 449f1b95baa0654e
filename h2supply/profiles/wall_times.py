"""The time of each row as the file writes it, before any time zone is applied."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from h2supply.profiles.clocks import Clock, Period, read_clock, read_period
from h2supply.profiles.dates import Stamp, day_numbers, read_stamp
from h2supply.profiles.hints import Hints
from h2supply.profiles.numbers import RowError
from h2supply.profiles.stamped import DAY, HOUR, show_length
from h2supply.profiles.table import Table
from h2supply.profiles.time_columns import START, TimeColumns, marks_ends
from h2supply.timeline import Array, Indices, Mask

T = TypeVar("T")

TYPICAL_YEAR = 2001  # any common year
_MIDNIGHT = Clock(0)
_PER_HOUR = (1, 2, 4, 12)


@dataclass(frozen=True, eq=False)
class WallTimes:
    """Arrays have an entry for each row. Times are in seconds, and NaN where the file does not say."""

    rows: Indices  # in the table
    days: Indices  # since 1970
    seconds: Indices  # into the day
    lengths: Array
    offsets: Array
    second_pass: Array  # of a doubled hour: 1, or 0 for the first
    zone: str | None = None  # that the stamps name
    numbered: bool = False  # hours or periods are counted, not read from a clock
    mark_ends: bool = False
    typical: bool = False
    notes: tuple[str, ...] = ()

    @property
    def wall(self) -> Indices:
        return self.days * DAY + self.seconds

    def take(self, rows: Mask | Indices | slice) -> "WallTimes":
        arrays: dict[str, Any] = {
            name: v[rows] for name, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return replace(self, **arrays)

    def noting(self, note: str) -> "WallTimes":
        return replace(self, notes=(*self.notes, note))


def read_wall_times(table: Table, columns: TimeColumns, hints: Hints, within_hour: bool = False) -> WallTimes:
    """The rows' times, oldest first as far as the file is in any order. Raises RowError."""
    assert columns.start is not None
    stamps = _stamps(table.columns[columns.start])
    clocks = [stamp.clock or _MIDNIGHT for stamp in stamps]
    if columns.clock is not None:
        clocks = _clocks(table.columns[columns.clock])
    if columns.zone is not None:
        clocks = _in_zones(clocks, table.columns[columns.zone])
    within_days = columns.period is not None or any(clock.seconds for clock in clocks)
    days, inferred = day_numbers([stamp.date for stamp in stamps], hints.dates, within_days)
    times = _from_clocks(days, clocks)
    if inferred:
        times = times.noting(f"dates are read {inferred}, because only then do they follow one another.")
    if columns.period is not None:
        starts = not hints.stamps and START.search(table.names[columns.period])  # "from 5" is 05:00
        times = _numbered(
            times, _periods(table, columns), replace(hints, stamps="start") if starts else hints
        )
    elif not within_days:
        times = _counted_rows(times, hints)
    else:
        times = replace(times, lengths=_stated_lengths(table, columns, stamps, clocks))
        times = _with_ends(_in_order(times), marks_ends(table, columns), hints)
    if within_hour:
        times = replace(times, seconds=times.seconds // HOUR * HOUR)
    return _as_typical_year(_in_order(times), within_hour)


def _stamps(cells: list[str]) -> list[Stamp]:
    """An empty cell has the date above it."""
    above = ""
    stamps = [read_stamp(above := cell or above) for cell in cells]
    return _all_read(stamps, cells, "a date like the others")


def _clocks(cells: list[str]) -> list[Clock]:
    return _all_read([read_clock(cell) for cell in cells], cells, "a time of day")


def _all_read(found: list[T | None], cells: Sequence[str], kind: str) -> list[T]:
    if None in found:
        row = found.index(None)
        raise RowError(row, f'"{cells[row][:40]}" is not {kind}. Correct the row, or remove it.')
    return cast(list[T], found)


def _in_zones(clocks: list[Clock], cells: list[str]) -> list[Clock]:
    zones = {cell: read_clock(f"00:00 {cell}") or _MIDNIGHT for cell in set(cells)}
    return [
        clock if clock.offset is not None else zones[cell]._replace(seconds=clock.seconds, end=clock.end)
        for clock, cell in zip(clocks, cells, strict=True)
    ]


def _from_clocks(days: Indices, clocks: list[Clock]) -> WallTimes:
    seconds, offsets, zones, passes, _ = zip(*clocks, strict=True)
    return WallTimes(
        rows=np.arange(len(days)),
        days=days,
        seconds=np.array(seconds, dtype=np.int64),
        lengths=np.full(len(days), np.nan),
        offsets=np.array(offsets, dtype=float),
        second_pass=np.array(passes, dtype=float),
        zone=next(filter(None, zones), None),
    )


def _stated_lengths(table: Table, columns: TimeColumns, stamps: list[Stamp], clocks: list[Clock]) -> Array:
    """From the time of day alone: dates of ends are wrong too often, and whole days show in the starts."""
    ends: list[int | None]
    if columns.end_clock is not None:
        ends = [end.seconds if end else None for end in map(read_clock, table.columns[columns.end_clock])]
    elif columns.end is not None and columns.clock is None:
        found = map(read_stamp, table.columns[columns.end])
        ends = [(end.clock or _MIDNIGHT).seconds if end else None for end in found]
    else:
        ends = [s.end_clock.seconds if s.end_clock else c.end for s, c in zip(stamps, clocks, strict=True)]
    lengths = (np.array(ends, dtype=float) - [clock.seconds for clock in clocks]) % DAY
    lengths = np.where(lengths % 300 >= 240, np.ceil(lengths / 300) * 300, lengths)  # 00:00 to 00:59
    return np.where((lengths > 0) & (lengths <= DAY / 2), lengths, np.nan)


def _in_order(times: WallTimes) -> WallTimes:
    steps = np.diff(times.wall)
    return times.take(slice(None, None, -1)) if (steps < 0).sum() > (steps > 0).sum() else times


def _with_ends(times: WallTimes, said: bool, hints: Hints) -> WallTimes:
    """Find out whether the stamps mark the ends of their intervals, as those of meters often do."""
    if not np.isnan(times.lengths).all():
        if hints.stamps == "end":
            raise RowError(0, "The rows give both the start and the end of their interval. Remove stamps.")
        return times
    seconds, days = times.seconds.copy(), times.days
    # 00:00 as the last time of a date is its 24:00.
    closing = (seconds[1:] == 0) & (days[1:] == days[:-1]) & (seconds[:-1] >= 23 * HOUR)
    seconds[1:][closing] = DAY
    times, step = replace(times, seconds=seconds), int(np.diff(times.wall[:2]).sum())
    if hints.stamps:
        return replace(times, mark_ends=hints.stamps == "end")
    whole_days = step > 0 and seconds[0] == step and seconds[-1] % DAY == 0
    closed = (seconds == DAY).any() and not (seconds == 0).any()
    if said or closed or (whole_days and step < HOUR):
        note = "its stamps are taken as the ends of their intervals; if they are starts, set stamps: start."
        return replace(times, mark_ends=True).noting(note)
    if whole_days and step == HOUR and np.isnan(times.offsets[0]):
        return times.noting(
            "its stamps run from 01:00 to 00:00 and are taken as starts; if they are ends, set stamps: end."
        )
    return times


def _periods(table: Table, columns: TimeColumns) -> list[Period]:
    assert columns.period is not None
    cells = table.columns[columns.period]
    periods = _all_read([read_period(cell) for cell in cells], cells, "the number of an hour or period")
    if columns.minute is None:
        return periods
    cells = table.columns[columns.minute]
    parts = [part.number for part in _all_read([read_period(cell) for cell in cells], cells, "a minute")]
    if set(parts) == {1, 2, 3, 4}:
        parts = [15 * (part - 1) for part in parts]
    return [period._replace(minute=part) for period, part in zip(periods, parts, strict=True)]


def _numbered(times: WallTimes, periods: list[Period], hints: Hints) -> WallTimes:
    numbers, passes, minutes = (np.array(values, dtype=float) for values in zip(*periods, strict=True))
    if np.isnan(minutes).all():
        lengths = (
            np.full(len(numbers), hints.step * HOUR) if hints.step else _period_lengths(times.days, numbers)
        )
        stated = lengths
    else:
        lengths, stated = np.full(len(numbers), HOUR), times.lengths
    first = {"start": 0, "end": 1}[hints.stamps] if hints.stamps else int(numbers.min() > 0)
    seconds = ((numbers - first) * lengths + np.nan_to_num(minutes) * 60).astype(np.int64)
    times = replace(times, seconds=seconds, lengths=stated, second_pass=passes, numbered=True)
    return times.noting(f"number {first} is taken as the first {show_length(lengths[0])} of each day.")


def _period_lengths(days: Indices, numbers: Array) -> Array:
    """Each day's highest number tells its resolution; a day that is not whole has that of the file."""
    highest = pd.Series(numbers).groupby(days).transform("max").to_numpy()
    per_hour = np.full(len(days), next((n for n in _PER_HOUR if numbers.max() <= 25 * n), 60))
    for count in _PER_HOUR:
        per_hour[np.isin(highest, [hours * count - zero for hours in (23, 24, 25) for zero in (0, 1)])] = (
            count
        )
    return HOUR / per_hour


def _counted_rows(times: WallTimes, hints: Hints) -> WallTimes:
    """Where each date has a day's worth of rows and no time, the rows are its hours or quarters."""
    usual = Counter(Counter(times.days.tolist()).values()).most_common(1)[0][0]
    if usual not in [24 * count for count in _PER_HOUR]:
        return replace(times, mark_ends=hints.stamps == "end")
    numbers = pd.Series(times.days).groupby(times.days).cumcount() + 1
    return _numbered(times, [Period(number) for number in numbers], replace(hints, stamps=None))


def _as_typical_year(times: WallTimes, expected: bool) -> WallTimes:
    """Months from different years, one after the other, are moved into one year."""
    months = times.days.astype("datetime64[D]").astype("datetime64[M]")
    years, month = np.divmod(months.astype(np.int64), 12)
    count = len(np.unique(month))
    one_each = len(np.unique(months)) == count and (np.diff(month) >= 0).all()
    if years.min() == years.max() or not one_each or (count < 12 and not expected):
        return times
    day = times.days - months.astype("datetime64[D]").astype(np.int64)
    moved = (np.datetime64(f"{TYPICAL_YEAR}-01") + month).astype("datetime64[D]").astype(np.int64) + day
    return replace(times, days=moved, typical=True).take((month != 1) | (day < 28))
