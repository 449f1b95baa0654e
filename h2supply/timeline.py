"""The steps of a run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from h2supply.units import HOURS_PER_YEAR

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Series = float | Array  # one value for all steps, or one per step

MAX_STEPS = 1_000_000


@dataclass(frozen=True)
class Timeline:
    """Equal steps in absolute time. `timezone` is the site's clock."""

    start: pd.Timestamp  # in UTC
    steps: int
    step: float = 1.0  # h
    timezone: str = "UTC"

    @classmethod
    def of_year(cls, year: int, step: float = 1.0, timezone: str = "UTC") -> "Timeline":
        start, end = (pd.Timestamp(y, 1, 1).tz_localize(timezone).tz_convert("UTC") for y in (year, year + 1))
        return cls(start, round((end - start) / pd.Timedelta(hours=1) / step), step, timezone)

    @cached_property
    def edges(self) -> pd.DatetimeIndex:
        """The steps + 1 points in time between which the steps lie, in UTC."""
        length = pd.Timedelta(seconds=round(self.step * 3600))
        return pd.date_range(self.start, periods=self.steps + 1, freq=length)

    @cached_property
    def local(self) -> pd.DatetimeIndex:
        """The start of each step on the site's clock."""
        return self.edges[:-1].tz_convert(self.timezone)

    @property
    def hours(self) -> float:
        return self.steps * self.step

    @cached_property
    def is_calendar_year(self) -> bool:
        year = Timeline.of_year(self.start.tz_convert(self.timezone).year, 1.0, self.timezone)
        return bool(year.start == self.start and abs(year.hours - self.hours) < 1e-6)

    @property
    def year_hours(self) -> float:
        """The hours in the year that annual figures stand for."""
        return self.hours if self.is_calendar_year else HOURS_PER_YEAR

    @property
    def weight(self) -> float:
        """The hours per year that one step stands for."""
        return self.year_hours / self.steps

    @property
    def per_year(self) -> float:
        """How often the horizon fits into the year."""
        return self.year_hours / self.hours

    def spread(self, series: Series) -> Array:
        """A read-only array with one value per step."""
        return np.broadcast_to(np.asarray(series, dtype=float), (self.steps,))

    def annual(self, rate: Series) -> float:
        """The amount per year of a rate per hour."""
        return float(self.spread(rate).sum() * self.weight)

    def as_one(self) -> Indices:
        """All steps in one group."""
        return np.zeros(self.steps, dtype=np.int64)

    def days(self) -> Indices:
        """The local calendar day of each step, counted from 0."""
        return _numbered(self.local.year * 1000 + self.local.day_of_year)

    def months(self) -> Indices:
        """The local calendar month of each step, counted from 0."""
        return _numbered(self.local.year * 12 + self.local.month)

    def label(self, step: int) -> str:
        return str(self.edges[step].tz_convert(self.timezone).strftime("%Y-%m-%d %H:%M"))


def _numbered(keys: pd.Index) -> Indices:
    return np.unique(np.asarray(keys), return_inverse=True)[1].astype(np.int64)
