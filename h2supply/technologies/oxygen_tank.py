"""Oxygen storage under pressure."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import model_validator

from h2supply.keys.measure import Measure, Pressure
from h2supply.keys.section import key
from h2supply.keys.series import Varies
from h2supply.physics.gases import GAS_CONSTANT, MOLAR_MASS
from h2supply.physics.machines import AMBIENT_TEMPERATURE
from h2supply.technologies.component import Piece
from h2supply.technologies.electrolyser import Electrolyser
from h2supply.technologies.reformer import Reformer
from h2supply.technologies.site import CARRIERS, Site
from h2supply.technologies.sizing import SizeUnits, size_measures
from h2supply.technologies.storing import Storing

OXYGEN = CARRIERS["oxygen"][1]


class OxygenTank(Storing):
    """Stores oxygen between two pressures. Its size is all that it holds, in kg or as its volume."""

    type_name = "oxygen_tank"
    carriers = ("oxygen",)
    measures = {
        **size_measures(("kg", "m3"), "amount or volume", "300 kg", "1230 EUR/m3", OXYGEN),
        "variable_cost": Varies("EUR/kg", "money per amount", "5 EUR/t", OXYGEN),
    }

    pressure: Annotated[float, Measure("bar", "a pressure", "30 bar", above_low=True, high=300)] = key(
        "When full, absolute"
    )
    min_pressure: Pressure | None = key("When empty; by default that of a reformer which it feeds", None)

    @model_validator(mode="after")
    def _has_one_cushion(self) -> "OxygenTank":
        self.at_most_one("min_level", "min_pressure")
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        density = self.pressure * 1e5 * MOLAR_MASS["O2"] / (GAS_CONSTANT * AMBIENT_TEMPERATURE)  # ideal gas
        site.report("density", density)
        self._note_filling(site)
        yield self.sized(site, SizeUnits({"kg": 1, "m3": density}, OXYGEN))
        yield self.store(site, self.bus_of("oxygen"), min_level=self._cushion(site))

    def _cushion(self, site: Site) -> float:
        reformers = (r for r in site.others(Reformer).values() if r.oxidant == "oxygen")
        needed = max((r.pressure for r in reformers if self._shares_bus(r)), default=0.0)
        lowest = self.min_pressure or self.min_level * self.pressure
        if not self.given("min_pressure", "min_level"):
            lowest = needed
            site.note(f"{site.label('min_pressure')} is not given, so it is emptied down to {needed:g} bar.")
        if lowest >= self.pressure * self.max_level:
            site.refuse("pressure", f"times max_level must be above the {lowest:g} bar of the empty tank")
        if lowest < needed * (1 - 1e-9):
            name = "min_pressure" if self.min_pressure else "min_level"
            site.refuse(name, f"must keep the {needed:g} bar at which the reformer takes oxygen")
        return lowest / self.pressure

    def _note_filling(self, site: Site) -> None:
        for name, electrolyser in site.others(Electrolyser).items():
            stack = electrolyser.stack
            if self._shares_bus(electrolyser) and not (stack and stack.model.anode_pressure >= self.pressure):
                site.note(
                    f"{site.label()} is filled to {self.pressure:g} bar without energy for compressing, "
                    f"so {name} has to give its oxygen at that pressure."
                )

    def _shares_bus(self, other: Reformer | Electrolyser) -> bool:
        return other.bus_of("oxygen") == self.bus_of("oxygen")
