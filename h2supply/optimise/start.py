"""Where the search for sizes starts. A poor start costs time, never accuracy."""

from dataclasses import replace

import numpy as np

from h2supply.optimise.fast import FastPath
from h2supply.optimise.formulation import formulate
from h2supply.optimise.master import StallError
from h2supply.optimise.model import KWH_PER_KG, Model
from h2supply.optimise.pricing import price
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.solvers.warm import WarmLp
from h2supply.optimise.window import window
from h2supply.plant import Plant, Sink
from h2supply.timeline import Array

SAMPLE_STEP = 7.0  # h; it meets every hour of the day in turn
FEWEST_STEPS = 100
SAMPLE_SECONDS = 10.0
AMPLE = 8.0  # times the typical size, where size is free of charge
SAMPLE_GAP = 1e-3
ROUGH_RADIUS = 0.5
TYPICAL_STORAGE = 6.0  # h


def typical_sizes(plant: Plant) -> Array:
    """Each size's order of magnitude, from what the site draws."""
    drawn = [
        float(np.mean(sink.rate)) * (1.0 if plant.buses[sink.bus].unit == "kW" else KWH_PER_KG)
        for sink in plant.of(Sink)
    ]
    fixed = [size.minimum for size in plant.sizes.values() if size.unit == "kW"]
    power = max(drawn, default=0.0) or max(fixed, default=0.0) or 1000.0
    hours = {"kWh": TYPICAL_STORAGE, "kg": TYPICAL_STORAGE, "kg/a": 8760.0}
    guesses = (
        power * hours.get(size.unit, 1.0) / (1.0 if size.unit.startswith("kW") else KWH_PER_KG)
        for size in plant.sizes.values()
    )
    return np.array([min(g, s.maximum) or g for g, s in zip(guesses, plant.sizes.values(), strict=True)])


def first_sizes(model: Model, typical: Array, engine: type[WarmLp]) -> Array:
    """The optimum of the same horizon in long steps, with cost curves taken as straight."""
    plant = model.plant
    if not any(size.costs for size in plant.sizes.values()):
        return AMPLE * typical
    stride = max(round(SAMPLE_STEP / plant.timeline.step), 1)
    steps = np.arange(0, plant.timeline.steps, stride)
    if (
        stride < 3
        or len(steps) < FEWEST_STEPS
        or model.loads
        or all(s.is_fixed for s in plant.sizes.values())
    ):
        return typical
    sample = formulate(window(plant, steps, stride))
    priced = price(sample, {}, {}, dict(zip(plant.sizes, typical, strict=True)))
    cost = priced.program.cost.copy()
    for column, curve in priced.curves.items():
        cost[column] += curve(typical[column]) / typical[column]
    program = replace(priced.program, cost=cost)
    search = FastPath(sample, engine, typical, typical, ROUGH_RADIUS)
    try:
        found = search.solve(program, [], SAMPLE_GAP, Deadline.after(SAMPLE_SECONDS))
    except StallError:
        return typical
    return np.minimum(found.x[: program.sizes], 1000 * typical) if found.status.has_figures else typical
