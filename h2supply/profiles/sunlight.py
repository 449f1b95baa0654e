"""What a weather file says about the sun, the air and the wind at a PV plant."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from h2supply.errors import InputError
from h2supply.profiles import weather
from h2supply.profiles.hints import Facts
from h2supply.profiles.reading import Column
from h2supply.profiles.stamped import Stamped
from h2supply.profiles.weather import Element, WeatherTable
from h2supply.timeline import Array

MILD_AIR = 15.0  # °C
LIGHT_AIR = 1.0  # m/s
MODULE_HEIGHT, STATION_HEIGHT = 2.0, 10.0  # m
GROUND_SHEAR = 0.2  # as in PVGIS
SATELLITE_SCAN = 10  # minutes past the hour at which the satellite behind PVGIS sees Europe
MODULE_EFFICIENCY = 0.185  # of Lardaioli's module: 325 W on 1.755 m2
EARTH_TILT = 23.44  # degrees
LOWEST_NOON = 5  # degrees; with a lower sun, rows cannot be kept out of each other's shade


class Orientation(NamedTuple):
    tilt: float
    azimuth: float  # 180 is south


class InPlane(NamedTuple):
    """Irradiance on the modules."""

    total: Array
    orientation: Orientation | None = None
    split: tuple[Array, Array, Array] | None = None  # direct, from the sky, from the ground


class Headers(NamedTuple):
    """The columns that the user named."""

    global_horizontal: str | None = None
    direct_normal: str | None = None
    diffuse_horizontal: str | None = None
    temperature: str | None = None
    wind_speed: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Sunlight:
    """Irradiance in W/m2: on the horizontal, in whichever parts are known, or else in one plane."""

    rows: Stamped
    moments: pd.DatetimeIndex  # at which the sun's position stands for each row
    latitude: float
    longitude: float
    ghi: Array | None = None
    dni: Array | None = None
    dhi: Array | None = None
    plane: InPlane | None = None
    temperature: Array | None = None  # °C
    wind_speed: Array | None = None  # m/s, at the modules
    notes: tuple[str, ...] = ()

    @property
    def total(self) -> Array:
        """A measure of how bright each row is."""
        known = self.plane.total if self.plane else self.dhi if self.ghi is None else self.ghi
        assert known is not None
        return known

    @property
    def air(self) -> Array | float:
        return MILD_AIR if self.temperature is None else self.temperature

    @property
    def wind(self) -> Array | float:
        return LIGHT_AIR if self.wind_speed is None else self.wind_speed


def row_area(tilt: float, latitude: float) -> float | None:
    """The m2/kW of rows without shade at noon in midwinter: equations 5.4 to 5.7 of Lardaioli (2023)."""
    noon = 90 - abs(latitude) - EARTH_TILT
    if noon < LOWEST_NOON:
        return None
    slope, sun = math.radians(tilt), math.radians(noon)
    return (math.cos(slope) + math.sin(slope) / math.tan(sun)) / MODULE_EFFICIENCY


class _Columns:
    """Takes columns from a file, and remembers them."""

    def __init__(self, file: WeatherTable, headers: Headers) -> None:
        self.file, self.headers = file, headers
        self.taken: dict[Element, Column] = {}

    def take(self, element: Element, key: str = "") -> Array | None:
        column = element.find(self.file, getattr(self.headers, key, None), f"columns.{key}".rstrip("."))
        if column is None:
            return None
        self.taken[element] = column
        return element.values(column)

    def notes(self) -> tuple[str, ...]:
        notes = [note for column in self.taken.values() for note in column.notes]
        notes += [
            f'"{column.name}" states no unit, so it is taken to be in {element.unit}.'
            for element, column in self.taken.items()
            if not weather.unit_in(column)
        ]
        return tuple(dict.fromkeys(notes))


@lru_cache(maxsize=8)
def sunlight_in(
    file: WeatherTable, headers: Headers, place: tuple[float, float], with_wind: bool
) -> Sunlight:
    """`place` is the latitude and the longitude. Raises InputError, without the name of the file."""
    columns = _Columns(file, headers)
    ghi, dni, dhi, plane = _irradiance(columns)
    rows = _rows(next(iter(columns.taken.values())))
    offset, notes = _time_offset(file.facts, rows)
    light = Sunlight(
        rows=rows,
        moments=rows.index + pd.to_timedelta(np.broadcast_to(offset, len(rows)), unit="h"),
        latitude=place[0],
        longitude=place[1],
        ghi=ghi,
        dni=dni,
        dhi=dhi,
        plane=plane,
        temperature=columns.take(weather.TEMPERATURE, "temperature"),
        wind_speed=_wind_at_modules(columns) if with_wind else None,
    )
    if len(rows) > 24 and 0 < np.nanmax(light.total) < 5:
        raise InputError(
            f"The irradiance is at most {np.nanmax(light.total):g} W/m2. "
            "If it is in kW/m2, put that in its header, in brackets."
        )
    return replace(light, notes=columns.notes() + notes)


def _time_offset(facts: Facts, rows: Stamped) -> tuple[Array | float, tuple[str, ...]]:
    """The hours into each row at which the sun is placed, and a note if that is a guess."""
    if facts.publisher == "PVGIS" and rows.typical and not facts.time_offset:
        return SATELLITE_SCAN / 60, (
            f"it states no time offset, so the sun is placed {SATELLITE_SCAN} min past the hour.",
        )
    return rows.hours / 2 if facts.time_offset is None else facts.time_offset, ()


def _irradiance(columns: _Columns) -> tuple[Array | None, Array | None, Array | None, InPlane | None]:
    ghi = columns.take(weather.GLOBAL, "global_horizontal")
    dni = columns.take(weather.DIRECT, "direct_normal")
    dhi = columns.take(weather.DIFFUSE, "diffuse_horizontal")
    if ghi is not None or (dni is not None and dhi is not None):
        return ghi, dni, dhi, None
    plane = None if any(columns.headers[:3]) else _in_plane(columns)
    if plane is None:
        raise InputError(
            f"No global irradiance was found among: {', '.join(columns.file.names)}. Name its column in "
            "columns.global_horizontal; or, if the file holds a plant's output, give it as profile."
        )
    if plane.orientation and plane.orientation.tilt == 0:
        return plane.total, None, plane.split[1] if plane.split else None, None
    return None, None, None, plane


def _in_plane(columns: _Columns) -> InPlane | None:
    facts = columns.file.facts
    orientation = (
        None if facts.tilt is None or facts.azimuth is None else Orientation(facts.tilt, facts.azimuth)
    )
    direct, sky, ground = (columns.take(part) for part in weather.IN_PLANE_PARTS)
    if direct is not None and sky is not None and ground is not None:
        return InPlane(direct + sky + ground, orientation, (direct, sky, ground))
    total = columns.take(weather.IN_PLANE)
    return None if total is None else InPlane(total, orientation)


def _rows(column: Column) -> Stamped:
    if column.series is None:
        raise InputError(
            "No time stamps were found, and the sun's position needs them. Add a column of them."
        )
    if np.median(column.series.hours) > 1:
        raise InputError("Its values last more than an hour, too long to follow the sun. Use hourly ones.")
    return column.series


def _wind_at_modules(columns: _Columns) -> Array | None:
    speed = columns.take(weather.WIND_SPEED, "wind_speed")
    if speed is None:
        return None
    height = weather.height_in(columns.taken[weather.WIND_SPEED].name)
    return speed * (MODULE_HEIGHT / (height or STATION_HEIGHT)) ** GROUND_SHEAR
