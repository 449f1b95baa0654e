"""Start levels at which the stores also end, so that nothing in them is free."""

from collections.abc import Callable

import numpy as np

from h2supply.simulate.records import Records, Trace
from h2supply.timeline import Array

Pass = Callable[[bool], None]  # runs the horizon from the stores' levels; True if the trace holds a like pass

CLOSED = 1e-10  # of a store's ceiling
NEGLIGIBLE = 1e-4  # of all that passes a store
MOST_PASSES = 30
PLAIN_PASSES = 2
MARGIN_ROUNDS = 10
MARGIN_GROWTH = 1.1  # a margin has losses of its own


def run_in_cycle(one_pass: Pass, stores: Records, trace: Trace, can_sink: bool) -> Array:
    """Fill the trace, and return how far each store falls below its floor.

    Losses and standby go on while nothing can be charged. If they `can_sink` a store below its floor,
    it holds back a margin from then on, which is raised until it lasts.
    """
    for _ in range(MARGIN_ROUNDS):
        _close_cycle(one_pass, stores, trace)
        if not can_sink:
            return np.zeros(len(stores))
        depth = stores["floor"] - trace.level.min(axis=1)
        depth[depth <= 10 * CLOSED * stores["ceiling"]] = 0.0
        margin = np.minimum(stores["margin"] + MARGIN_GROWTH * depth, stores["ceiling"] - stores["floor"])
        if np.array_equal(margin, stores["margin"]):
            break
        stores["margin"] = margin
    return depth


def _close_cycle(one_pass: Pass, stores: Records, trace: Trace) -> None:
    """Minimum loads can leave no level that repeats. Then the stores end fuller, by the least found."""
    floor, ceiling = stores["floor"], stores["ceiling"]
    closed = CLOSED * ceiling

    def gain_from(start: Array, again: bool = True) -> Array:
        stores["level"] = start
        one_pass(again)
        return trace.level[:, -1] - start

    search = _Search(floor, ceiling)
    start, safest, least = floor, None, np.inf
    for number in range(MOST_PASSES):
        gain = gain_from(start, again=number > 0)
        if (np.abs(gain) <= closed).all():
            return
        if (gain >= -closed).all():
            share = float((gain / np.maximum(trace.inflow.sum(axis=1), 1e-300)).max())
            if number > PLAIN_PASSES and share <= NEGLIGIBLE:
                return
            if share < least:
                safest, least = start, share
        jump = search.next_start(start, np.where(np.abs(gain) <= closed, 0.0, gain))
        plain = np.clip(start + gain, floor, ceiling)
        if (np.abs(plain - start) <= closed).all():  # it sinks below its floor
            break
        start = plain if number < PLAIN_PASSES or number % 2 else jump
    gain_from(floor if safest is None else safest)


class _Search:
    """Secant steps towards a gain of zero, for stores that neither fill nor empty within a pass."""

    def __init__(self, floor: Array, ceiling: Array) -> None:
        self._floor, self._ceiling = floor, ceiling
        self._passes: list[tuple[Array, Array]] = []

    def next_start(self, start: Array, gain: Array) -> Array:
        self._passes.append((start, gain))
        if len(self._passes) <= PLAIN_PASSES:
            return start
        starts, gains = (np.array(column) for column in zip(*self._passes, strict=True))
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = (gain - gains[-2]) / (start - starts[-2])
            secant = np.where(slope < -1e-9, start - gain / slope, np.copysign(np.inf, gain))
        secant = np.clip(secant, self._floor, self._ceiling)
        # The nearest start beyond this one that gained the other way brackets the answer.
        opposed = (gains * gain < 0) & ((starts - start) * gain > 0)
        reach = np.where(opposed, np.abs(starts - start), np.inf).min(axis=0)
        halfway = start + np.copysign(np.minimum(reach, self._ceiling) / 2, gain)
        return np.where(gain == 0, start, np.where(np.abs(secant - start) < reach, secant, halfway))
