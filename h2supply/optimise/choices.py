"""Either-or rules, which a linear programme cannot hold.

A choice has members, each a column per step, and modes: the sets of members that may be above zero
together. The searches only ever forbid members; each kind of choice says which mode to try.
"""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from h2supply.plant import OFF, Converter
from h2supply.timeline import Array, Indices, Mask

TOLERANCE = 2e-6  # well inside the audit's
MANY_STEPS = 0.2  # of all
MOSTLY = 0.7


@dataclass(frozen=True, eq=False)
class Choice:
    """One of two groups of flows, or the other."""

    name: str
    members: NDArray[np.int64]  # member x step
    modes: NDArray[np.bool_]  # mode x member
    rounds: ClassVar[bool] = False  # whether `nearest` heeds its rounding

    @classmethod
    def between(cls, name: str, one: list[Indices], other: list[Indices]) -> Self:
        first = np.arange(len(one) + len(other)) < len(one)
        return cls(name, np.array(one + other), np.array([first, ~first]))

    def broken(self, x: Array) -> Mask:
        sides = self.modes @ x[self.members]
        return sides.min(axis=0) > TOLERANCE * max(sides.max(), 0.1)

    def nearest(self, x: Array, rounding: float | None = None) -> Indices:
        """The mode to try in each step. `rounding` is how far on a step must be to stay on."""
        return (self.modes @ x[self.members]).argmax(axis=0)

    def instead(self, x: Array, tried: Indices) -> Indices:
        """Another mode, for steps in which the one tried could not be kept to."""
        return 1 - tried

    def shapes_sizes(self, x: Array) -> bool:
        """Whether the sizes lean so on breaking it that all steps are best decided at once, for new sizes."""
        return False


@dataclass(frozen=True, eq=False)
class InOrOut(Choice):
    """A store fills or empties. What it gains by doing both at once, it can gain by taking turns."""

    def nearest(self, x: Array, rounding: float | None = None) -> Indices:
        sides, broken = self.modes @ x[self.members], self.broken(x)
        emptying = np.divide(sides[1], sides.sum(axis=0), out=np.zeros(len(broken)), where=broken)
        return np.where(broken, _in_turn(emptying), sides.argmax(axis=0))

    def shapes_sizes(self, x: Array) -> bool:
        return bool(self.broken(x).mean() > MANY_STEPS)


@dataclass(frozen=True, eq=False)
class WriteOff(Choice):
    """A period's hydrogen is kept (mode 0) or written off, under one limit for all periods together."""

    rounds = True
    may_lose: float = 0.0  # of all hydrogen

    def nearest(self, x: Array, rounding: float | None = None) -> Indices:
        """Writes off what is mostly lost anyway, and the next worst up to `rounding` of what may be lost."""
        kept, lost = self.modes @ x[self.members]
        made = kept + lost
        worst_first = np.argsort(-np.divide(lost, made, out=np.zeros_like(made), where=made > 0))
        up_to_each = np.empty_like(made)
        up_to_each[worst_first] = np.cumsum(made[worst_first])
        spare = (lost > 0) & (up_to_each <= (rounding or 0.0) * self.may_lose * made.sum())
        return (spare | (lost > MOSTLY * made)).astype(np.int64)

    def shapes_sizes(self, x: Array) -> bool:
        return bool(self.broken(x).any())


@dataclass(frozen=True, eq=False)
class OnCurve(Choice):
    """A converter is off (mode 0), or between two neighbouring points. Member 0 is its idle share."""

    rounds = True
    converter: Converter
    loads: Array  # of its points
    rates: Array  # port x point, before scaling by step

    @classmethod
    def of(cls, converter: Converter, members: list[Indices], loads: list[float]) -> "OnCurve":
        count = len(loads)
        pairs = np.eye(count, dtype=bool)[:-1] | np.eye(count, k=1, dtype=bool)[:-1]
        running = pairs[1:] if converter.min_load else pairs
        if not len(running):  # its minimum load is its full load
            running = np.array([[False, True]])
        rates = np.array(
            [[p.standby, *np.interp(loads[1:], converter.loads, p.rates)] for p in converter.ports]
        )
        modes = np.vstack([np.arange(count) == 0, running])
        return cls(converter.name, np.array(members), modes, converter, np.array(loads), rates)

    def shares(self, x: Array) -> Array:
        """The share of the size at each point, by step."""
        weights = np.maximum(x[self.members], 0)
        size = weights.sum(axis=0)
        return np.divide(weights, size, out=np.zeros_like(weights), where=size > 1e-7)

    def broken(self, x: Array) -> Mask:
        shares = self.shares(x)
        load = self.loads @ shares
        expected = np.array([np.interp(load, self.loads, [0, *rates[1:]]) for rates in self.rates])
        expected += self.rates[:, :1] * shares.sum(axis=0) * (load <= OFF)
        scale = np.maximum(self.rates.max(axis=1, keepdims=True), 1e-12)
        off_curve = (np.abs(self.rates @ shares - expected) / scale).max(axis=0) > TOLERANCE
        return off_curve | ((load > OFF) & (load < self.converter.min_load - TOLERANCE))

    def nearest(self, x: Array, rounding: float | None = None) -> Indices:
        """Keeps the output. Without `rounding`, steps below the minimum load take turns at being on."""
        load, lowest = self._load_for_output(x), self.converter.min_load
        on = load > OFF
        if lowest:
            partly = np.where(on & (load < lowest - TOLERANCE), load / lowest, 0.0)
            on &= (partly == 0) | (_in_turn(partly) if rounding is None else partly >= rounding)
        return np.where(on, self._segment(load), 0)

    def instead(self, x: Array, tried: Indices) -> Indices:
        segment = self._segment(self._load_for_output(x))
        return np.where(segment == tried, 0, segment)

    def _segment(self, load: Array) -> Indices:
        starts = self.loads[self.modes[1:].argmax(axis=1)]
        return np.maximum(np.searchsorted(starts, load, side="left"), 1)

    def _load_for_output(self, x: Array) -> Array:
        """The load on the curve that gives the main output found."""
        outputs = (
            rates for port, rates in zip(self.converter.ports, self.rates, strict=True) if port.sign > 0
        )
        output = next(outputs, self.loads)
        made = output @ self.shares(x)
        return np.where(made > OFF * output[-1], np.interp(made, output, self.loads), 0.0)


def _in_turn(shares: Array) -> Mask:
    """Whole steps in place of shares of steps, about as many in any stretch."""
    return np.diff(np.floor(np.cumsum(shares) + 0.5), prepend=0) > 0
