"""Finding the weather in a file's columns, in the units that the models use."""

import re
from dataclasses import dataclass

import numpy as np

from h2supply import units
from h2supply.errors import InputError
from h2supply.profiles.epw import EpwFile
from h2supply.profiles.reading import Column, DataFile
from h2supply.profiles.stamped import show_moment
from h2supply.timeline import Array

WeatherTable = DataFile | EpwFile

# Units that only weather comes in, and that the reader therefore does not know.
_WEATHER_UNIT = re.compile(r"[(\[]([^()\[\]]*/[^()\[\]]*|knots?|kn|kts?|mph|bft|°? ?F)[)\]]", re.IGNORECASE)
_SPELLINGS = {"kn": "knot", "kt": "knot", "kts": "knot", "mph": "mile/h"}


@dataclass(frozen=True)
class Element:
    """One kind of weather value."""

    name: str
    headers: str  # a pattern for the start of its usual headers, in lower case with spaces between words
    unit: str
    low: float  # sensors and interpolated data dip a little below zero
    high: float

    def columns_in(self, file: WeatherTable) -> list[str]:
        usual = re.compile(rf"(?:{self.headers})(?![a-z])")
        return [name for name in file.names if usual.match(" ".join(re.split(r"[\s_]+", name.casefold())))]

    def find(self, file: WeatherTable, header: str | None, key: str) -> Column | None:
        """The column that the user named in `key`, or else the one with a usual header."""
        if header:
            return file.column(header)
        found = self.columns_in(file)
        if len(found) > 1:
            raise InputError(f"Several columns hold {self.name}. Set {key} to one of: {', '.join(found)}.")
        return file.column(found[0]) if found else None

    def values(self, column: Column, unit: str | None = None) -> Array:
        """In this element's unit, which is also taken where neither the file nor `unit` states one."""
        values = self._converted(column, unit or unit_in(column) or self.unit)
        if np.isnan(values).all():
            raise InputError(f'"{column.name}" has no values.')
        if (wrong := (values < self.low) | (values > self.high)).any():
            row = wrong.argmax()
            when = (
                f"at {show_moment(column.series.starts[row])} UTC" if column.series else f"as value {row + 1}"
            )
            raise InputError(
                f'"{column.name}" has {values[row]:g} {self.unit} {when}, which cannot be {self.name}. '
                "Put the unit in the header, in brackets, and leave missing values empty."
            )
        return values if self.unit == "°C" else values.clip(0)

    def _converted(self, column: Column, unit: str) -> Array:
        if units.fits(unit, self.unit):
            return units.convert(column.values, unit, self.unit)
        if column.series and self.unit == "W/m2" and units.fits(unit, "Wh/m2"):
            return units.convert(column.values, unit, "Wh/m2") / column.series.hours
        raise InputError(f'"{column.name}" is in {unit}, but {self.name} needs a unit such as {self.unit}.')


def _irradiance(name: str, headers: str) -> Element:
    return Element(f"{name} irradiance", headers, "W/m2", -30, 2000)


GLOBAL = _irradiance(
    "global horizontal",
    r"ghi|g\(h\)|global horizontal|global (ir)?radia(tion|nce)(?! in plane)|globalstrahlung"
    r"|shortwave radiation|allsky sfc sw dwn|swgdn",
)
DIRECT = _irradiance("direct normal", r"dni|bni|gb\(n\)|direct normal|allsky sfc sw dni")
DIFFUSE = _irradiance(
    "diffuse horizontal",
    r"dhi|dif|gd\(h\)|diffuse horizontal|diffuse radiation|diffusstrahlung|allsky sfc sw diff",
)
IN_PLANE = _irradiance("in-plane", r"g\(i\)|poa global|poa(?! [a-z])|gti|global tilted")
IN_PLANE_PARTS = (
    _irradiance("direct in-plane", r"gb\(i\)|poa direct"),
    _irradiance("diffuse in-plane", r"gd\(i\)|poa sky diffuse"),
    _irradiance("reflected in-plane", r"gr\(i\)|poa ground diffuse"),
)
TEMPERATURE = Element(
    "an air temperature",
    r"t2m|temp air|(air |ambient |luft)?temp(eratur|erature)?(?! (cell|module|dew))|dry.?bulb|tamb",
    "°C",
    -90,
    60,
)
WIND_SPEED = Element(
    "a wind speed", r"ws|wind ?speed|windgeschwindigkeit|wind(?= ?[(\[]m/s)|ws\d+m", "m/s", -1, 75
)


def unit_in(column: Column) -> str | None:
    stated = None if column.unit else _WEATHER_UNIT.search(column.name)
    return _SPELLINGS.get(stated[1].casefold(), stated[1]) if stated else column.unit


def height_in(header: str) -> float | None:
    """The height in m that a header such as WS10m or wind_speed_100m states."""
    stated = re.search(r"(?<![\d.,])([1-9]\d*) ?m(?![a-z/])", header.casefold())
    return float(stated[1]) if stated else None
