"""Water electrolysis."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, model_validator

from h2supply import units
from h2supply.economics import Item
from h2supply.keys.measure import Count, Duration, Measure, Money, Share
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import Varies
from h2supply.plant import Ageing, Converter, Part, Port, Role, Rule, Size
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.efficiency import EfficiencyKey, Points, part_load_curve
from h2supply.technologies.form import Form
from h2supply.technologies.site import CARRIERS, Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.technologies.stack import FromStack, StackKeys
from h2supply.timeline import Array
from h2supply.units import HYDROGEN_GAS, HYDROGEN_HHV, HYDROGEN_LHV, Quantity

OXYGEN_PER_HYDROGEN = 7.936  # kg/kg
LEAST_MIN_LOAD = 0.001  # tells on from off where starts or standby cost something
HoursPerYear = Annotated[Quantity, Measure(("h", "h/a"), "hours per year", "5000 h", high=8784)]
WATER = Measure(("kg/kg", "m3/kg"), "water per hydrogen", "10 kg/kg")


class FullLoadHours(Section):
    min: HoursPerYear | None = key("The fewest full-load hours per year", None)
    max: HoursPerYear | None = key("The most full-load hours per year", None)

    @model_validator(mode="after")
    def _leaves_room(self) -> "FullLoadHours":
        if self.min and self.max and _hours(self.min) > _hours(self.max):
            raise KeyFault("min", "must not be above max; swap them")
        return self


def _hours(per_year: Quantity) -> float:
    return per_year.to("h/a" if units.fits(per_year.unit, "h/a") else "h")


class StackAgeing(Section):
    rise: Share = key("The rise in electricity per kg, as a share of a new stack's")
    per: Duration = key("The hours of operation in which it rises by that much", "1000 h")


class Electrolyser(Sizing, Component):
    """Makes hydrogen and oxygen from electricity and water. Its size is its electric rating."""

    type_name = "electrolyser"
    carriers = ("electricity", "hydrogen", "water", "oxygen", "heat")
    measures = {
        **size_measures(("kW", "kg/h"), "power", "5 MW", "519 EUR/kW", HYDROGEN_GAS),
        "variable_cost": Varies(("EUR/kg", "EUR/kWh"), "money per amount", "0.08 EUR/kg", HYDROGEN_GAS),
    }

    efficiency: Annotated[Points | Form, EfficiencyKey()] = key(
        "A share, energy per kg, a curve by load such as {20 %: 68 %, 100 %: 61 %}, or a stack"
    )
    heating_value: Literal["lower", "higher"] = key("What an efficiency in per cent refers to", "lower")
    breakpoints: Annotated[Count, Field(ge=2, le=30)] | None = key(
        "How many points stand for a polynomial or a long table", None
    )
    min_load: Share = key("It is off, or runs at least at this share of its size", 0)
    standby: Share = key("The share of its size that it draws while off", 0)
    start_cost: Money = key("The cost of each start", 0)
    ramp: Annotated[
        float | None, Measure("share/h", "a share of size per time", "10 %/h", above_low=True)
    ] = key("The fastest change of load, up or down", None)
    full_load_hours: FullLoadHours | None = key("Bounds on energy over size, per year", None)
    water: Annotated[Quantity, WATER] = key("Water per kg of hydrogen", "8.936 kg/kg")
    heat_recovery: Share = key("The share of its waste heat that reaches the heat bus", 0)
    ageing: StackAgeing | None = key("Consumption that rises with use, until the stack is replaced", None)

    @model_validator(mode="after")
    def _refers_to_a_share(self) -> "Electrolyser":
        self.only_with(not self.stack, "an efficiency in per cent", "heating_value")
        return self

    @property
    def stack(self) -> StackKeys | None:
        return self.efficiency.stack if isinstance(self.efficiency, FromStack) else None

    def build(self, site: Site) -> Iterator[Piece]:
        min_load = self._min_load(site)
        heating_value = HYDROGEN_LHV if self.heating_value == "lower" else HYDROGEN_HHV
        loads, output = part_load_curve(self.efficiency, site, heating_value, min_load, self.breakpoints)
        self._note_surprises(site, min_load)
        yield self._size(site, SizeUnits({"kW": 1, "kg/h": 1 / output[-1]}, HYDROGEN_GAS))
        renewal = self.replacement.span if self.replacement else self.life(site)
        converter = Converter(
            name=site.name,
            component=site.name,
            role=Role.ELECTROLYSIS,
            size=site.name,
            loads=tuple(loads),
            ports=tuple(self._ports(site, loads, output)),
            min_load=min_load,
            start_cost=self.start_cost,
            ramp=math.inf if self.ramp is None else self.ramp,
            ageing=Ageing(self.ageing.rise / self.ageing.per, renewal) if self.ageing else None,
        )
        yield converter
        yield from self._hour_bounds(site, converter)

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        flows = (flow for piece in pieces if isinstance(piece, Part) for flow in piece.flows)
        if self.heat_recovery and not any((f.sign, f.bus) == (-1, self.bus_of("heat")) for f in flows):
            site.note(f"Nothing takes the heat that {site.label()} recovers, so it is vented.")
        return pieces

    def _note_surprises(self, site: Site, min_load: float) -> None:
        if self.ramp is not None and self.ramp * site.timeline.step < min_load:
            site.note(
                f"{site.label('ramp')} is too slow to reach min_load in a step: it cannot start or stop."
            )
        if self.given("heating_value") and isinstance(self.efficiency, Points) and self.efficiency.per_kg:
            site.note(f"{site.label('heating_value')} has no effect on an efficiency given as energy per kg.")

    def _size(self, site: Site, size_units: SizeUnits) -> Size:
        if not (self.stack and self.stack.cells):
            return self.sized(site, size_units)
        power = self.stack.power
        if self.size is None:
            site.note(f"{site.label('size')} follows from its cells: {power:.4g} kW with the auxiliaries.")
            return self.model_copy(update={"size": Quantity(power, "kW")}).sized(site, size_units)
        site.note(f"{site.label('size')} is given, so its cells describe one stack of {power:.4g} kW.")
        return self.sized(site, size_units)

    def _min_load(self, site: Site) -> float:
        min_load = max(self.min_load, self.stack.min_load if self.stack else 0.0)
        if 0 < self.min_load < min_load:
            site.note(f"{site.label('min_load')} is raised to {min_load:.1%} by min_current_density.")
        if min_load or not (self.standby or self.start_cost):
            return min_load
        site.note(f"{site.label('min_load')} is not given, so it counts as on from 0.1 % of its size.")
        return LEAST_MIN_LOAD

    def _ports(self, site: Site, loads: Array, output: Array) -> Iterator[Port]:
        def port(carrier: str, sign: int, rates: Array, **options: Any) -> Port:
            prices = {Item.VARIABLE: cost} if carrier == charged else {}
            bus = self.bus_of(carrier)
            return Port(name=carrier, bus=bus, sign=sign, rates=tuple(rates), prices=prices, **options)

        per_kwh = self.variable_cost is not None and units.fits(self.variable_cost.unit or "", "EUR/kWh")
        charged, unit = ("electricity", "EUR/kWh") if per_kwh else ("hydrogen", "EUR/kg")
        cost = site.series(self.variable_cost, "variable_cost", unit, HYDROGEN_GAS)
        water = self.water.to("kg/kg", CARRIERS["water"][1])
        yield port("electricity", -1, loads, standby=self.standby, ages=True)
        yield port("hydrogen", +1, output)
        yield port("water", -1, output * water, optional=True)
        yield port("oxygen", +1, output * OXYGEN_PER_HYDROGEN, by_product=True)
        if self.heat_recovery:
            waste = np.maximum(loads - output * HYDROGEN_HHV, 0)
            yield port("heat", +1, waste * self.heat_recovery, by_product=True)

    def _hour_bounds(self, site: Site, converter: Converter) -> Iterator[Rule]:
        for name, sign in (("min", -1), ("max", +1)):
            if bound := getattr(self.full_load_hours, name, None):
                yield Rule(
                    name=site.label(f"full_load_hours.{name}"),
                    terms={converter.throughput: sign * site.timeline.weight},
                    sizes={site.name: sign * _hours(bound)},
                    groups=site.timeline.as_one(),
                )
