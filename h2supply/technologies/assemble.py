"""From a scenario's components to one plant."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from h2supply.errors import Fault, InputError
from h2supply.plant import Part, Plant, Rule, Size
from h2supply.technologies.buses import declare_buses, loose_ends, note_dead_ends, note_uncounted_hydrogen
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.limits import Limits
from h2supply.technologies.site import Finance, Site
from h2supply.timeline import Series, Timeline


def assemble(
    components: Mapping[str, Component],
    timeline: Timeline,
    finance: Finance,
    limits: Limits,
    currency: str,
    complete: bool = True,
) -> Plant:
    """Raises InputError with the faults of all components. `complete` is False if some were left out."""
    site = Site(timeline, finance, components, declare_buses(components))
    faults: list[Fault] = []
    pieces: list[Piece] = []
    co2_price: Series = 0.0

    @contextmanager
    def collecting() -> Iterator[None]:
        try:
            yield
        except InputError as error:
            faults.extend(error.faults)

    with collecting():
        co2_price = site.at("finance").series(finance.co2_price, "co2_price", "EUR/kg")
    for name, component in components.items():
        with collecting():
            pieces += component.build(site.at("components", name))
    # Connecting a plant with parts missing would only add faults that follow from the first.
    in_order = sorted(components.items(), key=lambda named: named[1].connects_last)
    for name, component in in_order if complete and not faults else ():
        with collecting():
            pieces = component.connect(site.at("components", name), pieces)
    if faults:
        raise InputError(*faults)

    types = {name: component.type_name for name, component in components.items()}
    plant = _plant(site, pieces, types)
    plant = _plant(site, [*pieces, *loose_ends(plant, site)], types)
    note_dead_ends(plant, site)
    note_uncounted_hydrogen(plant, site)
    plant = limits.apply(site.at("limits"), replace(plant, currency=currency, co2_price=co2_price))
    if not timeline.is_calendar_year:
        site.note(f"The horizon of {timeline.hours:g} h is scaled to a year of 8760 h.")
    return replace(plant, design=site.design, notes=tuple(site.notes))


def _plant(site: Site, pieces: list[Piece], types: dict[str, str]) -> Plant:
    parts = tuple(piece for piece in pieces if isinstance(piece, Part))
    return Plant(
        timeline=site.timeline,
        buses={flow.bus: site.buses[flow.bus] for part in parts for flow in part.flows},
        sizes={piece.name: piece for piece in pieces if isinstance(piece, Size)},
        parts=parts,
        components=types,
        rules=tuple(piece for piece in pieces if isinstance(piece, Rule)),
    )
