"""From a plant's availability to the steps in which it stands still."""

import math
from typing import Annotated

import numpy as np

from h2supply import units
from h2supply.keys.series import Varies, Varying
from h2supply.technologies.site import Site
from h2supply.timeline import Series, Timeline
from h2supply.units import Quantity

LONGEST_OUTAGE = 24.0  # h
Availability = Annotated[
    Varying, Varies(("share", "h/a", "h"), "a share or hours per year", "7500 h", high=1)
]


def highest_load(availability: Varying | None, site: Site) -> Series:
    """A series stands as it is. One figure becomes outages: a lower load all year would hide the peak."""
    if availability is None or not isinstance(figure := availability.source, Quantity):
        return site.series(availability, "availability", "share", default=1.0)
    if units.fits(figure.unit, "share"):
        share = figure.to("share")
    else:
        share = figure.to("h/a" if units.fits(figure.unit, "h/a") else "h") / site.timeline.year_hours
    if share > 1:
        site.refuse("availability", f"must be at most the {site.timeline.year_hours:g} h of the year")
    if share == 1:
        return 1.0
    site.note(
        f"{site.label('availability')} is laid out as evenly spaced outages of up to a day, "
        f"{(1 - share) * site.timeline.hours:.4g} h in all; give a series for the real ones."
    )
    return evenly_spaced(share, site.timeline)


def evenly_spaced(share: float, timeline: Timeline) -> Series:
    """1 while available and 0 in an outage. One step takes the remainder, so that the mean is `share`."""
    lost = round((1 - share) * timeline.steps, 9)
    outages = math.ceil(lost * timeline.step / max(LONGEST_OUTAGE, timeline.step))
    steps = np.arange(timeline.steps)
    latest_first = np.argsort(-(steps * outages % timeline.steps), kind="stable")
    available = np.empty(timeline.steps)
    available[latest_first] = 1 - np.clip(lost - steps, 0, 1)
    return available
