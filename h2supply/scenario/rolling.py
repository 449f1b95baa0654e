"""What `operation: rolling` can run."""

import math

import numpy as np

from h2supply.errors import Fault, InputError
from h2supply.plant import Exchange, Plant, Role, Rule, Sink
from h2supply.scenario.options import Options

CURE = "remove it, or use operation: optimal"


def window_steps(plant: Plant, options: Options) -> tuple[int, int]:
    """The steps that each decision fixes, and those that it sees."""
    step = plant.timeline.step
    return round(options.rolling.decide / step), math.ceil(options.rolling.see / step - 1e-9)


def check_rollable(plant: Plant, options: Options) -> None:
    """A window cannot answer for a target that only the whole horizon can meet."""
    needs_the_year = [rule.name for rule in plant.rules if _is_target(plant, rule)]
    needs_the_year += ["limits.rfnbo"] * bool(plant.matching and plant.matching.share)
    needs_the_year += [f"{part.component}.arrivals" for part in plant.of(Exchange) if part.batch]
    needs_the_year += [f"the offtake {part.component}" for part in plant.of(Sink, Role.OFFTAKE)]
    faults = [
        Fault(f"operation: rolling sees too little of the year for {name}; {CURE}.", ("operation",))
        for name in needs_the_year
    ]
    decide, step = window_steps(plant, options)[0], plant.timeline.step
    if not decide or not math.isclose(decide * step, options.rolling.decide):
        message = f"rolling.decide must be a whole number of steps of {step:g} h; change one of the two."
        faults.append(Fault(message, ("rolling", "decide")))
    if faults:
        raise InputError(*faults)


def _is_target(plant: Plant, rule: Rule) -> bool:
    """A sum over steps in which one step can make up for another, unlike a budget that only runs down."""
    billed = any(plant.sizes[name].operational for name in rule.sizes)
    sums_steps = rule.groups is not None and np.bincount(rule.groups[rule.groups >= 0]).max() > 1
    return bool(
        sums_steps and not billed and any(np.any(np.less(factor, 0)) for factor in rule.terms.values())
    )
