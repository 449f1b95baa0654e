"""An industrial site's demand from its calendar and the weather, after Stolte (2024), section 2.2."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from h2supply.errors import suggestion
from h2supply.timeline import Array, Indices, Timeline

QUARTERS_PER_DAY = 96
_QUARTER = pd.Timedelta(minutes=15)
_SATURDAY = 5


@dataclass(frozen=True)
class Calendar:
    """The horizon in quarter hours, in which every time zone's days and hours are whole."""

    timeline: Timeline

    @cached_property
    def _edges(self) -> pd.DatetimeIndex:
        steps = self.timeline.edges
        return pd.date_range(steps[0].floor(_QUARTER), steps[-1].ceil(_QUARTER), freq=_QUARTER)

    @cached_property
    def _clock(self) -> pd.DatetimeIndex:
        return self._edges[:-1].tz_convert(self.timeline.timezone).tz_localize(None)

    @cached_property
    def days(self) -> pd.DatetimeIndex:
        """The local days that the horizon touches."""
        return self._clock.normalize().unique().sort_values()

    @cached_property
    def _day_of_quarter(self) -> Indices:
        return self.days.get_indexer(self._clock.normalize())

    @cached_property
    def _step_edges(self) -> Array:
        """In quarters from the first."""
        return np.asarray((self.timeline.edges - self._edges[0]) / _QUARTER)

    def daily_mean(self, per_step: Array) -> Array:
        integral = np.interp(np.arange(len(self._edges)), self._step_edges, np.r_[0, np.cumsum(per_step)])
        covered = np.interp(np.arange(len(self._edges)), self._step_edges, np.arange(len(per_step) + 1))
        days = self._day_of_quarter
        return np.bincount(days, np.diff(integral)) / np.bincount(days, np.diff(covered))

    def by_clock(self, day_shape: Sequence[float]) -> Array:
        """For each quarter, its value among those that divide the day evenly from midnight."""
        quarter_of_day = np.asarray(self._clock.hour * 4 + self._clock.minute // 15)
        return np.asarray(day_shape)[quarter_of_day * len(day_shape) // QUARTERS_PER_DAY]

    def per_step(self, daily: Array, by_clock: Array) -> Array:
        """The mean of the two factors' product over each step."""
        integral = np.r_[0, np.cumsum(daily[self._day_of_quarter] * by_clock)]
        at_edges = np.interp(self._step_edges, np.arange(len(integral)), integral)
        return np.diff(at_edges).clip(0) / np.diff(self._step_edges)

    def off_factor(self, holidays: Iterable[date], share: float) -> Array:
        """For each day: `share` on Saturdays, Sundays and holidays, and 1 otherwise."""
        off = (self.days.day_of_week >= _SATURDAY) | self.days.isin(pd.DatetimeIndex(list(holidays)))
        return np.where(off, share, 1.0)


def public_holidays(region: str, years: Iterable[int]) -> set[date]:
    """Those of a country, such as AT, or of a part of one, such as DE-BY."""
    import holidays

    country, _, part = region.upper().partition("-")
    known = holidays.list_supported_countries()
    if country not in known:
        raise ValueError(f'"{region}" is neither a date nor a country\'s code, such as AT or DE-BY')
    parts = {name.upper(): name for name in known[country]}
    if part and part not in parts:
        raise ValueError(f'"{part}" is not a part of {country}. {suggestion(part, parts)}')
    return set(holidays.country_holidays(country, subdiv=parts.get(part), years=years))


def temperature_factor(temperature: Array, sensitivity: float | None) -> Array:
    """Daily demand by the day's mean temperature in °C; `sensitivity` is its rise per K colder."""
    if sensitivity is not None:
        return (1 - sensitivity * (temperature - temperature.mean())).clip(0)
    # Jesper's cluster 0, which Stolte takes for heavy industry. The two lines meet at 2.9 °C.
    return np.maximum(1.0852 - 0.01544 * temperature, 1.0610 - 0.007095 * temperature)


def variation(values: Array, weights: Array) -> float:
    """The coefficient of variation: the standard deviation over the mean."""
    mean = np.average(values, weights=weights)
    return float(np.sqrt(np.average((values - mean) ** 2, weights=weights)) / mean) if mean > 0 else 0.0


def flattened(values: Array, weights: Array, target: float) -> Array:
    """The values drawn towards their mean until their variation is `target`."""
    mean = np.average(values, weights=weights)
    return mean + (values - mean) * (target / variation(values, weights) if target else 0.0)


def scattered(load: Callable[[Array], Array], days: int, weights: Array, target: float, seed: int) -> Array:
    """The load under random daily factors, which spread so far that its variation is `target`."""
    from scipy.optimize import brentq

    # RandomState, because its stream is the same in every version of numpy.
    normal = np.random.RandomState(seed % 2**32).standard_normal(days)

    def at(spread: float) -> Array:
        return load((1 + spread * normal).clip(0))

    def excess(spread: float) -> float:
        return variation(at(spread), weights) - target

    highest, below = 0.0, 0.0
    for spread in np.geomspace(0.05, 100, 23):
        reached = variation(at(spread), weights)
        if reached >= target:
            return at(brentq(excess, below, spread, xtol=1e-14))
        highest, below = max(highest, reached), spread
    raise ValueError(
        f"this horizon and pattern reach 0 to {np.floor(highest * 1000 + 1e-6) / 10:g} %; "
        "ask for less, or give a more uneven weekend or day_shape"
    )
