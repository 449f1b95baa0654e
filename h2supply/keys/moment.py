"""Keys that hold a point in time, on the site's clock unless they carry an offset."""

import re
from typing import Annotated, Any
from zoneinfo import available_timezones

import pandas as pd
from pydantic import AfterValidator, BeforeValidator

from h2supply.errors import suggestion

_ISO = re.compile(r"(\d{4}-)?\d\d-\d\d([ T]\d\d?:\d\d(:\d\d)?)? ?(Z|[+-]\d\d:?\d\d)?")
_DOTTED = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})")
ANY_LEAP_YEAR = 2024


def _as_iso(given: Any) -> str:
    text = _DOTTED.sub(lambda date: f"{date[3]}-{date[2]:0>2}-{date[1]:0>2}", str(given).strip())
    try:
        if _ISO.fullmatch(text) and 1900 <= to_utc(text, "UTC", ANY_LEAP_YEAR).year <= 2200:
            return text
    except ValueError:
        pass
    raise ValueError('it needs a date as year-month-day, such as "2024-03-01" or "2024-03-01 06:00"')


def has_year(moment: str) -> bool:
    return moment[:4].isdigit()


def to_utc(moment: str, timezone: str, year: int | None = None) -> pd.Timestamp:
    """A doubled hour is its first passing, and a skipped one the moment after the change."""
    text = moment if has_year(moment) else f"{year}-{moment}"
    midnight = "24:00" in text[10:16]
    stamp = pd.Timestamp(text.replace("24:00", "00:00", 1) if midnight else text)
    if midnight:
        stamp += pd.Timedelta(days=1)
    if stamp.tzinfo is None:
        stamp = stamp.tz_localize(timezone, ambiguous=True, nonexistent="shift_forward")
    return stamp.tz_convert("UTC")


def _known_zone(name: str) -> str:
    if name == "UTC":
        return name
    zones = {zone.casefold(): zone for zone in available_timezones()}
    wanted = name.strip().casefold().replace(" ", "_")
    if wanted in zones:
        return zones[wanted]
    city = next((zone for zone in sorted(zones) if zone.endswith(f"/{wanted}")), name)
    hint = suggestion(city, zones.values())
    hint = hint if hint.startswith("Did") else ""
    raise ValueError(f'it needs a time zone, such as "Europe/Vienna" or "UTC". {hint}'.strip())


Moment = Annotated[str, BeforeValidator(_as_iso)]  # without a year, it comes round every year
TimeZone = Annotated[str, AfterValidator(_known_zone)]
