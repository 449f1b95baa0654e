"""Values by step, reshaped for charts."""

from functools import cached_property

import numpy as np
import pandas as pd

from h2supply.timeline import Array, Indices, Timeline

MOST_STEPS = 36_000  # a year of quarter-hours is drawn in full
MOST_DAYS_MAPPED = 1100
DURATION_POINTS = 400
DAY = 86_400_000  # ms
HOUR = 3_600_000  # ms
QUARTER = 0.25  # h; every time zone is a whole number of these from UTC


class Clock:
    """A timeline in ms on the site's clock, which is how a chart shows times whatever the reader's zone."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.edges = self._on_site(timeline.edges)
        self.bundle = 1 if timeline.steps <= MOST_STEPS else -(-4 * timeline.steps // MOST_STEPS)  # steps

    @cached_property
    def times(self) -> Array:
        """When each value of `thinned` begins, and the end of the horizon."""
        starts = np.arange(0, self.timeline.steps, self.bundle)
        if self.bundle > 1:
            middles = np.minimum(starts + self.bundle // 2, self.timeline.steps - 1)
            starts = np.column_stack([starts, middles]).ravel()
        return np.append(self.edges[starts], self.edges[-1]).astype(float)

    def thinned(self, values: Array) -> Array:
        """Each bundle's lowest and highest, in their order; and the last value again, to end its step."""
        if self.bundle > 1:
            bundles = np.pad(values, (0, -len(values) % self.bundle), mode="edge").reshape(-1, self.bundle)
            extremes = np.sort(np.column_stack([bundles.argmin(axis=1), bundles.argmax(axis=1)]), axis=1)
            values = np.take_along_axis(bundles, extremes, axis=1).ravel()
        return np.append(values, values[-1])

    @cached_property
    def _days(self) -> tuple[Indices, Indices]:
        return np.unique(self.edges[:-1] // DAY, return_inverse=True)

    @property
    def noons(self) -> Array:
        return (self._days[0] + 0.5) * DAY

    def daily_means(self, values: Array) -> Array:
        day = self._days[1]
        return np.bincount(day, values) / np.bincount(day)

    @cached_property
    def _quarters(self) -> tuple[Array, Indices]:
        """The edges of the quarter-hours in h from the start, and the cell of the map that each lies in."""
        timeline = self.timeline
        hours = min(timeline.hours, 24.0 * MOST_DAYS_MAPPED)
        first = timeline.start.floor("15min")
        lead = (timeline.start - first) / pd.Timedelta(hours=1)
        count = int(np.ceil((lead + hours) / QUARTER - 1e-9))
        starts = self._on_site(pd.date_range(first, periods=count, freq="15min"))
        edges = np.clip(np.arange(count + 1) * QUARTER - lead, 0, hours)
        return edges, np.maximum((starts - self.edges[0] // DAY * DAY) // HOUR, 0)

    def by_day_and_hour(self, values: Array) -> Array:
        """Means over time, a row for each hour. NaN where the clock skips or the horizon ends."""
        edges, cells = self._quarters
        total = np.append(0.0, np.cumsum(values) * self.timeline.step)
        amounts = np.diff(np.interp(edges, np.arange(len(total)) * self.timeline.step, total))
        size = 24 * (int(cells.max()) // 24 + 1)
        sums, hours = np.bincount(cells, amounts, size), np.bincount(cells, np.diff(edges), size)
        return np.divide(sums, hours, out=np.full(size, np.nan), where=hours > 1e-9).reshape(-1, 24).T

    def _on_site(self, moments: pd.DatetimeIndex) -> Indices:
        local = moments.tz_convert(self.timeline.timezone).tz_localize(None)
        return np.asarray(local, dtype="datetime64[ms]").astype(np.int64)


def duration_curve(values: Array, timeline: Timeline) -> tuple[Array, Array]:
    """Hours per year, and the value that holds from there on; from the highest down."""
    places = (1 - np.cos(np.linspace(0, np.pi, DURATION_POINTS))) / 2  # closest at the steep ends
    ranks = np.unique((places * (len(values) - 1)).round().astype(int))
    falling = np.sort(values)[::-1][ranks]
    return np.append(ranks, len(values)) * timeline.weight, np.append(falling, falling[-1])
