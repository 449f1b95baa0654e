"""Bills that follow from the operation, such as a peak charge or an amount that was not taken."""

import re
from dataclasses import replace

from h2supply import units
from h2supply.economics import Cost, Curve, Item
from h2supply.plant import Rule, Size
from h2supply.technologies.component import Piece
from h2supply.technologies.site import Site
from h2supply.units import HOURS_PER_YEAR, Quantity

YEAR, MONTH = HOURS_PER_YEAR, HOURS_PER_YEAR / 12  # h


def billing_period(quantity: Quantity) -> float | None:
    """The hours in the period that its unit names, as in EUR/kW/month. Conversion would lose it."""
    words = re.findall(r"[^\W\d]+", quantity.unit)
    return next((units.factor(word, "h") for word in words if units.fits(word, "h")), None)


def billed(site: Site, figure: str, unit: str, money: Curve, item: Item, rule: Rule) -> list[Piece]:
    """A figure that must cover what `rule` sums up, and that is paid for each year."""
    cost = Cost.yearly(money, item)
    size = Size(name=f"{site.name}.{figure}", component=site.name, unit=unit, costs=(cost,), operational=True)
    return [size, replace(rule, sizes={size.name: 1.0})]
