"""A column of a file as the values of a key: in its unit, within its bounds, and on the timeline."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import numpy as np

from h2supply import units
from h2supply.errors import InputError
from h2supply.keys.measure import Measure
from h2supply.keys.time_file import FileSeries
from h2supply.profiles import amounts
from h2supply.profiles.align import lay_on
from h2supply.profiles.reading import Column, DataFile
from h2supply.profiles.stamped import HOUR, show_length, show_moment
from h2supply.profiles.text import signature
from h2supply.profiles.unstamped import from_new_year, lay_in_order, lay_repeated
from h2supply.timeline import Array, Timeline
from h2supply.units import Quantity, Substance

_OWN_USE = 0.02  # of its capacity, the most that a plant draws while it stands still


@dataclass(frozen=True)
class Need:
    """What a key needs of its values."""

    measure: Measure
    currency: str | None
    timeline: Timeline
    unit: str
    substance: Substance

    def is_met_by(self, unit: str) -> bool:
        if self.unit == "share" and (amounts.is_output(unit) or amounts.is_specific_output(unit)):
            return True
        return any(units.fits(own, self.unit, self.substance) for own in (unit, f"{unit}/h"))


def file_values(source: FileSeries, need: Need) -> tuple[Array, list[str]]:
    """The values and the notes on them. Raises InputError."""
    with source.named():
        values, notes = _cached(source, need, signature(Path(source.file)))
    return values.copy(), [f"{Path(source.file).name}: {note}" for note in notes]


@lru_cache(maxsize=32)
def _cached(source: FileSeries, need: Need, _signature: object) -> tuple[Array, list[str]]:
    """A study builds its scenario again for each of its points."""
    file = source.read(need.timeline.timezone)
    notes: list[str] = []
    column = file.column(source.column or _only_fitting(file, need, notes))
    return _Conversion(source, need, column, notes).result()


def _only_fitting(file: DataFile, need: Need, notes: list[str]) -> str | None:
    """The one column that is left when the units of all others rule them out."""
    fitting = [name for name, unit in file.units.items() if not unit or need.is_met_by(unit)]
    if len(fitting) != 1 or len(file.names) == 1 or not file.units[fitting[0]]:
        return None
    notes.append(f'the column "{fitting[0]}" is used, as no other has a unit that fits.')
    return fitting[0]


@dataclass(frozen=True)
class _Conversion:
    source: FileSeries
    need: Need
    column: Column
    notes: list[str] = field(default_factory=list)

    def result(self) -> tuple[Array, list[str]]:
        unit, unit_notes = amounts.unit_in_force(self.column, self.source.unit)
        self.notes.extend([*self.column.notes, *unit_notes])
        values, unit = self._as_needed(self.column.values * self.source.scale, unit)
        checked = self._checked_unit(unit)
        if unit.casefold().startswith("ct/") and self.need.currency not in (None, "EUR"):
            self.notes.append(f"its cents are taken as those of {self.need.currency}.")
        for row in (np.nanargmin(values), np.nanargmax(values)):
            self._check_value(int(row), values[row], checked, bare=not unit)
        try:
            values = units.convert(values, checked, self.need.unit, self.need.substance)
        except units.UnitError as error:
            raise InputError(f'"{self.column.name}" cannot be used: {error}.') from None
        laid, notes = self._laid(values)
        return laid, self.notes + notes

    @property
    def _step(self) -> float | None:
        return self.source.step or self.column.step

    @property
    def _hours(self) -> Array | float:
        if self.column.series:
            return self.column.series.hours
        return self._step or (1.0 if self.source.repeat else self.need.timeline.step)

    def _as_needed(self, values: Array, unit: str) -> tuple[Array, str]:
        """As capacity factors or as rates, if the key needs those."""
        need = self.need
        if need.unit == "share" and (amounts.is_output(unit) or amounts.is_specific_output(unit)):
            capacity = amounts.agreed_capacity(self.column.capacity, self.source.capacity)
            factors, notes = amounts.capacity_factors(values, unit, self._hours, capacity)
            if (drawing := (factors < 0) & (factors > -_OWN_USE)).any():
                notes.append(
                    f"{drawing.sum()} values a little below zero are taken as the plant's own use, and as 0."
                )
            self.notes.extend(notes)
            return np.where(drawing, 0.0, factors), "share"
        if self.source.capacity:
            raise InputError(
                "capacity only turns power or energy into a capacity factor. Remove it, or set unit."
            )
        if unit and not units.fits(unit, need.unit, need.substance) and need.is_met_by(unit):
            self.notes.append(f"each value is taken as the {unit} of its interval.")
            self.notes.extend(amounts.running_total_notes(values))
            return values / self._hours, f"{unit}/h"
        return values, unit

    def _checked_unit(self, unit: str) -> str:
        """The unit, with the one that a bare number implies filled in."""
        try:
            return self.need.measure.check_unit(unit, self.need.currency)
        except ValueError as error:
            stated = f"is in {unit}" if unit else "states no unit"
            open_ = not unit or units.fits(unit, "EUR") or not amounts.is_known(unit)
            cure = " Say with unit what the values are in." * open_
            raise InputError(f'"{self.column.name}" {stated}; {error}.{cure}') from None

    def _check_value(self, row: int, value: float, unit: str, bare: bool) -> None:
        try:
            self.need.measure.check_range(value, value, unit)
        except ValueError as error:
            column, zone = self.column, self.need.timeline.timezone
            when = (
                f"at {show_moment(column.series.starts[row], zone)}"
                if column.series
                else f"as value {row + 1}"
            )
            cure = "Check the file, and the keys unit, scale and capacity."
            if bare and value > 0:
                cure = 'If these are percentages, set unit: "%"; if a plant\'s output, set unit and capacity.'
            found = Quantity(column.values[row], column.unit or self.source.unit or "")
            raise InputError(f'"{column.name}" has {found} {when}; {error}. {cure}') from None

    def _laid(self, values: Array) -> tuple[Array, list[str]]:
        source, timeline = self.source, self.need.timeline
        if self.column.series:
            if source.repeat:
                raise InputError(
                    "The file has dates, and only values without them can repeat. Remove repeat."
                )
            return lay_on(
                timeline, self.column.series.with_values(values), year=source.year, fill=source.fill
            )
        if source.year and not source.repeat:
            source.refuse_without_dates()
            length, zone = round((self._step or timeline.step) * HOUR), source.timezone or timeline.timezone
            self.notes.append(
                f"it has no dates, so its values of {show_length(length)} start on 1 January {source.year}."
            )
            return lay_on(
                timeline, from_new_year(source.year, zone, length, values), year=source.year, fill=source.fill
            )
        source.refuse_without_dates("year", "timezone")
        if not source.repeat:
            self.notes.append("it has no dates, so its values are used in order from the first step.")
            return lay_in_order(timeline, values, self._step, source.fill)
        if np.isnan(values).any():
            raise InputError(
                f"Value {np.isnan(values).argmax() + 1} is missing, and a pattern must be complete."
            )
        return lay_repeated(timeline, values, self._step)
