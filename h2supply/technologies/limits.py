"""Limits on the site as a whole."""

from collections import defaultdict
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from h2supply.economics import Item
from h2supply.keys.measure import Measure, Share
from h2supply.keys.section import Section, key
from h2supply.plant import Converter, Matching, Plant, Role, Rule, Sink, Source
from h2supply.technologies.site import Site
from h2supply.timeline import Array, Mask, Series
from h2supply.units import HYDROGEN

Intensity = Annotated[float, Measure("kg/kg", "mass of CO2 per hydrogen", "3 kg/kg", HYDROGEN, low=-np.inf)]
GOLDEN_RATIO = 0.6180339887


class Rfnbo(Section):
    share: Share = key("The least share of the hydrogen that qualifies; 0 only reports it")
    matching: Literal["hourly", "monthly"] = key("The period in which renewable output must match")
    cheap_hours: bool = key("Waive the timing, not the volume, in hours of cheap power", True)
    cheap_price: Annotated[float, Measure("EUR/kWh", "money per energy", "20 EUR/MWh", low=-np.inf)] = key(
        "An hour is cheap at this day-ahead price or less", "2 ct/kWh"
    )
    ets_price: Annotated[float | None, Measure("EUR/kg", "money per mass", "80 EUR/t")] = key(
        "The allowance price; by default finance.co2_price", None
    )
    ets_factor: Annotated[float, Measure("kg/kWh", "mass per energy", "0.36 t/MWh")] = key(
        "An hour is cheap too below this times the allowance price", "0.36 t/MWh"
    )
    zone_share: Share | None = key("The renewable share of the bidding zone's electricity", None)
    zone_threshold: Share = key("Above this zone_share, grid power counts without a contract", "90 %")
    emission_ceiling: Intensity = key("A period above this loses all its output", "3.384 kg/kg")


class Limits(Section):
    emission_intensity: Intensity | None = key("The most CO2 per kg of hydrogen, over the year", None)
    delivered_share: Share | None = key("The most of the demand that may be delivered", None)
    rfnbo: Rfnbo | None = key("The EU's rules for renewable hydrogen", None)

    def apply(self, site: Site, plant: Plant) -> Plant:
        rules = []
        if self.emission_intensity is not None:
            emitting = {flow.key: flow.emissions for _, flow in plant.flows() if np.any(flow.emissions)}
            if not emitting:
                site.note("limits.emission_intensity cannot bind: no component states emissions.")
            rules.append(_per_hydrogen(plant, "limits.emission_intensity", emitting, self.emission_intensity))
        if self.delivered_share is not None and self.delivered_share < 1:
            delivered: dict[str, Series] = dict.fromkeys(plant.keys(Role.DELIVERY), 1.0)
            rules.append(_per_hydrogen(plant, "limits.delivered_share", delivered, self.delivered_share))
        for source in plant.of(Source, Role.DELIVERY):
            if source.certified and not self.rfnbo:
                site.note(f"{source.name}.rfnbo_share has no effect without limits.rfnbo.")
        matching = _matching(self.rfnbo, site.at("rfnbo"), plant) if self.rfnbo else None
        return replace(plant, rules=(*plant.rules, *rules), matching=matching)


def _per_hydrogen(plant: Plant, name: str, factors: dict[str, Series], most: float) -> Rule:
    terms: dict[str, Series] = defaultdict(float, factors)
    for used in plant.hydrogen_used():
        terms[used] = terms[used] - most
    weighted = {flow: factor * plant.timeline.weight for flow, factor in terms.items()}
    return Rule(name=name, terms=weighted, groups=plant.timeline.as_one())


