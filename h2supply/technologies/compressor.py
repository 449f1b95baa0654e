"""Hydrogen compression."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field, model_validator

from h2supply.economics import Item
from h2supply.keys.measure import Count, Efficiency, Measure, Pressure, Temperature
from h2supply.keys.section import KeyFault, key
from h2supply.keys.series import Varies
from h2supply.physics.compression import compression_work
from h2supply.plant import Converter, Port, Role, Source, Store
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.technologies.tank import Tank
from h2supply.units import HYDROGEN_GAS

IDEAL_GAS_LIMIT = 350.0  # bar; from 30 bar to here the ideal gas is about 7 % low
SPECIFIC_ENERGY = Measure("kWh/kg", "energy per amount", "2.1 kWh/kg", HYDROGEN_GAS, above_low=True)
_FROM_PRESSURES = ("inlet_pressure", "outlet_pressure", "stages", "efficiency", "temperature", "real_gas")


class Compressor(Sizing, Component):
    """Uses electricity on each kg of hydrogen that passes. Its size is its electric rating."""

    type_name = "compressor"
    carriers = ("electricity", "hydrogen")
    measures = {
        **size_measures(("kW", "kg/h"), "power", "500 kW", "1600 EUR/kW", HYDROGEN_GAS),
        "variable_cost": Varies("EUR/kg", "money per amount", "0.05 EUR/kg", HYDROGEN_GAS),
    }

    applies_to: Literal["all", "produced", "stored"] = key(
        "All hydrogen, only what is made on site, or only what goes into tanks", "all"
    )
    specific_energy: Annotated[float | None, SPECIFIC_ENERGY] = key(
        "Electricity per kg, in place of pressures", None
    )
    inlet_pressure: Pressure | None = key("Absolute", None)
    outlet_pressure: Pressure | None = key("Absolute; by default the tank's pressure", None)
    stages: Annotated[Count, Field(le=20)] = key("Stages of equal pressure ratio, cooled in between", 1)
    efficiency: Efficiency = key("Isentropic work over electricity", "75 %")
    temperature: Temperature = key("At the inlet of each stage", "20 °C")
    real_gas: bool = key("Allow for hydrogen's own volume (Abel-Noble), which counts at high pressure", False)

    @model_validator(mode="after")
    def _has_one_source_of_work(self) -> "Compressor":
        for name in _FROM_PRESSURES:
            self.at_most_one("specific_energy", name)
        if self.specific_energy is None and self.inlet_pressure is None:
            raise KeyFault("inlet_pressure", "is missing; give it and outlet_pressure, or specific_energy")
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        work = self.specific_energy or self._work_from_pressures(site)
        site.report("specific_energy", work)
        yield self.sized(site, SizeUnits({"kW": 1, "kg/h": work}, HYDROGEN_GAS))
        own_bus = site.add_bus_like(
            self.bus_of("hydrogen"), "outlet" if self.applies_to == "stored" else "inlet"
        )
        inlet, outlet = own_bus, self.bus_of("hydrogen")
        if self.applies_to == "stored":
            inlet, outlet = outlet, inlet
        prices = {Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kg", HYDROGEN_GAS)}
        yield Converter(
            name=site.name,
            component=site.name,
            role=Role.COMPRESSION,
            size=site.name,
            ports=(
                Port(name="electricity", bus=self.bus_of("electricity"), sign=-1, rates=(0, 1)),
                Port(name="inlet", bus=inlet, sign=-1, rates=(0, 1 / work)),
                Port(name="outlet", bus=outlet, sign=+1, rates=(0, 1 / work), prices=prices),
            ),
        )

    def _work_from_pressures(self, site: Site) -> float:
        inlet, outlet = self.inlet_pressure or 0.0, self.outlet_pressure
        if outlet is None:
            tanks = site.others(Tank).values()
            pressures = {
                t.pressure for t in tanks if t.pressure and t.bus_of("hydrogen") == self.bus_of("hydrogen")
            }
            if not pressures:
                site.refuse("outlet_pressure", "is missing, and no tank has a pressure; give one of the two")
            outlet = max(pressures)
            site.note(f"{site.label('outlet_pressure')} is taken from the tank: {outlet:g} bar.")
        if outlet <= inlet:
            site.refuse("outlet_pressure", f"must be above inlet_pressure, which is {inlet:g} bar")
        if not self.given("efficiency"):
            site.note(f"{site.label('efficiency')} is not given, so it is taken as 75 %.")
        if outlet > IDEAL_GAS_LIMIT and not self.real_gas:
            site.note(
                f"{site.label()} treats hydrogen as ideal, which is low at {outlet:g} bar; see real_gas."
            )
        return compression_work(inlet, outlet, self.temperature, self.stages, self.real_gas) / self.efficiency

    @property
    def connects_last(self) -> bool:
        """Each compressor goes upstream of those before it, and deliveries must join downstream of this."""
        return self.applies_to == "produced"

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        """Lead the hydrogen that it applies to through the compressor."""
        own = next(p for p in pieces if isinstance(p, Converter) and p.name == site.name)
        _, inlet, outlet = own.ports
        rerouted = [p if p is own else self._rerouted(site, p, inlet.bus, outlet.bus) for p in pieces]
        if all(new is old for new, old in zip(rerouted, pieces, strict=True)):
            site.note(f"{site.label()} has nothing to compress (applies_to: {self.applies_to}).")
        return rerouted

    def _rerouted(self, site: Site, piece: Piece, inlet: str, outlet: str) -> Piece:
        if self.applies_to == "stored":
            if isinstance(piece, Store) and piece.in_bus == inlet:
                return replace(piece, in_bus=outlet)
            other = site.others(Compressor).get(piece.name)
            in_series = other is not None and other.applies_to == "stored"
            return _moved(piece, -1, inlet, outlet) if in_series else piece
        if isinstance(piece, Source) and piece.bus == outlet and self.applies_to == "all":
            return replace(piece, bus=inlet)
        return _moved(piece, +1, outlet, inlet)


def _moved(piece: Piece, sign: int, old: str, new: str) -> Piece:
    """A converter with its inputs (-1) or outputs (+1) on one bus moved to another."""
    if not isinstance(piece, Converter) or not any((p.sign, p.bus) == (sign, old) for p in piece.ports):
        return piece
    ports = (replace(p, bus=new) if (p.sign, p.bus) == (sign, old) else p for p in piece.ports)
    return replace(piece, ports=tuple(ports))
