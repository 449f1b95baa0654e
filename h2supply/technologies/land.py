"""The land that a PV or wind plant takes."""

import math
from dataclasses import replace
from typing import Annotated

from h2supply import units
from h2supply.economics import Cost, Curve, Item
from h2supply.keys.measure import Measure
from h2supply.keys.section import Section, key
from h2supply.plant import Size
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import Sizing
from h2supply.units import Quantity

USE = Measure("m2/kW", "an area per power", "10.5 m2/kW", above_low=True)
PRICE = Measure(("EUR/m2", "EUR/m2/a"), "money per area, or a rent per area and year", "3 EUR/m2")
AREA = Measure("m2", "an area", "2 ha")


class Land(Section):
    use: Annotated[float, USE] | None = key("Area per size; for PV from weather, that of unshaded rows", None)
    price: Annotated[Quantity | None, PRICE] = key("To buy it, or per year to rent it", None)
    max_area: Annotated[float, AREA] | None = key("The most that is available", None)

    def applied(self, site: Site, size: Size, use: float, terms: Sizing) -> Size:
        """The size with the land's cost and limit, at `use` m2/kW. A purchase is financed on `terms`."""
        site.report("land_use", use)
        size = replace(size, maximum=self._largest(site, size, use))
        if self.price is None:
            return size
        if units.fits(self.price.unit, "EUR/m2/a"):
            cost = Cost.yearly(Curve.linear(use * self.price.to("EUR/m2/a")), Item.OPEX)
        else:
            # A cost of its own, so that it bears no share of opex or of replacements.
            purchase = Curve.linear(use * self.price.to("EUR/m2"))
            cost = replace(terms.cost(site, purchase, Curve()), replacement=None)
        return replace(size, costs=(*size.costs, cost))

    def _largest(self, site: Site, size: Size, use: float) -> float:
        if self.max_area is None:
            return size.maximum
        fitting = self.max_area / use
        if size.step:
            fitting = math.floor(fitting / size.step + 1e-9) * size.step
        if fitting < size.minimum * (1 - 1e-9):
            site.refuse(
                "land.max_area",
                f"holds {fitting:g} kW, but size asks for {size.minimum:g} kW; change one of the two",
            )
        return min(size.maximum, max(fitting, size.minimum))
