"""The little that files do not say about themselves, and the facts in their metadata."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from h2supply import units
from h2supply.profiles.clocks import zone_named
from h2supply.profiles.hints import DateOrder, Decimal, Facts
from h2supply.profiles.stamped import HOUR
from h2supply.profiles.table import Table


@dataclass(frozen=True)
class Publisher:
    name: str | None = None
    sign: str = ""  # found in the headers joined by semicolons, a line around the table, or its first cell
    timezone: str | None = None
    column: str | None = None  # the usual one
    unit: str | None = None  # of columns that state none
    per: str | None = None  # completes a unit that is only a currency
    dates: DateOrder | None = None
    decimal: Decimal | None = None
    names: tuple[str, ...] = ()  # of a table without a header
    within_hour: bool = False  # a stamp lies somewhere in the hour that it stands for


_CENTRAL = "Europe/Berlin"
PUBLISHERS = (
    Publisher(
        "PVGIS",
        r"PVGIS|^time(\(UTC\))?;.*\b(H_sun|G\(h\))|^\d{8}:\d\d1\d$",
        "UTC",
        "P",
        decimal="point",
        within_hour=True,
    ),
    Publisher(
        "Renewables.ninja", r"Renewables\.ninja|^time;(local_time;)?electricity(;|$)", "UTC", "electricity"
    ),
    Publisher(
        "SMARD",
        r"^Datum( von)?;(Datum bis|Uhrzeit|Anfang);.*(auflösungen|Luxemburg ?\[|Österreich ?\[)",
        _CENTRAL,
        decimal="comma",
    ),
    Publisher(
        "SMARD",
        r"^(Start )?date;(End date|Time of day|Start);.*(resolutions|Luxembourg ?\[|Austria ?\[)",
        _CENTRAL,
    ),
    Publisher("ENTSO-E", r"\bMTU\b", column="Day-ahead Price", dates="day first"),
    Publisher("Energy-Charts", r"^Dat(e|um) \(GMT\+1\)", _CENTRAL),
    Publisher("Nord Pool", r"Delivery Start.*Price \(|Elspot", _CENTRAL, per="MWh", dates="day first"),
    Publisher("Energinet", r"(Hour|Time)UTC;.*PriceArea", per="MWh"),
    Publisher("EPEX SPOT", r"^Delivery day;hour;", _CENTRAL, dates="day first"),
    Publisher("GME", r"^Data\b[^;]*;Ora\b.*\bPUN\b", "Europe/Rome", unit="EUR/MWh", dates="day first"),
    Publisher(
        "OMIE",
        r"^MARGINALPDBC",
        "Europe/Madrid",
        unit="EUR/MWh",
        names=("year", "month", "day", "period", "Portugal", "Spain"),
    ),
)

_NUMBER = r"(-?\d+(?:[.,]\d+)?)"
_FIGURES = {
    "latitude": r"lat(?:itude)?",
    "longitude": r"lon(?:gitude)?",
    "time_offset": r"irradiance[ _]time[ _]offset",
    "tilt": r"slope(?:\.value)?|tilt",
    "azimuth": r"azim(?:uth)?(?:\.value)?",
    "height": r"height",
}
_CAPACITY = (
    r"(?:nominal|peak|rated|installed)[ _](?:power|capacity)|capacity|(?:nenn|anlagen|installierte )leistung"
)


def recognise(table: Table) -> tuple[Publisher, Table]:
    """The table's publisher, and the table with the headers that it leaves out."""
    text = "\n".join([";".join(filter(None, table.names)), *table.around, table.columns[0][0]])
    found = next(
        (p for p in PUBLISHERS if re.search(p.sign, text, re.IGNORECASE | re.MULTILINE)), Publisher()
    )
    if found.names:
        table = replace(table, names=[*found.names, *table.names[len(found.names) :]][: len(table.names)])
    return found, table


def facts_of(table: Table, publisher: Publisher) -> Facts:
    lines = _paired(table.around)
    text = "\n".join(lines)
    figures = {name: _figure(words, text) for name, words in _FIGURES.items()}
    if publisher.name == "PVGIS":
        if figures["azimuth"] is not None:
            figures["azimuth"] += 180  # PVGIS counts from the south
        if figures["time_offset"] is None and table.dated is not None:
            minutes = re.search(r":\d\d(\d\d)$", table.columns[table.dated][0])
            figures["time_offset"] = int(minutes[1]) / 60 if minutes else None
    capacity = capacity_in(text) or (
        _figure(_CAPACITY, text) if publisher.column in ("P", "electricity") else None
    )
    return Facts(publisher.name, _fixed_offset(text) or _stated_zone(lines), capacity=capacity, **figures)


def _paired(lines: list[str]) -> list[str]:
    """Weather services put a row of names above a row of values; make a line of each pair."""
    for place, (names, values) in enumerate(pairwise(line.split(", ") for line in lines)):
        if len(names) == len(values) > 2 and "latitude" in map(str.casefold, names):
            return [*lines[:place], *map(": ".join, zip(names, values, strict=True)), *lines[place + 2 :]]
    return lines


def _fixed_offset(text: str) -> str | None:
    seconds = _figure("utc_offset_seconds", text)
    hours = _figure("time ?zone", text) if seconds is None else seconds / HOUR
    return zone_named(f"UTC{hours:+.0f}") if hours is not None and hours.is_integer() else None


def _figure(words: str, text: str) -> float | None:
    match = re.search(rf"\b(?:{words})(?: ?[(\[][^)\]\n]*[)\]])*[\"':=,\s]+{_NUMBER}", text, re.IGNORECASE)
    return float(match[1].replace(",", ".")) if match else None


def capacity_in(text: str) -> float | None:
    """`Capacity: 2 MW`, `Nominal power (kWp): 20`, or a lone `20 kWp`."""
    named = rf"(?:{_CAPACITY})[^\d\n]*?"
    found = [
        (n, u) for u, n in re.findall(rf"{named}[(\[]([kM]?Wp?)[)\]][:=,\s]+{_NUMBER}", text, re.IGNORECASE)
    ]
    found = found or re.findall(rf"{named}{_NUMBER}[ ,]*([kM]Wp?)\b", text, re.IGNORECASE)
    found = found or re.findall(rf"(?<![\d.,])(?<!\d[ ']){_NUMBER} ?([kM]Wp)\b", text)
    if len(set(found)) != 1 or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", found[0][0]):
        return None
    capacity = float(found[0][0].replace(",", ".")) * units.factor(found[0][1], "kW")
    return capacity if capacity > 0 else None


def _stated_zone(lines: list[str]) -> str | None:
    """The zone of a line that speaks of times; not that of the moment at which the file was made."""
    about = re.compile(r"time ?zone|zeitzone|\b(times?|stamps?|hours|zeit\w*)\b", re.IGNORECASE)
    zones = {
        zone_named(line)
        for line in lines
        if about.search(line) and not re.search(r"\d:\d\d:|\d \d\d:\d\d", line)
    }
    zones.discard(None)
    return zones.pop() if len(zones) == 1 else None
