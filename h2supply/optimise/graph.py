"""A plant as an oemof.solph energy system."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from h2supply.economics import Curve
from h2supply.optimise.framework import solph
from h2supply.optimise.points import Point, operating_points
from h2supply.plant import Converter, Exchange, Plant, Size, Source, Store
from h2supply.timeline import Array, Series

NO_LIMIT = 1e30  # solph refuses an infinite bound in a series
Edge = tuple[str, str]  # the labels at the two ends of a solph flow


@dataclass
class Graph:
    """The energy system, and which of its variables is what in the plant."""

    system: solph.EnergySystem
    flows: dict[str, Edge] = field(default_factory=dict)  # by key; for converters see `point_key`
    levels: dict[str, str] = field(default_factory=dict)  # by key: the storage's label
    investments: dict[Edge | str, str] = field(default_factory=dict)  # the size that each stands for


def point_key(converter: Converter, place: int) -> str:
    """The key of the flow that says how much of a converter's size works at one of its points."""
    return f"{converter.name}.point {place}"


def certain_cost(size: Size) -> Curve:
    """What a size costs per year, less the investments whose annuity depends on operating hours."""
    yearly = (
        cost.opex if cost.depends_on_use else sum((c for _, c in cost.annual(0)), Curve())
        for cost in size.costs
    )
    return sum(yearly, Curve())


def build_graph(
    plant: Plant,
    steps: int | None = None,
    lay: Callable[[Array], Series] = lambda values: values,
    cyclic: bool = True,
) -> Graph:
    """`lay` puts each series on the graph's `steps`, where these are not the plant's own."""
    timeline = plant.timeline
    length = timeline.edges[1] - timeline.edges[0]
    edges = pd.date_range(timeline.start, periods=(steps or timeline.steps) + 1, freq=length)
    maker = _Maker(plant, Graph(solph.EnergySystem(timeindex=edges, infer_last_interval=False)), lay)
    for part in plant.parts:
        if isinstance(part, Exchange):
            maker.exchange(part)
        elif isinstance(part, Store):
            maker.store(part, cyclic)
        elif isinstance(part, Converter):
            maker.converter(part)
    return maker.graph


def energy_system(plant: Plant) -> solph.EnergySystem:
    """Nodes are labelled as the plant's parts, and buses as `bus.NAME`. Costs are per year."""
    return build_graph(plant).system


def left_out(plant: Plant) -> list[str]:
    """What the optimiser adds to the energy system, and a plain solph model of it would not know."""
    omitted = [rule.name for rule in plant.rules] + ["limits.rfnbo"] * bool(plant.matching)
    for size in plant.sizes.values():
        if size.step or size.depends_on_use or certain_cost(size).bends:
            omitted.append(f"the modules, cost curve or operating-hour costs of {size.name}")
    for converter in plant.converters:
        if (
            converter.switches
            or math.isfinite(converter.ramp)
            or len(converter.loads) > 2
            or converter.ageing
        ):
            omitted.append(f"the on/off rules, ramp, ageing and exact curve of {converter.name}")
    for store in plant.of(Store):
        if store.reserve or store.set_aside or store.power:
            omitted.append(f"the safety stock, reserved room or shared power limit of {store.name}")
    for part in plant.of(Exchange):
        if part.batch or (part.size and part.name != part.component and not isinstance(part, Source)):
            omitted.append(f"the whole loads or shared connection of {part.component}")
        if part.size and np.isfinite(part.limit).any():
            omitted.append(f"the flow limit of {part.name}")
    return list(dict.fromkeys(omitted))


