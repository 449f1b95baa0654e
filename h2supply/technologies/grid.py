"""The public electricity grid."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import model_validator

from h2supply import units
from h2supply.economics import Cost, Curve, Item
from h2supply.keys.measure import Measure
from h2supply.keys.section import key
from h2supply.keys.series import PowerPrice, Varies, Varying
from h2supply.plant import Role, Rule, Sink, Size, Source
from h2supply.technologies.component import ENERGY_COST, Component, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.timeline import Series
from h2supply.units import HOURS_PER_YEAR, Quantity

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
    def _sells_if_sales_count(self) -> "Grid":
        self.only_with(self.sale_price or not self.sale_in_sizing, "sale_price", "sale_in_sizing")
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        price = site.series(self.price, "price", "EUR/kWh")
        limit = site.series(self.max_import, "max_import", "kW", default=math.inf)
        if self.price_limit is not None:
            limit = np.where(site.timeline.spread(price) > self.price_limit + 1e-12, 0.0, limit)
        if np.any(limit):
            self._note_omissions(site)
        connection = self.connection and self.connection.sized(site.at("connection"), SizeUnits({"kW": 1}))
        if connection:
            yield connection
        purchase = Source(
            name=f"{site.name}.import",
            component=site.name,
            role=Role.GRID,
            bus=self.bus_of("electricity"),
            size=connection.name if connection else None,
            prices={
                Item.PURCHASE: price,
                Item.FEES: site.series(self.fees, "fees", "EUR/kWh"),
                Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kWh"),
            },
            emissions=site.series(self.emissions, "emissions", "kg/kWh"),
            limit=limit,
        )
        yield purchase
        yield from self._peak_charges(site, purchase)
        if self.sale_price or self.max_export:
            yield Sink(
                name=f"{site.name}.export",
                component=site.name,
                role=Role.EXPORT,
                bus=purchase.bus,
                size=purchase.size,
                prices={Item.POWER_SALES: -self._sale_price(site, price)},
                limit=site.series(self.max_export, "max_export", "kW", default=math.inf),
                drives_sizes=self.sale_in_sizing,
            )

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

    def _peak_charges(self, site: Site, purchase: Source) -> Iterator[Piece]:
        if self.peak_charge is None or not self.peak_charge.value:
            return
        timeline = site.timeline
        monthly = "month" in self.peak_charge.unit.casefold()
        several_years = timeline.hours > HOURS_PER_YEAR + 24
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
            share = 1 / 12 if monthly and timeline.is_calendar_year else inside.mean()
            charge = Curve.linear(self.peak_charge.to("EUR/kW/a") * share)
            name = f"{site.name}.peak {period}".strip()
            costs = (Cost.yearly(charge, Item.FEES),)
            yield Size(name=name, component=site.name, unit="kW", costs=costs, operational=True)
            groups = np.where(inside, np.cumsum(inside) - 1, -1)
            yield Rule(
                name=site.label("peak_charge"), terms={purchase.name: 1}, sizes={name: 1}, groups=groups
            )
