"""Stacks that need more electricity as they age, folded into one representative year."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from h2supply.plant import Converter, Plant
from h2supply.timeline import Array

SAMPLES_PER_YEAR = 240


def consumption_by_year(plant: Plant, stack: Converter, hours: float, years: float) -> Array:
    """Each project year's mean electricity per kg, as a multiple of a new stack's."""
    times = (np.arange(int(np.ceil(years)) * SAMPLES_PER_YEAR) + 0.5) / SAMPLES_PER_YEAR
    if stack.ageing is None:
        return np.ones(int(np.ceil(years)))
    life = plant.sizes[stack.size].costs[0].lifetime.years(hours)
    age = times % life % stack.ageing.life.years(hours)
    return 1 + stack.ageing.rate * hours * age.reshape(-1, SAMPLES_PER_YEAR).mean(axis=1)


def aged(plant: Plant, hours: Mapping[str, float], rate: float, years: float) -> Plant:
    """The plant with each ageing stack at its `hours` per year.

    Its electric size has to serve the end of a stack's life, so output per kW is that of the end.
    Consumption per kg is the mean over the project, with each year discounted as its costs are.
    """
    parts, design = list(plant.parts), dict(plant.design)
    for place, stack in enumerate(parts):
        if not isinstance(stack, Converter) or stack.ageing is None:
            continue
        used = hours[stack.component]
        by_year = consumption_by_year(plant, stack, used, years)
        numbers = np.arange(1, len(by_year) + 1)
        weights = (1 + rate) ** -numbers.astype(float) * np.minimum(years - numbers + 1, 1)
        mean = float(np.average(by_year, weights=weights))
        life = plant.sizes[stack.size].costs[0].lifetime.years(used)
        end = 1 + stack.ageing.rate * used * min(years, life, stack.ageing.life.years(used))
        ports = (
            replace(port, rates=tuple(np.multiply(port.rates, (mean if port.ages else 1) / end).tolist()))
            for port in stack.ports
        )
        parts[place] = replace(stack, ports=tuple(ports))
        factors = {"mean_consumption_factor": mean, "final_consumption_factor": end}
        design[stack.component] = {**design.get(stack.component, {}), **factors}
    return replace(plant, parts=tuple(parts), design=design)