class _Maker:
    def __init__(self, plant: Plant, graph: Graph, lay: Callable[[Array], Series]) -> None:
        self.plant, self.graph, self._lay = plant, graph, lay
        self.buses = {name: solph.Bus(f"bus.{name}") for name in plant.buses}
        graph.system.add(*self.buses.values())

    def lay(self, series: Series) -> Series:
        return self._lay(np.asarray(series, dtype=float)) if np.ndim(series) else float(series)

    def flow(self, unit_cost: Series = 0.0, **options: Any) -> solph.Flow:
        # solph weights costs by the step's length alone, so the horizon is scaled to a year here.
        return solph.Flow(variable_costs=self.lay(unit_cost * self.plant.timeline.per_year), **options)

    def investment(self, name: str, owner: Edge | str) -> solph.Investment:
        size, first = self.plant.sizes[name], name not in self.graph.investments.values()
        self.graph.investments[owner] = name
        annuity = certain_cost(size).slope if first else 0.0
        return solph.Investment(ep_costs=annuity, minimum=size.minimum, maximum=size.maximum)

    def exchange(self, part: Exchange) -> None:
        bus, supplies = self.buses[part.bus], isinstance(part, Source)
        edge = self.graph.flows[part.name] = (part.name, bus.label) if supplies else (bus.label, part.name)
        options: dict[str, Any] = {}
        if part.fixed is not None:
            options = {"nominal_capacity": 1, "fix": self.lay(part.fixed)}
        elif part.size:
            options = {
                "nominal_capacity": self.investment(part.size, edge),
                "maximum": self.lay(part.availability),
            }
        elif np.ndim(part.limit) or math.isfinite(part.limit):
            options = {"nominal_capacity": 1, "maximum": self.lay(np.minimum(part.limit, NO_LIMIT))}
        flows = {bus: self.flow(self.plant.unit_cost(part.flows[0]), **options)}
        if supplies:
            self.graph.system.add(solph.components.Source(part.name, outputs=flows))
        else:
            self.graph.system.add(solph.components.Sink(part.name, inputs=flows))

    def store(self, part: Store, cyclic: bool) -> None:
        inlet, outlet = self.buses[part.in_bus], self.buses[part.out_bus]

        def flow(key: str, edge: Edge, limit: float, unit_cost: Series) -> solph.Flow:
            self.graph.flows[key] = edge
            if part.power:
                return self.flow(unit_cost, nominal_capacity=self.investment(part.power, edge))
            return self.flow(unit_cost, nominal_capacity=limit if math.isfinite(limit) else None)

        self.graph.levels[part.level] = part.name
        unit_cost = self.plant.unit_cost(part.flows[1])
        storage = solph.components.GenericStorage(
            part.name,
            inputs={inlet: flow(part.inflow, (inlet.label, part.name), part.max_inflow, 0.0)},
            outputs={outlet: flow(part.outflow, (part.name, outlet.label), part.max_outflow, unit_cost)},
            nominal_capacity=self.investment(part.size, part.name),
            balanced=bool(cyclic),
            loss_rate=part.loss,
            min_storage_level=part.min_level,
            max_storage_level=part.max_level,
            inflow_conversion_factor=part.charge_efficiency,
            outflow_conversion_factor=part.discharge_efficiency,
        )
        self.graph.system.add(storage)

    def converter(self, part: Converter) -> None:
        """The size is shared out among operating points, each a linear converter.

        Any mix of points is allowed here, which is the tightest linear model of a curve with an off state.
        """
        points = operating_points(self.plant, part)
        size_bus = solph.Bus(f"{part.name}.size")
        edge = (f"{part.name}.investment", size_bus.label)
        # With one point there is no idle share to account for, and the size is a plain upper bound.
        use = {"fix": 1} if len(points) > 1 else {"maximum": self.lay(part.availability)}
        supply = solph.Flow(nominal_capacity=self.investment(part.size, edge), **use)
        self.graph.system.add(size_bus, solph.components.Source(edge[0], outputs={size_bus: supply}))
        for place, point in enumerate(points):
            label = part.name if len(points) == 1 else f"{part.name}.at {point.load:.6%}"
            self.graph.flows[point_key(part, place)] = (size_bus.label, label)
            self.graph.system.add(self._point(part, point, label, size_bus))

    def _point(self, part: Converter, point: Point, label: str, size_bus: solph.Bus) -> Any:
        net: dict[str, Series] = {}
        unit_cost: Series = 0.0
        for flow, rate in zip(part.flows, point.rates, strict=True):
            if np.ndim(rate) or rate:
                net[flow.bus] = net.get(flow.bus, 0.0) + flow.sign * rate
                unit_cost = unit_cost + rate * self.plant.unit_cost(flow)
        inputs, factors = {size_bus: self.flow(unit_cost)}, {}
        outputs: dict[solph.Bus, solph.Flow] = {}
        for name, rate in net.items():
            gives = bool(np.any(np.greater(rate, 0)))
            # A bus that is fed in some steps and drawn from in others needs a flow of either sign.
            either = {"bidirectional": True} if gives and np.any(np.less(rate, 0)) else {}
            (outputs if gives else inputs)[self.buses[name]] = solph.Flow(**either)
            factors[self.buses[name]] = self.lay(rate if gives else -rate)
        # solph ties each input to each output; with this one, every flow is tied to the size in use.
        used = solph.Bus(f"{label}.used", balanced=False)
        self.graph.system.add(used)
        outputs[used] = solph.Flow()
        return solph.components.Converter(label, inputs=inputs, outputs=outputs, conversion_factors=factors)
