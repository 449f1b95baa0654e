"""A site in plain numbers: what both engines are given, and what they return.

Flows are rates in their bus's unit (kW or kg/h), and levels are amounts (kWh or kg). Each has a key,
the part's name with a suffix, under which an `Operation` holds its values.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

import numpy as np

from h2supply.economics import Cost, Curve, Item, Span
from h2supply.timeline import Array, Indices, Mask, Series, Timeline

Prices = Mapping[Item, Series]  # money per kWh or kg; revenue is negative
OFF = 1e-6  # a load below this share of size is a solver's rounding


class Role(StrEnum):
    """What a part is for. Engines and indicators go by this, never by a technology's name."""

    GRID = "grid"
    EXPORT = "export"
    RENEWABLE = "renewable"
    DELIVERY = "delivery"
    ELECTROLYSIS = "electrolysis"
    REFORMING = "reforming"
    COMPRESSION = "compression"
    STORAGE = "storage"
    DEMAND = "demand"
    BURNER = "burner"
    OFFTAKE = "offtake"
    VENT = "vent"
    OTHER = "other"


@dataclass(frozen=True)
class Bus:
    name: str
    carrier: str  # electricity, hydrogen, water, oxygen, heat, co2, biogas, or the bus's own name
    amount: str  # kWh or kg

    @property
    def unit(self) -> str:
        return "kW" if self.amount == "kWh" else f"{self.amount}/h"


@dataclass(frozen=True, kw_only=True)
class Size:
    """A figure that holds for the whole horizon and may cost money. A main size has its component's name."""

    name: str
    component: str
    unit: str
    minimum: float = 0.0
    maximum: float = math.inf
    step: float = 0.0  # if set, only whole multiples
    costs: tuple[Cost, ...] = ()
    operational: bool = False  # follows from the operation, as a billed peak does, and is never held

    @property
    def is_fixed(self) -> bool:
        return self.minimum == self.maximum

    @property
    def depends_on_use(self) -> bool:
        return any(cost.depends_on_use for cost in self.costs)

    def annual_cost(self, hours: float) -> Curve:
        """All that this size costs per year, at so many operating hours a year."""
        return sum((curve for cost in self.costs for _, curve in cost.annual(hours)), Curve())


@dataclass(frozen=True)
class Flow:
    """One connection between a part and a bus, as the ledger and the balances see it."""

    key: str
    bus: str
    sign: int  # +1 into the bus, -1 out of it
    prices: Prices = field(default_factory=dict)
    emissions: Series = 0.0  # kg CO2 per kWh or kg


@dataclass(frozen=True, kw_only=True)
class Part:
    name: str
    component: str
    role: Role
    size: str | None = None

    @property
    def flows(self) -> tuple[Flow, ...]:
        raise NotImplementedError

    @property
    def throughput(self) -> str:
        """The key of the series that tells how hard the part works."""
        return self.name


@dataclass(frozen=True, kw_only=True)
class Exchange(Part):
    """A flow across the site's boundary: up to `limit`, and up to size x `availability`."""

    bus: str
    prices: Prices = field(default_factory=dict)
    emissions: Series = 0.0
    limit: Series = math.inf
    fixed: Series | None = None  # the exact rate
    availability: Series = 1.0
    batch: float = 0.0  # if set, the amount in a step is a whole multiple of it, bar one part load
    contracted: bool = False  # all that is available is paid for through its size, and counts as produced
    certified: float = 0.0  # the share of a delivery that is RFNBO

    @property
    def rate(self) -> Series:
        """The fixed rate, or 0 if there is none."""
        return 0.0 if self.fixed is None else self.fixed


@dataclass(frozen=True, kw_only=True)
class Source(Exchange):
    @property
    def flows(self) -> tuple[Flow, ...]:
        return (Flow(self.name, self.bus, +1, self.prices, self.emissions),)


@dataclass(frozen=True, kw_only=True)
class Sink(Exchange):
    drives_sizes: bool = True  # if not, sizes are chosen without its revenue

    @property
    def flows(self) -> tuple[Flow, ...]:
        return (Flow(self.name, self.bus, -1, self.prices, self.emissions),)


@dataclass(frozen=True, kw_only=True)
class Port:
    """An input (sign -1) or output (+1) of a converter. Its rates are per unit of the converter's size."""

    name: str
    bus: str
    sign: int
    rates: tuple[float, ...]  # at each of the converter's loads
    scale: Series = 1.0  # on the rates, by step
    standby: float = 0.0  # while off
    prices: Prices = field(default_factory=dict)
    emissions: Series = 0.0
    by_product: bool = False  # vented where nothing takes it
    optional: bool = False  # drawn only where something supplies it
    ages: bool = False


@dataclass(frozen=True)
class Ageing:
    """Consumption that rises by `rate` per operating hour, and resets after each `life`."""

    rate: float
    life: Span


