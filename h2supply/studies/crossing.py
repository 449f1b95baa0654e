"""Where the cheaper of two things becomes the dearer, as one number changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

PRECISION = 1e-5  # of the searched range


@dataclass(frozen=True)
class Difference:
    """The first cost less the second. Within `doubt`, the solver cannot tell which is lower."""

    amount: float
    doubt: float

    @property
    def sign(self) -> int:
        return 0 if abs(self.amount) <= self.doubt else 1 if self.amount > 0 else -1


@dataclass(frozen=True)
class Crossing:
    """The sign of the difference is `below` up to `value`, and `above` from there."""

    value: float
    below: int
    above: int


class NoResultError(Exception):
    """One of the two has no cost at a value."""


def crossings(difference: Callable[[float], Difference], values: Sequence[float]) -> list[Crossing]:
    """One between each two neighbouring values whose signs differ. `difference` raises NoResultError."""
    tolerance = PRECISION * (values[-1] - values[0])
    found: list[Crossing] = []
    for low, high in pairwise(values):
        try:
            crossing = _between(difference, low, high, tolerance)
        except NoResultError:
            continue
        if not crossing:
            continue
        if found and not crossing.below and crossing.value - found[-1].value <= 10 * tolerance:
            # They meet at one of the tried values, and are equal nowhere around it.
            crossing = Crossing(low, found.pop().below, crossing.above)
        found.append(crossing)
    return found


def _between(
    difference: Callable[[float], Difference], low: float, high: float, tolerance: float
) -> Crossing | None:
    from scipy.optimize import brentq

    below, above = difference(low).sign, difference(high).sign
    if below == above:
        return None
    if below and above:
        return Crossing(
            brentq(lambda x: difference(x).amount, low, high, xtol=tolerance, disp=False), below, above
        )
    # A case that may fall back on the other costs the same along a whole stretch; halving finds its end.
    while high - low > tolerance:
        middle = (low + high) / 2
        is_level = difference(middle).sign != (below or above)
        low, high = (middle, high) if is_level == (not below) else (low, middle)
    return Crossing(high if below else low, below, above)
