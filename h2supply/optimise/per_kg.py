"""The lowest cost per kg, for plants whose offtake takes any amount (Dinkelbach's method).

Hydrogen is credited at the best cost per kg so far. Any plant that then makes a profit is better, and
its cost per kg is the next credit. When none does, the best is found.
"""

from dataclasses import replace

import numpy as np

from h2supply.economics import Item
from h2supply.optimise.job import Job
from h2supply.plant import Exchange, Operation, Plant, Role, Sink, Status

MOST_ROUNDS = 30
FIRST_CREDIT = 20.0  # per kg; raised until something is made
CONVERGED = 1e-7
HEADROOM = 10.0
NO_SCALE = (
    "No solution: with an offtake, the cost per kg falls or stays the same however large the plant grows. "
    "Fix the size of what makes the hydrogen, or give it a size.max, or give the offtake a max_rate."
)


def hydrogen(plant: Plant, operation: Operation) -> float:
    return plant.timeline.annual(operation.total(plant.hydrogen_used(), plant.timeline.steps))


def lowest_cost_per_kg(job: Job, plant: Plant) -> Operation:
    ceiling = _ceiling(plant)
    best: Operation | None = None
    credit, made = FIRST_CREDIT, 0.0
    for _ in range(MOST_ROUNDS):
        found = job.solve(_credited(plant, credit, ceiling), offset=credit * made)
        if not found.status.has_figures:
            return replace(best, status=Status.FEASIBLE, gap=None) if best else found
        amount = hydrogen(plant, found)
        taken = plant.timeline.annual(found.total(plant.keys(Role.OFFTAKE), plant.timeline.steps))
        cost = (found.objective or 0.0) + credit * (taken - made)
        if best is None and amount <= 1e-6:
            if credit > 1e8:
                return Operation(
                    status=Status.INFEASIBLE, message="No solution: the plant can make no hydrogen."
                )
            credit *= 30
            continue
        if best and amount <= 1e-6 and cost < -1e-6 * abs(credit * made):
            message = (
                "No solution: the plant earns money without making hydrogen, so no cost per kg is lowest."
            )
            return Operation(
                status=Status.UNBOUNDED, message=f"{message} Give it a demand in place of the offtake."
            )
        if best and (amount <= 1e-6 or cost / amount >= credit - CONVERGED * abs(credit)):
            return _checked(plant, replace(best, status=found.status, gap=found.gap), ceiling)
        best, credit, made = replace(found, objective=cost), cost / amount, taken
    return replace(found, status=Status.FEASIBLE, gap=None, objective=cost)


def _ceiling(plant: Plant) -> float:
    """Far more hydrogen per hour than any size or limit in the scenario could serve."""
    figures = [bound for size in plant.sizes.values() for bound in (size.minimum, size.maximum)]
    figures += [float(np.max(limit)) for part in plant.of(Exchange) for limit in (part.limit, part.rate)]
    return HEADROOM * max([1.0, *filter(np.isfinite, figures)])


def _credited(plant: Plant, credit: float, ceiling: float) -> Plant:
    parts = (
        replace(part, prices={**part.prices, Item.SALES: -credit}, limit=np.minimum(part.limit, ceiling))
        if isinstance(part, Sink) and part.role is Role.OFFTAKE
        else part
        for part in plant.parts
    )
    return replace(plant, parts=tuple(parts))


def _checked(plant: Plant, best: Operation, ceiling: float) -> Operation:
    if any(best.series[key].mean() > ceiling / HEADROOM * (1 + 1e-6) for key in plant.keys(Role.OFFTAKE)):
        return Operation(status=Status.UNBOUNDED, message=NO_SCALE)
    note = "The plant has an offtake, so the lowest cost per kg is sought, not the lowest annual cost."
    return replace(best, notes=(note,))
