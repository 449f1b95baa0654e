"""On or off for every step, where starts or operating hours cost money."""

import numpy as np

from h2supply.optimise.choices import OnCurve
from h2supply.plant import Plant, Source
from h2supply.timeline import Array, Mask

USUAL_PRICE = 0.1  # per unit drawn, where nothing on the bus has a price


def steps_on(plant: Plant, choice: OnCurve, x: Array, rounding: float) -> Mask:
    """Near the relaxed solution `x`. The higher `rounding`, the more steps are off."""
    converter, shares = choice.converter, choice.shares(x)
    if not converter.start_cost:
        return shares[1:].sum(axis=0) >= rounding
    # Off, a step's output must be made at some other time; on, it may have to make more than was wanted.
    load, size = choice.loads @ shares, float(x[choice.members[:, 0]].sum())
    drawn = next(port for port in converter.ports if port.sign < 0)
    prices = [np.mean(np.abs(plant.unit_cost(s.flows[0]))) for s in plant.of(Source) if s.bus == drawn.bus]
    full_step = size * drawn.rates[-1] * plant.timeline.step * (float(max(prices, default=0)) or USUAL_PRICE)
    if_on = np.maximum(converter.min_load - load, 0) * rounding * full_step
    return _cheapest_path(if_on.tolist(), (load * (1 - rounding) * full_step).tolist(), converter.start_cost)


def _cheapest_path(if_on: list[float], if_off: list[float], start: float) -> Mask:
    """By dynamic programming over the two states."""
    on, off, came_from = start, 0.0, []
    for cost_on, cost_off in zip(if_on, if_off, strict=True):
        came_from.append((on <= off, on <= off + start))  # whether off, and on, are best reached from on
        on, off = min(on, off + start) + cost_on, min(on, off) + cost_off
    states = [on < off]
    for sources in came_from[:0:-1]:
        states.append(sources[states[-1]])
    return np.array(states[::-1])
