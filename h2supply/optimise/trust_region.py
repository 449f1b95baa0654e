"""Which sizes to try next: the lowest point of the planes near the best trial so far."""

import math
from dataclasses import dataclass, field

import numpy as np

from h2supply.optimise.dispatch import Clash, Trial
from h2supply.optimise.master import Master, Plane, StallError
from h2supply.optimise.program import Program
from h2supply.optimise.solvers.interior import Interior
from h2supply.timeline import Array

AT_END, FAR, ENDLESS = 1e-4, 1e4, 1e6  # times a size's scale
FIRST_RADIUS, SMALLEST_RADIUS = 0.07, 1e-4
ROUNDING = 1e-9  # of the cost


@dataclass(eq=False)
class Knowledge:
    """What trials have shown under one programme. It holds for any dearer or tighter one too."""

    program: Program
    penalty: float
    planes: list[Plane] = field(default_factory=list)
    clashes: list[Clash] = field(default_factory=list)

    def holds_for(self, program: Program, penalty: float) -> bool:
        old, steps = self.program, slice(program.sizes, None)
        dearer = (program.cost == old.cost) | ((program.cost > old.cost) & (program.lower >= 0))
        tighter = (program.lower >= old.lower) & (program.upper <= old.upper)
        return penalty >= self.penalty and bool(np.all((dearer & tighter)[steps]))


class TrustRegion:
    """`radius` is a share of each size, or of its `scale` where that is larger."""

    def __init__(self, master: Master, known: Knowledge, scale: Array) -> None:
        self.master, self._known, self._scale, self._radius = master, known, scale, FIRST_RADIUS
        count = master.program.sizes
        self.lower, self._upper = master.program.lower[:count], master.program.upper[:count]
        self.centre: Trial | None = None  # the cheapest trial, slack included
        self.best: Trial | None = None  # the cheapest without slack
        self.bound = master.lowest(self.lower, self._upper)[0] if master.planes else -math.inf
        self._foreseen = math.inf
        self._nudged = False
        self._hint: Array | None = None
        self._tried: set[bytes] = set()
        self.repeats = False  # the last trial was made before: the planes' precision is used up

    def open_share(self, trial: Trial) -> float:
        """How far a trial's cost is above the bound, as a share of it."""
        cost = self.master.cost(trial)
        return max(cost - self.bound - 1e-7, 0.0) / max(abs(cost), 1e-3 * abs(trial.cost), 1e-9)

    def is_stuck_with_slack(self, gap: float) -> bool:
        """Whether the optimum itself uses slack, rather than just a trial close to it."""
        if self.centre is None or not self.centre.slack_cost:
            return False
        unknown, share = self.master.cost(self.centre) - self.bound, self.open_share(self.centre)
        if share <= gap / 2 and not self._nudged:
            return False
        return (
            self.repeats
            or share <= ROUNDING
            or (share <= max(gap, 1e-3) and self.centre.slack_cost > 20 * unknown)
        )

    def leap(self, point: Interior) -> None:
        """Go on from sizes that are known to lie next to the optimum."""
        sizes = np.clip(
            point.x[: len(self.lower)], self.lower, np.minimum(self._upper, self.lower + FAR * self._scale)
        )
        for end in (self.lower, self._upper):
            sizes = np.where(np.abs(sizes - end) < AT_END * self._scale, end, sizes)
        self._hint, self.bound, self._radius = sizes, max(self.bound, point.bound), SMALLEST_RADIUS
        self.centre, self._nudged = None, False

    def next_sizes(self, start: Array, gap: float) -> Array | None:
        """None if no sizes are left that could serve."""
        if self.centre is None:
            sizes = self.master.nearest(start if self._hint is None else self._hint, self.lower, self._upper)
            self.bound = math.inf if sizes is None else self.bound
            return sizes
        cost, centre = self.master.cost(self.centre), self.centre.sizes
        if self.centre.slack_cost and not self._nudged and self.open_share(self.centre) <= gap / 2:
            # An optimum often lies on the very edge of what is feasible; step a hair inside.
            self._nudged = True
            return np.minimum(centre * (1 + gap / 4), self._upper)
        worth_a_trial = min(gap * abs(cost), cost - self.bound) / 4
        while True:
            up = self._radius * np.maximum(centre, self._scale)
            down = np.maximum(up / (1 + self._radius), self._radius * self._scale)
            box = np.maximum(self.lower, centre - down), np.minimum(self._upper, centre + up)
            self._foreseen, sizes = self.master.lowest(*box)
            if cost - self._foreseen > worth_a_trial or self._radius > ENDLESS:
                break
            self._radius *= 4  # nothing to gain nearby, yet the bound says that there may be further out
        if sizes is None:
            raise StallError("its planes could not be solved")
        return sizes

    def learn(self, trial: Trial | Clash) -> None:
        if isinstance(trial, Clash):
            self._known.clashes.append(trial)
            self.master.clashes.append(trial)
        else:
            self.repeats = trial.sizes.tobytes() in self._tried
            self._tried.add(trial.sizes.tobytes())
            self._known.planes.append(Plane.of(trial))
            self.master.planes.append(self._known.planes[-1])
            if not trial.slack_cost and (
                self.best is None or self.master.cost(trial) < self.master.cost(self.best)
            ):
                self.best = trial
            self._move(trial)
        if self.master.planes:
            self.bound = max(self.bound, self.master.lowest(self.lower, self._upper)[0])

    def _move(self, trial: Trial) -> None:
        """Widen the region where the foreseen gain came true, and narrow it where a loss came instead."""
        centre = self.centre or trial
        gain, hoped = (
            self.master.cost(centre) - self.master.cost(trial),
            self.master.cost(centre) - self._foreseen,
        )
        stride = float(
            np.max(np.abs(trial.sizes - centre.sizes) / np.maximum(centre.sizes, self._scale), initial=0)
        )
        if self.centre and gain > 0.2 * hoped and stride > 0.6 * self._radius:
            self._radius *= 2
        elif self.centre and gain < -3 * hoped:
            self._radius = max(min(self._radius, stride) / 2, SMALLEST_RADIUS)
        self.centre = trial if gain >= 0 else centre
