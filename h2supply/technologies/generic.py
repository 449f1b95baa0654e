"""oemof's own four parts, on any bus."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import model_validator

from h2supply import plant, units
from h2supply.economics import Item
from h2supply.keys.measure import Measure, Share, Text
from h2supply.keys.section import KeyFault, key
from h2supply.keys.series import CapacityFactor, Varies, Varying
from h2supply.plant import Port, Role, Rule
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.demand import ANY_RATE
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import CapexCurve, SizeRange, SizeUnits, Sizing
from h2supply.technologies.storing import Storing
from h2supply.timeline import Series
from h2supply.units import Quantity

AnyPrice = Annotated[Varying, Varies((), "money per amount", "1.85 EUR/t", low=-math.inf)]
AnyEmissions = Annotated[Varying, Varies((), "mass of CO2 per amount", "200 g/kWh", low=-math.inf)]
AnyFlow = Annotated[Quantity, Measure((), "a flow or a power", "20 kg/h")]
Ratio = Annotated[Varying, Varies(("share",), "a share or an amount per amount", "95 %", any_unit=True)]


def _units_in(*values: object) -> list[str]:
    found = []
    for value in values:
        if isinstance(value, Quantity | Varying):
            found.append(value.unit or "")
        elif isinstance(value, SizeRange | CapexCurve):
            found += _units_in(*vars(value).values())
    return found


class _Boundary(Sizing, Component):
    bus: Text = key("The bus that it is on")
    emissions: AnyEmissions | None = key("CO2 per amount", None)
    rate: Annotated[Varying | None, ANY_RATE] = key("The flow, if it is fixed", None)
    max_rate: Annotated[Varying | None, ANY_RATE] = key("The highest flow", None)
    max_amount: AnyFlow | None = key("The most in a year, such as 500 t/a", None)
    profile: CapacityFactor | None = key("The highest flow as a share of size", None)
    price: AnyPrice | None = None

    @model_validator(mode="after")
    def _has_one_limit(self) -> "_Boundary":
        for name in ("max_rate", "size", "capex", "opex", "profile"):
            self.at_most_one("rate", name)
        self.only_with(self.capex, "capex", "lifetime", "discount_rate", "charge_factor", "replacement")
        return self

    def open_buses(self) -> dict[str, list[str]]:
        return {
            self.bus: _units_in(self.price, self.rate, self.max_rate, self.size, self.capex, self.max_amount)
        }

    def exchange(self, site: Site, kind: type[plant.Exchange], item: Item, sign: int) -> Iterator[Piece]:
        bus, substance = site.buses[self.bus], site.substance(self.bus)

        def series(name: str, unit: str, **default: Any) -> Series:
            return site.series(getattr(self, name), name, unit, substance, **default)

        sized = bool(self.given("size", "capex", "opex", "profile"))
        if sized:
            yield self.sized(site, SizeUnits({bus.unit: 1}, substance))
        money = f"EUR/{bus.amount}"
        yield kind(
            name=site.name,
            component=site.name,
            role=Role.OTHER,
            bus=self.bus,
            size=site.name if sized else None,
            availability=site.series(self.profile, "profile", "share", default=1.0),
            prices={item: sign * series("price", money), Item.VARIABLE: series("variable_cost", money)},
            emissions=series("emissions", f"kg/{bus.amount}"),
            limit=series("max_rate", bus.unit, default=math.inf),
            fixed=series("rate", bus.unit) if self.rate else None,
        )
        if self.max_amount is not None:
            per_year = not units.fits(self.max_amount.unit, bus.amount, substance)
            most = site.number(self.max_amount, "max_amount", bus.amount + "/a" * per_year, substance)
            terms = {site.name: site.timeline.weight}
            yield Rule(name=site.label("max_amount"), terms=terms, bound=most, groups=site.timeline.as_one())


class Source(_Boundary):
    """Supplies any bus, such as water from the mains."""

    type_name = "source"

    price: AnyPrice | None = key("Paid per amount supplied", None)

    def build(self, site: Site) -> Iterator[Piece]:
        if not self.given("price", "variable_cost", "capex"):
            site.note(f"{site.label('price')} is not given, so what it supplies costs nothing.")
        return self.exchange(site, plant.Source, Item.PURCHASE, +1)


class Sink(_Boundary):
    """Takes from any bus, such as a buyer of oxygen."""

    type_name = "sink"

    price: AnyPrice | None = key("Received per amount taken; a cost of disposal is a variable_cost", None)

    def build(self, site: Site) -> Iterator[Piece]:
        if self.price:
            site.note(f"{site.label('price')} is revenue: the site is paid for what the sink takes.")
        return self.exchange(site, plant.Sink, Item.SALES, -1)


class Converter(Sizing, Component):
    """Turns one bus's flow into others in fixed ratios. Size and variable cost refer to `input`."""

    type_name = "converter"

    input: Text = key("The bus of its main input")
    outputs: dict[Text, Ratio] = key("By bus: the output per main input, such as {heat: 95 %}", min_length=1)
    other_inputs: dict[Text, Ratio] = key("By bus: further inputs per main input", {})
    emissions: AnyEmissions | None = key("CO2 per amount of the main input", None)
    min_load: Share = key("It is off, or runs at least at this share of its size", 0)

    @model_validator(mode="after")
    def _names_each_bus_once(self) -> "Converter":
        if self.input in self.other_inputs:
            raise KeyFault("other_inputs", f"names {self.input}, which is the main input already")
        return self

    def open_buses(self) -> dict[str, list[str]]:
        ratios = self.outputs | self.other_inputs
        buses = {bus: [(ratio.unit or "").partition("/")[0]] for bus, ratio in ratios.items()}
        per = [(ratio.unit or "").partition("/")[2] for ratio in ratios.values()]
        return buses | {self.input: [*_units_in(self.size, self.capex, self.variable_cost), *per]}

    def build(self, site: Site) -> Iterator[Piece]:
        bus, substance = site.buses[self.input], site.substance(self.input)
        yield self.sized(site, SizeUnits({bus.unit: 1}, substance))
        cost = site.series(self.variable_cost, "variable_cost", f"EUR/{bus.amount}", substance)
        emissions = site.series(self.emissions, "emissions", f"kg/{bus.amount}", substance)
        ports = [
            Port(
                name="input",
                bus=self.input,
                sign=-1,
                rates=(0, 1),
                prices={Item.VARIABLE: cost},
                emissions=emissions,
            )
        ]
        for group, sign, word in (("outputs", +1, "to"), ("other_inputs", -1, "from")):
            for name, ratio in getattr(self, group).items():
                scale = self._ratio(site.at(group, name), ratio, name)
                ports.append(Port(name=f"{word} {name}", bus=name, sign=sign, rates=(0, 1), scale=scale))
        yield plant.Converter(
            name=site.name,
            component=site.name,
            role=Role.OTHER,
            size=site.name,
            ports=tuple(ports),
            min_load=self.min_load,
        )

    def _ratio(self, site: Site, ratio: Varying, bus: str) -> Series:
        """The amount on `bus` per amount of the main input. A share compares energy, or else mass."""
        ends = [(site.buses[name].amount, site.substance(name)) for name in (bus, self.input)]
        if units.fits(ratio.unit or "share", "share"):
            common = "kWh" if all(units.fits("kWh", *end) for end in ends) else "kg"
            written, values = [common, common], site.series(ratio, "", "share")
        else:
            written, values = (ratio.unit or "").split("/"), site.series(ratio, "", ratio.unit or "")
        if len(written) != 2 or not all(
            units.fits(unit, *end) for unit, end in zip(written, ends, strict=True)
        ):
            site.refuse("", f'needs an amount per amount, such as "0.5 {ends[0][0]}/{ends[1][0]}"')
        above, below = (units.factor(unit, *end) for unit, end in zip(written, ends, strict=True))
        return np.multiply(values, above / below)


class Storage(Storing):
    """Stores what any bus carries."""

    type_name = "storage"

    bus: Text = key("The bus that it is on")
    max_inflow: AnyFlow | None = key("The fastest filling", None)
    max_outflow: AnyFlow | None = key("The fastest emptying", None)

    def open_buses(self) -> dict[str, list[str]]:
        return {self.bus: _units_in(self.size, self.capex, self.max_inflow, self.max_outflow)}

    def build(self, site: Site) -> Iterator[Piece]:
        bus, substance = site.buses[self.bus], site.substance(self.bus)
        yield self.sized(site, SizeUnits({bus.amount: 1}, substance))
        limits = {
            n: site.number(getattr(self, n), n, bus.unit, substance) for n in ("max_inflow", "max_outflow")
        }
        yield self.store(site, self.bus, **limits)
