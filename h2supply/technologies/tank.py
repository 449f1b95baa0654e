"""Hydrogen storage above ground."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import model_validator

from h2supply.keys.measure import HydrogenCost, HydrogenFlow, Measure, Pressure
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import Varies
from h2supply.physics.compression import LIQUID_DENSITY, gas_density
from h2supply.plant import Part, Role, Store
from h2supply.technologies.component import Piece
from h2supply.technologies.demand import mean_hydrogen_demand
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, size_measures
from h2supply.technologies.storing import Storing
from h2supply.units import HYDROGEN

AMBIENT = 293.15  # K
ELECTROLYSER_PRESSURE = 40.0  # bar; few deliver more


class PressureCost(Section):
    """Capex grows with base + slope x pressure. Only the ratio between two pressures counts."""

    at: Pressure = key("The pressure at which capex holds")
    base: HydrogenCost = key("The line's value at no pressure (Wechner, eq. 30)", 0)
    slope: Annotated[
        float, Measure("EUR/kg/bar", "money per amount and pressure", "0.3 EUR/kg/bar", HYDROGEN)
    ] = key("The line's rise with pressure")

    def factor(self, pressure: float) -> float:
        return (self.base + self.slope * pressure) / (self.base + self.slope * self.at) if self.slope else 1.0


class Tank(Storing):
    """Stores hydrogen as a gas or a liquid. Its size is all that it holds, the cushion included."""

    type_name = "tank"
    carriers = ("hydrogen",)
    measures = {
        **size_measures(("kg",), "amount", "5000 kg", "500 EUR/kg", HYDROGEN),
        "variable_cost": Varies("EUR/kg", "money per amount", "0.05 EUR/kg", HYDROGEN),
    }

    state: Literal["gas", "liquid"] = key("How the hydrogen is held", "gas")
    max_inflow: HydrogenFlow | None = key("The fastest filling", None)
    max_outflow: HydrogenFlow | None = key("The fastest emptying", None)
    pressure: Pressure | None = key("When full, absolute", None)
    min_pressure: Pressure | None = key("When empty; the cushion is min_pressure / pressure", None)
    capex_by_pressure: PressureCost | None = key("How capex follows the pressure", None)
    safety_stock: Annotated[float | None, Measure("h", "a length of time", "2 d")] = key(
        "Always kept above the cushion, in days of mean demand", None
    )

    @model_validator(mode="after")
    def _has_its_pressures(self) -> "Tank":
        self.only_with(self.state == "gas", "state: gas", "pressure")
        self.only_with(self.pressure, "pressure", "min_pressure", "capex_by_pressure")
        self.at_most_one("min_level", "min_pressure")
        if self.pressure and self.min_pressure and self.min_pressure >= self.pressure * self.max_level:
            raise KeyFault("min_pressure", "must be below pressure x max_level")
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        by_pressure = self.capex_by_pressure
        factor = by_pressure.factor(self.pressure) if by_pressure and self.pressure else 1.0
        yield self.sized(site, SizeUnits({"kg": 1}, HYDROGEN), factor)
        if self.pressure:
            site.report("density", gas_density(self.pressure, AMBIENT))
        if self.state == "liquid":
            site.report("density", LIQUID_DENSITY)
            if not self.given("loss"):
                site.note(f"{site.label('loss')} is not given, so nothing boils off.")
        yield self.store(
            site,
            self.bus_of("hydrogen"),
            min_level=self.min_pressure / self.pressure
            if self.min_pressure and self.pressure
            else self.min_level,
            max_inflow=math.inf if self.max_inflow is None else self.max_inflow,
            max_outflow=math.inf if self.max_outflow is None else self.max_outflow,
        )

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        roles = {piece.role for piece in pieces if isinstance(piece, Part)}
        needs_work = self.state == "liquid" or (self.pressure or 0) > ELECTROLYSER_PRESSURE
        if needs_work and Role.ELECTROLYSIS in roles and Role.COMPRESSION not in roles:
            work = "liquefying" if self.state == "liquid" else "compressing"
            site.note(f"{site.label()} is filled without energy for {work}; a compressor would count it.")
        if not self.safety_stock:
            return pieces
        reserve = self.safety_stock * mean_hydrogen_demand(site, pieces)
        if not reserve:
            site.refuse("safety_stock", "is in days of demand, and there is no fixed demand for hydrogen")
        site.report("safety_stock", reserve)
        return [
            replace(p, reserve=reserve) if isinstance(p, Store) and p.name == site.name else p for p in pieces
        ]
