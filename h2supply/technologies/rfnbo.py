"""The EU's rules for renewable hydrogen (RFNBO): their keys, and the steps to which each applies."""

from typing import Annotated, Literal

import numpy as np

from h2supply.economics import Item
from h2supply.keys.measure import Measure, Share
from h2supply.keys.section import Section, key
from h2supply.plant import Converter, Matching, Plant, Role, Sink, Source
from h2supply.technologies.site import Site
from h2supply.timeline import Array, Indices, Mask, Series, Timeline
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


def matching_rules(rules: Rfnbo, site: Site, plant: Plant) -> Matching:
    timeline, hourly = plant.timeline, rules.matching == "hourly"
    if hourly and timeline.step > 1:
        site.refuse("matching", "is hourly, which needs a time.step of 1 h or less")
    _note_simplifications(rules, site, plant)
    _note_emissions(rules, site, plant)
    periods, grids = _clock_hours(timeline) if hourly else timeline.months(), plant.of(Source, Role.GRID)
    # With several supplies, the dearest price and the highest emissions stand for all, to be safe.
    price = _highest(timeline, [grid.prices[Item.PURCHASE] for grid in grids] or [np.inf])
    unmatched = plant.flows(Role.GRID, Role.OTHER, carrier="electricity", sign=+1)
    emissions = _highest(timeline, [flow.emissions for _, flow in unmatched] or [0.0])
    return Matching(
        share=rules.share,
        hourly=hourly,
        periods=periods,
        cheap=_cheap_steps(rules, site, plant, price),
        zone=_zone_steps(rules, site, np.where(_idle_steps(plant), np.inf, price)) & bool(grids),
        grid_emissions=np.bincount(periods, emissions) / np.bincount(periods),
        ceiling=rules.emission_ceiling,
    )


def _clock_hours(timeline: Timeline) -> Indices:
    past_the_hour = (timeline.local.minute * 60 + timeline.local.second).to_numpy("m8[s]")
    return np.unique((timeline.edges[:-1] - past_the_hour).tz_localize(None), return_inverse=True)[1]


def _highest(timeline: Timeline, series: list[Series]) -> Array:
    return np.max([timeline.spread(one) for one in series], axis=0)


def _cheap_steps(rules: Rfnbo, site: Site, plant: Plant, price: Array) -> Mask:
    if not rules.cheap_hours:
        for name in rules.given("cheap_price", "ets_price", "ets_factor"):
            site.note(f"{site.label(name)} has no effect, as cheap_hours is false.")
    if not (rules.cheap_hours and plant.of(Source, Role.GRID)):
        return np.zeros(len(price), dtype=bool)
    if plant.currency != "EUR" and not rules.given("cheap_price"):
        cure = f"give it in {plant.currency}, or set cheap_hours to false"
        site.refuse("cheap_price", f"is 20 EUR/MWh in the rules; {cure}")
    ets = plant.co2_price if rules.ets_price is None else rules.ets_price
    if rules.ets_price is None:
        taken = "finance.co2_price stands in" if np.any(ets) else "only cheap_price makes an hour cheap"
        site.note(f"{site.label('ets_price')} is not given, so {taken}.")
    cheap = (price <= rules.cheap_price + 1e-12) | (price < rules.ets_factor * ets - 1e-12)
    if cheap.any():
        site.note(
            f"The grid's price is taken as the day-ahead price, so {100 * cheap.mean():.3g} % of the hours "
            "are cheap and need no match in time."
        )
    return cheap


def _zone_steps(rules: Rfnbo, site: Site, price: Array) -> Mask:
    steps = np.zeros(len(price), dtype=bool)
    if rules.zone_share is None:
        if rules.given("zone_threshold"):
            site.note(f"{site.label('zone_threshold')} has no effect without zone_share.")
    elif rules.zone_share <= rules.zone_threshold:
        site.note(
            f"{site.label('zone_share')} is not above zone_threshold, so the zone's rule does not apply."
        )
    else:
        evenly = np.arange(len(price)) * GOLDEN_RATIO % 1  # spreads steps of equal price over the horizon
        steps[np.lexsort((evenly, price))[: int(rules.zone_share * len(price) + 1e-9)]] = True
        site.note(
            f"Grid power counts as renewable in {rules.zone_share * 100:g} % of the hours; "
            "a required share is planned on the cheapest ones."
        )
    return steps


def _idle_steps(plant: Plant) -> Mask:
    """The steps in which hydrogen has nowhere to go, so that none can be made."""
    idle = np.ones(plant.timeline.steps, dtype=bool)
    for part, _ in plant.flows(carrier="hydrogen", sign=-1):
        if isinstance(part, Sink) and part.fixed is not None:
            idle &= plant.timeline.spread(part.fixed) == 0
        elif part.role is not Role.COMPRESSION:
            return np.zeros_like(idle)
    return idle


def _note_simplifications(rules: Rfnbo, site: Site, plant: Plant) -> None:
    site.note(
        "The RFNBO share is a planning estimate, not a certificate. It takes the site's renewables and "
        "contracts to be additional and in the right bidding zone."
    )
    for part, _ in plant.flows(Role.OTHER, carrier="hydrogen", sign=-1):
        if isinstance(part, Sink):
            site.note(f"The RFNBO share is of all hydrogen made or bought, with what {part.name} takes.")
    stacks = plant.of(Converter, Role.ELECTROLYSIS)
    loads = plant.flows(
        Role.COMPRESSION, Role.DEMAND, Role.REFORMING, Role.OTHER, carrier="electricity", sign=-1
    )
    if stacks and (others := ", ".join(dict.fromkeys(part.component for part, _ in loads))):
        site.note(
            f"Only electrolysis is matched, and it may claim all renewable output. The power for {others} "
            "needs no match, and does not count towards the emission ceiling."
        )
    yields = {
        round(rate / load, 9)
        for stack in stacks
        for port in stack.ports
        if plant.buses[port.bus].carrier == "hydrogen"
        for load, rate in zip(stack.loads[1:], port.rates[1:], strict=True)
    }
    if 0 < rules.share < 1 and len(yields) > 1:
        site.note(
            "Unmatched power is planned at the best efficiency, so the plant may exceed its RFNBO share and "
            "cost more than it must; the gap does not cover that."
        )


def _note_emissions(rules: Rfnbo, site: Site, plant: Plant) -> None:
    if any(np.any(grid.emissions) for grid in plant.of(Source, Role.GRID)):
        site.note(
            "Matched grid power is free of CO2 only for the RFNBO rules; the emission intensity and the CO2 "
            "price count all grid power."
        )
    for route in plant.of(Source, Role.DELIVERY):
        # Below 100 %, the part that is not certified may account for the emissions.
        if route.certified == 1 and np.mean(route.emissions) > rules.emission_ceiling:
            site.note(
                f"{route.name} emits more than emission_ceiling, yet counts as RFNBO by its rfnbo_share; "
                "check both."
            )
