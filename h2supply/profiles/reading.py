"""The one reader of time series: any layout in, named columns on absolute time out."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from h2supply.errors import suggestion
from h2supply.profiles.clocks import read_clock, show_zone, zone_named
from h2supply.profiles.column_units import stated_unit, title_unit
from h2supply.profiles.headers import described, matching, unit_of
from h2supply.profiles.hints import Decimal, Facts, Hints
from h2supply.profiles.intervals import to_intervals
from h2supply.profiles.layouts import groups, table_of
from h2supply.profiles.numbers import RowError, is_blank, marks_shown, read_numbers
from h2supply.profiles.publishers import Publisher, facts_of, recognise
from h2supply.profiles.sheets import read_sheets
from h2supply.profiles.stamped import DAY, HOUR, Stamped
from h2supply.profiles.table import Table, is_value
from h2supply.profiles.text import refusal, signature
from h2supply.profiles.time_columns import TIME, TimeColumns, find_time_columns, with_dates_as_text
from h2supply.profiles.wall_times import WallTimes, read_wall_times
from h2supply.timeline import Array

_MOST_LISTED = 40
_NO_HINTS = Hints()
_COUNTER = re.compile(r"|#|n[or]\.?|index|id|row|zeile|step|unnamed.*", re.IGNORECASE)
_READINGS = re.compile(r"zählerstand|zaehlerstand|meter[ _]reading|cumulat|kumul", re.IGNORECASE)
_ERROR_CODES = (-999, -999.9, -9999, -99999)


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    unit: str | None  # as the file states it
    values: Array  # NaN where one is missing
    series: Stamped | None  # None in a file without dates
    notes: tuple[str, ...] = ()
    timezone: str | None = None  # that the stamps were read in; None if each has its own offset
    step: float | None = None  # h, in a file with times of day but no dates
    likely_unit: str | None = None  # from a title, which may not be about this column


class _Entry(NamedTuple):
    """A column, or its rows for one of several areas or meters."""

    name: str
    part: "_Part"
    place: int


@dataclass(frozen=True, eq=False)
class DataFile:
    path: Path
    hints: Hints
    parts: list["_Part"]
    _read: dict[str, Column] = field(default_factory=dict)

    @property
    def facts(self) -> Facts:
        return self.parts[0].facts

    @property
    def names(self) -> tuple[str, ...]:
        """The headers of the columns that hold numbers."""
        return tuple(entry.name for entry in self._entries)

    @cached_property
    def units(self) -> dict[str, str | None]:
        """The unit that the file states for each of `names`."""
        return {name: stated_unit(part.table, place, part.publisher) for name, part, place in self._entries}

    @cached_property
    def _entries(self) -> list[_Entry]:
        entries = [
            _Entry(part.name(place), part, place) for part in self.parts for place in part.value_columns
        ]
        names = [entry.name for entry in entries]
        return [
            e._replace(name=f"{e.name}, column {e.place + 1}") if names.count(e.name) > 1 else e
            for e in entries
        ]

    def column(self, wanted: str | None = None) -> Column:
        """The column with this header or part of it; without one, the only or the usual column."""
        entry = self._entries[self._named(wanted) if wanted else self._usual()]
        if entry.name not in self._read:
            column = entry.part.read(entry.place, entry.name)
            if not wanted and len(self.names) > 1:
                column = replace(column, notes=(f'the column "{entry.name}" is used.', *column.notes))
            self._read[entry.name] = column
        return self._read[entry.name]

    def _usual(self) -> int:
        usual = self.parts[0].publisher.column
        found = [
            p for p, name in enumerate(self.names) if usual and re.match(rf"{usual}\b", name, re.IGNORECASE)
        ]
        if len(self.names) == 1 or len(found) == 1:
            return found[0] if found else 0
        raise refusal(self.path, f"There are several columns of values. {self._choice(self.names)}")

    def _named(self, wanted: str) -> int:
        found = matching(wanted, self.names)
        empty = [
            name
            for part in self.parts[:1]
            for name, cells in zip(part.table.names, part.table.examples, strict=True)
            if not cells
        ]
        best = matching(wanted, [*self.names, *empty])
        if best and min(best) >= len(self.names):
            message = f'The column "{empty[best[0] - len(self.names)]}" has no values.'
            raise refusal(self.path, f"{message} {self._choice(self.names)}")
        if len(found) == 1:
            return found[0]
        if found:
            raise refusal(
                self.path, f'Several columns match "{wanted}". {self._choice([self.names[p] for p in found])}'
            )
        hint = suggestion(wanted, [re.split(r" ?\[| \(", name)[0] for name in self.names[:500]])
        hint = f"{hint} " if hint.startswith("Did") else ""
        raise refusal(self.path, f'No column of numbers matches "{wanted}". {hint}{self._choice(self.names)}')

    def _choice(self, names: tuple[str, ...] | list[str]) -> str:
        listed = ", ".join(f'"{name}"' for name in names[:_MOST_LISTED])
        more = f" and {len(names) - _MOST_LISTED} more" * (len(names) > _MOST_LISTED)
        sheets = ", or set sheet" * (len({part.table.sheet.name for part in self.parts}) > 1)
        return f"Set column to one of these, or a part of it{sheets}: {listed}{more}."


@dataclass(frozen=True, eq=False)
class _Part:
    """A table with one row for each time."""

    table: Table
    times: TimeColumns
    publisher: Publisher
    hints: Hints
    label: str = ""
    naming: tuple[int, ...] = ()  # the columns that the label is from

    @cached_property
    def facts(self) -> Facts:
        return facts_of(self.table, self.publisher)

    @cached_property
    def value_columns(self) -> list[int]:
        taken = self.times.all | set(self.naming)
        places = [
            p
            for p in range(len(self.table.columns))
            if p not in taken and self.table.holds(p, is_value, 0.34)
        ]
        return [place for place in places if not self._counts_rows(place, places)] or places

    def _counts_rows(self, place: int, places: list[int]) -> bool:
        name, cells = self.table.names[place], self.table.columns[place][:24]
        leading = (
            place == places[0]
            and (self.times.start is None or place < self.times.start)
            and not unit_of(name)
        )
        counting = any(cells == [str(first + row) for row in range(len(cells))] for first in (0, 1))
        return counting and bool(
            _COUNTER.fullmatch(name) or (leading and (len(cells) > 3 or is_time_name(name)))
        )

    def name(self, place: int) -> str:
        return ", ".join(filter(None, (self.table.names[place] or f"column {place + 1}", self.label)))

    def read(self, place: int, name: str) -> Column:
        table = self.table
        try:
            values, in_cells = read_numbers(table.columns[place], self.hints.decimal, self._decimal)
            unit = self._unit(place, in_cells)
            column = Column(
                name, unit, values, None, table.notes, likely_unit=None if unit else self._title_unit
            )
            column = self._undated(column) if self.times.start is None else self._dated(column)
        except RowError as error:
            raise table.refusal(str(error), error.row) from None
        if np.isnan(column.values).all():
            raise table.refusal(f'The column "{name}" has no values.')
        if codes := [code for code in _ERROR_CODES if code in column.values]:
            note = f"it holds {codes[0]:g}, which is used as a value. If that marks a gap, empty those cells."
            column = replace(column, notes=(*column.notes, note))
        column.values.flags.writeable = False  # it is shared through the cache
        return column

    def _unit(self, place: int, in_cells: str | None) -> str | None:
        stated, own = stated_unit(self.table, place, self.publisher), in_cells and unit_of(f"[{in_cells}]")
        if (
            stated
            and own
            and not stated.casefold().startswith(own.casefold() + "/")
            and stated.casefold() != own.casefold()
        ):
            raise self.table.refusal(
                f'"{self.name(place)}" is in {stated}, but its cells say {own}. Correct one.'
            )
        return stated or own

    @cached_property
    def _title_unit(self) -> str | None:
        """It counts only where no column has a unit of its own."""
        stated = (stated_unit(self.table, place, self.publisher) for place in self.value_columns)
        return None if any(stated) else title_unit(self.table)

    @cached_property
    def _decimal(self) -> Decimal | None:
        """The decimal mark of the table's other numbers, or the one that its separator calls for."""
        shown = marks_shown(cell for place in self.value_columns for cell in self.table.examples[place])
        if shown:
            return shown.pop() if len(shown) == 1 else None
        commas = any("," in cell for place in self.value_columns for cell in self.table.examples[place])
        return "point" if self.table.sheet.separator == "," and not commas else self.publisher.decimal

    def _undated(self, column: Column) -> Column:
        table = self.table
        for place, cells in enumerate(table.columns):
            unread = place not in self.times.all and table.holds(
                place, lambda c: re.search(r"\d[:./-]\d", c) and not is_value(c)
            )
            if unread and TIME.search(table.names[place]) and not self.hints.step:
                message = f'"{cells[0][:40]}" is not a date with a year, such as 2024-03-01 06:00. Correct the column, or'
                raise table.refusal(f"{message} set step to use the values in their order.", 0)
        if self.times.clock is None:
            return column
        seconds = np.array(
            [clock.seconds if clock else np.nan for clock in map(read_clock, table.columns[self.times.clock])]
        )
        steps = np.diff(seconds) % DAY
        if len(steps) and not (steps[0] > 0 and (steps == steps[0]).all() and seconds[0] in (0, steps[0])):
            raise table.refusal("The times have no dates, so they must run in equal steps from midnight.")
        return replace(column, step=float(steps[0]) / HOUR if len(steps) else None)

    @cached_property
    def _wall_times(self) -> WallTimes:
        hints = replace(self.hints, dates=self.hints.dates or self.publisher.dates)
        try:
            return read_wall_times(self.table, self.times, hints, self.publisher.within_hour)
        except RowError:
            if hints == self.hints:
                raise
            # A spreadsheet may have respelt the publisher's dates.
            return read_wall_times(self.table, self.times, self.hints, self.publisher.within_hour)

    def _dated(self, column: Column) -> Column:
        zone, zone_notes = self._zone()
        series, notes = to_intervals(self._wall_times, column.values, zone or "UTC", self.hints.step)
        if _READINGS.search(column.name):
            series = _between_readings(series, self._wall_times.mark_ends)
            notes.append("the values are meter readings, so the difference from each to the next is used.")
        notes = [*column.notes, *zone_notes, *notes]
        return replace(column, values=series.values, series=series, notes=tuple(notes), timezone=zone)

    def _zone(self) -> tuple[str | None, list[str]]:
        """The zone of stamps without an offset, and a note on where it is from."""
        given, times = self.hints.timezone, self._wall_times
        unused = ["its stamps give their own zone, so timezone is not used."] * bool(given)
        if not np.isnan(times.offsets).any():
            return None, unused
        if self.times.utc_beside_local:
            return "UTC", unused * (given != "UTC")
        headers = " ".join(self.table.names[place] for place in self.times.keys)
        legend = described(headers, self.table.around, zone_named)
        named = zone_named(headers) or times.zone or legend or self.publisher.timezone or self.facts.timezone
        if self.publisher.timezone and (named == self.publisher.timezone or (named or "").startswith("Etc/")):
            named, source = (
                self.publisher.timezone,
                [f"its stamps are taken as {self.publisher.timezone}, as {self.publisher.name} writes them."],
            )
        else:
            source = []
        if given:
            differs = named not in (None, given)
            return given, [
                f"its stamps are read in {given} as timezone says, not in {show_zone(named or '')}."
            ] * differs
        if named:
            return named, source
        site = self.hints.site_timezone
        return site, [f"its stamps name no zone and are taken as {site}; if they are not, set timezone."]


