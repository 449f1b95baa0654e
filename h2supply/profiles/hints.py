"""What the user says about a file, and what a file says about itself."""

from dataclasses import dataclass
from typing import Literal

Decimal = Literal["point", "comma"]
DateOrder = Literal["day first", "month first", "year first"]
StampsAt = Literal["start", "end"]


@dataclass(frozen=True)
class Hints:
    """The keys that settle what a file leaves open."""

    timezone: str | None = None  # of stamps without a zone, whatever the file states
    site_timezone: str = "UTC"  # the same, where the file states none
    sheet: str | None = None
    decimal: Decimal | None = None
    dates: DateOrder | None = None
    stamps: StampsAt | None = None
    step: float | None = None  # h


@dataclass(frozen=True)
class Facts:
    """From a file's metadata; None where it is silent."""

    publisher: str | None = None
    timezone: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    time_offset: float | None = None  # h from an interval's start to the moment its irradiance is for
    capacity: float | None = None  # kW
    tilt: float | None = None  # degrees, of the plane that irradiance is given on
    azimuth: float | None = None  # degrees, 180 is south
    height: float | None = None  # m, of the wind speed
