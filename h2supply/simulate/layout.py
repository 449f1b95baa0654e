"""The place of each part in the rules, or the reason why it has none."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from h2supply.errors import Fault, InputError
from h2supply.plant import Converter, Exchange, Part, Plant, Port, Role, Sink, Source, Store

ExchangeT = TypeVar("ExchangeT", bound=Exchange)
Route = tuple[str, ...]  # the compressors that hydrogen passes, by name
Refusal = tuple[Part, str]
STORED_CARRIERS = ("hydrogen", "electricity", "oxygen")


@dataclass(frozen=True)
class Layout:
    """A plant as the rules see it: one bus each for power, for hydrogen in use and for shared oxygen."""

    plant: Plant

    def port(self, part: Converter, carrier: str, sign: int) -> Port | None:
        return next((p for p in part.ports if p.sign == sign and self.carrier(p.bus) == carrier), None)

    def hydrogen_port(self, part: Converter, sign: int = +1) -> Port:
        port = self.port(part, "hydrogen", sign)
        assert port, f"{part.name} has no hydrogen port"
        return port

    def per_kg(self, part: Converter, bus: str | None) -> float:
        """What a converter gives to a bus, or takes if negative, per kg of hydrogen at full load."""
        given = sum(port.sign * port.rates[-1] for port in part.ports if port.bus == bus)
        return given / self.hydrogen_port(part).rates[-1]

    def carrier(self, bus: str) -> str:
        return self.plant.buses[bus].carrier

    def on(self, bus: str | None, kind: type[ExchangeT], fixed: bool = False) -> list[ExchangeT]:
        """The sources or sinks on a bus: those that the rules set, or those with a fixed rate."""
        return [p for p in self.plant.of(kind) if p.bus == bus and (p.fixed is not None) == fixed]

    def stores_of(self, carrier: str) -> list[Store]:
        return [store for store in self.plant.of(Store) if self.carrier(store.out_bus) == carrier]

    @cached_property
    def stores(self) -> list[Store]:
        return [store for carrier in STORED_CARRIERS for store in self.stores_of(carrier)]

    @cached_property
    def reformers(self) -> list[Converter]:
        return self.plant.of(Converter, Role.REFORMING)

    @cached_property
    def electrolysers(self) -> list[Converter]:
        return self.plant.of(Converter, Role.ELECTROLYSIS)

    @cached_property
    def producers(self) -> list[Converter]:
        return self.reformers + self.electrolysers

    @cached_property
    def burners(self) -> list[Converter]:
        return self.plant.of(Converter, Role.BURNER)

    @cached_property
    def compressors(self) -> list[Converter]:
        return self.plant.of(Converter, Role.COMPRESSION)

    @cached_property
    def deliveries(self) -> list[Source]:
        return [source for source in self.plant.of(Source) if self.carrier(source.bus) == "hydrogen"]

    @cached_property
    def treatment(self) -> Converter | None:
        """The converter that spends power on a reformer's by-product, as a CO2 compressor does."""
        return next(filter(self._treats_a_by_product, self.plant.of(Converter, Role.OTHER)), None)

    def intake(self, part: Converter) -> Port:
        """The input of a compressor or a treatment that is not its power."""
        return next(port for port in part.ports if port.sign < 0 and port.bus != self.power_bus)

    def work(self, part: Converter) -> float:
        """The kWh that a compressor or a treatment needs per kg that it takes in."""
        power = self.port(part, "electricity", -1)
        return power.rates[-1] / self.intake(part).rates[-1] if power else 0.0

    @cached_property
    def power_bus(self) -> str | None:
        return next((flow.bus for _, flow in self.plant.flows(carrier="electricity")), None)

    @cached_property
    def hydrogen_bus(self) -> str | None:
        """Where hydrogen is used, and where the tanks give theirs."""
        return next((bus for _, bus in self.hydrogen_ends()), None)

    @cached_property
    def oxygen_bus(self) -> str | None:
        """Where reformers take oxygen, or where it is stored."""
        return next((bus for _, bus in self.oxygen_ends()), None)

    @cached_property
    def has_demand(self) -> bool:
        return bool(self.burners or self.on(self.hydrogen_bus, Sink, fixed=True))

    def hydrogen_ends(self) -> Iterator[tuple[Part, str]]:
        yield from ((s, s.bus) for s in self.plant.of(Sink) if self.carrier(s.bus) == "hydrogen")
        yield from ((burner, self.hydrogen_port(burner, -1).bus) for burner in self.burners)
        yield from ((tank, tank.out_bus) for tank in self.stores_of("hydrogen"))

    def oxygen_ends(self) -> Iterator[tuple[Part, str]]:
        yield from ((r, port.bus) for r in self.reformers if (port := self.port(r, "oxygen", -1)))
        yield from ((store, store.out_bus) for store in self.stores_of("oxygen"))

    @cached_property
    def routes(self) -> dict[str, list[tuple[Part, Route | None]]]:
        """How hydrogen that is made, bought or stored gets to its place, for each part; None for no way."""
        main = self.hydrogen_bus
        return {
            "made": [(p, self._route(self.hydrogen_port(p).bus, main)) for p in self.producers],
            "bought": [(source, self._route(source.bus, main)) for source in self.deliveries],
            "stored": [(tank, self._route(main, tank.in_bus)) for tank in self.stores_of("hydrogen")],
        }

    def compressors_for(self, stream: str) -> list[Converter]:
        route = next((route for _, route in self.routes[stream]), None) or ()
        return [compressor for compressor in self.compressors if compressor.name in route]

    def _route(self, start: str | None, end: str | None, passed: Route = ()) -> Route | None:
        if start == end or end is None:
            return passed
        for compressor in self.compressors:
            if self.hydrogen_port(compressor, -1).bus == start and compressor.name not in passed:
                onward = self._route(self.hydrogen_port(compressor).bus, end, (*passed, compressor.name))
                if onward is not None:
                    return onward
        return None

    def _treats_a_by_product(self, part: Converter) -> bool:
        inputs = [port.bus for port in part.ports if port.sign < 0 and port.bus != self.power_bus]
        outputs = {port.bus for port in part.ports if port.sign > 0}
        makers = [p for p, flow in self.plant.flows(sign=+1) if flow.bus in inputs]
        takers = [p for p, flow in self.plant.flows() if flow.bus in outputs and p is not part]
        return (
            len(inputs) == len(outputs) == 1
            and all(self.carrier(bus) not in STORED_CARRIERS for bus in (*inputs, *outputs))
            and {maker.role for maker in makers} == {Role.REFORMING}
            and all(isinstance(taker, Sink) for taker in takers)
        )


