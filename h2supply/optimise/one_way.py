"""Nothing buys and sells, or charges and discharges, in one step.

That is a choice. The rows here hold for any plant that obeys it, and keep the programme from earning
much, or without end, by breaking it.
"""

import numpy as np

from h2supply.optimise.choices import Choice, InOrOut
from h2supply.optimise.model import Model
from h2supply.optimise.program import Builder
from h2supply.plant import Converter, Exchange, Flow, Part, Plant, Role, Sink, Source, Store
from h2supply.timeline import Array, Series


def add_one_way(builder: Builder, model: Model) -> None:
    plant = model.plant
    netted = {store.name for store in plant.of(Store) if can_be_netted(plant, store)}
    for name, *sides in plant.opposed_flows():
        if name not in netted:
            kind = InOrOut if any(store.name == name for store in plant.of(Store)) else Choice
            model.choices.append(
                kind.between(name, *([model.columns[key] for key in keys] for keys in sides))
            )
    for store in plant.of(Store):
        if store.name not in netted:
            _limit_waste(builder, model, store)
    for bus in dict.fromkeys(sink.bus for sink in plant.of(Sink, Role.EXPORT)):
        _limit_resale(builder, model, bus)


def can_be_netted(plant: Plant, store: Store) -> bool:
    """Whether filling and emptying at once changes nothing, so that it can be tidied away afterwards."""
    lossless = store.charge_efficiency == store.discharge_efficiency == 1
    free = not np.any(plant.unit_cost(store.flows[1]))
    matched = any(store is other for other in plant.matched_stores())
    return lossless and free and store.in_bus == store.out_bus and not matched


def _limit_waste(builder: Builder, model: Model, store: Store) -> None:
    """Where the site gains by taking something, a store could burn it by going both ways."""
    plant, step = model.plant, model.plant.timeline.step
    paid = (plant.timeline.spread(plant.unit_cost(flow)) < 0 for _, flow in plant.flows(sign=+1))
    steps = np.flatnonzero(np.any(list(paid), axis=0) | _wants_own_output_used(plant))
    inflow, outflow = model.series[store.inflow][steps], model.series[store.outflow][steps]
    moved = inflow * (store.charge_efficiency * step) + outflow * (step / store.discharge_efficiency)
    swing = store.max_level - store.min_level * (1 - store.loss) ** step
    builder.require(moved - model.size(store.size)[steps] * swing, upper=0)
    if store.power:
        builder.require(inflow + outflow - model.size(store.power)[steps], upper=0)


def _wants_own_output_used(plant: Plant) -> bool:
    """Own renewable output matches power drawn in other hours only if something takes it."""
    contracted = [source.contracted for source in plant.of(Source, Role.RENEWABLE)]
    matching, can_export = plant.matching, any(np.all(np.isinf(s.limit)) for s in plant.of(Sink, Role.EXPORT))
    if not (matching and matching.share) or all(contracted) or can_export:
        return False
    # By the hour, only cheap hours draw on it, and a contract's surplus mostly covers those.
    return not matching.hourly or (bool(matching.cheap.any()) and not any(contracted))


def _limit_resale(builder: Builder, model: Model, bus: str) -> None:
    """Where buying to sell would pay, the site sells at most what it has, or buys at most what it can use."""
    plant = model.plant
    flows = [(part, flow) for part, flow in plant.flows() if flow.bus == bus]
    sales, purchases = ([(p, f) for p, f in flows if p.role is role] for role in (Role.EXPORT, Role.GRID))
    own = [(part, flow) for part, flow in flows if part.role not in (Role.EXPORT, Role.GRID)]

    def cheapest(side: list[tuple[Part, Flow]]) -> Array:
        costs = [np.where(_most(plant, p, f) > 0, plant.unit_cost(f), np.inf) for p, f in side]
        return np.min(costs, axis=0)

    def most(side: list[tuple[Part, Flow]], sign: int) -> Array:
        return sum((_most(plant, p, f) for p, f in side if f.sign == sign), np.zeros(plant.timeline.steps))

    pays = cheapest(sales) + cheapest(purchases) <= 0
    sold, bought = (model.total([flow.key for _, flow in side]) for side in (sales, purchases))
    can_sell, can_buy = (
        np.minimum(most(own, +1), most(sales, -1)),
        np.minimum(most(own, -1), most(purchases, +1)),
    )
    made = model.total([flow.key for _, flow in own if flow.sign > 0])
    builder.require((sold - made)[np.flatnonzero(pays)], upper=0)
    steps = np.flatnonzero(pays & np.isfinite(can_sell + can_buy) & (can_sell > 1e-6) & (can_buy > 1e-6))
    larger = np.maximum(can_sell, can_buy)[steps]
    builder.require(
        sold[steps] * (larger / can_sell[steps]) + bought[steps] * (larger / can_buy[steps]), upper=larger
    )


def _most(plant: Plant, part: Part, flow: Flow) -> Array:
    """The highest rate that a flow can have at any sizes."""

    def times_size(factor: Series, size: str | None) -> Array:
        factors = plant.timeline.spread(factor)
        return np.multiply(
            factors, plant.sizes[size].maximum if size else np.inf, out=0 * factors, where=factors > 0
        )

    if isinstance(part, Exchange):
        limit = part.limit if part.fixed is None else part.fixed
        return np.minimum(times_size(part.availability, part.size), limit)
    if isinstance(part, Converter):
        port = part.ports[[own.key for own in part.flows].index(flow.key)]
        return times_size(np.maximum(max(port.rates) * port.scale, port.standby), part.size)
    assert isinstance(part, Store)
    in_a_step = times_size(1 / (part.charge_efficiency * plant.timeline.step), part.size)
    limit = part.max_outflow if flow.sign > 0 else part.max_inflow
    return np.minimum(np.minimum(in_a_step, times_size(1.0, part.power)), limit)
