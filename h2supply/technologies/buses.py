"""What each bus carries, and what happens at its loose ends."""

import re
from collections.abc import Iterator, Mapping

from h2supply import units
from h2supply.errors import Fault, InputError, suggestion
from h2supply.plant import Bus, Converter, Plant, Role, Rule, Sink, Source, Store
from h2supply.technologies.component import Component
from h2supply.technologies.site import CARRIERS, Site


def declare_buses(components: Mapping[str, Component]) -> dict[str, Bus]:
    """A bus carries what its name or a technology on it says; any other, what its units say."""
    buses = {carrier: Bus(carrier, carrier, amount) for carrier, (amount, _) in CARRIERS.items()}
    for name, component in components.items():
        for carrier, renamed in component.buses.items():
            bus = buses.setdefault(renamed, Bus(renamed, carrier, CARRIERS[carrier][0]))
            if bus.carrier != carrier:
                message = (
                    f'{name}.buses.{carrier} is "{renamed}", which carries {bus.carrier}; choose another.'
                )
                raise InputError(Fault(message, ("components", name, "buses", carrier)))
    hints: dict[str, list[str]] = {}
    for component in components.values():
        for name, written in component.open_buses().items():
            hints.setdefault(name, []).extend(written)
    for name, written in hints.items():
        words = [word for unit in written for word in re.findall(r"\w+", unit)]
        amounts = [a for word in words for a in ("kWh", "kg", "m3", "Nm3") if units.fits(word, a)]
        buses.setdefault(name, Bus(name, name, amounts[0] if amounts else "kWh"))
    return buses


def loose_ends(plant: Plant, site: Site) -> Iterator[Source | Sink | Rule]:
    """Vents for by-products, and free supplies for optional inputs that nothing else supplies."""
    ports = [(part, port) for part in plant.of(Converter) for port in part.ports]
    for bus in dict.fromkeys(port.bus for _, port in ports if port.by_product):
        makers = {part.key(port): part for part, port in ports if port.by_product and port.bus == bus}
        owner = next(iter(makers.values())).component
        vent = Sink(name=f"{owner}.{bus} vent", component=owner, role=Role.VENT, bus=bus)
        yield vent
        feeds = [f.key for part, f in plant.flows(sign=+1) if f.bus == bus and not isinstance(part, Store)]
        if set(feeds) - set(makers):
            yield Rule(name=f"the {bus} vent", terms={vent.name: 1.0} | dict.fromkeys(makers, -1.0))
    supplied = {flow.bus for part, flow in plant.flows(sign=+1) if not isinstance(part, Store)}
    for part, port in ports:
        if port.optional and port.bus not in supplied:
            supplied.add(port.bus)
            site.note(f"Nothing supplies {port.bus}, so it costs nothing.")
            name = f"{part.component}.{port.bus} supply"
            yield Source(name=name, component=part.component, role=Role.VENT, bus=port.bus)


def note_dead_ends(plant: Plant, site: Site) -> None:
    """A bus that only one side touches is most often a slip in its name."""
    for bus in plant.buses:
        flows = [(part, flow) for part, flow in plant.flows() if flow.bus == bus]
        signs = {
            flow.sign for part, flow in flows if not isinstance(part, Store) or part.in_bus != part.out_bus
        }
        if len(signs) < 2:
            idle = ", ".join(dict.fromkeys(part.component for part, _ in flows))
            hint = suggestion(bus, set(plant.buses) - {bus})
            lack = "takes from" if signs == {+1} else "supplies"
            site.note(f'Nothing {lack} the bus "{bus}" of {idle}. {hint * hint.startswith("Did")}'.strip())


def note_uncounted_hydrogen(plant: Plant, site: Site) -> None:
    """The generic parts may bring or take hydrogen, but the figures per kg do not know what for."""
    giving, taking = (
        [part.name for part, _ in plant.flows(Role.OTHER, carrier="hydrogen", sign=sign)] for sign in (+1, -1)
    )
    for name in taking:
        if name not in giving:
            site.note(f"The hydrogen that {name} takes is not among the kg that costs are spread over.")
    for source in plant.of(Source, Role.OTHER):
        if source.name in giving:
            site.note(
                f"The hydrogen from {source.name} does not count towards delivered_share; "
                "with type: delivery it would."
            )