def _matching(rules: Rfnbo, site: Site, plant: Plant) -> Matching:
    timeline = plant.timeline
    if rules.matching == "hourly" and timeline.step > 1:
        site.refuse("matching", "is hourly, which needs a time.step of 1 h or less")
    if rules.matching == "hourly":
        clock_hour = timeline.edges[:-1] - (timeline.local.minute * 60 + timeline.local.second).to_numpy(
            "m8[s]"
        )
        periods = np.unique(clock_hour.tz_localize(None), return_inverse=True)[1]
    else:
        periods = timeline.months()
    grids = plant.of(Source, Role.GRID)
    # With several grids, the dearest price and the highest emissions stand for all, to be safe.
    price = np.max(
        [timeline.spread(grid.prices[Item.PURCHASE]) for grid in grids] or [timeline.spread(np.inf)], 0
    )
    unmatched = [
        s for s in plant.of(Source, Role.GRID, Role.OTHER) if plant.buses[s.bus].carrier == "electricity"
    ]
    emissions = np.max([timeline.spread(s.emissions) for s in unmatched] or [timeline.spread(0.0)], axis=0)
    ets = plant.co2_price if rules.ets_price is None else rules.ets_price
    cheap = (price <= rules.cheap_price + 1e-12) | (price < rules.ets_factor * ets - 1e-12)
    _note_simplifications(rules, site, plant)
    if rules.cheap_hours and plant.currency != "EUR" and not rules.given("cheap_price"):
        site.refuse("cheap_price", f"is 20 EUR/MWh in the rules; give it in {plant.currency}")
    return Matching(
        share=rules.share,
        hourly=rules.matching == "hourly",
        periods=periods,
        cheap=cheap & rules.cheap_hours,
        zone=_zone_steps(rules, site, np.where(_idle_steps(plant), np.inf, price)) & bool(grids),
        grid_emissions=np.bincount(periods, emissions) / np.bincount(periods),
        ceiling=rules.emission_ceiling,
    )


def _note_simplifications(rules: Rfnbo, site: Site, plant: Plant) -> None:
    site.note(
        "The RFNBO share is a planning estimate, not a certificate. It takes the site's renewables and "
        "contracts to be additional and in the right bidding zone."
    )
    for sink in plant.of(Sink, Role.OTHER):
        if plant.buses[sink.bus].carrier == "hydrogen":
            site.note(f"The RFNBO share is of all hydrogen made or bought, with what {sink.name} takes.")
    yields = {
        round(rate / load, 9)
        for stack in plant.of(Converter, Role.ELECTROLYSIS)
        for port in stack.ports
        if plant.buses[port.bus].carrier == "hydrogen"
        for load, rate in zip(stack.loads[1:], port.rates[1:], strict=True)
    }
    if 0 < rules.share < 1 and len(yields) > 1:
        site.note(
            "Unmatched power is planned at the best efficiency, so the plant may exceed its RFNBO share and "
            "cost more than it must; the gap does not cover that."
        )


def _idle_steps(plant: Plant) -> Mask:
    """The steps in which hydrogen has nowhere to go, so that none can be made."""
    idle = np.ones(plant.timeline.steps, dtype=bool)
    for part, _ in plant.flows(carrier="hydrogen", sign=-1):
        if isinstance(part, Sink) and part.fixed is not None:
            idle &= plant.timeline.spread(part.fixed) == 0
        elif part.role is not Role.COMPRESSION:
            return np.zeros_like(idle)
    return idle


def _zone_steps(rules: Rfnbo, site: Site, price: Array) -> Mask:
    steps = np.zeros(len(price), dtype=bool)
    if rules.zone_share is None:
        return steps
    if rules.zone_share <= rules.zone_threshold:
        site.note(
            f"{site.label('zone_share')} is not above zone_threshold, so the zone's rule does not apply."
        )
        return steps
    evenly = np.arange(len(price)) * GOLDEN_RATIO % 1  # spreads steps of equal price over the horizon
    steps[np.lexsort((evenly, price))[: int(rules.zone_share * len(price) + 1e-9)]] = True
    site.note(
        f"Grid power counts as renewable in {rules.zone_share * 100:g} % of the hours; "
        "a required share is planned on the cheapest ones."
    )
    return steps
