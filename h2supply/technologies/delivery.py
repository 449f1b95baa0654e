"""Hydrogen that is bought and brought to the site."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import model_validator

from h2supply import units
from h2supply.economics import Curve, Item
from h2supply.keys.measure import Duration, HydrogenFlow, Measure, Money, Share, Text
from h2supply.keys.section import KeyFault, key
from h2supply.keys.series import HydrogenPrice, Varies, Varying
from h2supply.plant import Role, Rule, Size, Source, Store
from h2supply.technologies.arrivals import Arrivals
from h2supply.technologies.billing import YEAR, billed, billing_period
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.demand import mean_hydrogen_demand
from h2supply.technologies.site import Site
from h2supply.technologies.storing import Storing
from h2supply.timeline import Array, Series
from h2supply.units import HYDROGEN, Quantity

TRANSPORT = Varies(("EUR/kg", "EUR/kg/km"), "money per amount, or per amount and km", "0.2 EUR/kg", HYDROGEN)
EMISSIONS = Varies("kg/kg", "mass per amount of hydrogen", "9.5 kg/kg", HYDROGEN, low=-math.inf)
PAYLOAD = Measure("kg", "an amount of hydrogen", "1000 kg", HYDROGEN, above_low=True)
PER_DAY = Measure(("kg", "kg/d"), "an amount of hydrogen", "5 t/d", HYDROGEN)
PER_YEAR = Measure(("kg", "kg/a"), "an amount of hydrogen", "100 t/a", HYDROGEN)


class Delivery(Component):
    """Hydrogen bought by truck, rail or pipeline. Costs are per kg that leaves the supplier."""

    type_name = "delivery"
    carriers = ("hydrogen",)
    measures = {"variable_cost": Varies("EUR/kg", "money per amount", "0.05 EUR/kg", HYDROGEN)}

    mode: Literal["truck", "rail", "pipeline"] | None = key("The route; a pipeline has no payload", None)
    price: HydrogenPrice | None = key("The supplier's price, or the cost of production", None)
    transport_cost: Annotated[Varying | None, TRANSPORT] = key("Per kg, or per kg and km", None)
    distance: Annotated[float | None, Measure("km", "a length", "100 km")] = key("One way", None)
    conversion_cost: HydrogenPrice | None = key("Liquefaction, regasification and the like", None)
    emissions: Annotated[Varying | None, EMISSIONS] = key("CO2 per kg, from production and transport", None)
    rfnbo_share: Share = key("The share that is certified as RFNBO", 0)
    boil_off: Annotated[float, Measure("share", "a share", "2 %", high=0.9)] = key(
        "The share that is paid for but lost on the way", 0
    )
    max_rate: HydrogenFlow | None = key("The most that the route brings at any time", None)
    daily_capacity: Annotated[Quantity | None, PER_DAY] = key("The most that it brings in a day", None)
    take_or_pay: Annotated[Quantity | None, PER_YEAR] = key(
        "The amount per year whose price is due whether it is taken or not", None
    )
    payload: Annotated[float | None, PAYLOAD] = key("What one trailer or wagon carries", None)
    trip_cost: Money = key("The cost of bringing one payload", 0)
    trailer_rent: Annotated[float, Measure("EUR/a", "money per time", "3000 EUR/month")] = key(
        "For all trailers or wagons together; due if the route is used at all", 0
    )
    interval: Duration | None = key(
        "The time between deliveries; the tank keeps room for the whole loads of the busiest one", None
    )
    arrivals: Arrivals | None = key("Follow whole loads as they arrive, in place of an interval", None)
    tank: Text | None = key("The tank that takes the loads, if there are several", None)

    @model_validator(mode="after")
    def _is_one_route(self) -> "Delivery":
        if self.mode == "pipeline" and (vehicle := self.given("payload", "trailer_rent")):
            raise KeyFault(vehicle[0], "does not apply to a pipeline; remove it, or change mode")
        self.only_with(self.payload, "payload", "interval", "arrivals", "trip_cost")
        self.only_with(
            self.given("interval", "arrivals", "trip_cost"), "interval, arrivals or trip_cost", "payload"
        )
        self.only_with(self.interval, "interval", "tank")
        self.at_most_one("interval", "arrivals")
        self.only_with(self._per_km, "a transport_cost per kg and km", "distance")
        if self._per_km and self.distance is None:
            raise KeyFault("distance", "is missing; a transport_cost per kg and km needs it")
        return self

    @property
    def _per_km(self) -> bool:
        return bool(self.transport_cost and units.fits(self.transport_cost.unit or "", "EUR/kg/km", HYDROGEN))

    @property
    def _load(self) -> float:
        """What arrives of one payload."""
        return (self.payload or 0.0) * (1 - self.boil_off)

    def build(self, site: Site) -> Iterator[Piece]:
        if self.price is None:
            site.note(f"{site.label('price')} is not given, so its hydrogen costs nothing.")
        if self.emissions is None:
            site.note(f"{site.label('emissions')} is not given, so its hydrogen counts as free of CO2.")
        arriving = 1 - self.boil_off
        prices = self._prices(site)
        yield Source(
            name=site.name,
            component=site.name,
            role=Role.DELIVERY,
            bus=self.bus_of("hydrogen"),
            prices={item: price / arriving for item, price in prices.items()},
            emissions=site.series(self.emissions, "emissions", "kg/kg", HYDROGEN) / arriving,
            limit=self._limit(site),
            batch=self._load if self.arrivals else 0.0,
            certified=self.rfnbo_share,
        )
        if self.payload:
            site.report("arriving_load", self._load)
        if self.trailer_rent:
            rule = Rule(name=site.label("trailer_rent"), terms={site.name: 1.0})
            yield from billed(site, "peak", "kg/h", Curve.lump(self.trailer_rent), Item.TRANSPORT, rule)
        if self.take_or_pay:
            yield from self._untaken(site, self.take_or_pay, prices[Item.PURCHASE])
        if self.daily_capacity:
            yield self._daily_limit(site, self.daily_capacity)

    def _untaken(self, site: Site, due: Quantity, price: Series) -> list[Piece]:
        name, timeline = site.label("take_or_pay"), site.timeline
        if np.ptp(price):
            site.note(f"{name}: what is not taken is charged at the mean price.")
        if billing_period(due) not in (YEAR, None):
            site.note(f"{name} is settled once a year, so a busy period makes up for a slack one.")
        terms = {site.name: -timeline.weight / (1 - self.boil_off)}
        rule = Rule(name=name, terms=terms, bound=-_amount(due, "kg/a"), groups=timeline.as_one())
        charge = Curve.linear(max(float(np.mean(price)), 0.0))
        return billed(site, "untaken", "kg/a", charge, Item.PURCHASE, rule)

    def _daily_limit(self, site: Site, capacity: Quantity) -> Rule:
        days, step = site.timeline.days(), site.timeline.step
        # A day that the horizon cuts short gets its share, unless it holds a day's whole loads.
        hours = np.bincount(days) * step
        whole = (np.abs(hours - 24) <= 1) | ((self.arrivals is not None) & (hours < 24))
        bound = _amount(capacity, "kg/d") * np.where(whole, 1.0, hours / 24)
        return Rule(name=site.label("daily_capacity"), terms={site.name: step}, bound=bound, groups=days)

    def _prices(self, site: Site) -> dict[Item, Series]:
        def per_kg(name: str, unit: str = "EUR/kg") -> Series:
            return site.series(getattr(self, name), name, unit, HYDROGEN)

        if self.distance is None:
            transport = per_kg("transport_cost")
        else:
            transport = per_kg("transport_cost", "EUR/kg/km") * self.distance
        return {
            Item.PURCHASE: per_kg("price"),
            Item.TRANSPORT: transport + (self.trip_cost / self.payload if self.payload else 0.0),
            Item.CONVERSION: per_kg("conversion_cost"),
            Item.VARIABLE: per_kg("variable_cost"),
        }

    def _limit(self, site: Site) -> Series:
        limit = math.inf if self.max_rate is None else self.max_rate
        if self.arrivals is None:
            return limit
        chances = self.arrivals.chances(site.timeline)
        self.arrivals.note_distortions(site, chances)
        self._note_obstacles(site, chances)
        most = (self.arrivals.max_loads or math.inf) * self._load / site.timeline.step
        return np.where(chances > 0, np.minimum(limit, most * np.maximum(chances, 1)), 0.0)

    def _note_obstacles(self, site: Site, chances: Array) -> None:
        """Any of these leaves the route unused, which would look like a verdict on its price."""
        in_a_step = math.inf if self.max_rate is None else self.max_rate * site.timeline.step
        in_a_day = _amount(self.daily_capacity, "kg/d") if self.daily_capacity else math.inf
        obstacles = {
            "no time of arrival lies within the horizon": not chances.any(),
            "max_rate lets less than one load through in a step": in_a_step < self._load,
            "daily_capacity is less than one load": in_a_day < self._load and site.timeline.step <= 24,
            "there is no tank, so each load must be used in the step in which it comes": not site.others(
                Storing
            ),
        }
        for obstacle, stands in obstacles.items():
            if stands:
                site.note(f"{site.label('arrivals')}: {obstacle}.")

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        if self.arrivals and 0 < mean_hydrogen_demand(site, pieces) * site.timeline.hours < self._load:
            site.note(
                f"{site.label('arrivals')}: the whole horizon needs less than one load, so the tank is not "
                "sized for one; lengthen the horizon."
            )
        return pieces if self.interval is None else self._with_room_for_loads(site, pieces, self.interval)

    def _with_room_for_loads(self, site: Site, pieces: list[Piece], interval: float) -> list[Piece]:
        tanks = {p.name: p for p in pieces if isinstance(p, Store) and p.out_bus == self.bus_of("hydrogen")}
        name = self.tank or (next(iter(tanks)) if len(tanks) == 1 else None)
        if name not in tanks:
            cure = f"name one of {', '.join(tanks)} under tank" if tanks else "add a component of type tank"
            site.refuse("tank" if self.tank else "interval", f"needs a tank to take the loads; {cure}")
        timeline, room = site.timeline, f"{site.name}.room_for_loads"
        steps = max(round(interval / timeline.step), 1)
        groups = np.arange(timeline.steps) // steps
        intervals = np.bincount(groups) * timeline.step / interval
        tank = tanks[name]
        site.note(
            f"{site.label('interval')}: deliveries count as a steady flow. {name} keeps room for the whole "
            "loads of the busiest interval, which shows in its size but not in its level."
        )
        return [
            *(replace(tank, set_aside=(*tank.set_aside, room)) if p is tank else p for p in pieces),
            Size(name=room, component=site.name, unit="kg", step=self._load),
            Rule(
                name=site.label("interval"),
                terms={site.name: timeline.step},
                sizes={room: intervals},
                groups=groups,
            ),
        ]


def _amount(quantity: Quantity, per_time: str) -> float:
    return quantity.to(per_time if units.fits(quantity.unit, per_time, HYDROGEN) else "kg", HYDROGEN)
