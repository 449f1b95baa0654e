"""The sizes that the swarm may choose, as coordinates of like scale."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from h2supply.optimise.reading import least_by_rules
from h2supply.plant import Converter, Exchange, Operation, Part, Plant, Role, Sink, Size, Source, Store
from h2supply.simulate.appraisal import derived_sizes, in_steps
from h2supply.simulate.layout import Layout
from h2supply.simulate.offers import Sizes
from h2supply.simulate.records import ENDLESS
from h2supply.simulate.swarm import Box
from h2supply.timeline import Array

FIRST_REACH = 6.0  # the particles start at up to this multiple of a typical size
LAST_REACH = 1e5  # and stop here, where a size has no maximum
STORED_HOURS = {"hydrogen": 48.0, "electricity": 4.0, "oxygen": 12.0}  # of a typical flow
SOME_HYDROGEN = 20.0  # kg/h, where nothing tells the scale of the site


def is_costless(size: Size) -> bool:
    return not any(cost.capex or cost.opex for cost in size.costs)


class Space:
    """A size is its minimum + a typical size x (e^coordinate - 1), so 0 is the minimum exactly.

    A free size that only caps a flow and costs nothing is not searched: it is ample, and trimmed afterwards.
    """

    def __init__(self, layout: Layout) -> None:
        plant = self._plant = layout.plant
        derived = {size.name for size in derived_sizes(plant)}
        self._caps = _capped_flows(plant)
        chosen = [size for size in plant.sizes.values() if size.name not in derived]
        self.free = [s for s in chosen if not s.is_fixed and not (s.name in self._caps and is_costless(s))]
        self._given = {size.name: min(size.maximum, ENDLESS) for size in chosen}
        typical = _typical_sizes(layout) if self.free else {}
        spans = np.array([size.maximum - size.minimum for size in self.free])
        scales = np.array([max(typical[size.name], size.step) or 1.0 for size in self.free])
        self._scales = np.minimum(scales, spans)
        upper = np.log1p(np.where(np.isinf(spans), LAST_REACH, spans / self._scales))
        self.box = Box(np.minimum(upper, math.log1p(FIRST_REACH)), upper)
        varies = any(np.ptp(sink.rate) for sink in plant.of(Sink))
        producers = {part.size for part in layout.producers if varies and layout.stores_of("hydrogen")}
        self.set_by_peaks = [size.name for size in self.free if size.name in producers]
        self._ties = [rule for rule in plant.rules if not rule.terms]

    def sizes(self, position: Array) -> dict[str, float]:
        sizes = dict(self._given)
        values = (self._scales * np.expm1(position)).tolist()
        for size, value, at_end in zip(self.free, values, position >= self.box.upper, strict=True):
            wanted = size.maximum if at_end and math.isfinite(size.maximum) else size.minimum + value
            sizes[size.name] = in_steps(size, wanted - size.step / 2)
        return self._tied(sizes)

    def position(self, sizes: Sizes) -> Array:
        above = np.array([max(sizes.get(size.name, 0.0) - size.minimum, 0.0) for size in self.free])
        return np.minimum(np.log1p(above / self._scales), self.box.upper)

    def runaways(self, position: Array) -> list[str]:
        """The sizes that have no maximum and grew to the end of the space."""
        far = position > math.log1p(LAST_REACH / 10)
        return [s.name for s, is_far in zip(self.free, far, strict=True) if is_far and math.isinf(s.maximum)]

    def trimmed(self, operation: Operation) -> dict[str, float]:
        """The sizes, with each free one that only caps flows cut down to their peak."""
        sizes = dict(operation.sizes)
        for name, flows in self._caps.items():
            peak = max(
                float(np.max(operation.series[key] / np.maximum(share, 1e-300))) for key, share in flows
            )
            peak = max(peak, least_by_rules(self._plant, operation, name))
            sizes[name] = min(sizes[name], in_steps(self._plant.sizes[name], peak))
        return sizes

    def _tied(self, sizes: dict[str, float]) -> dict[str, float]:
        """Cut down a size that a rule holds below others, as a duration does with a battery's power."""
        for rule in self._ties:
            for name, factor in rule.sizes.items():
                size, weight = self._plant.sizes[name], float(np.min(factor))
                slack = float(
                    np.min(rule.bound + sum(f * sizes[n] for n, f in rule.sizes.items() if n != name))
                )
                if weight < 0 and sizes[name] > slack / -weight:
                    most = slack / -weight
                    sizes[name] = max(most // size.step * size.step if size.step else most, size.minimum)
        return sizes


def _capped_flows(plant: Plant) -> dict[str, list[tuple[str, float | Array]]]:
    """By each size that does nothing but cap flows: their keys, and the share of it that each may use."""
    caps: dict[str, list[tuple[str, float | Array]]] = defaultdict(list)
    for part in plant.converters:
        if part.role not in (Role.ELECTROLYSIS, Role.REFORMING):
            caps[part.size].append((part.throughput, part.availability))
    for exchange in plant.of(Exchange):
        if exchange.size and exchange.role is not Role.RENEWABLE:
            caps[exchange.size].append((exchange.name, exchange.availability))
    for store in plant.of(Store):
        if store.power:
            caps[store.power] += [(store.inflow, 1.0), (store.outflow, 1.0)]
    return dict(caps)


def _typical_sizes(layout: Layout) -> dict[str, float]:
    """Sizes of the right order of magnitude, for the swarm to start around."""
    plant, rates = layout.plant, _typical_rates(layout)
    typical: dict[str, float] = {}
    for part in plant.parts:
        if part.size:
            typical.setdefault(part.size, _typical_size(layout, part, rates))
        if isinstance(part, Store) and part.power:
            typical[part.power] = rates[part.out_bus]
    return typical


def _typical_size(layout: Layout, part: Part, rates: Mapping[str, float]) -> float:
    if isinstance(part, Store):
        hours = min(STORED_HOURS[layout.carrier(part.out_bus)], layout.plant.timeline.hours / 2)
        return rates[part.out_bus] * hours + part.reserve
    if isinstance(part, Converter):
        port = layout.port(part, "hydrogen", +1) or layout.intake(part)
        return rates[port.bus] / port.rates[-1]
    assert isinstance(part, Exchange)
    return rates[part.bus] / max(float(np.mean(part.availability)), 0.01)


def _typical_rates(layout: Layout) -> dict[str, float]:
    """By bus: its fixed demands, and what the hungriest producer passes to supply the site alone."""
    plant, hydrogen = layout.plant, _typical_hydrogen(layout)
    rates = {}
    for bus in plant.buses:
        per_kg = max((abs(layout.per_kg(part, bus)) for part in layout.producers), default=0.0)
        served = _mean_demand(layout, bus) + (per_kg or 1.0) * hydrogen
        rates[bus] = hydrogen if layout.carrier(bus) == "hydrogen" else served
    return rates


def _typical_hydrogen(layout: Layout) -> float:
    """In kg/h: the demand, or else what a producer or a renewable plant of a given size stands for."""
    plant = layout.plant

    def given(part: Part) -> float:
        size = plant.sizes[part.size or ""]
        return size.maximum if math.isfinite(size.maximum) else size.minimum

    burnt = (
        _mean_demand(layout, port.bus) / port.rates[-1] * layout.hydrogen_port(burner, -1).rates[-1]
        for burner in layout.burners
        for port in burner.ports
        if port.sign > 0
    )
    power = sum(given(p) * float(np.mean(p.availability)) for p in plant.of(Source, Role.RENEWABLE))
    per_kg = max((-layout.per_kg(part, layout.power_bus) for part in layout.producers), default=0.0)
    hints = [
        sum(given(part) * layout.hydrogen_port(part).rates[-1] for part in layout.producers),
        sum(float(np.mean(sink.limit)) for sink in plant.of(Sink, Role.OFFTAKE)),
        power / per_kg if per_kg else 0.0,
    ]
    demand = _mean_demand(layout, layout.hydrogen_bus) + max(burnt, default=0.0)
    return demand or min((hint for hint in hints if 0 < hint < math.inf), default=SOME_HYDROGEN)


def _mean_demand(layout: Layout, bus: str | None) -> float:
    return sum(float(np.mean(sink.rate)) for sink in layout.on(bus, Sink, fixed=True))
