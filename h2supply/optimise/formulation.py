"""Builds a plant's model: solph's equations, and those that solph has no words for."""

import math
from dataclasses import replace

import numpy as np

from h2supply.optimise.choices import OnCurve
from h2supply.optimise.graph import point_key
from h2supply.optimise.matching import add_matching
from h2supply.optimise.matrix import solph_programme
from h2supply.optimise.model import Boundary, Loads, Model
from h2supply.optimise.one_way import add_one_way
from h2supply.optimise.points import operating_points
from h2supply.optimise.program import Builder, Linear
from h2supply.plant import Converter, Exchange, Plant, Rule, Store


def formulate(plant: Plant, every_step: bool = False, boundary: Boundary | None = None) -> Model:
    builder, columns = solph_programme(plant, every_step, cyclic=boundary is None)
    model = Model(plant, boundary, columns)
    model.series |= {key: Linear.of(own[: plant.timeline.steps]) for key, own in columns.items()}
    for part in plant.parts:
        if isinstance(part, Converter):
            _add_converter(builder, model, part)
        elif isinstance(part, Store):
            _add_store(builder, model, part)
        elif isinstance(part, Exchange):
            _add_exchange(builder, model, part)
    for rule in plant.rules:
        _add_rule(builder, model, rule)
    add_one_way(builder, model)
    if plant.matching and plant.matching.share:
        add_matching(builder, model, plant.matching)
    model.program = builder.build(sizes=len(plant.sizes))
    if boundary:
        _set_boundary(model, boundary)
    return model


def _add_converter(builder: Builder, model: Model, part: Converter) -> None:
    points, size = operating_points(model.plant, part), model.size(part.size)
    members = [model.columns[point_key(part, place)] for place in range(len(points))]
    shares = [(Linear.of(columns), point) for columns, point in zip(members, points, strict=True)]
    load = model.series[part.throughput] = Linear.total(share * point.load for share, point in shares)
    for place, port in enumerate(part.ports):
        model.series[part.key(port)] = Linear.total(share * point.rates[place] for share, point in shares)
    if len(points) > 1:
        model.choices.append(OnCurve.of(part, members, [point.load for point in points]))
        model.running[part.name] = Linear.total(share for share, _ in shares[1:])
        if np.any(np.less(part.availability, 1)):
            builder.require(load - size * part.availability, upper=0)
    if math.isfinite(part.ramp) and (most := part.ramp * model.plant.timeline.step) < 1:
        for sign in (+1.0, -1.0):
            builder.require((load[1:] - load[:-1]) * sign - size[1:] * most, upper=0)
            if model.boundary and part.name in model.boundary.loads:
                builder.require(
                    load[:1] * sign - size[:1] * most, upper=sign * model.boundary.loads[part.name]
                )
    if part.start_cost:
        running = model.running[part.name]
        started = model.started[part.name] = builder.add_columns(model.plant.timeline.steps)
        builder.require(running[1:] - running[:-1] - Linear.of(started[1:]), upper=0)
        if not model.was_on(part.name):
            builder.require(running[:1] - Linear.of(started[:1]), upper=0)


def _add_store(builder: Builder, model: Model, part: Store) -> None:
    level = Linear.of(model.columns[part.level])
    points = model.plant.timeline.steps + 1
    size = model.size(part.size, points)
    if part.reserve:
        builder.require(level - size * part.min_level, lower=part.reserve)
    if part.set_aside:
        room = Linear.total(model.size(name, points) for name in part.set_aside)
        builder.require(level + room - size * part.max_level, upper=0)
    for key, limit in ((part.inflow, part.max_inflow), (part.outflow, part.max_outflow)):
        if part.power and math.isfinite(limit):
            builder.require(model.series[key], upper=limit)


def _add_exchange(builder: Builder, model: Model, part: Exchange) -> None:
    flow, timeline = model.series[part.name], model.plant.timeline
    limit = timeline.spread(part.limit)
    if part.size:
        limited = np.flatnonzero(np.isfinite(limit))
        builder.require(flow[limited], upper=limit[limited])
    # The last arrival is left out: whole loads and one part load make any amount.
    if part.batch and len(arrivals := np.flatnonzero(limit > 0)[:-1]):
        # Counting loads up to each arrival, not at it, lets a solver's branching settle the tank's level.
        so_far = builder.add_columns(len(arrivals), integer=True)
        loads = Linear.of(so_far) - Linear.of(np.roll(so_far, 1)) * (np.arange(len(so_far)) > 0)
        builder.require(flow[arrivals] * (timeline.step / part.batch) - loads, lower=0, upper=0)
        model.loads.append(Loads(so_far, arrivals, part))


def _add_rule(builder: Builder, model: Model, rule: Rule) -> None:
    groups = np.arange(model.plant.timeline.steps) if rule.groups is None else rule.groups
    rows = builder.add_rows(int(groups.max()) + 1, upper=rule.bound)
    terms = Linear.total(model.series[key] * factor for key, factor in rule.terms.items())
    builder.put(np.where(groups >= 0, rows[groups], -1), terms)
    for name, factor in rule.sizes.items():
        builder.put(rows, model.size(name, len(rows)) * -factor)


def _set_boundary(model: Model, boundary: Boundary) -> None:
    cost = model.program.cost.copy()
    for store in model.plant.of(Store):
        first, *_, last = model.columns[store.level]
        model.program = model.program.with_bounds(
            first, boundary.levels[store.name], boundary.levels[store.name]
        )
        cost[last] -= boundary.worth[store.name] * model.plant.timeline.per_year
    model.program = replace(model.program, cost=cost)