def is_time_name(name: str) -> bool:
    return bool(TIME.search(name) or re.fullmatch(r"hours?|stunde|period", name, re.IGNORECASE))


def _between_readings(series: Stamped, mark_ends: bool) -> Stamped:
    """What a meter counted in each interval. A reading that falls is a gap."""
    counted = np.where(series.ends[:-1] == series.starts[1:], np.diff(series.values), np.nan)
    return series.take(slice(1, None) if mark_ends else slice(-1)).with_values(
        np.where(counted < 0, np.nan, counted)
    )


def read_file(path: Path, hints: Hints = _NO_HINTS) -> DataFile:
    """The file's columns, from the cache while the file stays the same. Raises InputError."""
    return _read_file(signature(path), hints)


@lru_cache(maxsize=8)
def _read_file(stamp: tuple[Path, int, int], hints: Hints) -> DataFile:
    path = stamp[0]
    sheets = read_sheets(path, hints.sheet)
    found = [
        [p for p in _parts(table, hints) if p.value_columns] for sheet in sheets if (table := table_of(sheet))
    ]
    found = [parts for parts in found if parts]
    if not found:
        raise refusal(
            path, "No column of numbers was found. The file needs a row for each time, with its value."
        )
    # Cover sheets and notes hold a few numbers too.
    found = [parts for parts in found if parts[0].times.start is not None] or found
    longest = max(len(parts[0].table.lines) for parts in found)
    found = [parts for parts in found if len(parts[0].table.lines) > min(3, longest - 1)]
    if len(found) > 1:
        found = [
            [replace(p, label=f"{p.label} sheet {p.table.sheet.name}".strip()) for p in parts]
            for parts in found
        ]
    return DataFile(path, hints, [part for parts in found for part in parts])


def _parts(table: Table, hints: Hints) -> list[_Part]:
    publisher, table = recognise(table)
    table = with_dates_as_text(table)
    times = find_time_columns(table)
    rows, naming = groups(table, times.keys) if times.start is not None else ({}, [])
    parts = [
        _Part(table.take(own), times, publisher, hints, label, tuple(naming)) for label, own in rows.items()
    ]
    return parts or [_Part(table, times, publisher, hints)]