@dataclass(frozen=True, kw_only=True)
class Converter(Part):
    """Ports that follow the load, linearly between `loads`. Its throughput is load x size."""

    size: str
    ports: tuple[Port, ...]
    loads: tuple[float, ...] = (0.0, 1.0)  # rising from 0 to 1
    min_load: float = 0.0  # off, or at least this
    availability: Series = 1.0  # the highest load
    start_cost: float = 0.0
    ramp: float = math.inf  # share of size per hour
    ageing: Ageing | None = None

    @property
    def switches(self) -> bool:
        """Whether being off is more than a load of zero."""
        return bool(self.min_load or self.start_cost or any(port.standby for port in self.ports))

    def key(self, port: Port) -> str:
        return f"{self.name}.{port.name}"

    @property
    def flows(self) -> tuple[Flow, ...]:
        return tuple(Flow(self.key(p), p.bus, p.sign, p.prices, p.emissions) for p in self.ports)

    @property
    def throughput(self) -> str:
        return f"{self.name}.load"

    def port_flow(self, port: Port, throughput: Array, size: float) -> Array:
        """What a port carries at a throughput, on the curve."""
        if size <= 0:
            return np.zeros_like(throughput)
        load = throughput / size
        on_curve = np.interp(load, self.loads, port.rates) * port.scale
        return size * (on_curve + port.standby * (load <= OFF))


@dataclass(frozen=True, kw_only=True)
class Store(Part):
    """level[t+1] = level[t] x (1 - loss)^step + (inflow x efficiency - outflow / efficiency) x step."""

    size: str
    in_bus: str
    out_bus: str
    charge_efficiency: float = 1.0
    discharge_efficiency: float = 1.0
    loss: float = 0.0  # per hour
    min_level: float = 0.0  # share of size
    max_level: float = 1.0
    reserve: float = 0.0  # an amount that always stays above min_level
    set_aside: tuple[str, ...] = ()  # sizes for which room is kept free below max_level
    max_inflow: float = math.inf
    max_outflow: float = math.inf
    power: str | None = None  # a size that limits both flows
    renewables_only: bool = False  # charges no faster than the renewables on its bus produce
    prices: Prices = field(default_factory=dict)  # on the outflow

    @property
    def inflow(self) -> str:
        return f"{self.name}.inflow"

    @property
    def outflow(self) -> str:
        return f"{self.name}.outflow"

    @property
    def level(self) -> str:
        """The key of the level at the start of each step."""
        return f"{self.name}.level"

    @property
    def throughput(self) -> str:
        return self.outflow

    @property
    def flows(self) -> tuple[Flow, ...]:
        return Flow(self.inflow, self.in_bus, -1), Flow(self.outflow, self.out_bus, +1, self.prices)


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A linear limit. For each group of steps: the sum of terms x series <= bound + the sum of sizes x size.

    `groups` numbers each step's group, with -1 for none; without it, every step is its own group.
    `bound` and the factors in `sizes` are one number, or one per group.
    """

    name: str  # the scenario key that asks for it
    terms: Mapping[str, Series]
    bound: Series = 0.0
    sizes: Mapping[str, Series] = field(default_factory=dict)
    groups: Indices | None = None

    def totals(self, per_step: Array) -> Array:
        """A series summed over each group."""
        if self.groups is None:
            return per_step
        inside = self.groups >= 0
        return np.bincount(self.groups[inside], per_step[inside]).astype(float)

    def excess(self, operation: "Operation", steps: int) -> Array:
        """By how much each group is over its limit; zero or less where the rule holds."""
        used = sum((factor * operation.series[key] for key, factor in self.terms.items()), np.zeros(steps))
        allowed = sum(factor * operation.sizes[name] for name, factor in self.sizes.items())
        return self.totals(used) - self.bound - allowed


@dataclass(frozen=True, kw_only=True)
class Matching:
    """The EU's rules for renewable hydrogen, laid on the timeline."""

    share: float  # of the hydrogen supplied, at least
    hourly: bool  # or else monthly
    periods: Indices  # the matching period of each step
    cheap: Mask  # steps in which timing is waived, but not volume
    zone: Mask  # steps in which grid power counts without a contract
    grid_emissions: Array  # kg/kWh, for each period
    ceiling: float  # kg CO2 per kg, for each period


def hydrogen_per_unit(buses: Mapping[str, Bus], parts: Iterable[object]) -> dict[str, float]:
    """By bus, the kg of hydrogen behind one unit drawn from it: hydrogen itself, or a burner's heat."""
    per_unit = {name: 1.0 for name, bus in buses.items() if bus.carrier == "hydrogen"}
    for burner in (part for part in parts if isinstance(part, Converter) and part.role is Role.BURNER):
        fuel, heat = burner.ports
        per_unit.setdefault(heat.bus, fuel.rates[-1] / heat.rates[-1])
    return per_unit


PartT = TypeVar("PartT", bound=Part)


