"""Keys whose value may vary in time: a constant, values written out, or a column of a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, GetCoreSchemaHandler, ValidationInfo
from pydantic_core import core_schema

from h2supply import units
from h2supply.errors import InputError
from h2supply.keys.measure import Count, Duration, Measure, SignedNumber, Text
from h2supply.keys.moment import TimeZone
from h2supply.keys.section import Section, key
from h2supply.profiles import amounts
from h2supply.profiles.align import Fill, lay_on
from h2supply.profiles.hints import DateOrder, Decimal, Hints, StampsAt
from h2supply.profiles.reading import Column, DataFile, read_file
from h2supply.profiles.stamped import show_moment
from h2supply.profiles.text import signature
from h2supply.profiles.unstamped import lay_in_order, lay_repeated
from h2supply.timeline import Array, Series, Timeline
from h2supply.units import PLAIN, Quantity, Substance

_OTHER_WORDS = {
    "linear": "interpolate",
    "interpolation": "interpolate",
    "forward": "previous",
    "ffill": "previous",
    "hold": "previous",
    "average": "mean",
    "0": "zero",
    ".": "point",
    "dot": "point",
    ",": "comma",
}


def _beside_scenario(name: str, info: ValidationInfo) -> str:
    folder = (info.context or {}).get("folder", Path())
    return str(folder / Path(name.replace("\\", "/")).expanduser())


def _as_choice(given: Any) -> str:
    word = " ".join(str(given).casefold().replace("_", " ").replace("-", " ").split())
    return _OTHER_WORDS.get(word, word)


FileName = Annotated[Text, AfterValidator(_beside_scenario)]
Capacity = Annotated[float, Measure("kW", "a power", "20 kW", above_low=True)]
_CHOICE = BeforeValidator(_as_choice)


class WrittenSeries(Section):
    values: list[Annotated[float, Field(allow_inf_nan=False)]] = key("One value per step", min_length=1)
    unit: Text | None = key("The unit of the values", None)
    step: Duration | None = key("How long each value lasts, if not one step of the scenario", None)
    repeat: bool = key("Repeat the values to fill the horizon", False)
    scale: SignedNumber = key("A factor on all values", 1)


class TimeFile(Section):
    """The keys of any file with values in time."""

    file: FileName = key("A CSV, xlsx or JSON file, relative to the scenario")
    sheet: Text | None = key("The workbook's sheet, if several hold a table", None)
    timezone: TimeZone | None = key("The zone of stamps that carry none", None)
    year: Count | None = key("The file's year to use, if not the scenario's", None)
    fill: Annotated[Fill, _CHOICE] | None = key("How to close gaps, which are otherwise an error", None)
    decimal: Annotated[Decimal, _CHOICE] | None = key("The decimal mark, if 1.234 leaves it open", None)
    dates: Annotated[DateOrder, _CHOICE] | None = key(
        "The order in dates, if 01/02/2024 leaves it open", None
    )
    stamps: Annotated[StampsAt, _CHOICE] | None = key("Which end of its interval a stamp marks", None)
    step: Duration | None = key("How long each value lasts, if no stamps show it", None)

    def read(self, site_timezone: str = "UTC") -> DataFile:
        hints = Hints(
            self.timezone, site_timezone, self.sheet, self.decimal, self.dates, self.stamps, self.step
        )
        return read_file(Path(self.file), hints)

    @contextmanager
    def named(self) -> Iterator[None]:
        """Put the file's name to the faults inside that have no place."""
        try:
            yield
        except InputError as error:
            name = Path(self.file).name
            raise InputError(*(replace(f, place=f.place or name) for f in error.faults)) from None


class FileSeries(TimeFile):
    column: Text | None = key("The column's header, or an unambiguous part of it", None)
    unit: Text | None = key("The unit of the values, where the file does not state it", None)
    capacity: Capacity | None = key("The size of the plant whose output the file holds", None)
    repeat: bool = key("Repeat values without stamps to fill the horizon", False)
    scale: SignedNumber = key("A factor on all values", 1)


@dataclass(frozen=True)
class Varying:
    """A key's value in time, with the measure it has to meet."""

    source: Quantity | WrittenSeries | FileSeries
    measure: Measure
    currency: str | None = None

    @property
    def unit(self) -> str | None:
        """The unit as written in the scenario; None where only a file states it."""
        return self.source.unit

    def resolve(
        self, timeline: Timeline, target: str, substance: Substance = PLAIN
    ) -> tuple[Series, list[str]]:
        """The values on the timeline in the unit `target`, and notes on what was assumed.

        Raises InputError for a fault in a file, and ValueError for a unit or value that does not fit.
        """
        source = self.source
        if isinstance(source, Quantity):
            return source.to(target, substance), []
        if isinstance(source, FileSeries):
            with source.named():
                values, notes = _from_file(self, timeline, target, substance, signature(Path(source.file)))
            return values.copy(), list(notes)
        unit = self.measure.check_unit(source.unit or "", self.currency)
        values = np.asarray(source.values) * source.scale
        self.measure.check_range(values.min(), values.max(), unit)
        lay = lay_repeated if source.repeat else lay_in_order
        return lay(timeline, units.convert(values, unit, target, substance), source.step)


