"""Stacks that need more electricity as they age, folded into one representative year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from h2supply.plant import Converter, Plant
from h2supply.timeline import Array

SAMPLES_PER_YEAR = 240


@dataclass(frozen=True)
class Wear:
    """A stack's electricity per kg over the project, as a multiple of a new stack's. Times are in years."""

    rise: float  # per year
    stack_life: float
    plant_life: float  # a new electrolyser comes with a new stack

    def by_year(self, years: float) -> Array:
        """The mean of each year of the project; of a last part of a year, that of the part."""
        samples = (np.arange(SAMPLES_PER_YEAR) + 0.5) / SAMPLES_PER_YEAR
        lengths = _year_lengths(years)
        times = np.arange(len(lengths))[:, None] + lengths[:, None] * samples
        return 1 + self.rise * (times % self.plant_life % self.stack_life).mean(axis=1)

    def mean(self, years: float, rate: float) -> float:
        """Each year is discounted as its costs are."""
        lengths = _year_lengths(years)
        return float(np.average(self.by_year(years), weights=lengths / (1 + rate) ** np.arange(len(lengths))))

    def final(self, years: float) -> float:
        return 1 + self.rise * min(years, self.plant_life, self.stack_life)


def wear_of(plant: Plant, hours: Mapping[str, float]) -> Iterator[tuple[Converter, Wear]]:
    """Each stack that ages, at its operating `hours` per year."""
    for stack in plant.converters:
        if ageing := stack.ageing:
            used, lifetime = hours[stack.component], plant.sizes[stack.size].costs[0].lifetime
            yield stack, Wear(ageing.rate * used, ageing.life.years(used), lifetime.years(used))


def aged(plant: Plant, hours: Mapping[str, float], rate: float, years: float) -> Plant:
    """The plant with each ageing stack at its `hours` per year.

    Its electric size has to serve the end of a stack's life, so output per kW is that of the end.
    Consumption per kg is the mean over the project.
    """
    parts, design = {part.name: part for part in plant.parts}, dict(plant.design)
    for stack, wear in wear_of(plant, hours):
        mean, final = wear.mean(years, rate), wear.final(years)
        ports = (
            replace(port, rates=tuple(np.multiply(port.rates, (mean if port.ages else 1) / final).tolist()))
            for port in stack.ports
        )
        parts[stack.name] = replace(stack, ports=tuple(ports))
        factors = {"mean_consumption_factor": mean, "final_consumption_factor": final}
        design[stack.component] = {**design.get(stack.component, {}), **factors}
    return replace(plant, parts=tuple(parts.values()), design=design)


def _year_lengths(years: float) -> Array:
    return np.minimum(years - np.arange(np.ceil(years)), 1)