@dataclass(frozen=True, kw_only=True)
class Plant:
    timeline: Timeline
    buses: Mapping[str, Bus]
    sizes: Mapping[str, Size]
    parts: tuple[Part, ...]
    components: Mapping[str, str]  # name to type, in the scenario's order
    rules: tuple[Rule, ...] = ()
    matching: Matching | None = None
    currency: str = "EUR"
    co2_price: Series = 0.0  # per kg
    may_fall_short: bool = False  # the optimiser leaves demand unmet where it would find no solution
    design: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # figures that components report
    notes: tuple[str, ...] = ()

    def of(self, kind: type[PartT], *roles: Role) -> list[PartT]:
        """The parts of a kind, in any of the roles if some are given."""
        return [part for part in self.parts if isinstance(part, kind) and (not roles or part.role in roles)]

    @property
    def converters(self) -> list[Converter]:
        return self.of(Converter)

    def main_part(self, component: str) -> Part:
        return next(part for part in self.parts if part.component == component)

    def flows(self, *roles: Role, carrier: str | None = None, sign: int = 0) -> Iterator[tuple[Part, Flow]]:
        for part in self.of(Part, *roles):
            for flow in part.flows:
                if carrier in (None, self.buses[flow.bus].carrier) and sign in (0, flow.sign):
                    yield part, flow

    def keys(self, *roles: Role, carrier: str | None = None, sign: int = 0) -> list[str]:
        return [flow.key for _, flow in self.flows(*roles, carrier=carrier, sign=sign)]

    def hydrogen_used(self) -> list[str]:
        """The flows whose sum is the hydrogen that costs are levelised over."""
        return self.keys(Role.DEMAND, Role.BURNER, Role.OFFTAKE, carrier="hydrogen", sign=-1)

    def hydrogen_supplies(self) -> list[tuple[Part, Flow]]:
        """The flows by which hydrogen first comes into the site: made or bought, not passed on."""
        passing = {part.name for part, _ in self.flows(carrier="hydrogen", sign=-1)}
        passing |= {part.name for part in self.of(Source, Role.DEMAND)}  # stand-ins for unmet demand
        return [
            (part, flow) for part, flow in self.flows(carrier="hydrogen", sign=+1) if part.name not in passing
        ]

    def matched_stores(self) -> list[Store]:
        """The batteries that can carry renewable electricity into another matching period."""
        hourly = self.matching is not None and self.matching.hourly
        return [
            store for store in self.of(Store) if hourly and self.buses[store.out_bus].carrier == "electricity"
        ]

    def opposed_flows(self) -> Iterator[tuple[str, list[str], list[str]]]:
        """Pairs of flows, with a name, of which only one may run in a step."""
        for store in self.of(Store):
            yield store.name, [store.inflow], [store.outflow]
        for bus in dict.fromkeys(sink.bus for sink in self.of(Sink, Role.EXPORT)):
            bought, sold = (
                [p.name for p in self.of(Exchange, role) if p.bus == bus] for role in (Role.GRID, Role.EXPORT)
            )
            yield f"the trade on {bus}", bought, sold

    def unit_cost(self, flow: Flow) -> Series:
        """All that one kWh or kg of a flow costs, its emissions included."""
        return sum(flow.prices.values(), self.co2_price * flow.emissions)


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    SIMULATED = "simulated"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    FAILED = "failed"

    @property
    def has_figures(self) -> bool:
        return self in (Status.OPTIMAL, Status.FEASIBLE, Status.SIMULATED)


@dataclass(frozen=True, kw_only=True)
class Operation:
    """Sizes, and one value per step for every flow, converter throughput and store level."""

    status: Status
    sizes: Mapping[str, float] = field(default_factory=dict)
    series: Mapping[str, Array] = field(default_factory=dict)
    objective: float | None = None  # the annual cost as the engine counted it, for the audit
    gap: float | None = None
    unmet: Mapping[str, Array] = field(default_factory=dict)  # by demand; its flow holds what was served
    end_levels: Mapping[str, float] = field(default_factory=dict)  # of stores that do not end as they began
    claims: Mapping[str, Array] = field(default_factory=dict)  # how the optimiser matched renewable energy
    convergence: tuple[float, ...] = ()  # a search's best cost after each round
    message: str = ""
    notes: tuple[str, ...] = ()

    def total(self, keys: list[str], steps: int) -> Array:
        return sum((self.series[key] for key in keys), np.zeros(steps))

    def levels(self, store: Store) -> Array:
        """A store's level at the start of each step, and at the end of the last."""
        level = self.series[store.level]
        return np.append(level, self.end_levels.get(store.name, level[0]))

    def is_on(self, part: Part) -> Mask:
        return is_running(self.series[part.throughput], self.sizes[part.size] if part.size else None)


def is_running(throughput: Array, size: float | None) -> Mask:
    """Without a size, a part is measured against its own peak."""
    return throughput > max(OFF * (throughput.max() if size is None else size), 1e-9)