@lru_cache(maxsize=32)
def _from_file(
    varying: Varying, timeline: Timeline, target: str, substance: Substance, _signature: object
) -> tuple[Array, list[str]]:
    """Cached, because a study builds its scenario again for each of its points."""
    source = varying.source
    assert isinstance(source, FileSeries)
    file = source.read(timeline.timezone)
    column = file.column(source.column)
    hours = column.series.hours if column.series else source.step or (1.0 if source.repeat else timeline.step)
    values, unit, notes = _as_needed(source, file, column, hours, target, substance)
    unit = _checked(varying, column, values, unit, timeline.timezone)
    try:
        values = units.convert(values, unit, target, substance)
    except units.UnitError as error:
        raise InputError(f'"{column.name}" cannot be used: {error}.') from None
    laid, more = _laid(source, column, values, timeline)
    return laid, [f"{Path(source.file).name}: {note}" for note in (*column.notes, *notes, *more)]


def _as_needed(
    source: FileSeries,
    file: DataFile,
    column: Column,
    hours: Array | float,
    target: str,
    substance: Substance,
) -> tuple[Array, str, list[str]]:
    """The values with their unit, as capacity factors or rates if the key needs those."""
    values, unit = column.values * source.scale, amounts.agreed_unit(column.name, column.unit, source.unit)
    if target == "share" and amounts.is_output(unit):
        capacity = amounts.agreed_capacity(file.facts.capacity, source.capacity)
        factors = amounts.capacity_factors(values, unit, hours, capacity)
        return factors, "share", [f"values in {unit} are divided by the plant's capacity of {capacity:g} kW."]
    if source.capacity:
        raise InputError(
            "capacity only turns power or energy into a capacity factor. Remove it, or set unit."
        )
    if target == "share" and amounts.is_specific_output(unit):
        return amounts.capacity_factors(values, unit, hours, None), "share", []
    if amounts.is_amount(unit, target, substance):
        return values / hours, f"{unit}/h", [f"each value is taken as the {unit} of its interval."]
    return values, unit, []


def _checked(varying: Varying, column: Column, values: Array, unit: str, zone: str) -> str:
    """Hold the column to its key's measure, and give the unit with an implied one filled in."""
    try:
        checked = varying.measure.check_unit(unit, varying.currency)
    except ValueError as error:
        stated = f"is in {unit}" if unit else "states no unit"
        cure = " Say with unit what the values are in." * (not unit or units.fits(unit, "EUR"))
        raise InputError(f'"{column.name}" {stated}; {error}.{cure}') from None
    for row in (np.nanargmin(values), np.nanargmax(values)):
        try:
            varying.measure.check_range(values[row], values[row], checked)
        except ValueError as error:
            when = (
                f"at {show_moment(column.series.starts[row], zone)}"
                if column.series
                else f"as value {row + 1}"
            )
            cure = "Check the file, and the keys unit, scale and capacity."
            if not unit and values[row] > 0:
                cure = 'If these are percentages, set unit: "%"; if a plant\'s output, set unit and capacity.'
            found = Quantity(column.values[row], column.unit or varying.unit or "")
            raise InputError(f'"{column.name}" has {found} {when}; {error}. {cure}') from None
    return checked


def _laid(source: FileSeries, column: Column, values: Array, timeline: Timeline) -> tuple[Array, list[str]]:
    if column.series:
        if source.repeat:
            raise InputError(
                "The file has time stamps, and only values without them can repeat. Remove repeat."
            )
        return lay_on(timeline, column.series.with_values(values), year=source.year, fill=source.fill)
    if idle := source.given("year", "timezone", "dates", "stamps"):
        raise InputError(f"No time stamps were found, so {idle[0]} has no effect. Remove it.")
    if not source.repeat:
        laid, notes = lay_in_order(timeline, values, source.step, source.fill)
        return laid, ["it has no time stamps, so its values are used in order from the first step.", *notes]
    if np.isnan(values).any():
        raise InputError(f"Value {np.isnan(values).argmax() + 1} is missing, and a pattern must be complete.")
    return lay_repeated(timeline, values, source.step)


@dataclass(frozen=True)
class Varies(Measure):
    """Marks a key that may vary in time: `Annotated[Varying, Varies("EUR/kWh", ...)]`."""

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def validate(given: Any, info: core_schema.ValidationInfo) -> Varying:
            return self.read_varying(given, info.context or {})

        return core_schema.with_info_plain_validator_function(validate)

    def read_varying(self, given: Any, context: dict[str, Any]) -> Varying:
        currency = context.get("currency")
        if isinstance(given, list):
            raise ValueError("a series is written as {values: [...], unit: ...}")
        if not isinstance(given, dict):
            return Varying(self.read(given, currency), self, currency)
        form = WrittenSeries if "values" in given else FileSeries
        return Varying(form.model_validate(given, context=context), self, currency)


PowerPrice = Annotated[Varying, Varies("EUR/kWh", "money per energy", "90 EUR/MWh", low=-np.inf)]
CapacityFactor = Annotated[Varying, Varies("share", "a share of size", "25 %", high=1.2)]
HydrogenPrice = Annotated[
    Varying, Varies("EUR/kg", "money per amount", "6 EUR/kg", units.HYDROGEN, low=-np.inf)
]
