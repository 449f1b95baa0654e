"""The keys that name a file of values in time, and that settle what the file leaves open."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from h2supply.errors import InputError
from h2supply.keys.measure import Count, Measure, SignedNumber, Text
from h2supply.keys.moment import TimeZone
from h2supply.keys.section import Section, key
from h2supply.profiles.align import Fill
from h2supply.profiles.dates import YEARS
from h2supply.profiles.hints import DateOrder, Decimal, Hints, StampsAt
from h2supply.profiles.reading import DataFile, read_file
from h2supply.profiles.text import user_path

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
    return str(folder / user_path(name.replace("\\", "/")))


def _as_choice(given: Any) -> str:
    word = " ".join(str(given).casefold().replace("_", " ").replace("-", " ").split())
    return _OTHER_WORDS.get(word, word)


FileName = Annotated[Text, AfterValidator(_beside_scenario)]
Capacity = Annotated[float, Measure("kW", "a power", "20 kW", above_low=True)]
Step = Annotated[float, Measure("h", "a length of time", "15 min", low=1 / 3600, high=366 * 24)]
_CHOICE = BeforeValidator(_as_choice)


class TimeFile(Section):
    """The keys of any file with values in time."""

    file: FileName = key("A CSV, xlsx or JSON file, relative to the scenario")
    sheet: Text | None = key("The workbook's sheet, if several hold a table", None)
    timezone: TimeZone | None = key("The zone of stamps that carry none", None)
    year: Annotated[Count, Field(ge=YEARS[0], le=YEARS[-1])] | None = key(
        "The file's year to use, if not the scenario's", None
    )
    fill: Annotated[Fill, _CHOICE] | None = key("How to close gaps, which are otherwise an error", None)
    decimal: Annotated[Decimal, _CHOICE] | None = key("The decimal mark, if 1.234 leaves it open", None)
    dates: Annotated[DateOrder, _CHOICE] | None = key(
        "The order in dates, if 01/02/2024 leaves it open", None
    )
    stamps: Annotated[StampsAt, _CHOICE] | None = key("Which end of its interval a stamp marks", None)
    step: Step | None = key("How long each value lasts, if no stamps show it", None)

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
    repeat: bool = key("Repeat values without dates to fill the horizon", False)
    scale: SignedNumber = key("A factor on all values", 1)

    def refuse_without_dates(self, *names: str) -> None:
        if idle := self.given("dates", "stamps", *names):
            raise InputError(f"No dates were found, so {idle[0]} has no effect. Remove it.")
