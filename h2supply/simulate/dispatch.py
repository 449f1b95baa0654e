"""A plant of given sizes, run by the rules: from its parts to the loop's records, and back to flows."""

from dataclasses import dataclass

import numpy as np

from h2supply.plant import OFF, Converter, Exchange, Operation, Port, Role, Source, Status
from h2supply.simulate import loop
from h2supply.simulate.cycle import CLOSED, run_in_cycle
from h2supply.simulate.layout import Layout
from h2supply.simulate.offers import Backup, Sizes, Surroundings
from h2supply.simulate.records import ENDLESS, POINT, PRODUCER, SITE, STORE, Offers, Records, Trace
from h2supply.simulate.settle import Flows, Market
from h2supply.timeline import Array

STREAMS = ("made", "bought", "stored")


@dataclass(frozen=True)
class Run:
    """An operation, with what is wrong with it beyond its limits and its unmet demand."""

    operation: Operation
    imbalance: dict[str, Array]  # by bus; negative where something lacks
    sunk: dict[str, float]  # by store: how far it falls below its floor
    cramped: dict[str, float]  # by store: the room that it lacks for its floor
    margins: dict[str, float]  # by store: what it holds back above its floor


class Dispatcher:
    """Runs one plant at any sizes. Threads may share it."""

    def __init__(self, layout: Layout, backup: Backup = Backup.CHEAPER) -> None:
        self.layout, self._surroundings = layout, Surroundings(layout, backup)
        self._compressors = {stream: layout.compressors_for(stream) for stream in STREAMS}
        self._intakes = {part.name: layout.intake(part).rates[-1] for part in layout.compressors}
        self._producers, self._curves = _producer_records(layout)
        self._stores, self._site = _store_records(layout), _site_record(layout)
        self._can_sink = bool(self._producers["standby"].any() or (self._stores["retention"] < 1).any())
        self._markets = [Market(layout, bus) for bus in layout.plant.buses]
        self._deciding = [market for market in self._markets if _can_matter(layout, market.bus)]

    def run(self, sizes: Sizes, complete: bool = True) -> Run:
        """Unless it is to be `complete`, buses that can neither cost nor break anything are left out."""
        layout, burning = self.layout, self._surroundings.burning(sizes)
        inputs = self.loop_inputs(sizes, burning)
        stores, trace = inputs[3], inputs[5]
        lacking = np.maximum(stores["floor"] - stores["ceiling"], 0.0)
        stores["ceiling"] += lacking
        depth = run_in_cycle(lambda again: loop.run(*inputs, again), stores, trace, self._can_sink)
        flows = self._flows(trace, sizes, burning, self._markets if complete else self._deciding)

        def by_store(values: Array, where: Array) -> dict[str, float]:
            return {layout.stores[s].name: float(values[s]) for s in np.flatnonzero(where)}

        ends, closed = trace.level[:, -1], CLOSED * stores["ceiling"]
        operation = Operation(
            status=Status.SIMULATED,
            sizes=sizes,
            series=flows.series,
            unmet=flows.unmet,
            end_levels=by_store(ends, np.abs(ends - trace.level[:, 0]) > closed),
        )
        margins = by_store(stores["margin"], stores["margin"])
        return Run(
            operation, flows.imbalance, by_store(depth, depth), by_store(lacking, lacking > closed), margins
        )

    def loop_inputs(
        self, sizes: Sizes, burning: dict[str, Array]
    ) -> tuple[Records, Records, Records, Records, Offers, Trace]:
        layout = self.layout
        site, producers, stores = self._site.copy(), self._producers.copy(), self._stores.copy()
        producers["capacity"] = [sizes[part.size] for part in layout.producers]
        site["standby"] = (producers["capacity"] * producers["standby"]).sum()
        passing = {
            stream: {part.name: sizes[part.size] * self._intakes[part.name] for part in compressors}
            for stream, compressors in self._compressors.items()
        }
        passing["both"] = {name: most for name, most in passing["made"].items() if name in passing["bought"]}
        for stream, limits in passing.items():
            site[f"max_{stream}"] = min(limits.values(), default=ENDLESS)
        for record, store in zip(stores, layout.stores, strict=True):
            size = sizes[store.size]
            power = min(sizes[store.power] if store.power else ENDLESS, ENDLESS if size else 0.0)
            record["floor"] = store.min_level * size + store.reserve
            record["ceiling"] = store.max_level * size - sum(sizes[name] for name in store.set_aside)
            record["max_inflow"] = min(store.max_inflow, power)
            record["max_outflow"] = min(store.max_outflow, power)
        trace = Trace.blank(len(producers), len(stores), layout.plant.timeline.steps)
        return site, producers, self._curves, stores, self._surroundings.offers(sizes, burning), trace

    def _flows(self, trace: Trace, sizes: Sizes, burning: dict[str, Array], markets: list[Market]) -> Flows:
        layout, series = self.layout, {}
        for s, store in enumerate(layout.stores):
            series[store.inflow], series[store.outflow] = trace.inflow[s], trace.outflow[s]
            series[store.level] = trace.level[s, :-1]
        buses = {market.bus for market in markets}
        for part, throughput in self._throughputs(trace, sizes, burning):
            series[part.throughput] = throughput
            for port in part.ports:
                if port.bus in buses:
                    series[part.key(port)] = _port_flow(part, port, throughput, sizes[part.size])
        flows = Flows(series)
        for market in markets:
            market.settle(flows, sizes)
        return flows

    def _throughputs(
        self, trace: Trace, sizes: Sizes, burning: dict[str, Array]
    ) -> list[tuple[Converter, Array]]:
        layout = self.layout
        throughputs = [
            (part, load * sizes[part.size]) for part, load in zip(layout.producers, trace.load, strict=True)
        ]
        for part in layout.compressors:
            streams = (getattr(trace, s) for s in STREAMS if any(part is c for c in self._compressors[s]))
            throughputs.append((part, sum(streams, np.zeros_like(trace.made)) / self._intakes[part.name]))
        if layout.treatment:
            throughputs.append((layout.treatment, trace.treated / layout.intake(layout.treatment).rates[-1]))
        short = trace.short
        for burner in reversed(layout.burners):
            fuel = layout.hydrogen_port(burner, -1).rates[-1]
            cut = np.minimum(short / fuel, burning[burner.name])
            throughputs.append((burner, burning[burner.name] - cut))
            short = np.maximum(short - cut * fuel, 0.0)
        return throughputs


