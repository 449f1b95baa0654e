"""What a run costs, and which limits it breaks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from h2supply.economics import Curve
from h2supply.plant import Converter, Operation, Plant, Role, Rule, Sink, Size, Store
from h2supply.results.ledger import operating_hours, starts
from h2supply.results.matching import qualified
from h2supply.simulate.dispatch import Dispatcher, Run
from h2supply.simulate.offers import Sizes
from h2supply.timeline import Array, Series

ROUNDING = 1e-9  # of the figures that a rule compares
SET_ASIDE_ROUNDS = 8


class Breach(NamedTuple):
    amount: float  # as a mean rate or a level; it only has to lead a search towards 0
    message: str


@dataclass(frozen=True)
class Appraisal:
    run: Run
    cost: float  # per year, as in the ledger
    objective: float  # what the sizes are chosen by
    breaches: tuple[Breach, ...]

    @property
    def shortfall(self) -> float:
        return sum(float(unmet.mean()) for unmet in self.run.operation.unmet.values())


def derived_sizes(plant: Plant) -> list[Size]:
    """The free sizes that follow from the operation: billed peaks, untaken amounts, room for deliveries."""
    built = {part.size for part in plant.parts} | {store.power for store in plant.of(Store)}
    return [size for name, size in plant.sizes.items() if name not in built and not size.is_fixed]


def in_steps(size: Size, least: float) -> float:
    """The smallest value that a size may take and that is not below `least`, or else its maximum."""
    whole = math.ceil(least / size.step - 1e-9) * size.step if size.step else least
    return min(max(whole, size.minimum), size.maximum)


class Appraiser:
    """Runs and judges one plant at any sizes. Threads may share it."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher, self._plant = dispatcher, dispatcher.layout.plant
        plant = self._plant
        self._derived = derived_sizes(plant)
        self._set_aside = {name for store in plant.of(Store) for name in store.set_aside}
        self._prices = {f.key: cost for _, f in plant.flows() if np.any(cost := plant.unit_cost(f))}
        self._after_sizing = {sink.name for sink in plant.of(Sink) if not sink.drives_sizes}
        self._levelised = plant.hydrogen_used() if plant.of(Sink, Role.OFFTAKE) else None
        self._starting = [part for part in plant.of(Converter) if part.start_cost]
        self._by_use = {name for name, size in plant.sizes.items() if size.depends_on_use}
        self._yearly = lru_cache(maxsize=None)(self._cost_curve)
        self._limits = [_Limit(rule, plant.timeline.steps) for rule in plant.rules]

    def appraise(self, sizes: Sizes, complete: bool = True) -> Appraisal:
        """`sizes` need not hold the derived ones."""
        sizes = {**sizes, **{size.name: size.minimum for size in self._derived}}
        for _ in range(SET_ASIDE_ROUNDS):
            run = self._dispatcher.run(sizes, complete)
            before, sizes = sizes, sizes | self._covering(run.operation)
            if all(sizes[name] == before[name] for name in self._set_aside):
                break
        else:
            sizes |= {name: before[name] for name in self._set_aside}
        return self.judge(replace(run, operation=replace(run.operation, sizes=sizes)))

    def judge(self, run: Run) -> Appraisal:
        plant, operation = self._plant, run.operation
        weight = plant.timeline.weight
        running = {key: _sum(price, operation.series[key]) * weight for key, price in self._prices.items()}
        cost = sum(running.values()) + sum(self._size_cost(name, operation) for name in plant.sizes)
        cost += sum(part.start_cost * starts(plant, operation, part) for part in self._starting)
        objective = cost - sum(running.get(name, 0.0) for name in self._after_sizing)
        if self._levelised is not None:
            hydrogen = sum(_sum(weight, operation.series[key]) for key in self._levelised)
            objective = objective / hydrogen if hydrogen > 0 else math.inf
        return Appraisal(run, cost, objective, (*self._faults(run), *self._broken_limits(operation)))

    def _size_cost(self, name: str, operation: Operation) -> float:
        component = self._plant.sizes[name].component
        hours = operating_hours(self._plant, operation, component) if name in self._by_use else 0.0
        return self._yearly(name, hours)(operation.sizes[name])

    def _cost_curve(self, name: str, hours: float) -> Curve:
        return self._plant.sizes[name].annual_cost(hours)

    def _covering(self, operation: Operation) -> dict[str, float]:
        """The smallest derived sizes that satisfy their rules, and no smaller than they are."""
        sizes = {}
        for size in self._derived:
            lacking = max(
                (
                    limit.lacking(size.name, operation)
                    for limit in self._limits
                    if size.name in limit.rule.sizes
                ),
                default=0.0,
            )
            sizes[size.name] = in_steps(size, operation.sizes[size.name] + lacking)
        return sizes

    def _broken_limits(self, operation: Operation) -> Iterator[Breach]:
        plant = self._plant
        for limit in self._limits:
            if excess := limit.mean_excess(operation):
                yield Breach(excess, f"{limit.rule.name} is not kept")
        if plant.matching and plant.matching.share:
            share = qualified(plant, operation).share
            if share is not None and share < plant.matching.share - ROUNDING:
                yield Breach(
                    plant.matching.share - share, f"limits.rfnbo is not kept, as {share:.1%} qualifies"
                )

    def _faults(self, run: Run) -> Iterator[Breach]:
        plant = self._plant
        for name, room in run.cramped.items():
            yield Breach(room, f"{name} is too small for what must stay in it and the room for deliveries")
        for name, depth in run.sunk.items():
            yield Breach(
                depth, f"losses or standby take {name} below its lowest level while nothing fills it"
            )
        for bus, net in run.imbalance.items():
            first = int(np.flatnonzero(net)[0])
            amount = f'{abs(net[first]):.4g} {plant.buses[bus].unit} on the bus "{bus}"'
            fault = f"nothing takes {amount}" if net[first] > 0 else f"nothing supplies a standby of {amount}"
            yield Breach(float(np.abs(net).mean()), f"{fault} at {plant.timeline.label(first)}")


class _Limit:
    """A `Rule`, with a short cut for one that sums up the whole horizon."""

    def __init__(self, rule: Rule, steps: int) -> None:
        self.rule, self._steps = rule, steps
        self._is_total = rule.groups is not None and not rule.groups.any()
        self._weight = max(
            (float(np.abs(factor).mean()) * steps for factor in rule.terms.values()), default=0.0
        )

    def mean_excess(self, operation: Operation) -> float:
        return float(self._excess(operation).sum()) / (self._weight or 1.0)

    def lacking(self, size: str, operation: Operation) -> float:
        """By how much a size has to grow for the rule to hold."""
        return float((self._excess(operation) / self.rule.sizes[size]).max())

    def _excess(self, operation: Operation) -> Array:
        """For each group; 0 where the rule holds, rounding aside."""
        rule, series = self.rule, operation.series
        if self._is_total:
            terms: list[Series] = [_sum(factor, series[key]) for key, factor in rule.terms.items()]
        else:
            terms = [rule.totals(factor * series[key]) for key, factor in rule.terms.items()]
        terms += [-rule.bound, *(-factor * operation.sizes[name] for name, factor in rule.sizes.items())]
        excess = np.atleast_1d(sum(terms))
        return excess * (excess > ROUNDING * max(np.abs(term).max() for term in terms))


def _sum(factor: Series, values: Array) -> float:
    """Not `dot`, whose rounding depends on the number of threads."""
    return float((factor * values).sum() if np.ndim(factor) else factor * values.sum())
