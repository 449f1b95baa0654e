"""Which columns of a table tell the time."""

import re
from dataclasses import dataclass, replace

import numpy as np

from h2supply.profiles.clocks import is_clock, is_zone, read_clock, read_period, spans_set_apart, zone_named
from h2supply.profiles.dates import read_stamp
from h2supply.profiles.headers import unit_of
from h2supply.profiles.numbers import RowError, is_number, read_numbers
from h2supply.profiles.stamped import DAY
from h2supply.profiles.table import Table
from h2supply.timeline import Array


def _words(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])", re.IGNORECASE)


TIME = _words(r"t|\w*time\w*|date\w*|datum|\w*zeit\w*|data|fecha|unix\w*|epoch|start|end|von|bis|from|to")
END = _words(r"\w*end|ende|ending|endzeit|bis|to|until|fin|fine|hasta|tot|till?")
START = _words(r"\w*start\w*|begin\w*|anfang|von|from|ab")
_OTHER_TIME = re.compile(r"update|creat|publi|modif|export|erstellt|intraday", re.IGNORECASE)
_HOUR = _words(
    r"hours?|hr|he|h|\w*stunde|std|ora|hora|heure|uur|godzina|hodina|\w*period\w*|interval\w*|quarter|qh|isp|ptu"
)
_PARTS = [
    _words(w)
    for w in ("year|yr|jahr|anno|año|année", "month|mo|monat|mese|mes|mois", "day|dy|tag|giorno|d[ií]a|jour")
]
_MINUTE = _words("minutes?|min|minuto")
_SAYS_ENDS = re.compile(
    r"(stamp|stempel).*\bende?\b|(interval|period|hour)[- ]ending|intervallende", re.IGNORECASE
)
_MOST_HOUR_LABELS = 26
_EXCEL_DAYS = 25_569  # from Excel's day 0 to 1970


@dataclass(frozen=True)
class TimeColumns:
    """The columns that give each row's time, by their place."""

    start: int | None = None  # a date, with or without a time of day
    clock: int | None = None
    period: int | None = None
    minute: int | None = None  # or the quarter of the hour
    end: int | None = None
    end_clock: int | None = None
    zone: int | None = None
    others: tuple[int, ...] = ()  # times that are not needed, such as the local one beside UTC
    utc_beside_local: bool = False

    @property
    def keys(self) -> list[int]:
        return [p for p in (self.start, self.clock, self.period, self.minute) if p is not None]

    @property
    def all(self) -> set[int]:
        return {*self.keys, *self.others} | {
            p for p in (self.end, self.end_clock, self.zone) if p is not None
        }


def with_dates_as_text(table: Table) -> Table:
    """Spell out dates that the table holds as serial numbers, as epoch seconds, or in three columns."""
    table = replace(table, columns=[spans_set_apart(cells) for cells in table.columns])
    if table.dated is not None:
        return table
    parts = [
        next((p for p, name in enumerate(table.names) if words.fullmatch(name)), None) for words in _PARTS
    ]
    if None not in parts:
        fields = zip(*(table.columns[place] for place in parts if place is not None), strict=True)
        dates = [f"{year}-{month}-{day}" for year, month, day in fields]
        return replace(
            table, columns=[dates if p in parts else c for p, c in enumerate(table.columns)], dated=parts[0]
        )
    spelt = {
        place: cells for place in range(len(table.columns))[:6] if (cells := _counted_stamps(table, place))
    }
    columns = [spelt.get(place, cells) for place, cells in enumerate(table.columns)]
    return replace(table, columns=columns, dated=min(spelt, default=None))


def _counted_stamps(table: Table, place: int) -> list[str] | None:
    name = table.names[place]
    if len(table.columns) < 2 or not table.holds(place, is_number, 1) or unit_of(name):
        return None
    try:
        counts, _ = read_numbers(
            table.columns[place], elsewhere="comma" if "," in "".join(table.examples[place]) else "point"
        )
    except RowError:
        return None
    steps = np.abs(np.diff(counts))
    regular = (
        place == 0
        and len(steps) > 1
        and steps[0] > 0
        and np.mean(np.isclose(steps, steps[0], rtol=0.02)) > 0.9
    )
    if not (TIME.search(name) or regular) or np.isnan(counts).any():
        return None
    if counts.min() > 25_000 and counts.max() < 75_000 and (TIME.search(name) or steps[0] < 1):
        return _spelt((counts - _EXCEL_DAYS) * DAY, "", dates_only=bool((counts % 1 == 0).all()))
    per_second = next(
        (n for n in (1, 1e3, 1e6, 1e9) if counts.min() > 3e8 * n and counts.max() < 5e9 * n), None
    )
    return _spelt(counts / per_second, "Z") if per_second else None


def _spelt(seconds: Array, zone: str, dates_only: bool = False) -> list[str]:
    moments = np.round(seconds).astype(np.int64).astype("datetime64[s]")
    return [text + zone for text in np.datetime_as_string(moments, "D" if dates_only else "s").tolist()]


