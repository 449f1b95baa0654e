"""Heat from hydrogen."""

from collections.abc import Iterator
from typing import Annotated

from h2supply import units
from h2supply.economics import Item
from h2supply.keys.measure import Measure
from h2supply.keys.section import key
from h2supply.keys.series import Varies
from h2supply.plant import Converter, Port, Role
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.units import HYDROGEN_GAS, HYDROGEN_HHV, HYDROGEN_LHV

# A condensing burner passes 100 % of the lower heating value.
EFFICIENCY = Measure("share", "a share", "95 %", above_low=True, high=HYDROGEN_HHV / HYDROGEN_LHV)


class Burner(Sizing, Component):
    """Turns hydrogen into heat, for a demand on the heat bus. Its size is its heat output."""

    type_name = "burner"
    carriers = ("hydrogen", "heat")
    measures = {
        **size_measures(("kW",), "power", "10 MW", "100 EUR/kW"),
        "variable_cost": Varies(
            ("EUR/kWh", "EUR/kg"), "money per heat or hydrogen", "2 EUR/MWh", HYDROGEN_GAS
        ),
    }

    efficiency: Annotated[float, EFFICIENCY] = key("Heat over the hydrogen's lower heating value", "100 %")

    def build(self, site: Site) -> Iterator[Piece]:
        if not self.given("efficiency"):
            site.note(f"{site.label('efficiency')} is not given, so it is taken as 100 %.")
        fuel = 1 / (self.efficiency * HYDROGEN_LHV)
        per_kg = self.variable_cost and units.fits(self.variable_cost.unit or "", "EUR/kg", HYDROGEN_GAS)
        cost = site.series(
            self.variable_cost, "variable_cost", "EUR/kg" if per_kg else "EUR/kWh", HYDROGEN_GAS
        )
        prices = {Item.VARIABLE: cost * fuel if per_kg else cost}
        yield self.sized(site, SizeUnits({"kW": 1}))
        yield Converter(
            name=site.name,
            component=site.name,
            role=Role.BURNER,
            size=site.name,
            ports=(
                Port(name="hydrogen", bus=self.bus_of("hydrogen"), sign=-1, rates=(0, fuel)),
                Port(name="heat", bus=self.bus_of("heat"), sign=+1, rates=(0, 1), prices=prices),
            ),
        )
