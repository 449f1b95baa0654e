"""A bound that knows of whole loads.

The relaxed programme takes any fraction of a load, so it needs a smaller tank than any real plant. A
few weeks around the fullest moment can be solved with whole loads, and what they must cost, sizes
included, holds for the whole year too. That one row closes most of the gap.
"""

import math
from dataclasses import replace

import numpy as np

from h2supply.optimise.model import Model
from h2supply.optimise.presolve import solve_reduced
from h2supply.optimise.pricing import price
from h2supply.optimise.program import Builder, Linear, Program
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.solvers import Deadline
from h2supply.optimise.worth import worth_in_store
from h2supply.plant import Store
from h2supply.progress import announce
from h2supply.scenario.options import Rolling
from h2supply.timeline import Array, Indices

SECONDS = 15.0


def bound_from_weeks(relaxation: Relaxation, x: Array, weeks: int, gap: float) -> float:
    """`x` is a good solution, which shows where the stores are fullest."""
    model, timeline = relaxation.model, relaxation.model.plant.timeline
    stores, length = model.plant.of(Store), round(weeks * 168 / timeline.step)
    if not stores or length >= timeline.steps:
        return -math.inf
    announce(f"bounding the cost of whole loads over {weeks} weeks")
    fullest = int(model.total([store.level for store in stores]).value(x, timeline.steps).argmax())
    first = min(max(fullest - length // 2, 0), timeline.steps - length - 1)
    columns, weeks_alone = _cut_out(model, first, first + length)
    deadline = Deadline.after(min(SECONDS, relaxation.deadline.left))
    least = solve_reduced(weeks_alone, relaxation.solver, gap, deadline).bound
    if not math.isfinite(least):
        return -math.inf
    builder = Builder(model.program)
    row = builder.add_rows(1, lower=least).repeat(len(columns))
    builder.put(row, Linear.of(columns) * weeks_alone.cost)
    tightened = replace(model)
    tightened.program = builder.build()
    again = Relaxation.decomposed(
        tightened, relaxation.solver, relaxation.deadline, start=x[: model.program.sizes]
    )
    return again.minimise(price(tightened, {}, {}, {}), gap).bound


def _cut_out(model: Model, first: int, end: int) -> tuple[Indices, Program]:
    """The columns of the sizes and of these steps, and the programme of the rows that hold no others."""
    plant, program = model.plant, model.program
    inside, cost = np.arange(len(program.cost)) < program.sizes, program.cost.copy()
    for own in model.columns.values():
        inside[own[first : end + len(own) - plant.timeline.steps]] = True
    # Any price on the stores' change keeps the row true; a fitting one keeps it from being slack.
    for name, worth in worth_in_store(plant, Rolling()).items():
        level = model.columns[f"{name}.level"]
        cost[level[[first, end]]] += worth * plant.timeline.per_year * np.array([1, -1])
    for counts, arrivals in model.loads:
        before = int(np.searchsorted(arrivals, first)) - 1
        inside[counts[max(before, 0) : np.searchsorted(arrivals, end)]] = True
        if before >= 0:  # only the differences between counts matter
            program = program.with_bounds(int(counts[before]), 0.0, 0.0)
    rows = np.flatnonzero(abs(program.matrix) @ (~inside).astype(float) == 0)
    columns = np.flatnonzero(inside)
    return columns, replace(
        program,
        matrix=program.matrix[rows][:, columns],
        cost=cost[columns],
        row_lower=program.row_lower[rows],
        row_upper=program.row_upper[rows],
        offset=0.0,
        **{name: getattr(program, name)[columns] for name in ("lower", "upper", "integer")},
    )
