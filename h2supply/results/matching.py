"""Which hydrogen qualifies as RFNBO, worked out from the flows alone.

The optimiser may suggest how to spend scarce renewable energy (`Operation.claims`). Each suggestion is
granted only as far as the flows allow, so nothing here rests on the optimiser being right.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from h2supply.plant import Converter, Matching, Operation, Plant, Role, Source, Store
from h2supply.results.glossary import TABLES
from h2supply.results.ratio import share
from h2supply.results.result import Column, Row
from h2supply.timeline import Array, Series

CEILING_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Qualified:
    """By matching period: kWh that went into electrolysis, by the rule that covers them, and kg."""

    electricity: Array
    renewables: Array
    same_period: Array
    from_storage: Array
    cheap_hours: Array
    renewable_zone: Array
    unmatched: Array
    hydrogen: Array
    lost_to_ceiling: Array
    qualified: Array
    share: float | None


def qualified(plant: Plant, operation: Operation) -> Qualified:
    outcomes = [_qualify(plant, operation, {})]
    if operation.claims:
        outcomes.append(_qualify(plant, operation, operation.claims))
    if _rules_of(plant).zone.any():
        outcomes.append(_qualify(_with_busiest_zone_hours(plant, operation), operation, {}))
    return max(outcomes, key=lambda outcome: outcome.qualified.sum())


def _with_busiest_zone_hours(plant: Plant, operation: Operation) -> Plant:
    """A renewable zone limits how many hours count, and leaves it to the site which."""
    matching = _rules_of(plant)
    drawn = operation.total(plant.keys(Role.ELECTROLYSIS, carrier="electricity"), plant.timeline.steps)
    zone = np.zeros_like(matching.zone)
    zone[np.argsort(-drawn, kind="stable")[: matching.zone.sum()]] = True
    return replace(plant, matching=replace(matching, zone=zone))


def _qualify(plant: Plant, operation: Operation, claims: Mapping[str, Array]) -> Qualified:
    matching, timeline, series = _rules_of(plant), plant.timeline, operation.series

    def by_period(rate: Series) -> Array:
        return np.bincount(matching.periods, timeline.spread(rate)).astype(float) * timeline.step

    drawn = made = np.zeros(timeline.steps)
    for stack in plant.of(Converter, Role.ELECTROLYSIS):
        for flow in stack.flows:
            carrier = plant.buses[flow.bus].carrier
            drawn = drawn + series[flow.key] * operation.is_on(stack) * (carrier == "electricity")
            made = made + series[flow.key] * (carrier == "hydrogen")
    produced = (
        source.availability * operation.sizes[source.size or ""] if source.contracted else series[source.name]
        for source in plant.of(Source, Role.RENEWABLE)
    )
    renewables, hydrogen = by_period(sum(produced, 0.0)), by_period(made)
    needed = by_period(drawn * ~matching.zone)

    offered, stored = renewables.copy(), np.zeros_like(needed)
    for store in plant.matched_stores():
        flows = by_period(series[store.inflow]), by_period(series[store.outflow])
        taken, given = _through(plant, operation, store, *flows, offered + stored - needed, offered, claims)
        offered, stored = offered - taken, stored + given
    volume, claimed = float((offered + stored).sum()), needed - np.clip(claims.get("unmatched", 0), 0, needed)
    stored = np.minimum(stored, claimed)
    direct = np.minimum(offered, claimed - stored)
    wanted = np.minimum(by_period(drawn * (matching.cheap & ~matching.zone)), claimed - direct - stored)
    cheap = np.diff(np.minimum(np.cumsum(wanted), volume - (direct + stored).sum()), prepend=0.0)

    electricity = by_period(drawn)
    unmatched = np.maximum(needed - direct - stored - cheap, 0)
    matched = hydrogen * (
        1 - np.divide(unmatched, electricity, out=np.zeros_like(needed), where=electricity > 0)
    )
    too_high = (
        unmatched * matching.grid_emissions > matching.ceiling * hydrogen + CEILING_TOLERANCE * hydrogen.max()
    )
    kept = matched * ~too_high
    supply = [(p, series[f.key].sum() * timeline.step) for p, f in plant.hydrogen_supplies()]
    certified = sum(part.certified * amount for part, amount in supply if isinstance(part, Source))
    total = share(kept.sum() + certified, sum(amount for _, amount in supply))
    zone = electricity - needed
    return Qualified(
        electricity, renewables, direct, stored, cheap, zone, unmatched, hydrogen, matched - kept, kept, total
    )


def _through(
    plant: Plant,
    operation: Operation,
    store: Store,
    inflow: Array,
    outflow: Array,
    surplus: Array,
    offered: Array,
    claims: Mapping[str, Array],
) -> tuple[Array, Array]:
    """The renewable kWh that a battery takes and gives back, by mass balance."""
    periods = _rules_of(plant).periods
    counts = np.bincount(periods)
    keeps = (1 - store.loss) ** (counts * plant.timeline.step)
    ends = operation.levels(store)[np.cumsum(counts)]
    taken = np.clip(claims.get(store.inflow, surplus), 0, np.minimum(inflow, offered))
    wanted = np.clip(claims.get(store.outflow, -surplus), 0, outflow)

    def run(content: float) -> tuple[Array, float]:
        given = np.zeros_like(wanted)
        for period, end in enumerate(ends):
            content = content * keeps[period] + taken[period] * store.charge_efficiency
            given[period] = min(wanted[period], content * store.discharge_efficiency)
            content = min(content - given[period] / store.discharge_efficiency, end)
        return given, content

    # The horizon may start with as much renewable content as it ends with, and no more.
    start = float(claims[store.level][0]) if store.level in claims else run(0.0)[1]
    given, end = run(start)
    return taken, given if end >= start - 1e-6 * max(ends.max(), 1.0) else run(0.0)[0]


def _rules_of(plant: Plant) -> Matching:
    if plant.matching is None:
        raise ValueError("The plant has no matching rules.")
    return plant.matching


_BY_PERIOD = {name: term.unit for name, term in TABLES["rfnbo"].items() if term.unit}


def monthly_table(plant: Plant, outcome: Qualified) -> list[Row]:
    """What qualified in each month and by which rule, in kWh and kg within the horizon."""
    first_steps = np.unique(_rules_of(plant).periods, return_index=True)[1]
    months = plant.timeline.months()[first_steps]
    sums = {name: np.bincount(months, getattr(outcome, name)) for name in _BY_PERIOD}
    return [
        {
            "period": plant.timeline.label(int(first_steps[np.argmax(months == month)]))[:7],
            **{name: float(values[month]) for name, values in sums.items()},
        }
        for month in np.unique(months)
    ]


def hourly_columns(plant: Plant, outcome: Qualified) -> list[Column]:
    """Under hourly matching, the same table by step, as each hour's mean rate."""
    matching = _rules_of(plant)
    if not matching.hourly:
        return []
    hours = np.bincount(matching.periods) * plant.timeline.step
    return [
        Column(
            f"rfnbo {name.replace('_', ' ')}",
            "",
            "",
            "rfnbo",
            "",
            "kW" if unit == "kWh" else "kg/h",
            (getattr(outcome, name) / hours)[matching.periods],
        )
        for name, unit in _BY_PERIOD.items()
        if name not in ("electricity", "hydrogen")
    ]
