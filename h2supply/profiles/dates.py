"""Dates in any usual spelling, and which of their numbers is the day."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from h2supply.profiles.clocks import Clock, read_clock
from h2supply.profiles.hints import DateOrder
from h2supply.profiles.numbers import RowError
from h2supply.timeline import Indices

YEARS = range(1900, 2201)

# How the months begin in English, German, French, Italian, Spanish and Dutch.
_MONTHS = (
    *("jan|jän|gen|ene", "feb|fév|fev", "mar|mär|mrz|mrt|maa", "apr|avr|abr", "may|mai|mag|mei"),
    *("jun|juin|giu", "jul|juil|lug", "aug|aoû|aou|ago", "sep|set", "oct|okt|ott", "nov", "dec|dez|déc|dic"),
)
_NAME = rf"(?:{'|'.join(_MONTHS)})[^\W\d]{{0,7}}\.?"
_DATE = (
    r"\d{4}[-/.] ?\d\d?[-/.] ?\d\d?(?!\d)\.?|\d\d?[-/.] ?\d\d?[-/.] ?(?:\d{4}(?!\d)|\d\d(?![\d:]))"
    r"|(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d(?![.,]\d)"
    rf"|\d\d?(?:\.|st|nd|rd|th)?[-/ ]?{_NAME}[-/ ,]{{0,2}}(?:\d{{4}}|\d\d(?![\d:]))"
    rf"|{_NAME} \d\d?(?:st|nd|rd|th)?,? \d{{4}}|\d{{4}}[-/ ]{_NAME}[-/ ]\d\d?"
    rf"|(?:\d{{4}}-\d\d|\d\d?/\d{{4}}|{_NAME}[- ]\d{{4}})$"
)
_WEEKDAY = r"(?:(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]{0,8}\.?,? )?"
_STAMP = re.compile(
    rf"'?{_WEEKDAY}({_DATE})[ T,_:-]{{0,3}}(.*?)(?: ?(?:-|–|/|to|bis) ?({_DATE})[ T,_:]{{0,2}}(.*))?",
    re.IGNORECASE,
)
_MIDNIGHT = Clock(0)
_EPOCH = date(1970, 1, 1).toordinal()


class Stamp(NamedTuple):
    """A date with a time of day, if any, and with the time at which its interval ends, if any."""

    date: str
    clock: Clock | None
    end_clock: Clock | None = None


def read_stamp(cell: str) -> Stamp | None:
    first, until, second = cell.partition(" - ")
    if start := _usual_moment(first):
        if not until:
            return Stamp(*start)
        if end := _usual_moment(second):
            return Stamp(*start, end[1])
    return _any_stamp(cell if cell.isascii() else " ".join(cell.split())) if 6 <= len(cell) <= 90 else None


def _usual_moment(text: str) -> tuple[str, Clock] | None:
    """The quick way for ten characters of date and a time, both of which recur from row to row."""
    if (
        10 < len(text) < 40
        and text[10] in " T"
        and _is_date(day := text[:10])
        and (clock := read_clock(text[11:]))
    ):
        return day, clock
    return None


@lru_cache(maxsize=50_000)
def _is_date(text: str) -> bool:
    return bool(re.fullmatch(_DATE, text, re.IGNORECASE))


def _any_stamp(cell: str) -> Stamp | None:
    if not (match := _STAMP.fullmatch(cell)):
        return None
    day, time, end_day, end_time = match.groups()
    clock = read_clock(time) if time else None
    end = read_clock(end_time) if end_time else _MIDNIGHT if end_day else None
    return None if (time and not clock) or (end_day and not end) else Stamp(day, clock, end)


def day_numbers(
    texts: Sequence[str], order: DateOrder | None, within_days: bool
) -> tuple[Indices, DateOrder | None]:
    """Days since 1970, and the order that had to be inferred from their sequence. Raises RowError."""
    distinct = list(dict.fromkeys(texts))
    readings = {o: [_day(text, o) for text in distinct] for o in ([order] if order else _orders(distinct))}
    valid = {o: np.array(days) for o, days in readings.items() if None not in days}
    if not valid:
        best = min(readings.values(), key=lambda days: days.count(None))
        text = distinct[best.index(None)]
        how = f" if read {order}. Correct it, or change dates." if order else " like the others. Correct it."
        raise RowError(texts.index(text), f'"{text}" is not a date from {YEARS[0]} to {YEARS[-1]}{how}')
    chosen, inferred = next(iter(valid)), None
    if differing := [o for o in valid if (valid[o] != valid[chosen]).any()]:
        unbroken = [o for o, days in valid.items() if len(days) > 1 and np.ptp(days) == len(set(days)) - 1]
        if not within_days or len(unbroken) != 1:
            row = int((valid[differing[0]] != valid[chosen]).argmax())
            one, other = (np.datetime64(int(valid[o][row]), "D") for o in (chosen, differing[0]))
            message = f'"{distinct[row]}" could be {one} or {other}. Set dates to {" or ".join(valid)}.'
            raise RowError(texts.index(distinct[row]), message)
        chosen = inferred = unbroken[0]
    _refuse_half_converted(texts, distinct, valid[chosen])
    days = dict(zip(distinct, valid[chosen].tolist(), strict=True))
    return np.array([days[text] for text in texts], dtype=np.int64), inferred


def _orders(distinct: list[str]) -> list[DateOrder]:
    if all(re.fullmatch(r"\d\d-\d\d-\d\d", text) for text in distinct):
        return ["day first", "month first", "year first"]
    # Those who write dots put the day first.
    if all("/" not in text and "-" not in text and _day(text, "day first") is not None for text in distinct):
        return ["day first"]
    return ["day first", "month first"]


def _refuse_half_converted(texts: Sequence[str], distinct: list[str], days: Indices) -> None:
    """Excel under another locale swaps day and month where it can, and leaves the other dates as text."""
    converted = [bool(re.match(r"\d{4}-", text)) for text in distinct]
    steps = np.diff(days)
    if any(converted) and not all(converted) and (steps > 0).any() and (steps < 0).any():
        raise RowError(
            texts.index(distinct[converted.index(not converted[0])]),
            "The dates change their spelling here and are out of order, as when a spreadsheet has swapped "
            "day and month in some of them. Use the file as it was downloaded.",
        )


@lru_cache(maxsize=50_000)
def _day(text: str, order: DateOrder) -> int | None:
    year, month, day = _fields(text, order)
    year += (2000 if year < 70 else 1900) if year < 100 else 0
    try:
        return date(year, month, day).toordinal() - _EPOCH if year in YEARS else None
    except ValueError:
        return None


def _fields(text: str, order: DateOrder) -> tuple[int, int, int]:
    digits = re.findall(r"\d+", text)
    numbers = [int(part) for part in digits]
    year_first = len(digits[0]) == 4
    named = [place + 1 for place, starts in enumerate(_MONTHS) if re.search(starts, text, re.IGNORECASE)]
    if named:
        day, year = [1, *numbers][-2:]
        return (day, named[0], year) if year_first and len(numbers) == 2 else (year, named[0], day)
    if len(numbers) == 1:
        return numbers[0] // 10_000, numbers[0] // 100 % 100, numbers[0] % 100
    if len(numbers) == 2:
        return (numbers[0], numbers[1], 1) if year_first else (numbers[1], numbers[0], 1)
    first, second, third = numbers
    if year_first or order == "year first":
        return first, second, third
    return (third, second, first) if order == "day first" else (third, first, second)
