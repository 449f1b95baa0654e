"""Reading the columns of one table: their numbers, units, zone and times."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from h2supply.profiles.clocks import read_clock, show_zone, zone_named
from h2supply.profiles.column_units import stated_unit, title_unit
from h2supply.profiles.headers import described, unit_of
from h2supply.profiles.hints import Decimal, Facts, Hints
from h2supply.profiles.intervals import to_intervals
from h2supply.profiles.layouts import groups
from h2supply.profiles.numbers import RowError, marks_shown, read_numbers
from h2supply.profiles.publishers import Publisher, capacity_in, facts_of, recognise
from h2supply.profiles.stamped import DAY, HOUR, Stamped
from h2supply.profiles.table import Table, is_value
from h2supply.profiles.time_columns import TIME, TimeColumns, find_time_columns, with_dates_as_text
from h2supply.profiles.wall_times import WallTimes, read_wall_times
from h2supply.timeline import Array

_COUNTER = re.compile(r"|#|n[or]\.?|index|id|row|zeile|step|hours?|stunde|period|unnamed.*", re.IGNORECASE)
_READINGS = re.compile(r"zählerstand|zaehlerstand|meter[ _]reading|cumulat|kumul", re.IGNORECASE)
_LEAST_NUMBERS = 1 / 3  # of a column's different cells; the others are then named as faults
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
    capacity: float | None = None  # kW, of the plant whose output this may be


@dataclass(frozen=True, eq=False)
class Part:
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
        free = (place for place in range(len(self.table.columns)) if place not in taken)
        places = [place for place in free if self.table.holds(place, is_value, _LEAST_NUMBERS)]
        return places[1:] if len(places) > 1 and self._counts_rows(places[0]) else places

    def _counts_rows(self, place: int) -> bool:
        name, cells = self.table.names[place], self.table.columns[place][:24]
        if unit_of(name) or (self.times.start is not None and place > self.times.start):
            return False
        counting = any(cells == [str(first + row) for row in range(len(cells))] for first in (0, 1))
        return counting and bool(len(cells) > 3 or _COUNTER.fullmatch(name) or TIME.search(name))

    def name(self, place: int) -> str:
        return ", ".join(filter(None, (self.table.names[place] or f"column {place + 1}", self.label)))

    def read(self, place: int, name: str) -> Column:
        table = self.table
        try:
            values, in_cells = read_numbers(table.columns[place], self.hints.decimal, self._decimal)
            unit = self._unit(place, in_cells)
            likely = None if unit else self._title_unit
            column = Column(
                name, unit, values, None, table.notes, likely_unit=likely, capacity=self._capacity(place)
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
        if stated and own and not f"{stated}/".casefold().startswith(f"{own}/".casefold()):
            message = f'"{self.name(place)}" is in {stated}, but its cells say {own}. Correct one.'
            raise self.table.refusal(message)
        return stated or own

    def _capacity(self, place: int) -> float | None:
        """From the header; or from the metadata, if it is clear which column that is about."""
        names = self.table.names
        alike = sum(unit_of(names[other]) == unit_of(names[place]) for other in self.value_columns)
        return capacity_in(names[place]) or (
            self.facts.capacity if self.publisher.column or alike == 1 else None
        )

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
        for place, name in enumerate(table.names):
            unread = place not in self.times.all and TIME.search(name) and table.holds(place, _is_like_a_date)
            if unread and not self.hints.step:
                raise RowError(
                    0,
                    f'"{table.columns[place][0][:40]}" is not a date with a year, such as 2024-03-01 06:00. '
                    "Correct the column, or set step to use the values in their order.",
                )
        if self.times.clock is None:
            return column
        return replace(column, step=_step_of(table.columns[self.times.clock]))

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
        stated, notes = self._stated_zone()
        if given and stated not in (None, given):
            return given, [
                f"its stamps are read in {given} as timezone says, not in {show_zone(stated or '')}."
            ]
        if given or stated:
            return given or stated, [] if given else notes
        site = self.hints.site_timezone
        return site, [f"its stamps name no zone and are taken as {site}; if they are not, set timezone."]

    def _stated_zone(self) -> tuple[str | None, list[str]]:
        headers, usual = (
            " ".join(self.table.names[place] for place in self.times.keys),
            self.publisher.timezone,
        )
        named = zone_named(headers)
        if usual and named and named.startswith("Etc/"):
            named = None  # such a header gives the offset of the first row only
        named = named or self._wall_times.zone or described(headers, self.table.around, zone_named)
        if (named := named or self.facts.timezone) or not usual:
            return named, []
        return usual, [f"its stamps are taken as {usual}, as {self.publisher.name} writes them."]


def _is_like_a_date(cell: str) -> bool:
    return bool(re.search(r"\d[:./-]\d", cell)) and not is_value(cell)


def _step_of(cells: list[str]) -> float | None:
    """The hours between times of day that have no dates."""
    seconds = np.array([clock.seconds if clock else np.nan for clock in map(read_clock, cells)])
    steps = np.diff(seconds) % DAY
    if not len(steps):
        return None
    if not (steps[0] > 0 and (steps == steps[0]).all() and seconds[0] in (0, steps[0])):
        raise RowError(0, "The times have no dates, so they must run in equal steps from midnight.")
    return float(steps[0]) / HOUR


def _between_readings(series: Stamped, mark_ends: bool) -> Stamped:
    """What a meter counted in each interval. A reading that falls is a gap."""
    counted = np.where(series.ends[:-1] == series.starts[1:], np.diff(series.values), np.nan)
    intervals = series.take(slice(1, None) if mark_ends else slice(-1))
    return intervals.with_values(np.where(counted < 0, np.nan, counted))


def parts_of(table: Table, hints: Hints) -> list[Part]:
    publisher, table = recognise(table)
    table = with_dates_as_text(table)
    times = find_time_columns(table)
    rows, naming = groups(table, times.keys) if times.start is not None else ({}, [])
    parts = [
        Part(table.take(own), times, publisher, hints, label, tuple(naming)) for label, own in rows.items()
    ]
    return parts or [Part(table, times, publisher, hints)]
