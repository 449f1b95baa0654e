"""Closes the balance of a bus with its sources and sinks, the cheapest first."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from h2supply.plant import Exchange, Plant, Role, Sink, Source
from h2supply.simulate.layout import Layout
from h2supply.simulate.offers import Sizes, capacity
from h2supply.timeline import Array, Mask

ROUNDING = 1e-9  # of the largest flow on a bus
Turn = tuple[Exchange, Mask | None]  # a part, and the steps in which it has this turn; None for all


@dataclass
class Flows:
    """The series of one run, with what did not balance."""

    series: dict[str, Array]
    unmet: dict[str, Array] = field(default_factory=dict)  # by demand
    imbalance: dict[str, Array] = field(default_factory=dict)  # by bus; negative where something lacks


class Market:
    """The sources and sinks on one bus. Renewables go before other sources, and offtakes before sinks."""

    def __init__(self, layout: Layout, bus: str) -> None:
        plant = layout.plant
        self.bus, self._nothing = bus, plant.timeline.spread(0.0)
        sources, sinks = layout.on(bus, Source), layout.on(bus, Sink)
        self._demands = layout.on(bus, Sink, fixed=True)
        fixed = [*self._demands, *layout.on(bus, Source, fixed=True)]
        self._given = {part.name: np.array(plant.timeline.spread(part.rate)) for part in fixed}
        self._free = [part.name for part in (*sources, *sinks)]
        self._flows = [f for _, f in plant.flows() if f.bus == bus and f.key not in self._free]
        self._sources, self._sinks = (
            _turns(plant, sources, Role.RENEWABLE),
            _turns(plant, sinks, Role.OFFTAKE),
        )
        self._sales = [
            (source, sink, _steps(_cost(plant, source) + _cost(plant, sink) <= 0, first, second))
            for source, first in self._sources
            for sink, second in self._sinks
            if source.role is Role.RENEWABLE
        ]

    def settle(self, flows: Flows, sizes: Sizes) -> None:
        series = flows.series
        series |= self._given | dict.fromkeys(self._free, self._nothing)
        net, largest = np.zeros(len(self._nothing)), 0.0
        for flow in self._flows:
            (np.add if flow.sign > 0 else np.subtract)(net, series[flow.key], out=net)
            largest = max(largest, series[flow.key].max())
        rounding = ROUNDING * largest
        if net.min() < -rounding:
            lack = self._share_out(-net, self._sources, series, sizes, rounding)
            if lack is not None:
                self._ration(lack, flows, rounding)
        if net.max() > rounding:
            surplus = self._share_out(net, self._sinks, series, sizes, rounding)
            if surplus is not None:
                flows.imbalance[self.bus] = flows.imbalance.get(self.bus, 0.0) + surplus
        for source, sink, pays in self._sales:
            spare = capacity(source, sizes) - series[source.name]
            sold = np.minimum(spare, capacity(sink, sizes) - series[sink.name])
            if pays is not None:
                sold *= pays
            series[source.name], series[sink.name] = series[source.name] + sold, series[sink.name] + sold

    def _share_out(
        self, amount: Array, turns: list[Turn], series: dict[str, Array], sizes: Sizes, rounding: float
    ) -> Array | None:
        """Returns what is left over, if any."""
        left = amount * (amount > rounding) + 0.0
        for part, steps in turns:
            share = np.minimum(left, capacity(part, sizes))
            if steps is not None:
                share *= steps
            series[part.name] = share if series[part.name] is self._nothing else series[part.name] + share
            left = left - share
            if left.max() <= rounding:
                return None
            left *= left > rounding
        return left

    def _ration(self, lack: Array, flows: Flows, rounding: float) -> None:
        """The demand that is listed last goes short first."""
        for demand in reversed(self._demands):
            unmet = np.minimum(lack, flows.series[demand.name])
            if unmet.any():
                flows.unmet[demand.name] = unmet
                flows.series[demand.name] = flows.series[demand.name] - unmet
                lack = lack - unmet
        if lack.max() > rounding:
            flows.imbalance[self.bus] = -lack * (lack > rounding)


def _cost(plant: Plant, part: Exchange) -> Array:
    return plant.timeline.spread(plant.unit_cost(part.flows[0]))


def _turns(plant: Plant, parts: Sequence[Exchange], first: Role) -> list[Turn]:
    """The parts in order of cost, which may differ from step to step; those of one role go `first`."""
    turns: list[Turn] = []
    for group in ([p for p in parts if p.role is first], [p for p in parts if p.role is not first]):
        if group:
            order = np.argsort([_cost(plant, part) for part in group], axis=0, kind="stable")
            turns += [(group[n], _steps(rank == n)) for rank in order for n in np.unique(rank)]
    return turns


def _steps(*masks: Mask | None) -> Mask | None:
    """The steps that are in all masks; None if that is every step."""
    common = np.logical_and.reduce([mask for mask in masks if mask is not None])
    return None if common.all() else common