def find_time_columns(table: Table) -> TimeColumns:
    places = range(len(table.columns))
    stamps = [p for p in places if p == table.dated or table.holds(p, read_stamp)]
    clocks = [p for p in places if p not in stamps and table.holds(p, is_clock)]
    if table.dated is None:
        return TimeColumns(clock=next(iter(clocks), None), others=(*clocks, *_calendar_columns(table)))
    usable = [p for p in stamps if not _OTHER_TIME.search(table.names[p]) and all(table.columns[p][:50])] or [
        table.dated
    ]
    starts = [p for p in usable if not is_end(table.names[p])] or usable
    timed = [p for p in starts if _has_clock(table, p)]
    absolute = [p for p in timed if _is_absolute(table, p)]
    start = (absolute or timed or starts)[0]
    ends = [
        p
        for p in usable
        if p > start and is_end(table.names[p]) and _is_absolute(table, p) == (start in absolute)
    ]
    found = TimeColumns(
        start,
        end=next(iter(ends), None),
        zone=next((p for p in places if table.holds(p, is_zone, 1)), None),
        others=(*stamps, *clocks, *_calendar_columns(table)),
        utc_beside_local=bool(absolute) and len(absolute) < len(timed),
    )
    return found if timed else _with_time_of_day(table, found, clocks)


def is_end(name: str) -> bool:
    return bool(END.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))) and not START.search(name)


def marks_ends(table: Table, columns: TimeColumns) -> bool:
    """Whether the stamps' header or a line of metadata says that they are the ends of intervals."""
    return is_end(table.names[columns.keys[-1]]) or any(map(_SAYS_ENDS.search, table.around))


def _has_clock(table: Table, place: int) -> bool:
    """Dates that all have the time 00:00 still need their hours from another column."""
    clocks = {stamp.clock for cell in table.examples[place] if (stamp := read_stamp(cell))}
    return any(clock and clock.seconds for clock in clocks)


def _is_absolute(table: Table, place: int) -> bool:
    stamp = read_stamp(table.columns[place][0])
    return zone_named(table.names[place]) == "UTC" or bool(
        stamp and stamp.clock and stamp.clock.offset is not None
    )


def _calendar_columns(table: Table) -> list[int]:
    """Columns such as month and hour, which hold numbers but no series."""
    patterns = (*_PARTS, _HOUR, _MINUTE)
    return [
        place for place, name in enumerate(table.names) if any(words.fullmatch(name) for words in patterns)
    ]


def _with_time_of_day(table: Table, found: TimeColumns, clocks: list[int]) -> TimeColumns:
    free = [p for p, name in enumerate(table.names) if not table.holds(p, read_stamp) and not unit_of(name)]
    # 0015 and 00.15 are times only under a header that says so.
    clocks = clocks or [p for p in free if TIME.search(table.names[p]) and table.holds(p, _is_bare_clock, 1)]
    if clocks:
        # A time in UTC does not go with a local date.
        in_utc = {p: zone_named(table.names[p]) == "UTC" for p in (*clocks, found.start or 0)}
        clocks.sort(key=lambda p: in_utc[p] != in_utc[found.start or 0])
        first = next((p for p in clocks if not is_end(table.names[p])), clocks[0])
        clocks = [p for p in clocks if in_utc[p] == in_utc[first]]
        return replace(
            found,
            clock=first,
            end_clock=next((p for p in clocks if p > first), None),
            others=(*found.others, *clocks),
        )
    dates = table.columns[found.start or 0]
    if len(set(dates)) == len(dates) > 2:
        return found
    numbered = [p for p in free if table.holds(p, read_period, 0.9)]
    named = [p for p in numbered if _HOUR.search(table.names[p]) or TIME.search(table.names[p])]
    periods = named or [p for p in numbered[:1] if _counts_within_days(table, p)]
    if not periods:
        return found
    periods = [p for p in periods if not is_end(table.names[p])] or periods
    period = max(periods, key=lambda place: len(table.examples[place]))
    quarters = [p for p in periods if set(table.examples[p]) == set("1234")]
    finer = [p for p in numbered if p > period and (p in quarters or _MINUTE.fullmatch(table.names[p]))]
    minute = next((p for p in finer if len(table.examples[period]) <= _MOST_HOUR_LABELS), None)
    return replace(found, period=period, minute=minute, others=(*found.others, *named))


def _is_bare_clock(cell: str) -> bool:
    return bool(re.fullmatch(r"\d\d\.?\d\d|\d\.\d\d", cell) and read_clock(cell))


def _counts_within_days(table: Table, place: int) -> bool:
    """Whether the column counts up from 0 or 1 while the date stays the same."""
    dates, cells = table.columns[table.dated or 0], table.columns[place]
    counting = cells[:3] in (["0", "1", "2"], ["1", "2", "3"]) and dates[1] in ("", dates[0])
    return counting and sum(table.holds(p, is_number) for p in range(place + 1, len(table.columns))) > 0
