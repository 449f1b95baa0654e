"""Times of day, numbered hours and the names of time zones."""

import re
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import available_timezones

from h2supply.profiles.stamped import DAY, HOUR

# A zone that uses each abbreviation, with those for winter and for summer.
_ABBREVIATED = {
    "Europe/Berlin": ("CET MEZ", "CEST MESZ"),
    "Europe/Helsinki": ("EET OEZ", "EEST OESZ"),
    "Europe/Lisbon": ("WET WEZ", "WEST WESZ"),
    "Europe/London": ("", "BST"),
    "America/New_York": ("EST", "EDT"),
    "America/Chicago": ("CST", "CDT"),
    "America/Denver": ("MST", "MDT"),
    "America/Los_Angeles": ("PST", "PDT"),
}
_ZONES = {
    word: (zone, winter)
    for zone, seasons in _ABBREVIATED.items()
    for winter, words in zip((True, False), seasons, strict=True)
    for word in words.split()
}
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?P<pass>[AB](?!M))?"
    r"(?:[:.h]?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[AP])\.?M\.?|Uhr|h)? ?(?P<after>[AB*](?!\w))?"
    r" ?\(?(?:(?P<utc>Z|UTC|GMT)? ?(?:(?P<sign>[-+])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?)"
    rf" ?\(?(?P<name>{'|'.join(_ZONES)}|UTC)?\)?(?:\[[\w/]+\])?",
    re.IGNORECASE,
)
_UNTIL = re.compile(r" ?– ?| (?:-|to|bis) ", re.IGNORECASE)
_TIGHT_SPAN = re.compile(r"(?<![T:\d])(\d\d?[AB]?(?:[:.]\d\d){0,2})-(\d\d?[AB]?(?:[:.]\d\d){0,2})$")
_PERIOD = re.compile(
    r"(?:(?:hour|stunde|ora|hora|heure|period|hr|he|h|p|q)[ _]?)?0*(\d{1,3})(?:[.,]0+)?"
    r" ?([AB*])?(?: ?h)?(?: ?Q([1-4]))?",
    re.IGNORECASE,
)


class Clock(NamedTuple):
    """A time of day in seconds, with whatever else its text says."""

    seconds: int
    offset: int | None = None  # ahead of UTC
    zone: str | None = None
    second_pass: bool | None = None  # of the doubled hour; winter time counts as that
    end: int | None = None


class Period(NamedTuple):
    """A numbered part of a day, such as `7`, `3B` or `Hour 7 Q2`."""

    number: int
    second_pass: bool | None = None
    minute: int | None = None


@lru_cache(maxsize=20_000)
def read_clock(text: str) -> Clock | None:
    """`06:00`, `6 PM`, `0600`, `2B:00`, `06:00+01:00`, `06:00 (CET)` or `06:00 - 07:00`."""
    first, *rest = _UNTIL.split(" ".join(text.split()), maxsplit=1)
    start, end = _one_clock(first), _one_clock(rest[0]) if rest else None
    if start and end:
        return start._replace(end=end.seconds, zone=start.zone or end.zone)
    return None if rest else start


def _one_clock(text: str) -> Clock | None:
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hour = int(match["hour"])
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (match["half"] in "Pp")
    seconds = (
        hour * HOUR
        + int(match["minute"] or 0) * 60
        + round(float((match["second"] or "0").replace(",", ".")))
    )
    name = (match["name"] or "").upper()
    offset = 0 if match["utc"] or name == "UTC" else None
    if match["sign"]:
        offset = int(match["sign"] + "1") * (int(match["hours"]) * HOUR + int(match["minutes"] or 0) * 60)
    zone, winter = _ZONES.get(name, (None, None))
    letter = match["pass"] or match["after"]
    return Clock(seconds, offset, zone, letter not in "Aa" if letter else winter) if seconds <= DAY else None


def spans_set_apart(cells: list[str]) -> list[str]:
    """Write `00:00-01:00` as `00:00 - 01:00`, unless the column shows that -01:00 is an offset."""
    spans = [_TIGHT_SPAN.search(cell) for cell in cells[:3]]
    clocks = [read_clock(f"{span[1]} - {span[2]}") if span and _is_time(span) else None for span in spans]
    if all(c and c.end is not None and (c.end - c.seconds) % DAY <= 2 * HOUR for c in clocks):
        return [_TIGHT_SPAN.sub(r"\1 - \2", cell) for cell in cells]
    return cells


def _is_time(span: re.Match[str]) -> bool:
    """The 01-02 of a date is no span."""
    return span.start() == 0 or span.string[span.start() - 1] == " "


def is_clock(cell: str) -> bool:
    """Whether the cell is a time of day and could not be a number."""
    return len(cell) < 50 and bool(
        re.match(r"\d\d?[AB]?(?::|h\d|\.\d\d ?[-–]| ?[AP]M|\s?[-–]\s?\d)", cell, re.I) and read_clock(cell)
    )


def read_period(cell: str) -> Period | None:
    if not (match := _PERIOD.fullmatch(cell)):
        return None
    return Period(
        int(match[1]),
        match[2] not in "Aa" if match[2] else None,
        15 * (int(match[3]) - 1) if match[3] else None,
    )


def is_zone(cell: str) -> bool:
    return cell in _ZONES or bool(re.fullmatch(r"UTC|(?:UTC|GMT)?[-+]\d\d:\d\d|(?:UTC|GMT)[-+]\d\d?", cell))


def zone_named(text: str) -> str | None:
    """The one time zone that a header or a line of metadata names."""
    found = {name for name in re.findall(r"[A-Z][a-z]+/[\w/]+", text) if name in _known_zones()}
    if found:
        return found.pop() if len(found) == 1 and not re.search(r"UTC(?! ?[-+])", text) else None
    words = re.sub(r"(?<=[a-z])(?=[A-Z]{3})|_", " ", text).upper()
    found = {_ZONES[word][0] for word in re.findall(r"\w+", words) if word in _ZONES and word != "WEST"}
    if not found:
        for sign, hours, minutes in re.findall(
            r"\b(?:UTC|GMT)\b(?! OFFSET)(?: ?([-+]) ?(\d\d?)(?::?(\d\d))?)?", words
        ):
            if int(hours or 0) > 12 or int(minutes or 0):
                return None
            # The zones of fixed offset count the other way round.
            found.add(f"Etc/GMT{-int(sign + hours):+}" if int(hours or 0) else "UTC")
    return found.pop() if len(found) == 1 else None


def show_zone(zone: str) -> str:
    return f"UTC{-int(zone[7:]):+}" if re.fullmatch(r"Etc/GMT[-+]\d+", zone) else zone


@cache
def _known_zones() -> set[str]:
    return available_timezones()
