"""Electricity storage."""

from collections.abc import Iterator
from dataclasses import replace

from pydantic import model_validator

from h2supply.keys.measure import Duration
from h2supply.keys.section import key
from h2supply.plant import Role, Rule, Source
from h2supply.technologies.component import ENERGY_COST, Piece
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import (
    CapexKey,
    SizeKey,
    SizeUnits,
    bounded_size,
    capex_curve,
    size_measures,
)
from h2supply.technologies.storing import Storing

_POWER = size_measures(("kW",), "power", "2 MW", "249 EUR/kW")


class Battery(Storing):
    """Stores electricity. Its size is its nominal energy; its power may be sized apart."""

    type_name = "battery"
    carriers = ("electricity",)
    measures = {
        **size_measures(("kWh",), "energy", "4 MWh", "300 EUR/kWh"),
        **{name.replace("size", "power"): m for name, m in _POWER.items() if name.startswith("size")},
        **{f"power_{name}": m for name, m in _POWER.items() if name.startswith("capex")},
        "variable_cost": ENERGY_COST,
    }

    power: SizeKey = key("The fastest charging and discharging: fixed, or min and max", None)
    power_capex: CapexKey = key("Investment per kW; opex as a share and replacements apply to it too", None)
    duration: Duration | None = key("The shortest time in which it can be filled or emptied", None)
    renewables_only: bool = key("Charge it from the site's PV, wind and contracts only", False)

    @model_validator(mode="after")
    def _has_one_power_limit(self) -> "Battery":
        self.at_most_one("power", "duration")
        return self

    def build(self, site: Site) -> Iterator[Piece]:
        if not self.given("charge_efficiency", "discharge_efficiency"):
            site.note(f"{site.label()} has no efficiencies, so it gives back all that it takes.")
        energy = self.sized(site, SizeUnits({"kWh": 1}), expects_capex=self.power_capex is None)
        yield energy
        power = f"{site.name}.power" if self.given("power", "power_capex", "duration") else None
        store = self.store(
            site, self.bus_of("electricity"), power=power, renewables_only=self.renewables_only
        )
        yield store
        if power:
            kilowatts = SizeUnits({"kW": 1})
            capex = capex_curve(self.power_capex, site, "power_capex", kilowatts)
            size = bounded_size(self.power, site, "power", kilowatts, power)
            yield replace(size, costs=(self.cost(site, capex, capex * (self.opex_share or 0.0)),))
        if power and self.duration:
            sizes = {site.name: 1.0, power: -self.duration}
            yield Rule(name=site.label("duration"), terms={}, sizes=sizes, groups=site.timeline.as_one())

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        if not self.renewables_only:
            return pieces
        bus = self.bus_of("electricity")
        plants = [
            p.name for p in pieces if isinstance(p, Source) and p.role is Role.RENEWABLE and p.bus == bus
        ]
        if not plants:
            site.note(f"{site.label()} can never charge: it is renewables_only, and its bus has none.")
        # One rule for all such batteries, so that no kWh is counted for two of them.
        alike = [
            n for n, b in site.others(Battery).items() if b.renewables_only and b.bus_of("electricity") == bus
        ]
        if site.name != alike[0]:
            return pieces
        terms = {f"{name}.inflow": 1.0 for name in alike} | dict.fromkeys(plants, -1.0)
        return [*pieces, Rule(name=site.label("renewables_only"), terms=terms)]
