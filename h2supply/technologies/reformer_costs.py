"""The prices behind a reformer's bottom-up estimate."""

from typing import Annotated, Any

from pydantic import ValidationInfo, model_validator

from h2supply import units
from h2supply.economics import Curve
from h2supply.keys.measure import Measure, Money, Number, Years
from h2supply.keys.section import KeyFault, Section, key
from h2supply.physics import reformer_costs as correlations
from h2supply.physics.reformer import Design
from h2supply.technologies.site import Site

Positive = Annotated[float, Measure("", "a plain number", "1.1", above_low=True)]
Surcharge = Annotated[float, Measure("share", "a share", "65 %")]
Yearly = Annotated[float, Measure("EUR/a", "money per year", "30000 EUR/a")]
ONLY_FOR_CAPEX = (
    "cost_index",
    "installation",
    "indirect",
    "contingency",
    "allowable_stress",
    "exchanger_factor",
    "air_compressor",
)


class ReformerCosts(Section):
    cost_index: Positive = key("The CEPCI that equipment costs are brought to", correlations.COST_INDEX)
    exchange_rate: Positive = key("The scenario's currency per EUR, in which the correlations are", 1)
    installation: Surcharge = key("On the equipment", f"{correlations.INSTALLATION * 100:g} %")
    indirect: Surcharge = key("On the installed equipment", f"{correlations.INDIRECT * 100:g} %")
    contingency: Surcharge = key(
        "With the owner's costs, on all else", f"{correlations.CONTINGENCY * 100:g} %"
    )
    allowable_stress: Annotated[float, Measure("MPa", "a stress", "48.57 MPa", low=10)] = key(
        "In the vessel's wall", "48.57 MPa"
    )
    exchanger_factor: Number = key("A factor on the cost of the heat exchangers", 1)
    air_compressor: Money | None = key("Its cost for one reactor; by default as a biogas compressor", None)
    membranes: Annotated[float, Measure("EUR/m2", "money per area", "5500 EUR/m2")] = key(
        "Paid in the investment, and again over each renewal period", "5500 EUR/m2"
    )
    catalyst: Annotated[float, Measure("EUR/kg", "money per mass", "281 EUR/kg")] = key(
        "Per kg of catalyst, with as much filler", "281.22 EUR/kg"
    )
    renewal: Years = key("How long membranes and catalyst last", "5 a")
    labour: Yearly = key("The same at any size", "30000 EUR/a")
    resin: Yearly = key("For the demineraliser of one reactor", "447.07 EUR/a")

    @model_validator(mode="before")
    @classmethod
    def _converts_its_defaults(cls, given: Any, info: ValidationInfo) -> Any:
        currency = (info.context or {}).get("currency") or "EUR"
        if not isinstance(given, dict):
            return given
        if currency == "EUR":
            if given.get("exchange_rate") not in (None, 1):
                raise KeyFault("exchange_rate", "has no effect, as the scenario is in EUR; remove it")
            return given
        try:
            rate = units.parse_quantity(given.get("exchange_rate")).value
        except units.UnitError:
            raise KeyFault(
                "exchange_rate", f"needs the {currency} per EUR, as the prices are in EUR"
            ) from None
        defaults = {name: field.default for name, field in cls.model_fields.items()}
        prices = {name: units.parse_quantity(text) for name, text in defaults.items() if "EUR" in str(text)}
        converted = {n: f"{p.value * abs(rate)} {p.unit.replace('EUR', currency)}" for n, p in prices.items()}
        return converted | {name: value for name, value in given.items() if value is not None}

    @property
    def plant_cost_factor(self) -> float:
        return correlations.plant_cost_factor(self.installation, self.indirect, self.contingency)

    def equipment(self, site: Site, design: Design, diameter: float) -> dict[str, Curve]:
        """Each item's cost by size in kg/h. A larger plant has more reactors, and larger machines."""
        reactor = design.reactor
        wall = correlations.wall_thickness(diameter, reactor.pressure / 10, self.allowable_stress)
        steel = correlations.vessel_mass(diameter, wall)
        site.report("vessel_wall", wall)
        site.report("vessel_mass", steel)
        vessel = steel * correlations.VESSEL_PRICE * self.cost_index / correlations.COST_INDEX
        in_euros = {"vessel": Curve.linear(vessel / reactor.hydrogen)}
        in_euros |= correlations.balance_of_plant_costs(design, self.cost_index)
        items = {name: curve * self.exchange_rate for name, curve in in_euros.items()}
        items["exchangers"] *= self.exchanger_factor
        items["membranes"] = Curve.linear(self.membranes * reactor.membrane_area / reactor.hydrogen)
        if self.air_compressor is not None:
            items["air_compressor"] = Curve.linear(self.air_compressor / reactor.hydrogen)
        return items

    def yearly(self, design: Design, catalyst: float) -> dict[str, Curve]:
        """The bills that come each year, by size in kg/h, for a reactor with so many kg of catalyst."""
        per_reactor = {
            "membranes": self.membranes * design.reactor.membrane_area / self.renewal,
            "catalyst": self.catalyst * catalyst / self.renewal,
            "resin": self.resin,
        }
        bills = {name: Curve.linear(money / design.reactor.hydrogen) for name, money in per_reactor.items()}
        return bills | {"labour": Curve.lump(self.labour)}
