"""From a plant to its operation under the rules."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from h2supply.plant import Operation, Plant, Role, Sink, Source, Status, Store
from h2supply.scenario.swarm import Swarm
from h2supply.simulate import sizing
from h2supply.simulate.appraisal import Appraisal, Appraiser, derived_sizes
from h2supply.simulate.dispatch import Dispatcher
from h2supply.simulate.layout import Layout
from h2supply.simulate.notes import run_notes, shortfalls
from h2supply.simulate.offers import Backup
from h2supply.simulate.space import Space
from h2supply.simulate.swarm import Found, Score


def best_operation(layout: Layout, settings: Swarm, threads: int | None = None) -> Operation:
    space = Space(layout)
    if threads is None:
        threads = sizing.cores() if layout.plant.timeline.steps >= sizing.STEPS_WORTH_THREADS else 1
    attempts = [_attempt(layout, backup, space, settings, threads) for backup in _backups(layout)]
    if not space.free:  # given sizes keep the usual rules wherever those hold the limits
        return next((operation for _, operation in attempts if operation.status.has_figures), attempts[0][1])
    return min(attempts, key=lambda attempt: attempt[0])[1]


def _backups(layout: Layout) -> list[Backup]:
    """A limit can rule out the cheaper of grid and delivery, so both fixed orders are tried too."""
    plant = layout.plant
    grids = [
        s for s in layout.on(layout.power_bus, Source) if s.role is not Role.RENEWABLE and np.any(s.limit)
    ]
    if not (grids and layout.deliveries and layout.electrolysers):
        return [Backup.CHEAPER]
    billed = {size.name for size in derived_sizes(plant) if size.operational}
    limited = {key for rule in plant.rules if not billed & set(rule.sizes) for key in rule.terms}
    chosen = {part.name for part in (*grids, *layout.deliveries)} | {
        p.throughput for p in layout.electrolysers
    }
    return list(Backup) if limited & chosen or (plant.matching and plant.matching.share) else [Backup.CHEAPER]


def _attempt(
    layout: Layout, backup: Backup, space: Space, settings: Swarm, threads: int
) -> tuple[Score, Operation]:
    plant, appraiser = layout.plant, Appraiser(Dispatcher(layout, backup))
    found = Found(np.zeros(0), Score(0.0, 0.0))
    if space.free:
        found = _search(plant, appraiser, space, settings, threads)
    run = appraiser.appraise(space.sizes(found.position)).run
    appraisal = appraiser.judge(
        replace(run, operation=replace(run.operation, sizes=space.trimmed(run.operation)))
    )
    if failure := _failure(plant, space, found, appraisal):
        return found.score, failure
    notes = [*_search_notes(plant, space, settings, found), *run_notes(layout, backup, appraisal.run)]
    if _has_no_scale(plant, appraiser, space, appraisal):
        notes.append("The cost per kg is the same at twice these sizes; fix one size to set the scale.")
    history = [score.cost for score in found.history if not score.breach and math.isfinite(score.cost)]
    return found.score, replace(
        appraisal.run.operation,
        objective=appraisal.cost,
        convergence=tuple(history),
        notes=tuple(notes),
    )


def _search(plant: Plant, appraiser: Appraiser, space: Space, settings: Swarm, threads: int) -> Found:
    """The linear optimum takes seconds to find, so it is a start only after a swarm that found nothing."""
    found = sizing.search(appraiser, space, settings, threads)
    if not found.score.breach:
        return found
    from h2supply.optimise.engine import relaxed_sizes

    if (sizes := relaxed_sizes(plant)) is None:
        return found
    ample = {name: 1.5 * size for name, size in sizes.items()}  # the rules need more than foresight does
    again = sizing.search(appraiser, space, settings, threads, [space.position(sizes), space.position(ample)])
    return found.followed_by(again)


def _has_no_scale(plant: Plant, appraiser: Appraiser, space: Space, appraisal: Appraisal) -> bool:
    if not plant.of(Sink, Role.OFFTAKE):
        return False
    sizes = appraisal.run.operation.sizes
    doubled = appraiser.appraise(space.sizes(space.position({name: 2 * sizes[name] for name in sizes})))
    grows = any(doubled.run.operation.sizes[size.name] > 1.9 * sizes[size.name] for size in space.free)
    return grows and math.isclose(doubled.objective, appraisal.objective, rel_tol=1e-6)


def _failure(plant: Plant, space: Space, found: Found, appraisal: Appraisal) -> Operation | None:
    operation, faults = appraisal.run.operation, [breach.message for breach in appraisal.breaches]
    if space.free:
        faults += shortfalls(plant, operation)
    if faults:
        lead = "the swarm found no sizes that serve; at the closest," if space.free else "at these sizes,"
        full = [size.name for size in space.free if operation.sizes[size.name] >= size.maximum]
        hint = f" At their size.max: {', '.join(full)}." if full else ""
        if space.free and operation.unmet and plant.of(Store) and plant.keys(Role.GRID, Role.DELIVERY):
            hint += " The rules buy nothing to store it for a peak, as operation: optimal would."
        message = f"No solution under the rules: {lead} {'; '.join(dict.fromkeys(faults))}.{hint}"
        return Operation(status=Status.INFEASIBLE, message=message)
    if space.free and math.isinf(appraisal.objective):
        message = (
            "No solution under the rules: at no sizes that the swarm tried does the offtake get hydrogen."
        )
        return Operation(status=Status.INFEASIBLE, message=message)
    if runaways := space.runaways(found.position):
        message = f"The cost keeps falling as {' and '.join(runaways)} grows; give a size.max."
        return Operation(status=Status.UNBOUNDED, message=message)
    return None


def _search_notes(plant: Plant, space: Space, settings: Swarm, found: Found) -> Iterator[str]:
    if not space.free:
        if settings.model_fields_set:
            yield "swarm has no effect, as no size is left to search."
        return
    rounds = len(found.history) - 1
    aim = "cost per kg" if plant.of(Sink, Role.OFFTAKE) else "annual cost"
    yield (
        f"The sizes are those with the lowest {aim} that a swarm of {settings.population} found in {rounds} "
        f"rounds, with seed {settings.seed}. A swarm gives no proof that none are cheaper."
    )
    if found.ran_out:
        yield f"The swarm was stopped by swarm.rounds, {settings.rounds}; more may find cheaper sizes."
    if any(not sink.drives_sizes for sink in plant.of(Sink)):
        yield "The sizes are chosen without the revenue from power sales, which the convergence leaves out."
