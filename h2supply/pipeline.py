"""One variant to one result."""

import math
import time
from dataclasses import replace

from h2supply.ageing import aged
from h2supply.plant import Operation, Plant, Status
from h2supply.results.evaluate import evaluate
from h2supply.results.ledger import operating_hours
from h2supply.results.result import Result
from h2supply.scenario.options import Options
from h2supply.scenario.scenario import Variant
from h2supply.simulate import simulate

AGEING_ROUNDS = 5
AGEING_TOLERANCE = 0.01  # of the operating hours; what that does to consumption is some 0.05 %
ROUGH_GAP = 0.1
UNUSED_SECTIONS = {"optimal": ("rolling", "swarm"), "rolling": ("swarm",), "rules": ("solver", "rolling")}


def run_variant(variant: Variant) -> Result:
    if any(converter.ageing for converter in variant.plant.converters):
        return _run_with_ageing(variant)
    return evaluate(variant, operate(variant.plant, variant.options))


def operate(plant: Plant, options: Options) -> Operation:
    operation = _engine_operation(plant, options)
    notes = [
        f"{name} has no effect under operation: {options.operation}."
        for name in UNUSED_SECTIONS[options.operation]
        if getattr(options, name).model_fields_set
    ]
    return replace(operation, notes=(*operation.notes, *notes))


def _engine_operation(plant: Plant, options: Options) -> Operation:
    # Each engine is slow to import, and most runs need only one.
    if options.operation == "rules":
        return simulate(plant, options)
    if options.operation == "rolling":
        from h2supply.optimise.rolling import roll

        return roll(plant, options)
    from h2supply.optimise.engine import optimise

    return optimise(plant, options.solver)


def _run_with_ageing(variant: Variant) -> Result:
    """Ageing follows the operating hours, which follow the ageing: repeat until the two agree."""
    options, deadline = variant.options, time.monotonic() + (variant.options.solver.time_limit or math.inf)
    hours = {stack.component: 0.0 for stack in variant.plant.converters if stack.ageing}
    for repeat in range(AGEING_ROUNDS):
        assumed = hours
        plant = aged(variant.plant, assumed, variant.discount_rate, variant.lifetime)
        operation = operate(plant, _for_round(options, repeat, deadline - time.monotonic()))
        if not operation.status.has_figures:
            break
        # A stack that its ageing has put out of use must not come back as new.
        hours = {name: operating_hours(plant, operation, name) or assumed[name] for name in assumed}
        out_of_time = deadline - time.monotonic() < (options.solver.time_limit or 0) / 3
        if repeat and (out_of_time or all(_agree(assumed[name], hours[name], operation) for name in assumed)):
            break
    if repeat and operation.status is Status.INFEASIBLE:
        operation = replace(operation, message=f"{operation.message} Without ageing there is a solution.")
    notes = [
        _ageing_note(plant, name, used, hours[name], operation) for name, used in assumed.items() if used
    ]
    notes += ["The gap holds for that ageing."] * bool(notes and operation.gap is not None)
    return evaluate(replace(variant, plant=plant), replace(operation, notes=(*operation.notes, *notes)))


def _for_round(options: Options, repeat: int, seconds: float) -> Options:
    """The first round only tells the hours, so a rough answer in a part of the time will do."""
    if options.operation == "rules":
        return options
    changes = {} if repeat else {"gap": ROUGH_GAP}
    if math.isfinite(seconds):
        changes["time_limit"] = max(seconds / (1 if repeat else 3), 1e-6)
    return options.model_copy(update={"solver": options.solver.model_copy(update=changes)})


def _agree(assumed: float, found: float, operation: Operation) -> bool:
    """Closer than this, the hours would change the cost by far less than its gap."""
    return abs(found - assumed) <= max(AGEING_TOLERANCE, 2 * (operation.gap or 0.0)) * assumed


def _ageing_note(plant: Plant, name: str, assumed: float, found: float, operation: Operation) -> str:
    final, mean = (plant.design[name][f"{which}_consumption_factor"] - 1 for which in ("final", "mean"))
    note = (
        f"{name} ages at {assumed:.0f} operating hours a year: it is sized for {final:.1%} more electricity "
        f"per kg at the end of a stack's life. Its supply of power is sized, limited and costed for the "
        f"mean, {mean:.1%} more."
    )
    settled = _agree(assumed, found, operation)
    return note if settled else f"{note} The hours did not settle: it then runs {found:.0f}."
