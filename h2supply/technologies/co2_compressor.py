"""CO2 compression to pipeline pressure."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import ValidationInfo, model_validator

from h2supply.economics import Item
from h2supply.errors import suggestion
from h2supply.keys.measure import Measure, Text
from h2supply.keys.section import KeyFault, key
from h2supply.keys.series import Varies
from h2supply.physics import reformer_costs as correlations
from h2supply.physics.gases import MOLAR_MASS, Stream
from h2supply.physics.machines import AMBIENT_PRESSURE, KNOCK_OUT, compress_co2
from h2supply.plant import Converter, Port, Role, Sink, Size
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.reformer import Reformer
from h2supply.technologies.site import CARRIERS, Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures

CO2 = CARRIERS["co2"][1]


class Co2Compressor(Sizing, Component):
    """Compresses the CO2 that sinks take, from ambient pressure. Its size is its electric rating."""

    type_name = "co2_compressor"
    carriers = ("electricity", "co2")
    measures = {
        **size_measures(("kW", "kg/h"), "power", "7 kW", "1600 EUR/kW", CO2),
        "variable_cost": Varies("EUR/kg", "money per amount", "2 EUR/t", CO2),
    }

    outlet_pressure: Annotated[float, Measure("bar", "a pressure", "125 bar", low=2, high=200)] = key(
        "The pipeline's, absolute", "125 bar"
    )
    serves: Text | None = key("The one sink that needs the pressure; by default all on its bus", None)

    @model_validator(mode="after")
    def _has_a_price(self, info: ValidationInfo) -> "Co2Compressor":
        if self.capex is None and ((info.context or {}).get("currency") or "EUR") != "EUR":
            raise KeyFault("capex", "is missing; give it, as the correlation that stands in for it is in EUR")
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        work = self._work(site)
        site.report("specific_energy", work)
        size_units = SizeUnits({"kW": 1, "kg/h": work}, CO2)
        size = self.sized(site, size_units, expects_capex=False)
        if self.capex is None:
            site.note(f"{site.label('capex')} is not given, so it is estimated by Lardaioli's correlation.")
            surcharges = correlations.INSTALLATION, correlations.INDIRECT, correlations.CONTINGENCY
            capex = correlations.COMPRESSOR.curve() * correlations.plant_cost_factor(*surcharges)
            size = replace(size, costs=(self.cost(site, capex, self.opex_curve(site, capex, size_units)),))
        yield size
        inlet = self.bus_of("co2")
        prices = {Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kg", CO2)}
        ports = (
            Port(name="electricity", bus=self.bus_of("electricity"), sign=-1, rates=(0, 1)),
            Port(name="inlet", bus=inlet, sign=-1, rates=(0, 1 / work), prices=prices),
            Port(name="outlet", bus=site.add_bus_like(inlet, "outlet"), sign=+1, rates=(0, 1 / work)),
        )
        yield Converter(name=site.name, component=site.name, role=Role.OTHER, size=site.name, ports=ports)

    def _work(self, site: Site) -> float:
        """In kWh per kg of CO2, with the nitrogen and water that come along from a reformer."""
        reformers = {
            name: reformer
            for name, reformer in site.others(Reformer).items()
            if reformer.oxidant == "oxygen" and reformer.bus_of("co2") == self.bus_of("co2")
        }
        gases = [
            r.design(replace(site, path=("components", n))).streams["off_gas"] for n, r in reformers.items()
        ]
        if len(gases) != 1:
            taken = "the least pure off-gas of the reformers" if gases else "pure, at 35 °C"
            site.note(f"The CO2 that {site.label()} takes counts as {taken}.")
        pure = Stream({"CO2": 1.0}, KNOCK_OUT, AMBIENT_PRESSURE)
        gas = min(gases, key=lambda gas: gas["CO2"] / gas.flow, default=pure)
        return compress_co2(gas, self.outlet_pressure).power / (gas["CO2"] * MOLAR_MASS["CO2"])

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        """Move the sinks that it serves to its outlet."""
        sinks = {p.name: p for p in pieces if isinstance(p, Sink) and p.bus == self.bus_of("co2")}
        if self.serves is not None and self.serves not in sinks:
            site.refuse("serves", f"is not a sink on its CO2 bus. {suggestion(self.serves, sinks)}")
        served = [sink for name, sink in sinks.items() if self.serves in (None, name)]
        if not served:
            site.refuse("", f'has nothing to compress for; add a sink on the bus "{self.bus_of("co2")}"')
        for sink in served:
            if not np.any(sink.emissions):
                site.note(f"{sink.name} states no emissions; for stored biogenic CO2 they are -1 kg/kg.")
        self._note_shortfall(site, pieces)
        outlet = site.add_bus_like(self.bus_of("co2"), "outlet")
        moved = {id(sink): replace(sink, bus=outlet) for sink in served}
        return [moved.get(id(piece), piece) for piece in pieces]

    def _note_shortfall(self, site: Site, pieces: list[Piece]) -> None:
        largest = {piece.name: piece.maximum for piece in pieces if isinstance(piece, Size)}
        ports = [(piece, port) for piece in pieces if isinstance(piece, Converter) for port in piece.ports]
        feeds = [(part, port) for part, port in ports if port.bus == self.bus_of("co2") and port.sign > 0]
        made = sum(largest[part.size] * port.rates[-1] for part, port in feeds)
        if (most := largest[site.name] / site.design[site.name]["specific_energy"]) < made * (1 - 1e-6):
            site.note(f"{site.label('size')} is enough for {most:.4g} kg/h of CO2, and more can be made.")
