"""A particle swarm in a box, which ranks by breach of the constraints first and by cost second."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from h2supply.progress import announce
from h2supply.scenario.swarm import Swarm
from h2supply.timeline import Array

SETTLED = 1e-4  # the search ends once the best has improved by less than this share
PATIENCE = 15  # in so many rounds
TOP_SPEED = 0.5  # of the box that the particles start in
FIRST_STRIDE, LAST_STRIDE = 0.05, 1e-7
MOST_STRIDES = 60


class Score(NamedTuple):
    breach: float  # 0 if all constraints hold
    cost: float


Judge = Callable[[Sequence[Array]], list[Score]]


@dataclass
class Found:
    position: Array
    score: Score
    history: list[Score] = field(default_factory=list)  # the best after each round

    def offer(self, positions: Sequence[Array], scores: list[Score]) -> bool:
        """Keep the best of these if it is better, and tell whether it was."""
        best = min(range(len(scores)), key=scores.__getitem__)
        if is_better := scores[best] < self.score:
            self.position, self.score = positions[best].copy(), scores[best]
        return is_better

    @property
    def has_settled(self) -> bool:
        if len(self.history) <= PATIENCE:
            return False
        before = self.history[-PATIENCE - 1]
        then, now = (before.breach, self.score.breach) if before.breach else (before.cost, self.score.cost)
        return math.isclose(then, now, rel_tol=SETTLED)


def fly(
    judge: Judge, first_upper: Array, upper: Array, settings: Swarm, starts: Sequence[Array] = ()
) -> Found:
    """Search from 0 to `upper`. The particles start below `first_upper`, at 0, and at `starts`."""
    random = np.random.default_rng(settings.seed)
    shape = (settings.population, len(upper))
    slots = random.permuted(np.indices(shape)[0], axis=0)  # a Latin hypercube
    positions = (slots + random.random(shape)) / settings.population * first_upper
    positions[: 1 + len(starts)] = [np.zeros_like(upper), *starts]
    speeds = (random.random(shape) * first_upper - positions) / 2
    own_best, own_scores = positions.copy(), [Score(math.inf, math.inf)] * settings.population
    found = Found(positions[0].copy(), own_scores[0])
    for number in range(settings.rounds):
        announce(f"swarm, round {number + 1}")
        scores = judge(list(positions))
        for particle, score in enumerate(scores):
            if score < own_scores[particle]:
                own_best[particle], own_scores[particle] = positions[particle], score
        found.offer(list(positions), scores)
        found.history.append(found.score)
        if found.has_settled:
            break
        speeds = settings.inertia * speeds
        speeds += settings.cognitive * random.random(shape) * (own_best - positions)
        speeds += settings.social * random.random(shape) * (found.position - positions)
        speeds = np.clip(speeds, -TOP_SPEED * first_upper, TOP_SPEED * first_upper)
        moved = np.clip(positions + speeds, 0.0, upper)
        positions, speeds = moved, moved - positions
    return found


def polish(judge: Judge, upper: Array, found: Found) -> None:
    """Try the corners next to the best, and stride along the axes: a swarm ends near an edge, not on it."""
    axes, stride = np.eye(len(upper)), FIRST_STRIDE
    dropped = [*axes, *(one + other for one, other in combinations(axes, 2))]
    for _ in dropped:
        corners = [found.position * (1 - drop) for drop in dropped]
        corners += [np.maximum(found.position, upper * axis) for axis in axes]
        if not found.offer(corners, judge(corners)):
            break
    for _ in range(MOST_STRIDES):
        near = list(np.clip(found.position + stride * np.vstack([axes, -axes]), 0.0, upper))
        if not found.offer(near, judge(near)) and (stride := stride / 3) < LAST_STRIDE:
            break
    found.history.append(found.score)
