"""Where the search for sizes starts. A poor start costs time, never accuracy."""

from dataclasses import replace

import numpy as np

from h2supply.optimise.fast import FIRST_RADIUS, FastPath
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
SAMPLE_SECONDS = 30.0
MANY_STEPS = 10_000
SMALLEST_SCALE = 0.1  # of a size's order of magnitude
AMPLE = 8.0  # times the typical size, where size is free of charge
SAMPLE_GAP, HOURLY_GAP = 1e-3, 2e-6
ROUGH_RADIUS, FINE_RADIUS = 0.5, 0.004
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


def first_sizes(model: Model, typical: Array, engine: type[WarmLp]) -> tuple[Array, float]:
    """The optimum of the same horizon in longer steps, with cost curves taken as straight.

    Also how far off it is likely to be, as a share.
    """
    plant, timeline = model.plant, model.plant.timeline
    if not any(size.costs for size in plant.sizes.values()):
        return AMPLE * typical, FIRST_RADIUS
    by_hours = timeline.step <= 0.5 and timeline.steps > MANY_STEPS
    stride = max(round((1.0 if by_hours else SAMPLE_STEP) / timeline.step), 1)
    steps = np.arange(0, timeline.steps, stride)
    if (
        stride < 2
        or len(steps) < FEWEST_STEPS
        or model.loads
        or all(s.is_fixed for s in plant.sizes.values())
    ):
        return typical, FIRST_RADIUS
    sample = formulate(window(plant, steps, stride))
    priced = price(sample, {}, {}, dict(zip(plant.sizes, typical, strict=True)))
    cost = priced.program.cost.copy()
    for column, curve in priced.curves.items():
        cost[column] += curve(typical[column]) / typical[column]
    start, radius = first_sizes(sample, typical, engine) if by_hours else (typical, ROUGH_RADIUS)
    search = FastPath(sample, engine, start, typical * (SMALLEST_SCALE if by_hours else 1), radius)
    try:
        gap = HOURLY_GAP if by_hours else SAMPLE_GAP
        found = search.solve(replace(priced.program, cost=cost), [], gap, Deadline.after(SAMPLE_SECONDS))
    except StallError:
        return typical, FIRST_RADIUS
    if not found.status.has_figures:
        return typical, FIRST_RADIUS
    return np.minimum(found.x[: len(typical)], 1000 * typical), FINE_RADIUS if by_hours else FIRST_RADIUS
