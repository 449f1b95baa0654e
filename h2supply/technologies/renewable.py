"""What PV and wind have in common."""

from collections.abc import Iterator

from h2supply.economics import Item
from h2supply.keys.section import key
from h2supply.keys.series import CapacityFactor
from h2supply.plant import Role, Source
from h2supply.technologies.component import ENERGY_COST, Component, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.timeline import Series


class Renewable(Sizing, Component):
    carriers = ("electricity",)
    measures = {**size_measures(("kW",), "power", "5 MW", "800 EUR/kW"), "variable_cost": ENERGY_COST}

    profile: CapacityFactor = key("Output as a share of size")

    def capacity_factor(self, site: Site) -> Series:
        return site.series(self.profile, "profile", "share")

    def build(self, site: Site) -> Iterator[Piece]:
        yield self.sized(site, SizeUnits({"kW": 1}))
        yield Source(
            name=site.name,
            component=site.name,
            role=Role.RENEWABLE,
            bus=self.bus_of("electricity"),
            size=site.name,
            availability=self.capacity_factor(site),
            prices={Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kWh")},
        )
