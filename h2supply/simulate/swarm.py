"""A particle swarm in a box, which ranks by breach of the constraints first and by cost second."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from h2supply.progress import announce
from h2supply.scenario.swarm import Swarm
from h2supply.timeline import Array

SETTLED = 1e-4  # the search ends once the best has improved by less than this share
PATIENCE = 600  # in so many trials
LEAST_PATIENCE, MOST_PATIENCE = 8, 20  # in rounds
SCOUTING_ROUNDS = 10
SCOUTING_WALL = 0.2  # of the box that the particles start in
TOP_SPEED = 0.5  # likewise
FIRST_STRIDE, LAST_STRIDE = 0.05, 1e-7
MOST_STRIDES = 60


class Score(NamedTuple):
    breach: float  # 0 if all constraints hold
    cost: float


WORST = Score(math.inf, math.inf)
Judge = Callable[[Sequence[Array]], list[Score]]


class Box(NamedTuple):
    """Coordinates run from 0 to `upper`, and particles start below `first_upper`."""

    first_upper: Array
    upper: Array

    def capped(self, axis: int, most: float) -> "Box":
        limits = np.where(np.arange(len(self.upper)) == axis, most, np.inf)
        return Box(np.minimum(self.first_upper, limits), np.minimum(self.upper, limits))


@dataclass
class Found:
    position: Array
    score: Score = WORST
    history: list[Score] = field(default_factory=list)  # the best after each round, and after polishing
    ran_out: bool = False  # of rounds, before the cost had settled

    def offer(self, positions: Sequence[Array], scores: list[Score]) -> bool:
        """Keep the best of these if it is better, and tell whether it was."""
        best = min(range(len(scores)), key=scores.__getitem__)
        if is_better := scores[best] < self.score:
            self.position, self.score = positions[best].copy(), scores[best]
        return is_better

    def followed_by(self, later: "Found") -> "Found":
        """The better of two searches, with the rounds of both."""
        best = min(self, later, key=lambda found: found.score)
        return replace(best, history=[*self.history, *(min(self.score, score) for score in later.history)])

    def has_settled(self, rounds: int) -> bool:
        before = self.history[-rounds - 1]
        then, now = (before.breach, self.score.breach) if before.breach else (before.cost, self.score.cost)
        return math.isclose(then, now, rel_tol=SETTLED)


def minimise(judge: Judge, box: Box, settings: Swarm, starts: Sequence[Array] = ()) -> Found:
    """The first rounds keep off zero: building nothing is a local optimum that draws in all particles."""
    random, found = np.random.default_rng(settings.seed), Found(np.zeros_like(box.upper))
    scouting = min(SCOUTING_ROUNDS, settings.rounds // 3)
    if scouting:
        _fly(judge, box, settings, random, found, starts, scouting, wall=SCOUTING_WALL * box.first_upper)
        _try_corners(judge, found, list(np.eye(len(box.upper))))
    starts = [found.position, *starts]
    _fly(judge, box, settings, random, found, starts, settings.rounds - scouting, wall=0 * box.upper)
    found.ran_out = len(found.history) == settings.rounds
    _polish(judge, box, found)
    found.history.append(found.score)
    return found


def _fly(
    judge: Judge,
    box: Box,
    settings: Swarm,
    random: np.random.Generator,
    found: Found,
    starts: Sequence[Array],
    rounds: int,
    wall: Array,
) -> None:
    shape, width = (settings.population, len(wall)), box.first_upper - wall
    slots = random.permuted(np.indices(shape)[0], axis=0)  # a Latin hypercube
    positions = wall + (slots + random.random(shape)) / settings.population * width
    for particle, start in enumerate(starts):
        positions[particle] = start
    speeds = (wall + random.random(shape) * width - positions) / 2
    own_best, own_scores = positions.copy(), [WORST] * settings.population
    patience = min(max(PATIENCE // settings.population, LEAST_PATIENCE), MOST_PATIENCE)
    for number in range(rounds):
        announce(f"swarm, round {len(found.history) + 1}")
        scores = judge(list(positions))
        for particle, score in enumerate(scores):
            if score < own_scores[particle]:
                own_best[particle], own_scores[particle] = positions[particle], score
        found.offer(list(positions), scores)
        found.history.append(found.score)
        if number >= 2 * patience and found.has_settled(patience):
            return
        speeds = settings.inertia * speeds
        speeds += settings.cognitive * random.random(shape) * (own_best - positions)
        speeds += settings.social * random.random(shape) * (own_best[_leaders(own_scores)] - positions)
        moved = np.clip(positions + np.clip(speeds, -TOP_SPEED * width, TOP_SPEED * width), wall, box.upper)
        positions, speeds = moved, moved - positions


def _leaders(scores: list[Score]) -> list[int]:
    """The best of each particle and its four neighbours on a torus. One leader for all settles too soon."""
    count, row = len(scores), math.isqrt(len(scores))
    return [
        min(((particle + apart) % count for apart in (0, -1, 1, -row, row)), key=scores.__getitem__)
        for particle in range(count)
    ]


def _polish(judge: Judge, box: Box, found: Found) -> None:
    """Try the corners next to the best, and stride along the axes: a swarm ends near an edge, not on it."""
    axes, stride = np.eye(len(box.upper)), FIRST_STRIDE
    _try_corners(
        judge, found, [*axes, *(one + other for one, other in combinations(axes, 2)), axes.sum(axis=0)]
    )
    largest = list(np.maximum(found.position, box.upper * axes))
    found.offer(largest, judge(largest))
    for _ in range(MOST_STRIDES):
        near = list(np.clip(found.position + stride * np.vstack([axes, -axes]), 0.0, box.upper))
        if not found.offer(near, judge(near)) and (stride := stride / 3) < LAST_STRIDE:
            return


def _try_corners(judge: Judge, found: Found, groups: list[Array]) -> None:
    """Set groups of coordinates to 0, for as long as that is better."""
    while True:
        corners = [found.position * (1 - group) for group in groups]
        if not found.offer(corners, judge(corners)):
            return
