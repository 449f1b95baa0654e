"""Lets a plant leave demand unmet, at a price, where it would otherwise have no solution."""

from dataclasses import replace

import numpy as np

from h2supply.economics import Item
from h2supply.optimise.model import KWH_PER_KG
from h2supply.plant import Operation, Plant, Role, Sink, Source
from h2supply.timeline import Series

DEARNESS = 100.0


def stand_in(demand: Sink) -> str:
    return f"{demand.name}.unmet"


def per_unit(plant: Plant, bus: str) -> float:
    return 1.0 if plant.buses[bus].unit == "kW" else KWH_PER_KG


def last_resort_price(plant: Plant) -> float:
    """Per kWh: far above any way of meeting demand."""
    prices = (float(np.abs(plant.unit_cost(f)).max()) / per_unit(plant, f.bus) for _, f in plant.flows())
    return DEARNESS * (max(prices, default=0.0) or 1.0)


def with_stand_ins(plant: Plant, price: Series) -> Plant:
    """A source beside each demand, for `price` per kWh. Limits per kg count only what is served."""
    demands = plant.of(Sink, Role.DEMAND)
    sources = [
        Source(
            name=stand_in(demand),
            component=demand.component,
            role=Role.DEMAND,
            bus=demand.bus,
            limit=demand.rate,
            prices={Item.VARIABLE: price * per_unit(plant, demand.bus)},
        )
        for demand in demands
    ]
    rules = [
        replace(
            rule,
            terms={
                **rule.terms,
                **{stand_in(d): -rule.terms[d.name] for d in demands if d.name in rule.terms},
            },
        )
        for rule in plant.rules
    ]
    return replace(plant, parts=(*plant.parts, *sources), rules=tuple(rules))


def without_stand_ins(widened: Plant, operation: Operation) -> Operation:
    """What the stand-ins supplied is unmet demand, and costs nothing."""
    if not operation.status.has_figures:
        return operation
    series, unmet, objective = dict(operation.series), {}, operation.objective
    for demand, source in zip(widened.of(Sink, Role.DEMAND), widened.of(Source, Role.DEMAND), strict=True):
        missing = series.pop(source.name)
        if objective is not None:
            unit_cost = widened.unit_cost(source.flows[0]) + widened.unit_cost(demand.flows[0])
            objective -= widened.timeline.annual(unit_cost * missing)
        if missing.max() > 1e-7 * max(series[demand.name].max(), 1.0):
            series[demand.name], unmet[demand.name] = np.maximum(series[demand.name] - missing, 0), missing
    return replace(operation, series=series, unmet=unmet, objective=objective)
