"""Power purchase agreements."""

from collections.abc import Iterator
from dataclasses import replace

from h2supply.economics import Cost, Curve, Item
from h2supply.keys.measure import Text
from h2supply.keys.section import key
from h2supply.keys.series import CapacityFactor, PowerPrice
from h2supply.plant import Role, Source
from h2supply.technologies.component import ENERGY_COST, Component, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures


class Ppa(Sizing, Component):
    """A contract that pays for all that a wind or PV park produces. The surplus is sold or spilled."""

    type_name = "ppa"
    carriers = ("electricity",)
    measures = {**size_measures(("kW",), "power", "20 MW", "10 EUR/kW"), "variable_cost": ENERGY_COST}

    profile: CapacityFactor = key("The park's output as a share of the contracted size")
    price: PowerPrice = key("Paid on all output, used or not")
    fees: PowerPrice | None = key("Fees and levies on each kWh that is taken, for use or for resale", None)
    grid: Text | None = key(
        "The grid that carries its power, whose peak_charge, connection and max_import then count it", None
    )

    def build(self, site: Site) -> Iterator[Piece]:
        profile = site.series(self.profile, "profile", "share")
        per_kw = site.timeline.annual(site.series(self.price, "price", "EUR/kWh") * profile)
        if per_kw < 0:
            site.refuse("price", "is negative over the year; check its sign")
        bill = Cost.yearly(Curve.linear(per_kw), Item.PURCHASE)
        size = self.sized(site, SizeUnits({"kW": 1}), expects_capex=False)
        if self.capex is None and self.given("lifetime", "discount_rate", "charge_factor"):
            site.note(
                f"{site.label()} has no capex, so its lifetime and financing have no effect: "
                "the contract runs as long as the project."
            )
        yield replace(size, costs=(*size.costs, bill))
        yield Source(
            name=site.name,
            component=site.name,
            role=Role.RENEWABLE,
            bus=self.bus_of("electricity"),
            size=site.name,
            availability=profile,
            contracted=True,
            prices={
                Item.FEES: site.series(self.fees, "fees", "EUR/kWh"),
                Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kWh"),
            },
        )

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        bus = self.bus_of("electricity")
        grids = [p.component for p in pieces if isinstance(p, Source) and (p.role, p.bus) == (Role.GRID, bus)]
        if self.grid is not None and self.grid not in grids:
            cure = f"name {' or '.join(grids)}" if grids else "add one, or remove this key"
            site.refuse("grid", f'is "{self.grid}", which is not a grid on its bus; {cure}')
        return pieces