def _port_flow(part: Converter, port: Port, throughput: Array, size: float) -> Array:
    is_straight = len(part.loads) == 2 and not port.standby
    return throughput * port.rates[-1] if is_straight else part.port_flow(port, throughput, size)


def _can_matter(layout: Layout, bus: str) -> bool:
    """False for a bus with only free vents or supplies, and for one between compressors and tanks."""
    plant = layout.plant
    limited = {key for rule in plant.rules for key in rule.terms}
    if plant.matching or bus in (layout.power_bus, layout.hydrogen_bus):
        return True
    return any(
        flow.key in limited
        or np.any(plant.unit_cost(flow))
        or (isinstance(part, Exchange) and part.role is not Role.VENT)
        for part, flow in plant.flows()
        if flow.bus == bus
    )


def _producer_records(layout: Layout) -> tuple[Records, Records]:
    records = np.zeros(len(layout.producers), PRODUCER)
    treated = layout.intake(layout.treatment).bus if layout.treatment else None
    points: list[tuple[float, float, float]] = []
    for record, part in zip(records, layout.producers, strict=True):
        power = layout.port(part, "electricity", -1)
        record["standby"] = power.standby if power else 0.0
        record["min_load"] = max(part.min_load, 2 * OFF if record["standby"] else 0.0)
        record["oxygen"], record["by_product"] = (
            layout.per_kg(part, b) for b in (layout.oxygen_bus, treated)
        )
        record["first"], record["last"] = len(points), len(points) + len(part.loads) - 1
        drawn = power.rates if power else (0.0,) * len(part.loads)
        points += zip(part.loads, drawn, layout.hydrogen_port(part).rates, strict=True)
    return records, np.array(points, POINT)


def _store_records(layout: Layout) -> Records:
    records = np.zeros(len(layout.stores), STORE)
    for name in ("charge_efficiency", "discharge_efficiency", "renewables_only"):
        records[name] = [getattr(store, name) for store in layout.stores]
    records["retention"] = [(1 - store.loss) ** layout.plant.timeline.step for store in layout.stores]
    return records


def _site_record(layout: Layout) -> Records:
    site = np.zeros(1, SITE)
    site["step"], site["reformers"] = layout.plant.timeline.step, len(layout.reformers)
    site["tanks"], site["batteries"] = (len(layout.stores_of(c)) for c in ("hydrogen", "electricity"))
    for stream in STREAMS:
        site[f"{stream}_work"] = sum(map(layout.work, layout.compressors_for(stream)))
    site["treated_work"] = layout.work(layout.treatment) if layout.treatment else 0.0
    site["oxygen_yield"] = min(
        (layout.per_kg(p, layout.oxygen_bus) for p in layout.electrolysers), default=0.0
    )
    site["serves_offtake"], site["follows_oxygen"] = not layout.reformers, follows_oxygen(layout)
    return site


def follows_oxygen(layout: Layout) -> bool:
    """On the grid and without a demand, electrolysers make only the oxygen that reformers need."""
    has_grid = any(np.any(grid.limit) for grid in layout.plant.of(Source, Role.GRID))
    takes_oxygen = any(layout.per_kg(reformer, layout.oxygen_bus) for reformer in layout.reformers)
    is_only_supply = bool(layout.electrolysers) and not layout.on(layout.oxygen_bus, Source)
    return has_grid and takes_oxygen and is_only_supply and not layout.has_demand
