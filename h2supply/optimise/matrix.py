"""From the model that oemof.solph builds to arrays.

Pyomo spends seconds on a year of steps that all have the same equations. So the fast path lets solph
build a few probe steps, in each of which one series differs from the rest, and repeats them over the
horizon with the true series put in. The plain path lets solph build every step. Both give the same
programme, and a test holds them to that.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import numpy as np

from h2supply.collector import collector_paused
from h2supply.optimise.framework import Constraint, Var, generate_standard_repn, solph
from h2supply.optimise.graph import NO_LIMIT, Graph, build_graph, certain_cost
from h2supply.optimise.program import Builder, Linear
from h2supply.plant import Plant
from h2supply.timeline import Array, Indices

SIZE = "size"
Family = tuple[str, Hashable]  # a variable or constraint, without its step
Place = tuple[Family, int]
Stretch = Callable[[list[float]], Array]


@dataclass
class _Reading:
    """A solph model, by family and step. Variables are (cost, lower, upper), constraints (lower, upper)."""

    variables: dict[Family, list[list[float]]] = field(default_factory=lambda: defaultdict(list))
    constraints: dict[Family, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    entries: dict[Family, list[dict[Place, float]]] = field(default_factory=lambda: defaultdict(list))
    size_costs: dict[Hashable, float] = field(default_factory=lambda: defaultdict(float))


def solph_programme(plant: Plant, every_step: bool, cyclic: bool) -> tuple[Builder, dict[str, Indices]]:
    """The programme, whose first columns are the plant's sizes; and the columns of the graph's keys."""
    steps = plant.timeline.steps
    series: list[Array] = []

    def collect(values: Array) -> float:
        series.append(values)
        return 1.0

    if not every_step:
        build_graph(plant, 1, collect, cyclic)
    probes = len(series) + 3
    if every_step or steps <= probes:
        graph = build_graph(plant, cyclic=cyclic)
        return _assemble(plant, graph, _read(graph), steps, np.asarray)
    marks = iter(1 + np.eye(probes)[1:])
    graph = build_graph(plant, probes, lambda _: next(marks), cyclic)
    return _assemble(plant, graph, _read(graph), probes, lambda probed: _stretch(probed, series, steps))


def _stretch(probed: list[float], series: list[Array], steps: int) -> Array:
    """A figure for all steps. At probe n + 1, series n is 2; everywhere else, every series is 1."""
    base, extra = probed[0], len(probed) - len(series) - 3
    if any(value != base for value in probed[len(series) + 1 :]):
        raise RuntimeError("oemof.solph built steps that differ in more than their series.")
    slopes = [
        (value - base, values) for value, values in zip(probed[1:], series, strict=False) if value != base
    ]
    if not slopes:
        return np.broadcast_to(base, steps + extra)
    constant = base - sum(slope for slope, _ in slopes)
    return sum(
        (slope * values for slope, values in slopes), np.full(steps, constant * (abs(constant) > 1e-12))
    )


def _read(graph: Graph) -> _Reading:
    with collector_paused():
        return _read_model(graph, solph.Model(graph.system))


def _read_model(graph: Graph, model: solph.Model) -> _Reading:
    reading = _Reading()
    places: dict[int, Place] = {}
    for variable in model.component_objects(Var):
        for (*nodes, step), item in variable.items():
            owner = tuple(node.label for node in nodes) if len(nodes) > 1 else nodes[0].label
            if variable.local_name in ("invest", "total"):  # the same here, as nothing exists beforehand
                places[id(item)] = ((SIZE, graph.investments[owner]), 0)
                continue
            family = (variable.local_name, owner)
            places[id(item)] = (family, step)
            lower, upper = (item.value, item.value) if item.fixed else item.bounds
            reading.variables[family].append([0.0, _finite(lower, -math.inf), _finite(upper, math.inf)])
            item.unfix()

    def linear(expression: object) -> tuple[dict[Place, float], float]:
        form = generate_standard_repn(expression, quadratic=False)
        factors: dict[Place, float] = defaultdict(float)
        for item, factor in zip(form.linear_vars, form.linear_coefs, strict=True):
            factors[places[id(item)]] += factor
        return factors, form.constant

    for (family, step), cost in linear(model.objective.expr)[0].items():
        if family[0] == SIZE:
            reading.size_costs[family[1]] += cost
        else:
            reading.variables[family][step][0] = cost
    for constraint in model.component_objects(Constraint):
        name = constraint.name
        for index, row in constraint.items():
            lower, body, upper = row.to_bounded_expression(evaluate_bounds=True)
            factors, constant = linear(body)
            family = (name, index[:-1] if isinstance(index, tuple) else index)
            bounds = (_finite(lower, -math.inf) - constant, _finite(upper, math.inf) - constant)
            reading.constraints[family].append(bounds)
            reading.entries[family].append(factors)
    return reading


def _finite(bound: float | None, otherwise: float) -> float:
    return otherwise if bound is None else float(bound)


def _assemble(
    plant: Plant, graph: Graph, reading: _Reading, built: int, stretch: Stretch
) -> tuple[Builder, dict[str, Indices]]:
    """`built` is the number of steps that solph built. Families are sorted, as solph's order is by chance."""
    builder = Builder()
    columns: dict[Family, Indices] = {}
    for name, size in plant.sizes.items():
        paid = reading.size_costs[name] if name in graph.investments.values() else certain_cost(size).slope
        columns[SIZE, name] = builder.add_columns(1, paid, size.minimum, size.maximum)
    for family in sorted(reading.variables, key=str):
        cost, lower, upper = (
            stretch(list(figure)) for figure in zip(*reading.variables[family], strict=True)
        )
        upper = np.where(upper < NO_LIMIT, upper, math.inf)
        columns[family] = builder.add_columns(len(cost), cost, lower, upper)

    for family in sorted(reading.constraints, key=str):
        bounds, entries = reading.constraints[family], reading.entries[family]
        if len(bounds) < built or len(bounds) == 1:  # it holds once, for the start or the end
            for limits, factors in zip(bounds, entries, strict=True):
                terms = (
                    (columns[of][[step - built - 1 if step else 0]], f) for (of, step), f in factors.items()
                )
                builder.put(builder.add_rows(1, *limits), Linear(tuple(terms)))
            continue
        lower, upper = (stretch(list(figure)) for figure in zip(*bounds, strict=True))
        rows = builder.add_rows(len(lower), lower, upper)
        by_offset: dict[Place, list[float]] = defaultdict(lambda: [0.0] * len(bounds))  # noqa: B023
        for row, factors in enumerate(entries):
            for (of, step), factor in factors.items():
                by_offset[of, 0 if of[0] == SIZE else step - row][row] = factor
        for (of, offset), probed in by_offset.items():
            builder.put(rows, Linear(((columns[of][offset : offset + len(rows)], stretch(probed)),)))

    by_key = {key: columns["flow", edge] for key, edge in graph.flows.items()}
    return builder, by_key | {key: columns["storage_content", label] for key, label in graph.levels.items()}
