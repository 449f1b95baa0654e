"""Where the search for sizes starts. A poor start costs time, never accuracy."""

from dataclasses import replace

import numpy as np

from h2supply.optimise.fast import FastPath
from h2supply.optimise.formulation import formulate
from h2supply.optimise.master import StallError
from h2supply.optimise.model import KWH_PER_KG, Model
from h2supply.optimise.pricing import price
from h2supply.optimise.program import Builder
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.solvers.warm import WarmLp
from h2supply.optimise.window import window
from h2supply.plant import Plant, Sink, Store
from h2supply.timeline import Array, Indices

SAMPLE_BLOCKS = 8
BLOCK_HOURS = 96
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
    """The optimum of a few days from all seasons, with cost curves taken as straight."""
    plant = model.plant
    if not any(size.costs for size in plant.sizes.values()):
        return AMPLE * typical
    stride = max(round(1 / plant.timeline.step), 1)
    steps = _sample(plant, stride)
    if 2 * len(steps) > plant.timeline.steps or all(size.is_fixed for size in plant.sizes.values()):
        return typical
    sample = formulate(window(plant, steps, stride))
    priced = price(sample, {}, {}, dict(zip(plant.sizes, typical, strict=True)))
    cost = priced.program.cost.copy()
    for column, curve in priced.curves.items():
        cost[column] += curve(typical[column]) / typical[column]
    # Stores must not carry from one block to the next, which lie weeks apart.
    builder, firsts = (
        Builder(replace(priced.program.relaxed(), cost=cost)),
        np.flatnonzero(np.diff(steps) > stride) + 1,
    )
    for store in plant.of(Store):
        level = sample.series[store.level]
        builder.require(level[firsts] - level[0 * firsts], 0, 0)
    sample.program = program = builder.build()
    search = FastPath(sample, engine, typical, typical, ROUGH_RADIUS)
    try:
        found = search.solve(program, [], SAMPLE_GAP, Deadline.after(SAMPLE_SECONDS))
    except StallError:
        return typical
    return np.minimum(found.x[: program.sizes], 1000 * typical) if found.status.has_figures else typical


def _sample(plant: Plant, stride: int) -> Indices:
    timeline = plant.timeline
    day = max(round(24 / timeline.step), 1)
    block = np.arange(0, max(round(BLOCK_HOURS / timeline.step), 1), stride)
    starts = ((np.arange(SAMPLE_BLOCKS) + 0.5) * timeline.steps / SAMPLE_BLOCKS).astype(np.int64) // day
    starts = (starts + np.arange(SAMPLE_BLOCKS) * 2 % 7 - 3) * day  # other weekdays in each block
    steps = np.unique(starts[:, None] + block)
    return steps[(steps >= 0) & (steps < timeline.steps)]
