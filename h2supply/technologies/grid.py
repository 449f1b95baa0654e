"""The public electricity grid."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated

import numpy as np
from pydantic import model_validator

from h2supply import units
from h2supply.economics import Curve, Item
from h2supply.keys.measure import Measure
from h2supply.keys.section import KeyFault, key
from h2supply.keys.series import PowerPrice, Varies, Varying
from h2supply.plant import Role, Rule, Sink, Source
from h2supply.technologies.billing import MONTH, YEAR, billed, billing_period
from h2supply.technologies.component import ENERGY_COST, Component, Piece
from h2supply.technologies.ppa import Ppa
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import LEAP_YEAR, SizeUnits, Sizing, size_measures
from h2supply.timeline import Series
from h2supply.units import Quantity

SALE_PRICE = Varies(("EUR/kWh", "share"), "money per energy, or a share of the price", "40 %", low=-math.inf)
PEAK_CHARGE = Measure("EUR/kW/a", "money per power and year or month", "120 EUR/kW/a")
PowerLimit = Annotated[Varying, Varies("kW", "a power", "20 MW")]


class Connection(Sizing):
    measures = size_measures(("kW",), "power", "20 MW", "150 EUR/kW")


class Grid(Component):
    """Electricity bought from, and sold to, the public grid."""

    type_name = "grid"
    carriers = ("electricity",)
    measures = {"variable_cost": ENERGY_COST}

    price: PowerPrice | None = key("The purchase price; on an exchange, the day-ahead price", None)
    fees: PowerPrice | None = key("Fees and levies on each kWh bought, on top of the price", None)
    emissions: Annotated[Varying | None, Varies("kg/kWh", "mass per energy", "118 g/kWh")] = key(
        "CO2 per kWh bought", None
    )
    max_import: PowerLimit | None = key("The most that can be drawn", None)
    price_limit: Annotated[
        float | None, Measure("EUR/kWh", "money per energy", "149 EUR/MWh", low=-math.inf)
    ] = key("Nothing is bought while the price, before fees, is above this", None)
    peak_charge: Annotated[Quantity | None, PEAK_CHARGE] = key(
        "On the highest draw of each year, or of each month if written per month", None
    )
    connection: Connection | None = key("A priced connection, whose size limits purchases and sales", None)
    sale_price: Annotated[Varying | None, SALE_PRICE] = key(
        "Paid for power sold: a price, or a share of the purchase price", None
    )
    max_export: PowerLimit | None = key("The most that can be fed in", None)
    sale_in_sizing: bool = key("Let the revenue from sales drive the sizes", False)

    @model_validator(mode="after")
    def _is_one_tariff(self) -> "Grid":
        self.only_with(self.sale_price or not self.sale_in_sizing, "sale_price", "sale_in_sizing")
        charge = self.peak_charge
        if charge and charge.value and billing_period(charge) not in (YEAR, MONTH):
            cure = "write it per kW and year, or per kW and month; a charge per kWh goes under fees"
            raise KeyFault("peak_charge", f'is "{charge}", but peaks are billed by year or month; {cure}')
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        connection = self.connection and self.connection.sized(site.at("connection"), SizeUnits({"kW": 1}))
        if connection:
            yield connection
        purchase, carried = self._purchase(site), self._carried_contracts(site)
        yield purchase
        draw = dict.fromkeys((purchase.name, *carried), 1.0)
        if self.sale_price or self.max_export:
            sale = Sink(
                name=f"{site.name}.export",
                component=site.name,
                role=Role.EXPORT,
                bus=purchase.bus,
                size=None if carried else purchase.size,
                prices={Item.POWER_SALES: -self._sale_price(site, purchase.prices[Item.PURCHASE])},
                limit=site.series(self.max_export, "max_export", "kW", default=math.inf),
                drives_sizes=self.sale_in_sizing,
            )
            yield sale
            if carried:  # what is resold of a contract never reaches the site
                draw[sale.name] = -1.0
        yield from self._peak_charges(site, draw)
        if carried:
            yield from self._limits_on(site, draw)

    def _purchase(self, site: Site) -> Source:
        price, limit = site.series(self.price, "price", "EUR/kWh"), self._max_import(site)
        if self.price_limit is not None:
            limit = np.where(site.timeline.spread(price) > self.price_limit + 1e-12, 0.0, limit)
        if np.any(limit):
            self._note_omissions(site)
        return Source(
            name=f"{site.name}.import",
            component=site.name,
            role=Role.GRID,
            bus=self.bus_of("electricity"),
            size=site.name if self.connection else None,
            prices={
                Item.PURCHASE: price,
                Item.FEES: site.series(self.fees, "fees", "EUR/kWh"),
                Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kWh"),
            },
            emissions=site.series(self.emissions, "emissions", "kg/kWh"),
            limit=limit,
        )

    def _max_import(self, site: Site) -> Series:
        return site.series(self.max_import, "max_import", "kW", default=math.inf)

    def _carried_contracts(self, site: Site) -> list[str]:
        """Those whose power comes through this grid. A note says which of its keys a contract escapes."""
        bus = self.bus_of("electricity")
        contracts = {name: ppa for name, ppa in site.others(Ppa).items() if ppa.bus_of("electricity") == bus}
        on_draw = self.given("peak_charge", "connection", "max_import")
        for name, ppa in contracts.items():
            if on_draw and ppa.grid is None:
                site.note(
                    f"{name} is taken to have a direct line, so its power does not count for "
                    f"{' or '.join(map(site.label, on_draw))}. If it comes through the grid, set {name}.grid."
                )
            if self.fees and ppa.fees is None:
                site.note(f"{name}.fees is not given, so its power pays none, unlike that of {site.name}.")
        return [name for name, ppa in contracts.items() if ppa.grid == site.name]

    def _limits_on(self, site: Site, draw: Mapping[str, float]) -> Iterator[Rule]:
        """Bounds on a draw that is more than the purchase alone."""
        if self.max_import:
            yield Rule(name=site.label("max_import"), terms=draw, bound=self._max_import(site))
        if self.connection:
            for sign in set(draw.values()):  # both ways, if power is sold
                terms = {flow: sign * factor for flow, factor in draw.items()}
                yield Rule(name=site.label("connection"), terms=terms, sizes={site.name: 1.0})

    def _note_omissions(self, site: Site) -> None:
        if self.price is None:
            site.note(f"{site.label('price')} is not given, so its electricity costs nothing.")
        if self.emissions is None:
            site.note(f"{site.label('emissions')} is not given, so its electricity counts as free of CO2.")

    def _sale_price(self, site: Site, price: Series) -> Series:
        if self.sale_price is None:
            site.note(f"{site.label('sale_price')} is not given, so power is fed in for nothing.")
        elif units.fits(self.sale_price.unit or "", "share"):
            return site.series(self.sale_price, "sale_price", "share") * price
        return site.series(self.sale_price, "sale_price", "EUR/kWh")

    def _peak_charges(self, site: Site, draw: Mapping[str, float]) -> Iterator[Piece]:
        if self.peak_charge is None or not self.peak_charge.value:
            return
        timeline = site.timeline
        monthly = billing_period(self.peak_charge) == MONTH
        several_years = timeline.hours > LEAP_YEAR
        periods = np.asarray(timeline.local.strftime("%Y-%m" if monthly else "%Y"))
        if not (monthly or several_years):
            periods = np.full(timeline.steps, "")
        if timeline.step > 0.25:
            site.note(
                f"{site.label('peak_charge')} is charged on the highest mean over a step of "
                f"{timeline.step:g} h; a meter that bills quarter hours can show more."
            )
        for period in np.unique(periods):
            inside = periods == period
            # Each month of a calendar year is billed alike; other horizons stand for a year by their hours.
            share = 1 / 12 if monthly and timeline.is_calendar_year else float(inside.mean())
            charge = Curve.linear(self.peak_charge.to("EUR/kW/a") * share)
            groups = np.where(inside, np.cumsum(inside) - 1, -1)
            rule = Rule(name=site.label("peak_charge"), terms=draw, groups=groups)
            yield from billed(site, f"peak {period}".strip(), "kW", charge, Item.FEES, rule)
