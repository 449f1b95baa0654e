"""The figures of a run as a whole."""

from collections.abc import Callable

import numpy as np

from h2supply import units
from h2supply.economics import Item, annuity_factor
from h2supply.plant import Converter, Operation, Plant, Role, Sink, Source, Store, hydrogen_per_unit
from h2supply.results.ledger import GROUPS, emissions
from h2supply.results.producers import production_figures
from h2supply.results.ratio import ratio, share
from h2supply.results.result import Entry, Figure
from h2supply.scenario.scenario import Variant
from h2supply.timeline import Array
from h2supply.units import Quantity

CHEAP_HOURS = Quantity(5000, "h")  # Wechner 2024, section 4.5.2
Figures = dict[str, Figure]


def grid_price(plant: Plant) -> Array | None:
    """The first grid's purchase price per kWh, before fees."""
    grids = plant.of(Source, Role.GRID)
    return plant.timeline.spread(grids[0].prices[Item.PURCHASE]) if grids else None


def price_threshold(plant: Plant, given: Quantity | None) -> float | None:
    """A price per kWh; for a number of hours, that of the first hour that is not among the cheapest."""
    price, given = grid_price(plant), given or CHEAP_HOURS
    if price is None:
        return None
    if not units.fits(given.unit, "h"):
        return given.to("EUR/kWh")
    cheapest = int(np.clip(given.to("h") / plant.timeline.weight + 1e-9, 0, len(price) - 1))
    return float(np.sort(price)[cheapest])


def run_figures(variant: Variant, operation: Operation, ledger: tuple[Entry, ...]) -> Figures:
    plant, report = variant.plant, variant.options.report

    def annual(keys: list[str]) -> float:
        return plant.timeline.annual(operation.total(keys, plant.timeline.steps))

    def cost(keep: Callable[[Entry], bool]) -> float:
        return sum(entry.amount for entry in ledger if keep(entry)) + 0.0

    hydrogen, total = annual(plant.hydrogen_used()), cost(lambda _: True)
    emitted = sum(emissions(plant, operation).values())
    intensity = ratio(emitted, hydrogen)
    vented = annual(plant.keys(Role.VENT, carrier="oxygen", sign=-1))
    annuity = annuity_factor(variant.discount_rate, variant.lifetime)
    threshold = price_threshold(plant, report.price_threshold)
    return {
        "annual_cost": total,
        "hydrogen": hydrogen,
        "lcoh": ratio(total, hydrogen),
        "lcoh_before_power_sales": ratio(cost(lambda e: e.item != Item.POWER_SALES), hydrogen),
        "lcoh_before_revenue": ratio(cost(lambda e: e.group != "revenue"), hydrogen),
        **{f"levelised_{g}": ratio(sum(e.amount for e in ledger if e.group == g), hydrogen) for g in GROUPS},
        "capex": sum(c.capex(operation.sizes[s.name]) for s in plant.sizes.values() for c in s.costs) + 0.0,
        "opex": cost(lambda e: e.item == Item.OPEX),
        "net_present_cost": total / annuity,
        "annuity_factor": annuity,
        "emissions": emitted,
        "emission_intensity": intensity,
        "meets_emission_threshold": None
        if intensity is None
        else intensity <= report.emission_threshold + 1e-5,
        "delivered_share": share(annual(plant.keys(Role.DELIVERY)), hydrogen),
        "water": annual(
            [f.key for p, f in plant.flows(carrier="water", sign=-1) if isinstance(p, Converter)]
        ),
        "oxygen": annual(plant.keys(Role.ELECTROLYSIS, carrier="oxygen")),
        "oxygen_vented": vented,
        "oxygen_value": None if report.oxygen_value is None else vented * report.oxygen_value,
        "price_threshold": None if threshold is None else threshold * 1000,
        **_electricity(plant, operation, ledger),
        **_proportions(plant, operation, hydrogen),
        **_shortfall(plant, operation),
        **production_figures(plant, operation),
    }


