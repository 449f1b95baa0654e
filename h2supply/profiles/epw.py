"""EnergyPlus weather files: a fixed layout without headers, hourly, on local standard time."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from h2supply.errors import Fault, InputError
from h2supply.profiles.headers import matching
from h2supply.profiles.hints import Facts
from h2supply.profiles.reading import Column
from h2supply.profiles.stamped import Stamped
from h2supply.profiles.text import read_text, refusal, signature

HEADER_LINES = 8
# Each value's place in a row, its unit, and the number from which on it marks a gap.
_FIELDS = {
    "dry bulb temperature": (6, "°C", 99.9),
    "global horizontal": (13, "W/m2", 9999),
    "direct normal": (14, "W/m2", 9999),
    "diffuse horizontal": (15, "W/m2", 9999),
    "wind speed": (21, "m/s", 999),
}
_PVGIS = "LOCATION,unknown,-,unknown,ECMWF/ERA,"
_PVGIS_OFFSET = re.compile(r"Irradiance Time Offset \(h\): ?(-?\d+\.?\d*)")
_COMMON_YEAR, _LEAP_YEAR = 2001, 2000


@dataclass(frozen=True, eq=False)
class EpwFile:
    facts: Facts
    columns: tuple[Column, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    def column(self, wanted: str) -> Column:
        if len(found := matching(wanted, self.names)) != 1:
            raise InputError(
                f'"{wanted}" is not one column of an EPW file; remove that key, as none is needed.'
            )
        return self.columns[found[0]]


def read_epw(path: Path, timezone: str | None = None) -> EpwFile:
    """`timezone` replaces the file's own, with its standard time. Raises InputError."""
    return _read_epw(signature(path), timezone)


@lru_cache(maxsize=8)
def _read_epw(stamp: tuple[Path, int, int], timezone: str | None) -> EpwFile:
    path = stamp[0]
    lines = read_text(path).text.rstrip().split("\n")
    facts, ahead = _location(path, lines[:HEADER_LINES])
    notes: tuple[str, ...] = ()
    if timezone:
        ahead = min(_hours_ahead(timezone, month) for month in (1, 7))
    elif facts.publisher == "PVGIS":
        ahead, notes = 0.0, ("its hours are taken as UTC, as PVGIS writes them whatever zone it states.",)
    rows = [_row(path, number, line) for number, line in enumerate(lines[HEADER_LINES:], HEADER_LINES + 1)]
    hours = _hours(path, [start for start, _ in rows], ahead)
    table = np.array([values for _, values in rows])
    columns = []
    for values, (name, (_, unit, gap)) in zip(table.T, _FIELDS.items(), strict=True):
        series = hours.with_values(np.where(values < gap, values, np.nan))
        if len(series.valid()):
            columns.append(Column(name, unit, series.values, series, notes))
    return EpwFile(facts, tuple(columns))


def _hours_ahead(timezone: str, month: int) -> float:
    return pd.Timestamp(2020, month, 15, tz=timezone).utcoffset() / pd.Timedelta(hours=1)


def _location(path: Path, header: list[str]) -> tuple[Facts, float]:
    """The facts, and the hours by which the file's clock is ahead of UTC."""
    try:
        latitude, longitude, ahead = map(float, header[0].rstrip(", ").split(",")[-4:-1])
        plausible = abs(latitude) <= 90 and abs(longitude) <= 180 and abs(ahead) <= 14
    except ValueError:
        plausible = False
    if not (plausible and header[0].upper().startswith("LOCATION")):
        raise refusal(path, "An EPW file starts with its LOCATION, and this one does not. Download it again.")
    facts = Facts(latitude=latitude, longitude=longitude, height=10.0)
    offset = _PVGIS_OFFSET.search("\n".join(header))
    if offset or header[0].startswith(_PVGIS):
        # PVGIS may count its offset back from the hour's end.
        facts = replace(facts, publisher="PVGIS", time_offset=float(offset[1]) % 1 if offset else None)
    return facts, ahead


def _row(path: Path, number: int, line: str) -> tuple[datetime, list[float]]:
    """The start of a row's hour, and its values. Hour 1 ends at one o'clock."""
    cells = line.split(",")
    try:
        year, month, day, hour = map(int, cells[:4])
        values = [float(cells[place] or "nan") for place, _, _ in _FIELDS.values()]
        return datetime(year, month, day, hour - 1), values
    except (ValueError, IndexError, OverflowError):
        message = "This is not a row of an EPW file. Correct it, or download the file again."
        raise InputError(Fault(message, (), f"{path.name}, line {number}")) from None


def _hours(path: Path, starts: list[datetime], ahead: float) -> Stamped:
    """Months from different years make a typical year."""
    typical = any(a.year != b.year and (a.month, b.month) != (12, 1) for a, b in pairwise(starts))
    if typical:
        year = _LEAP_YEAR if any((start.month, start.day) == (2, 29) for start in starts) else _COMMON_YEAR
        starts = [start.replace(year=year) for start in starts]
    hours = Stamped.of(pd.DatetimeIndex(starts) - pd.Timedelta(hours=ahead), 1.0, np.zeros(len(starts)))
    if not len(hours) or (np.diff(hours.starts) <= 0).any():
        raise refusal(path, "It needs one row for each hour, in order. Use an hourly EPW file.")
    return replace(hours, typical=typical)
