"""The times at which whole loads may come."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from h2supply.keys.measure import Count, Seed
from h2supply.keys.section import Section, key
from h2supply.technologies.site import Site
from h2supply.timeline import Array, Mask, Timeline

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class Arrivals(Section):
    weekdays: list[Weekday] = key("The days on which loads may come", list(WEEKDAYS), min_length=1)
    hour: Annotated[Seed, Field(le=23)] = key("The hour of the day at which they come", 8)
    max_loads: Count | None = key("The most loads on one day", None)

    def chances(self, timeline: Timeline) -> Array:
        """How many allowed times of arrival fall into each step."""
        clock = timeline.edges.tz_convert(timeline.timezone).tz_localize(None)
        days = np.arange(
            clock[0].to_datetime64(), clock[-1].to_datetime64() + np.timedelta64(1, "D"), dtype="M8[D]"
        )
        allowed = np.is_busday(days, weekmask=[day in self.weekdays for day in WEEKDAYS])
        times = days[allowed] + np.timedelta64(self.hour, "h")
        steps = np.searchsorted(np.maximum.accumulate(clock.to_numpy()), times, side="right") - 1
        inside = steps[(steps >= 0) & (steps < timeline.steps)]
        return np.bincount(inside, minlength=timeline.steps).astype(float)

    def note_distortions(self, site: Site, chances: Array) -> None:
        """What the horizon and its steps do to the size of the tank."""
        lead, step = site.label("arrivals"), site.timeline.step
        site.note(
            f"{lead}: the last load of the horizon may be a part load, charged pro rata, "
            "so that the tank can end as it began."
        )
        if step > 1:
            site.note(
                f"{lead}: what is used in the step in which it comes needs no room, so with steps of "
                f"{step:g} h the tank can be too small by a step's demand."
            )
        usual = 24 * _longest_wait(np.isin(WEEKDAYS, self.weekdays))
        if chances.any() and abs((wait := step * _longest_wait(chances)) - usual) > step + 1:
            site.note(
                f"{lead}: as the horizon's end leads into its start, the longest wait for a load is "
                f"{wait:g} h, and not the {usual} h of a usual week. The tank has to cover that wait."
            )


def _longest_wait(chances: Array | Mask) -> int:
    """The most places from one chance to the next, where the end leads into the start."""
    places = np.flatnonzero(chances)
    return int(np.diff(places, append=places[0] + len(chances)).max())
