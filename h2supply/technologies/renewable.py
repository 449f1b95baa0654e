"""What PV and wind have in common."""

from collections.abc import Iterator

from pydantic import model_validator

from h2supply.economics import Item
from h2supply.keys.section import KeyFault, key
from h2supply.keys.series import CapacityFactor
from h2supply.plant import Role, Source
from h2supply.technologies.component import ENERGY_COST, Component, Piece
from h2supply.technologies.land import Land
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.timeline import Series


class Renewable(Sizing, Component):
    carriers = ("electricity",)
    measures = {**size_measures(("kW",), "power", "5 MW", "800 EUR/kW"), "variable_cost": ENERGY_COST}

    profile: CapacityFactor | None = key("Output as a share of size", None)
    land: Land | None = key("The land that it takes, with its price and its limit", None)

    @model_validator(mode="after")
    def _has_one_source(self) -> "Renewable":
        self.at_most_one("profile", "weather")
        if not self.given("profile", "weather"):
            raise KeyFault("profile", "is missing; give capacity factors here, or a file under weather")
        return self

    def capacity_factor(self, site: Site) -> Series:
        return site.series(self.profile, "profile", "share")

    def usual_land_use(self, site: Site) -> float:
        """In m2/kW, where the user gives none."""
        site.refuse("land.use", 'is missing; give the area per size, such as "10.5 m2/kW"')

    def build(self, site: Site) -> Iterator[Piece]:
        size = self.sized(site, SizeUnits({"kW": 1}))
        if self.land:
            size = self.land.applied(site, size, self.land.use or self.usual_land_use(site), self)
        yield size
        yield Source(
            name=site.name,
            component=site.name,
            role=Role.RENEWABLE,
            bus=self.bus_of("electricity"),
            size=site.name,
            availability=self.capacity_factor(site),
            prices={Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kWh")},
        )
