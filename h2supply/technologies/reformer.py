"""Hydrogen from biogas in an autothermal membrane reactor."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from h2supply.economics import Cost, Curve, Item
from h2supply.keys.measure import Count, Efficiency, Measure, Share
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import Varies
from h2supply.physics.gases import DesignError, fuel_substance
from h2supply.physics.reactor import BIOGAS, MASS_TRANSFER, Reactor, least_diameter, membranes_that_fit
from h2supply.physics.reformer import Design, design_plant
from h2supply.physics.reformer_costs import UPKEEP
from h2supply.plant import Converter, Part, Port, Role, Store
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.outages import Availability, highest_load
from h2supply.technologies.reformer_costs import ONLY_FOR_CAPEX, ReformerCosts
from h2supply.technologies.reformer_figures import design_figures
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import SizeUnits, Sizing, size_measures
from h2supply.units import HYDROGEN, ZERO_CELSIUS, Quantity, Substance

# Lardaioli's two reactors stand in for what is not given.
REFERENCE_SIZE = 100 / 24  # kg/h
REFERENCE_MEMBRANES = {"air": 147, "oxygen": 122}
CATALYST_PER_MEMBRANE = 0.27  # kg
HOTTEST_MEMBRANE = 525.0  # °C; he puts the limit at around 500
SPECIES = {"CH4": "methane", "CO2": "carbon_dioxide", "N2": "nitrogen", "O2": "oxygen", "H2O": "water"}
Length = Annotated[float, Measure("m", "a length", "0.43 m", above_low=True, high=100)]


class Biogas(Section):
    """By volume."""

    methane: Efficiency = key("Its share by volume")
    carbon_dioxide: Share | None = key("By default the rest", None)
    nitrogen: Share = key("Its share by volume", 0)
    oxygen: Share = key("Its share by volume", 0)
    water: Share = key("Its share by volume", 0)

    @model_validator(mode="after")
    def _adds_up(self) -> "Biogas":
        if abs((total := sum(self._shares.values())) - 1) > 0.002:
            raise ValueError(f"its shares add up to {total * 100:.4g} %; they must make 100 %")
        return self

    @property
    def _shares(self) -> dict[str, float]:
        shares = {species: getattr(self, name) or 0.0 for species, name in SPECIES.items()}
        return shares | ({"CO2": max(1 - sum(shares.values()), 0.0)} if self.carbon_dioxide is None else {})

    @property
    def fractions(self) -> dict[str, float]:
        total = sum(self._shares.values())
        return {species: share / total for species, share in self._shares.items()}


class Reformer(Sizing, Component):
    """Makes hydrogen from biogas in a membrane reactor, with air or oxygen. Its size is its output."""

    type_name = "reformer"
    carriers = ("biogas", "electricity", "oxygen", "water", "hydrogen", "co2")
    measures = {
        **size_measures(("kg/h",), "flow of hydrogen", "100 kg/d", "40000 EUR/(kg/h)", HYDROGEN),
        "variable_cost": Varies("EUR/kg", "money per amount", "0.05 EUR/kg", HYDROGEN),
    }

    oxidant: Literal["air", "oxygen"] = key("With oxygen, from the oxygen bus, its CO2 can be sold", "air")
    biogas: Biogas = key(
        "Its composition", {SPECIES[species]: f"{x * 100:g} %" for species, x in BIOGAS if species != "CO2"}
    )
    temperature: Annotated[float, Measure("°C", "a temperature", "500 °C", low=350, high=700)] = key(
        "In the reactor", "500 °C"
    )
    pressure: Annotated[float, Measure("bar", "a pressure", "12 bar", low=2, high=50)] = key(
        "In the reactor, absolute", "12 bar"
    )
    permeate_pressure: Annotated[float, Measure("bar", "a pressure", "0.1 bar", low=0.02, high=5)] = key(
        "Inside the membranes, absolute", "0.1 bar"
    )
    outlet_pressure: Annotated[float, Measure("bar", "a pressure", "20 bar", low=1, high=100)] = key(
        "At which it delivers hydrogen, absolute", "20 bar"
    )
    steam_to_carbon: Annotated[float, Measure("", "a plain number", "3", low=1, high=10)] = key(
        "Water over methane where the membranes start", 3
    )
    steam_temperature: Annotated[float, Measure("°C", "a temperature", "700 °C", low=300, high=900)] = key(
        "Of the steam that is fed", "700 °C"
    )
    reactor_size: Annotated[
        float | None, Measure("kg/h", "a flow of hydrogen", "100 kg/d", HYDROGEN, 1e-3)
    ] = key(
        "The output of the reactor that membranes, diameter and catalyst describe; by default a fixed size",
        None,
    )
    membranes: Annotated[Count, Field(le=10**7)] | None = key(
        "By default 147 with air and 122 with oxygen for each 100 kg/d", None
    )
    diameter: Length | None = key("Of the vessel; by default the smallest that holds the membranes", None)
    membrane_gap: Length = key("The least distance between two membranes' surfaces", "2 cm")
    catalyst: Annotated[float | None, Measure("kg", "a mass", "32 kg")] = key(
        "Its mass; by default 0.27 kg per membrane", None
    )
    mass_transfer: Annotated[float, Measure("m/s", "a speed", "0.27 m/s", low=1e-4)] = key(
        "Through the film on the membranes; calibrated on Lardaioli's air-fed reactor", f"{MASS_TRANSFER} m/s"
    )
    availability: Availability | None = key("Hours per year, a share, or a series of the highest load", None)
    min_load: Share = key("It is off, or runs at least at this share of its size", 0)
    costs: ReformerCosts = key("Prices for the bottom-up estimate, which stands in for a missing capex", {})

    @model_validator(mode="after")
    def _uses_all_its_keys(self) -> "Reformer":
        if self.capex is not None and (unused := self.costs.given(*ONLY_FOR_CAPEX)):
            raise KeyFault(
                "capex", f"replaces the estimate that costs.{unused[0]} is for; keep one of the two"
            )
        if self.oxidant == "oxygen" and self.costs.air_compressor is not None:
            raise KeyFault("oxidant", "is oxygen, so there is no air compressor; remove costs.air_compressor")
        if self.oxidant == "air" and (unused := [c for c in ("oxygen", "co2") if c in self.buses]):
            raise KeyFault("buses", f"names {unused[0]}, which needs oxidant: oxygen; set that, or remove it")
        if self.outlet_pressure < self.permeate_pressure:
            raise KeyFault("outlet_pressure", "must be at least permeate_pressure")
        return self

    def substances(self) -> dict[str, Substance]:
        return {self.bus_of("biogas"): fuel_substance(self.biogas.fractions)}

    def build(self, site: Site) -> Iterator[Piece]:
        if self.substances()[self.bus_of("biogas")] != site.substance(self.bus_of("biogas")):
            site.refuse("biogas", "differs from another reformer's on its bus; give one its own buses.biogas")
        size = self.sized(site, SizeUnits({"kg/h": 1}, HYDROGEN), expects_capex=False)
        design = self.design(site)
        if not (size.is_fixed and math.isclose(size.maximum, design.reactor.hydrogen)):
            site.note(
                f"{site.label()} is scaled from one reactor of {design.reactor.hydrogen * 24:.4g} kg/d: "
                "flows and vessels in proportion, machines by their cost laws, burner and labour not at all."
            )
        for figure, value in design_figures(design):
            site.report(figure, value)
        self._note_assumptions(site, design)
        yield replace(size, costs=tuple(self._costs(site, design, size.costs[0])))
        yield Converter(
            name=site.name,
            component=site.name,
            role=Role.REFORMING,
            size=site.name,
            ports=tuple(self._ports(site, design)),
            min_load=self.min_load,
            availability=highest_load(self.availability, site),
        )

    def design(self, site: Site) -> Design:
        try:
            return design_plant(self._reactor(), self.outlet_pressure)
        except DesignError as error:
            site.refuse(error.cause, str(error))

    def _reactor(self) -> Reactor:
        fixed = self.size.to("kg/h", HYDROGEN) if isinstance(self.size, Quantity) else 0.0
        described = fixed if self.given("membranes", "diameter", "catalyst") else 0.0
        output = self.reactor_size or described or REFERENCE_SIZE
        membranes = self.membranes or max(
            round(REFERENCE_MEMBRANES[self.oxidant] * output / REFERENCE_SIZE), 1
        )
        return Reactor(
            hydrogen=output,
            membranes=membranes,
            pure_oxygen=self.oxidant == "oxygen",
            biogas=tuple(self.biogas.fractions.items()),
            temperature=self.temperature + ZERO_CELSIUS,
            pressure=self.pressure,
            permeate_pressure=self.permeate_pressure,
            steam_to_carbon=self.steam_to_carbon,
            steam_temperature=self.steam_temperature + ZERO_CELSIUS,
            mass_transfer=self.mass_transfer,
        )

    def _diameter(self, site: Site, membranes: float) -> float:
        least = least_diameter(membranes, self.membrane_gap)
        diameter = self.diameter or least
        fitting = math.floor(membranes_that_fit(diameter, self.membrane_gap) + 1e-6)
        if membranes > fitting:
            site.refuse(
                "membranes",
                f"are {membranes}, but only {fitting} fit into a diameter of {diameter:.4g} m; take fewer, "
                f"or a diameter of {math.ceil(least * 1000) / 1000:g} m, or leave the diameter out",
            )
        site.report("diameter", diameter)
        site.report("max_membranes", fitting)
        return diameter

    def _costs(self, site: Site, design: Design, written: Cost) -> Iterator[Cost]:
        """`written` holds the capex and opex of the scenario, which take the place of the estimates."""
        reactor, capex, opex = design.reactor, written.capex, written.opex
        diameter = self._diameter(site, reactor.membranes)
        if self.capex is None:
            equipment = self.costs.equipment(site, design, diameter)
            for item, curve in equipment.items():
                site.report(f"cost_{item}", curve(reactor.hydrogen))
            capex = sum(equipment.values(), Curve()) * self.costs.plant_cost_factor
        if self.opex is None or self.opex_share is not None:
            opex = capex * (UPKEEP if self.opex_share is None else self.opex_share)
        yield self.cost(site, capex, opex)
        catalyst = CATALYST_PER_MEMBRANE * reactor.membranes if self.catalyst is None else self.catalyst
        for item, curve in self.costs.yearly(design, catalyst).items():
            site.report(f"yearly_{item}", curve(reactor.hydrogen))
            yield Cost.yearly(curve, Item.OPEX)

    def _ports(self, site: Site, design: Design) -> Iterator[Port]:
        def port(carrier: str, sign: int, flow: float, **options: Any) -> Port:
            rates = (0.0, flow / design.reactor.hydrogen)
            return Port(name=carrier, bus=self.bus_of(carrier), sign=sign, rates=rates, **options)

        cost = site.series(self.variable_cost, "variable_cost", "EUR/kg", HYDROGEN)
        yield port("biogas", -1, design.biogas_power)
        yield port("electricity", -1, design.power)
        yield port("water", -1, design.make_up_water, optional=True)
        yield port("hydrogen", +1, design.reactor.hydrogen, prices={Item.VARIABLE: cost})
        if self.oxidant == "oxygen":
            yield port("oxygen", -1, design.oxygen)
            yield port("co2", +1, design.co2, by_product=True)

    def _note_assumptions(self, site: Site, design: Design) -> None:
        defaults = {
            "biogas": "it is Lardaioli's, with 58.1 % methane",
            "membranes": f"a reactor has {design.reactor.membranes}",
            "diameter": "it is the smallest that holds the membranes",
            "catalyst": f"it is {CATALYST_PER_MEMBRANE} kg per membrane",
            "availability": "it can run all year",
            "capex": "it is estimated from Lardaioli's cost correlations for small plants",
            "opex": f"insurance and maintenance are {UPKEEP * 100:g} % of capex",
        }
        for name, default in defaults.items():
            if not self.given(name):
                site.note(f"{site.label(name)} is not given, so {default}.")
        site.note(
            f"{site.label()} recovers {design.flows.recovery * 100:.1f} % of the possible hydrogen, at "
            "any load. Its CO2 is biogenic and counts as 0. Besides its opex it pays for labour, resin, "
            "and new membranes and catalyst."
        )
        if design.heater:
            site.note(
                f"{site.label()} leaves too little fuel in its retentate to heat its feed, so an electric "
                f"heater adds {design.heater:.3g} kW to each reactor; the heater's capex is not counted."
            )
        if self.temperature > HOTTEST_MEMBRANE:
            site.note(f"{site.label('temperature')} is beyond today's membranes, which bear about 500 °C.")

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        flows = [flow for p in pieces if isinstance(p, Part) and not isinstance(p, Store) for flow in p.flows]
        supplied = {flow.bus for flow in flows if flow.sign > 0}
        cures = {"biogas": "add a source on it"}
        if self.oxidant == "oxygen":
            cures["oxygen"] = "add an electrolyser or a source on it, or set oxidant: air"
        elif any(site.buses[flow.bus].carrier == "co2" for flow in flows):
            site.note(f"{site.label()} gives no CO2 for sale: with air, its flue gas is mostly nitrogen.")
        for carrier, cure in cures.items():
            if self.bus_of(carrier) not in supplied:
                site.refuse(
                    "", f'needs {carrier}, but nothing supplies the bus "{self.bus_of(carrier)}"; {cure}'
                )
        return pieces
