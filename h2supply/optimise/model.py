"""A plant's whole linear model: solph's programme, the further rules, and the choices it leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from h2supply.optimise.choices import Choice
from h2supply.optimise.program import Linear, Program
from h2supply.plant import Exchange, Plant, Store
from h2supply.timeline import Array, Indices, Mask

KWH_PER_KG = 50.0  # only for orders of magnitude, and to weigh a missing kg against a missing kWh


@dataclass(frozen=True)
class Boundary:
    """For a stretch out of a longer horizon: what came before it, and the worth of what is left."""

    levels: Mapping[str, float]  # by store
    worth: Mapping[str, float]  # by store, per kWh or kg
    loads: Mapping[str, float]  # by converter: its throughput in the step before


class Loads(NamedTuple):
    """The columns that count a delivery's whole loads up to each arrival, and the steps of these."""

    counts: Indices
    arrivals: Indices
    part: Exchange


@dataclass
class Model:
    plant: Plant
    boundary: Boundary | None
    columns: dict[str, Indices]  # by the graph's keys
    series: dict[str, Linear] = field(default_factory=dict)  # by the plant's keys
    running: dict[str, Linear] = field(default_factory=dict)  # by converter: the size that is not idle
    started: dict[str, Indices] = field(default_factory=dict)  # by converter: the size that starts up
    loads: list[Loads] = field(default_factory=list)
    claims: dict[str, Linear] = field(default_factory=dict)  # by matching period
    choices: list[Choice] = field(default_factory=list)
    program: Program = field(init=False)

    @cached_property
    def protected(self) -> Mask:
        """The columns that the searches bound or price on their own."""
        protected = np.zeros(len(self.program.cost), dtype=bool)
        for choice in self.choices:
            protected[choice.members] = True
        return protected

    @cached_property
    def row_worth(self) -> Array:
        """Roughly how many kg of hydrogen one unit of each row is worth, to price its slack alike."""
        plant, worth = self.plant, np.full(len(self.program.cost), np.inf)
        units = {flow.key: plant.buses[flow.bus].unit for _, flow in plant.flows()}
        units |= {store.level: plant.buses[store.out_bus].unit for store in plant.of(Store)}
        for key, columns in self.columns.items():
            unit = units.get(key) or plant.sizes[plant.main_part(key.partition(".")[0]).size or ""].unit
            worth[columns] = 1 / KWH_PER_KG if unit == "kW" else 1.0
        entries, by_row = self.program.matrix.tocoo(), np.full(len(self.program.row_lower), np.inf)
        np.minimum.at(by_row, entries.row, worth[entries.col] / np.abs(entries.data))
        return np.where(np.isfinite(by_row), by_row, 1.0)

    def column(self, size: str) -> int:
        return list(self.plant.sizes).index(size)

    def size(self, name: str, count: int | None = None) -> Linear:
        return Linear.of(np.full(self.plant.timeline.steps if count is None else count, self.column(name)))

    def total(self, keys: list[str]) -> Linear:
        return Linear.total(self.series[key] for key in keys)

    def sizes(self, x: Array) -> dict[str, float]:
        return dict(zip(self.plant.sizes, x.tolist(), strict=False))

    def was_on(self, converter: str) -> bool:
        return bool(self.boundary and self.boundary.loads.get(converter, 0.0) > 0)

    def obeys(self, x: Array) -> bool:
        """Whether a solution of the programme is one of the plant."""
        whole = all(np.abs(x[loads] - x[loads].round()).max(initial=0) < 1e-6 for loads, *_ in self.loads)
        return whole and not any(choice.broken(x).any() for choice in self.choices)