def layout_of(plant: Plant) -> Layout:
    """Raises InputError with all that the rules cannot run."""
    layout = Layout(plant)
    tests = (_unknown_parts, _foresight, _second_buses, _other_routes, _odd_curves, _shared_heat)
    faults = [
        Fault(
            f"operation: rules cannot run {part.component}: {reason}, or use operation: optimal.",
            ("components", part.component),
        )
        for test in tests
        for part, reason in test(layout)
    ]
    if faults:
        raise InputError(*faults)
    return layout


def _unknown_parts(layout: Layout) -> Iterator[Refusal]:
    known = [*layout.producers, *layout.burners, *layout.compressors, layout.treatment]
    for part in layout.plant.converters:
        if not any(part is other for other in known):
            yield part, "no rule says when such a converter runs. Remove it"
    for store in layout.plant.of(Store):
        if layout.carrier(store.out_bus) not in STORED_CARRIERS:
            yield store, "the rules store only hydrogen, electricity and oxygen. Remove it"
    for source in layout.deliveries:
        if source.fixed is not None:
            yield source, "the rules take hydrogen only when it is short. Give max_rate in place of rate"


def _foresight(layout: Layout) -> Iterator[Refusal]:
    for part in layout.plant.converters:
        if part.ramp * layout.plant.timeline.step < 1:
            yield part, "to keep to a ramp it must know the next steps. Remove ramp"
    for exchange in layout.plant.of(Exchange):
        if exchange.batch:
            yield exchange, "whole loads must be ordered ahead. Give an interval in place of arrivals"


def _second_buses(layout: Layout) -> Iterator[Refusal]:
    def strays(ends: Iterable[tuple[Part, str]], main: str | None, what: str) -> Iterator[Refusal]:
        for part, bus in ends:
            if bus != main:
                yield part, f'the rules know one bus for {what}, "{main}", and it is on "{bus}". Join the two'

    powered = ((part, flow.bus) for part, flow in layout.plant.flows(carrier="electricity"))
    yield from strays(powered, layout.power_bus, "electricity")
    yield from strays(layout.hydrogen_ends(), layout.hydrogen_bus, "the hydrogen in use")
    yield from strays(layout.oxygen_ends(), layout.oxygen_bus, "oxygen")
    if any(layout.port(reformer, "oxygen", -1) for reformer in layout.reformers):
        given = ((p, port.bus) for p in layout.electrolysers if (port := layout.port(p, "oxygen", +1)))
        yield from strays(given, layout.oxygen_bus, "oxygen")


def _other_routes(layout: Layout) -> Iterator[Refusal]:
    for routes in layout.routes.values():
        for part, route in routes:
            if route is None:
                yield part, f'it is not connected to the bus "{layout.hydrogen_bus}". Connect it'
            elif routes[0][1] not in (None, route):
                yield part, f"it passes other compressors than {routes[0][0].component}. Put both on one bus"


def _odd_curves(layout: Layout) -> Iterator[Refusal]:
    for part in layout.producers:
        if np.any(np.diff(layout.hydrogen_port(part).rates) < 0):
            yield part, "its output falls as its load rises. Correct its efficiency"
    for part in layout.plant.converters:
        is_producer = part.role in (Role.ELECTROLYSIS, Role.REFORMING)
        is_known = part.role is not Role.OTHER or part is layout.treatment
        if is_known and any(np.any(np.not_equal(port.scale, 1)) for port in part.ports):
            yield part, "the rules know only the ratios of the built-in types. Use one of those"
        elif is_known and not is_producer and (part.min_load or len(part.loads) > 2):
            yield part, "it has to follow the flow through it, at any load. Remove min_load"


def _shared_heat(layout: Layout) -> Iterator[Refusal]:
    heated = {port.bus for burner in layout.burners for port in burner.ports if port.sign > 0}
    for part in layout.producers:
        if any(port.bus in heated for port in part.ports):
            reason = "its heat would change the burner's demand, which the rules take as given"
            yield part, f"{reason}. Remove heat_recovery"