def _electricity(plant: Plant, operation: Operation, ledger: tuple[Entry, ...]) -> Figures:
    timeline, annual = plant.timeline, plant.timeline.annual

    def total(keys: list[str]) -> Array:
        return operation.total(keys, timeline.steps)

    def available(sources: list[Source]) -> Array:
        return timeline.spread(sum(s.availability * operation.sizes[s.size or ""] for s in sources))

    taking = plant.flows(carrier="electricity", sign=-1)
    used = annual(total([f.key for p, f in taking if not isinstance(p, Store) and p.role is not Role.EXPORT]))
    bought, sold = annual(total(plant.keys(Role.GRID))), total(plant.keys(Role.EXPORT))
    renewables = plant.of(Source, Role.RENEWABLE)
    pv = [source for source in renewables if plant.components[source.component] == "pv"]
    offered, taken = available(renewables), total([source.name for source in renewables])
    others = annual(total(plant.keys(Role.OTHER, carrier="electricity", sign=+1)))
    own = min(max(used - bought - others, 0.0), annual(taken))
    # Which plant is curtailed is a matter of chance, so each step's use is shared by what each offered.
    kept = np.maximum(taken - sold, 0)
    pv_kept = kept * np.divide(available(pv), offered, out=np.zeros_like(offered), where=offered > 0)
    pv_used = own * (share(annual(pv_kept), annual(kept)) or 0.0)
    owners = {source.component for source in renewables}
    return {
        "electricity": used,
        "electricity_bought": bought,
        "electricity_sold": annual(sold),
        "grid_share": share(bought, used),
        "renewable_share": share(own, used),
        "pv_share": share(pv_used, used),
        "self_consumption": share(own, annual(offered)),
        "pv_utilisation": share(pv_used, annual(available(pv))),
        "curtailment": max(annual(offered - taken), 0.0),
        "curtailment_share": share(annual(offered - taken), annual(offered)),
        "renewable_full_load_hours": ratio(
            annual(offered), sum(operation.sizes[s.size or ""] for s in renewables)
        ),
        "lcoe": ratio(1000 * sum(e.amount for e in ledger if e.component in owners), annual(offered)),
    }


def _proportions(plant: Plant, operation: Operation, hydrogen: float) -> Figures:
    """The design indicators of Marocco's table 1 and Stolte's section 2.3."""
    sizes, timeline = operation.sizes, plant.timeline

    def stored(carrier: str) -> float:
        return sum(sizes[s.size] for s in plant.of(Store) if plant.buses[s.out_bus].carrier == carrier)

    stacks = plant.of(Converter, Role.ELECTROLYSIS)
    power, mean_demand = sum(sizes[stack.size] for stack in stacks), hydrogen / timeline.year_hours
    outputs = ((s, p) for s in stacks for p in s.ports if plant.buses[p.bus].carrier == "hydrogen")
    rated_output = sum(sizes[stack.size] * port.rates[-1] for stack, port in outputs)
    renewables = {s.component: sizes[s.size or ""] for s in plant.of(Source, Role.RENEWABLE)}
    load = float(operation.total([stack.throughput for stack in stacks], timeline.steps).mean())
    return {
        "pv_ratio": ratio(sum(size for n, size in renewables.items() if plant.components[n] == "pv"), power),
        "renewables_ratio": ratio(sum(renewables.values()), power),
        "electrolyser_ratio": ratio(rated_output, mean_demand),
        "electrolyser_utilisation": share(load, power),
        "storage_duration": ratio(stored("hydrogen"), mean_demand),
        "battery_autonomy": ratio(stored("electricity"), power),
    }


def _shortfall(plant: Plant, operation: Operation) -> Figures:
    timeline = plant.timeline
    per_unit = hydrogen_per_unit(plant.buses, plant.parts)
    missing = (
        per_unit.get(d.bus, 0.0) * operation.unmet.get(d.name, 0.0) for d in plant.of(Sink, Role.DEMAND)
    )
    short = sum((rate > 1e-9 for rate in operation.unmet.values()), np.zeros(timeline.steps)) > 0
    return {
        "unmet_demand": sum(map(timeline.annual, missing)) + 0.0,
        "unmet_hours": timeline.annual(short.astype(float)),
    }
