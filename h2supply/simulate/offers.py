"""What the sources and sinks around a plant give and take, at given sizes."""

from collections.abc import Iterable, Mapping
from enum import Enum

import numpy as np

from h2supply.plant import Converter, Exchange, Role, Sink, Source
from h2supply.simulate.layout import Layout
from h2supply.simulate.records import ENDLESS, Offers
from h2supply.timeline import Array, Series

Sizes = Mapping[str, float]


class Backup(Enum):
    """What meets a deficit that the stores cannot."""

    CHEAPER = "whichever of grid and delivery is cheaper"
    GRID = "the grid before deliveries"
    DELIVERY = "deliveries before the grid"


def capacity(part: Exchange, sizes: Sizes) -> Series:
    """The most that a source or sink can pass in each step."""
    if part.size is None:
        return part.limit
    available = part.availability * sizes[part.size]
    return (
        available if np.ndim(part.limit) == 0 and part.limit == np.inf else np.minimum(available, part.limit)
    )


class Surroundings:
    """Builds the loop's `Offers`. What no size changes is worked out once."""

    def __init__(self, layout: Layout, backup: Backup) -> None:
        self._layout, self._steps = layout, layout.plant.timeline.steps
        power, sinks = layout.on(layout.power_bus, Source), layout.on(layout.hydrogen_bus, Sink)
        grids = [source for source in power if source.role is not Role.RENEWABLE]
        offtakes = [sink for sink in sinks if sink.role is Role.OFFTAKE and not layout.has_demand]
        outlets = [sink for sink in sinks if sink.role is not Role.OFFTAKE or layout.has_demand]
        # Each pool holds parts, each with the steps in which it counts.
        pools: dict[str, list[tuple[Exchange, Series]]] = {
            "renewable": [(source, 1.0) for source in power if source.role is Role.RENEWABLE],
            "grid": [(grid, 1.0) for grid in grids],
            "cheap_grid": [(grid, self._comes_first(grid, backup)) for grid in grids],
            "delivery": [(source, 1.0) for source in layout.deliveries],
            "offtake": [(sink, 1.0) for sink in offtakes],
            "buyers": [(sink, self._buys(sink)) for sink in outlets],
            "outlet": [(sink, 1.0) for sink in outlets],
            "oxygen_supply": [(source, 1.0) for source in layout.on(layout.oxygen_bus, Source)],
        }
        self._sized = {name: pool for name, pool in pools.items() if any(part.size for part, _ in pool)}
        self._constant = {
            name: self._pooled(pool, {}) for name, pool in pools.items() if name not in self._sized
        }
        self._constant |= {
            "fixed_power": self._by_step(self._fixed(layout.power_bus, Source)),
            "power_demand": self._by_step(self._fixed(layout.power_bus, Sink)),
            "demand": self._by_step(self._fixed(layout.hydrogen_bus, Sink)),
            "fixed_oxygen": self._by_step(self._net_fixed(layout.oxygen_bus)),
            "max_treated": self._by_step(0.0),
            "highest": np.array([self._by_step(p.availability) for p in layout.producers]).reshape(
                -1, self._steps
            ),
        }
        inputs = (port.bus for part in layout.producers for port in part.ports if port.sign < 0)
        feeds = [bus for bus in dict.fromkeys(inputs) if bus not in (layout.power_bus, layout.oxygen_bus)]
        self._scarce = [bus for bus in feeds if not any(map(_is_endless, layout.on(bus, Source)))]

    def offers(self, sizes: Sizes, burning: Mapping[str, Array]) -> Offers:
        """`burning` is the throughput that the demand for heat asks of each burner."""
        layout = self._layout
        pools = self._constant | {name: self._pooled(pool, sizes) for name, pool in self._sized.items()}
        for burner in layout.burners:
            pools["demand"] = (
                pools["demand"] + burning[burner.name] * layout.hydrogen_port(burner, -1).rates[-1]
            )
        if self._scarce:
            pools["highest"] = self._highest_loads(sizes)
        if layout.treatment:
            pools["max_treated"] = self._max_treated(layout.treatment, sizes)
        return Offers(**pools)

    def burning(self, sizes: Sizes) -> dict[str, Array]:
        """The throughput of each burner, if they meet the demand for heat in turn."""
        wanted: dict[str, Array] = {}
        throughputs = {}
        for burner in self._layout.burners:
            heat = next(port for port in burner.ports if port.sign > 0)
            if heat.bus not in wanted:
                wanted[heat.bus] = self._by_step(np.maximum(-self._net_fixed(heat.bus), 0.0))
            throughput = np.minimum(
                wanted[heat.bus] / heat.rates[-1], sizes[burner.size] * burner.availability
            )
            throughputs[burner.name] = throughput
            wanted[heat.bus] = np.maximum(wanted[heat.bus] - throughput * heat.rates[-1], 0.0)
        return throughputs

    def _highest_loads(self, sizes: Sizes) -> Array:
        """Scarce water or biogas is allotted to the producers in turn."""
        highest = self._constant["highest"].copy()
        for bus in self._scarce:
            left = self._total(self._layout.on(bus, Source), sizes) + self._net_fixed(bus)
            for row, part in zip(highest, self._layout.producers, strict=True):
                for port in (port for port in part.ports if port.bus == bus and sizes[part.size] > 0):
                    np.minimum(row, np.interp(left / sizes[part.size], port.rates, part.loads), out=row)
                    row[row < part.min_load * (1 - 1e-12)] = 0.0
                    left = left - np.interp(row, part.loads, port.rates) * sizes[part.size]
        return highest

    def _max_treated(self, part: Converter, sizes: Sizes) -> Array:
        outlet = next(port for port in part.ports if port.sign > 0)
        taken = self._total(self._layout.on(outlet.bus, Sink), sizes) + self._fixed(outlet.bus, Sink)
        throughput = np.minimum(taken / outlet.rates[-1], sizes[part.size] * part.availability)
        return throughput * self._layout.intake(part).rates[-1]

    def _buys(self, sink: Sink) -> Series:
        """1 in the steps in which it is worth making hydrogen for a sink."""
        return 1.0 if sink.role is Role.OFFTAKE else (self._cost(sink) < 0).astype(float)

    def _comes_first(self, grid: Source, backup: Backup) -> Series:
        """1 in the steps in which the grid's hydrogen goes before a delivery."""
        layout = self._layout
        if backup is Backup.GRID or not (layout.deliveries and layout.electrolysers and layout.has_demand):
            return 1.0
        if backup is Backup.DELIVERY:
            return 0.0
        price = self._cost(grid)
        made = np.min([self._cost_per_kg(stack, price) for stack in layout.electrolysers], axis=0)
        return 1.0 * (
            made + self._compression("made", price)
            <= self._cheapest(layout.deliveries) + self._compression("bought", price)
        )

    def _cost_per_kg(self, part: Converter, power_price: Array) -> Array:
        """The running cost of a producer at full load, without revenue from its by-products."""
        cost = np.zeros(self._steps)
        for port, flow in zip(part.ports, part.flows, strict=True):
            price = self._layout.plant.unit_cost(flow)
            if port.bus == self._layout.power_bus:
                price = price + power_price
            elif port.sign < 0 and self._layout.carrier(port.bus) != "hydrogen":
                price = price + np.nan_to_num(self._cheapest(self._layout.on(port.bus, Source)), posinf=0.0)
            cost += price * port.rates[-1]
        return cost / self._layout.hydrogen_port(part).rates[-1]

    def _compression(self, stream: str, power_price: Array) -> Series:
        return sum(self._cost_per_kg(part, power_price) for part in self._layout.compressors_for(stream))

    def _cheapest(self, sources: list[Source]) -> Array:
        costs = [np.where(np.greater(source.limit, 0), self._cost(source), np.inf) for source in sources]
        return np.min([self._by_step(np.inf), *costs], axis=0)

    def _cost(self, part: Exchange) -> Array:
        return self._by_step(self._layout.plant.unit_cost(part.flows[0]))

    def _fixed(self, bus: str | None, kind: type[Exchange]) -> Series:
        return sum((part.rate for part in self._layout.on(bus, kind, fixed=True)), 0.0)

    def _net_fixed(self, bus: str | None) -> Series:
        return self._fixed(bus, Source) - self._fixed(bus, Sink)

    def _total(self, parts: Iterable[Exchange], sizes: Sizes) -> Array:
        return self._pooled([(part, 1.0) for part in parts], sizes)

    def _pooled(self, pool: list[tuple[Exchange, Series]], sizes: Sizes) -> Array:
        total = np.zeros(self._steps)
        for part, counts in pool:
            most = capacity(part, sizes) if part.size else np.minimum(part.limit, ENDLESS)
            total += most if np.ndim(counts) == 0 and counts == 1 else most * counts
        return total

    def _by_step(self, series: Series) -> Array:
        """A fresh array, as the loop is compiled for no other kind."""
        return np.full(self._steps, series, dtype=float)


def _is_endless(part: Exchange) -> bool:
    return part.size is None and bool(np.all(np.isinf(part.limit)))
