"""Hydrogen that is bought and brought to the site."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, model_validator

from h2supply import units
from h2supply.economics import Cost, Curve, Item
from h2supply.keys.measure import Count, Duration, HydrogenFlow, Measure, Money, Seed, Share, Text
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import HydrogenPrice, Varies, Varying
from h2supply.plant import Role, Rule, Size, Source, Store
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.storing import Storing
from h2supply.timeline import Array, Series
from h2supply.units import HYDROGEN, Quantity

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
TRANSPORT = Varies(("EUR/kg", "EUR/kg/km"), "money per amount, or per amount and km", "0.2 EUR/kg", HYDROGEN)
EMISSIONS = Varies("kg/kg", "mass per amount of hydrogen", "9.5 kg/kg", HYDROGEN, low=-math.inf)
PAYLOAD = Measure("kg", "an amount of hydrogen", "1000 kg", HYDROGEN, above_low=True)
PER_DAY = Measure(("kg", "kg/d"), "an amount of hydrogen", "5 t/d", HYDROGEN)
PER_YEAR = Measure(("kg", "kg/a"), "an amount of hydrogen", "100 t/a", HYDROGEN)


class Arrivals(Section):
    weekdays: list[Weekday] = key("The days on which loads may come", list(WEEKDAYS), min_length=1)
    hour: Annotated[Seed, Field(le=23)] = key("The hour of the day at which they come", 8)
    max_loads: Count | None = key("The most loads on one day", None)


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
        self.only_with(self.interval or self.arrivals or self.trip_cost, "interval or arrivals", "payload")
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
        source = Source(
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
        yield source
        timeline = site.timeline
        if self.trailer_rent:
            yield from _billed(
                site,
                "trailer_rent",
                "peak",
                "kg/h",
                Curve.lump(self.trailer_rent),
                Item.TRANSPORT,
                Rule(name="", terms={site.name: 1.0}),
            )
        if self.take_or_pay:
            price = Curve.linear(max(float(np.mean(prices[Item.PURCHASE])), 0.0))
            if np.ptp(prices[Item.PURCHASE]):
                site.note(f"{site.label('take_or_pay')}: what is not taken is charged at the mean price.")
            terms = {site.name: -timeline.weight / arriving}
            rule = Rule(
                name="", terms=terms, bound=-_amount(self.take_or_pay, "kg/a"), groups=timeline.as_one()
            )
            yield from _billed(site, "take_or_pay", "untaken", "kg/a", price, Item.PURCHASE, rule)
        if self.daily_capacity:
            days = timeline.days()
            # A day that the horizon cuts short gets its share, unless it holds a day's whole loads.
            hours = np.bincount(days) * timeline.step
            whole = (np.abs(hours - 24) <= 1) | ((self.arrivals is not None) & (hours < 24))
            bound = _amount(self.daily_capacity, "kg/d") * np.where(whole, 1.0, hours / 24)
            yield Rule(
                name=site.label("daily_capacity"), terms={site.name: timeline.step}, bound=bound, groups=days
            )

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
        site.note(
            f"{site.label('arrivals')}: the last load of the horizon may be a part load, charged pro rata, "
            "so that the tank can end as it began."
        )
        chances = _chances(site, self.arrivals)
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
        if self.interval is None:
            return pieces
        tanks = {p.name: p for p in pieces if isinstance(p, Store) and p.out_bus == self.bus_of("hydrogen")}
        name = self.tank or (next(iter(tanks)) if len(tanks) == 1 else None)
        if name not in tanks:
            cure = f"name one of {', '.join(tanks)} under tank" if tanks else "add a component of type tank"
            site.refuse("tank" if self.tank else "interval", f"needs a tank to take the loads; {cure}")
        timeline, drop = site.timeline, f"{site.name}.drop"
        steps = max(round(self.interval / timeline.step), 1)
        groups = np.arange(timeline.steps) // steps
        intervals = np.bincount(groups) * timeline.step / self.interval
        tank = tanks[name]
        site.note(
            f"{site.label('interval')}: deliveries count as a steady flow. {name} keeps room for the whole "
            "loads of the busiest interval, which shows in its size but not in its level."
        )
        return [
            *(replace(tank, set_aside=(*tank.set_aside, drop)) if p is tank else p for p in pieces),
            Size(name=drop, component=site.name, unit="kg", step=self._load),
            Rule(
                name=site.label("interval"),
                terms={site.name: timeline.step},
                sizes={drop: intervals},
                groups=groups,
            ),
        ]


def _amount(quantity: Quantity, per_time: str) -> float:
    return quantity.to(per_time if units.fits(quantity.unit, per_time, HYDROGEN) else "kg", HYDROGEN)


def _billed(
    site: Site, name: str, figure: str, unit: str, money: Curve, item: Item, rule: Rule
) -> list[Piece]:
    """A figure that must cover what `rule` sums up, and that is paid for each year."""
    cost = Cost.yearly(money, item)
    size = Size(name=f"{site.name}.{figure}", component=site.name, unit=unit, costs=(cost,), operational=True)
    return [size, replace(rule, name=site.label(name), sizes={size.name: 1.0})]


def _chances(site: Site, arrivals: Arrivals) -> Array:
    """How many allowed times of arrival fall into each step."""
    timeline = site.timeline
    clock = timeline.edges.tz_convert(timeline.timezone).tz_localize(None)
    days = np.arange(
        clock[0].to_datetime64(), clock[-1].to_datetime64() + np.timedelta64(1, "D"), dtype="M8[D]"
    )
    allowed = np.is_busday(days, weekmask=[day in arrivals.weekdays for day in WEEKDAYS])
    times = days[allowed] + np.timedelta64(arrivals.hour, "h")
    steps = np.searchsorted(np.maximum.accumulate(clock.to_numpy()), times, side="right") - 1
    return np.bincount(steps[(steps >= 0) & (steps < timeline.steps)], minlength=timeline.steps).astype(float)
