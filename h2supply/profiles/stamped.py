"""Values that each hold for an interval of absolute time."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from h2supply.timeline import Array, Indices, Mask

HOUR = 3600
DAY = 24 * HOUR


@dataclass(frozen=True, eq=False)
class Stamped:
    """Intervals in order and without overlap, in seconds since 1970 UTC. A missing value is NaN."""

    starts: Indices
    ends: Indices
    values: Array
    typical: bool = False  # a typical year: the year of its stamps means nothing

    @classmethod
    def of(cls, starts: pd.DatetimeIndex, hours: float | Array, values: Array) -> "Stamped":
        """From the intervals' starts, which are in UTC unless they have a zone, and their lengths."""
        seconds = to_seconds(starts)
        lengths = np.round(np.asarray(hours) * HOUR).astype(np.int64)
        return cls(seconds, seconds + lengths, np.asarray(values, dtype=float))

    @classmethod
    def joined(cls, parts: list["Stamped"]) -> "Stamped":
        starts, ends, values = (
            np.concatenate([getattr(part, name) for part in parts]) for name in ("starts", "ends", "values")
        )
        return cls(starts, ends, values, parts[0].typical).take(np.argsort(starts, kind="stable"))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def index(self) -> pd.DatetimeIndex:
        """The starts, in UTC."""
        return to_index(self.starts)

    @property
    def hours(self) -> Array:
        """The length of each interval."""
        return (self.ends - self.starts) / HOUR

    def with_values(self, values: Array) -> "Stamped":
        return replace(self, values=np.asarray(values, dtype=float))

    def take(self, rows: Mask | Indices | slice) -> "Stamped":
        return replace(self, starts=self.starts[rows], ends=self.ends[rows], values=self.values[rows])

    def valid(self) -> "Stamped":
        return self.take(~np.isnan(self.values))

    def between(self, start: int, end: int, shift: int = 0) -> "Stamped":
        """The part from `start` to `end`, moved by `shift`."""
        part = self.take(slice(np.searchsorted(self.ends, start, "right"), np.searchsorted(self.starts, end)))
        starts, ends = np.maximum(part.starts, start), np.minimum(part.ends, end)
        return replace(part, starts=starts + shift, ends=ends + shift)

    def covered(self, start: int, end: int) -> int:
        """The seconds from `start` to `end` that lie in an interval."""
        part = self.between(start, end)
        return int((part.ends - part.starts).sum())

    def gaps(self, start: int, end: int) -> list[tuple[int, int]]:
        """The stretches from `start` to `end` that have no value."""
        part = self.valid().between(start, end)
        opens, closes = np.append(start, part.ends), np.append(part.starts, end)
        return list(zip(opens[opens < closes].tolist(), closes[opens < closes].tolist(), strict=True))


def in_order(start: int, length: int, values: Array) -> Stamped:
    """Values of one length, one after the other."""
    starts = start + length * np.arange(len(values), dtype=np.int64)
    return Stamped(starts, starts + length, values)


def to_seconds(index: pd.DatetimeIndex) -> Indices:
    return np.asarray(index.as_unit("s").asi8, dtype=np.int64)


def to_index(seconds: Indices) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.astype("datetime64[s]"), tz="UTC")


def offsets(seconds: Indices, zone: str) -> Indices:
    """How far the zone's clock is ahead of UTC at each moment."""
    return to_seconds(to_index(seconds).tz_convert(zone).tz_localize(None)) - seconds


def midnight(year: int, month: int = 1, day: int = 1) -> int:
    return int(np.datetime64(f"{year:04}-{month:02}-{day:02}", "s").astype(np.int64))


def year_of(second: int) -> int:
    return int(np.datetime64(int(second), "s").astype("datetime64[Y]").astype(np.int64)) + 1970


def show_moment(second: int, zone: str = "UTC") -> str:
    return str(pd.Timestamp(int(second), unit="s", tz="UTC").tz_convert(zone).strftime("%Y-%m-%d %H:%M"))


def show_length(seconds: float) -> str:
    if seconds % DAY == 0 and seconds > 2 * DAY:
        return f"{seconds / DAY:g} d"
    return f"{seconds / 60:g} min" if seconds < HOUR else f"{seconds / HOUR:g} h"


def show_lengths(lengths: Indices) -> str:
    """A resolution, such as `1 h` or `15 min and 1 h`."""
    distinct = np.unique(lengths)
    return (" and " if len(distinct) == 2 else " to ").join(
        dict.fromkeys(show_length(length) for length in distinct[[0, -1]])
    )


def show_gaps(gaps: list[tuple[int, int]], zone: str, most: int = 4) -> str:
    shown = ", ".join(f"{show_moment(a, zone)} to {show_moment(b, zone)}" for a, b in gaps[:most])
    return shown + f" and {len(gaps) - most} more" * (len(gaps) > most)
