"""The sizes and operation of least cost, with perfect foresight."""

from dataclasses import replace

import numpy as np

from h2supply.economics import Item
from h2supply.optimise.diagnosis import explain_infeasible, explain_unbounded
from h2supply.optimise.formulation import formulate
from h2supply.optimise.job import Job
from h2supply.optimise.master import StallError
from h2supply.optimise.per_kg import hydrogen, lowest_cost_per_kg
from h2supply.optimise.pricing import price
from h2supply.optimise.reading import with_smallest_free_sizes
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.shortfall import last_resort_price, with_stand_ins, without_stand_ins
from h2supply.optimise.solvers import Deadline, check_available
from h2supply.plant import Exchange, Operation, Part, Plant, Role, Rule, Sink, Status, Store
from h2supply.scenario.options import Solver

ROUGH_GAP = 1e-3
TIME_FOR_SIZING = 0.7  # of a time limit, where the plant has to be operated with its sales afterwards


def optimise(plant: Plant, options: Solver) -> Operation:
    check_available(options.name)
    job = Job.start(options)
    if plant.may_fall_short:
        widened = with_stand_ins(plant, last_resort_price(plant))
        operation = without_stand_ins(widened, _size_and_operate(job, widened))
    else:
        operation = _size_and_operate(job, plant)
    notes = [*operation.notes, *job.notes]
    if operation.status is Status.FEASIBLE:
        proof = (
            "there is no bound on it" if operation.gap is None else f"it is at most {operation.gap:.2%} lower"
        )
        notes.append(f"This plant obeys every rule, but the search could not prove the optimum: {proof}.")
    return replace(operation, notes=tuple(notes))


def relaxed_sizes(plant: Plant) -> dict[str, float] | None:
    """Roughly the best sizes when on/off rules are left out; None if there are none."""
    if plant.of(Sink, Role.OFFTAKE):
        return None
    model = formulate(_without_revenue(plant))
    try:
        found = Relaxation.decomposed(model, "cbc", Deadline()).minimise(price(model, {}, {}, {}), ROUGH_GAP)
    except StallError:
        return None
    return model.sizes(found.x) if found.status.has_figures else None


def held(plant: Plant, operation: Operation) -> Plant:
    """The plant with the operation's sizes fixed."""
    sizes = {
        name: size
        if size.operational
        else replace(size, minimum=operation.sizes[name], maximum=operation.sizes[name])
        for name, size in plant.sizes.items()
    }
    return replace(plant, sizes=sizes)


def _size_and_operate(job: Job, plant: Plant) -> Operation:
    """Sizes are chosen without the revenue that may not drive them; then the plant is run with it."""
    free = any(not size.is_fixed and not size.operational for size in plant.sizes.values())
    offtakes = plant.keys(Role.OFFTAKE)
    earning = [s for s in plant.of(Sink) if not s.drives_sizes and np.any(plant.unit_cost(s.flows[0]) < 0)]
    if not earning or not (free or offtakes):
        return _explained(job, plant)
    deadline, job.deadline = job.deadline, Deadline.after(TIME_FOR_SIZING * job.deadline.left)
    sized, job.deadline = _explained(job, _without_revenue(plant)), deadline
    if not sized.status.has_figures:
        return sized
    running = held(plant, sized)
    if offtakes:  # or the revenue would be spread over as few kg as possible
        terms, made = dict.fromkeys(plant.hydrogen_used(), -plant.timeline.weight), hydrogen(plant, sized)
        keep_up = Rule(
            name="the offtake", terms=terms, bound=-made * (1 - 1e-8), groups=plant.timeline.as_one()
        )
        running = replace(running, rules=(*running.rules, keep_up))
    operated = job.solve(running)
    if not operated.status.has_figures:
        return _with_revenue(plant, sized, earning)
    gaps = [sized.gap, operated.gap]
    note = "Sizes are chosen without the revenue from power sales; the plant is then operated with it."
    return replace(
        with_smallest_free_sizes(running, operated),
        status=Status.OPTIMAL if sized.status is operated.status is Status.OPTIMAL else Status.FEASIBLE,
        gap=None if None in gaps else max(gap or 0.0 for gap in gaps),
        notes=(*sized.notes, note),
    )


def _without_revenue(plant: Plant) -> Plant:
    # An export that earns nothing is needed only for what cannot be curtailed, or to count as produced.
    feeds = [part for part, _ in plant.flows(carrier="electricity", sign=+1)]
    needed = plant.matching or any(
        not isinstance(part, Store) and not (isinstance(part, Exchange) and part.fixed is None)
        for part in feeds
    )

    def unpaid(part: Part) -> Part:
        if not isinstance(part, Sink) or part.drives_sizes:
            return part
        prices = {**part.prices, Item.POWER_SALES: np.maximum(part.prices[Item.POWER_SALES], 0.0)}
        return replace(part, prices=prices, limit=part.limit if needed else 0.0)

    return replace(plant, parts=tuple(map(unpaid, plant.parts)))


def _with_revenue(plant: Plant, sized: Operation, earning: list[Sink]) -> Operation:
    """The operation found while sizing, where none could be found with the sales in mind."""
    revenue = sum(
        plant.timeline.annual(np.minimum(s.prices[Item.POWER_SALES], 0) * sized.series[s.name])
        for s in earning
    )
    note = "No operation with power sales was found in time, so the plant runs as if they earned nothing."
    objective = (sized.objective or 0.0) + revenue
    return replace(sized, status=Status.FEASIBLE, gap=None, objective=objective, notes=(*sized.notes, note))


def _explained(job: Job, plant: Plant) -> Operation:
    operation = lowest_cost_per_kg(job, plant) if plant.of(Sink, Role.OFFTAKE) else job.solve(plant)
    if operation.status.has_figures:
        return with_smallest_free_sizes(plant, operation)
    if operation.message:
        return operation
    # The cause is sought roughly, and within a time of its own.
    inquiry = Job.start(job.options.model_copy(update={"gap": 1e-4}))
    if operation.status is Status.UNBOUNDED:
        return replace(operation, message=explain_unbounded(inquiry, plant))
    if message := explain_infeasible(inquiry, plant):
        return replace(operation, message=message)
    if job.options.method != "plain":
        job.fall_back("no sizes were found that meet all demand")
        return _explained(job, plant)
    return replace(operation, message="No solution: the plant misses its demand or its limits by a hair.")
