"""The free sizes that make a plant cheapest under the rules."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numba

from h2supply.scenario.swarm import Swarm
from h2supply.simulate.appraisal import Appraiser
from h2supply.simulate.space import Space, is_costless
from h2supply.simulate.swarm import Found, Judge, Score, minimise
from h2supply.timeline import Array

STEPS_WORTH_THREADS = 2000  # below this, handing work over takes longer than the work
MOST_PEAKS = 4
BELOW_PEAK = 0.98  # of a producer's size
WORTH_ANOTHER = 0.003  # the share of the cost that a search must have saved
SHRINKINGS = 40
SAME_COST = 1e-10


def cores() -> int:
    """Those that this process may use, or NUMBA_NUM_THREADS."""
    return numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]


def search(
    appraiser: Appraiser, space: Space, settings: Swarm, threads: int, starts: Sequence[Array] = ()
) -> Found:
    with _judging(appraiser, space, threads) as judge:
        found = minimise(judge, space.box, settings, starts)
        for name in space.set_by_peaks:
            found = _below_peaks(judge, appraiser, space, settings, found, name)
        for axis, size in enumerate(space.free):
            if is_costless(size):
                _shrink(judge, found, axis)
    return found


def _below_peaks(
    judge: Judge, appraiser: Appraiser, space: Space, settings: Swarm, found: Found, name: str
) -> Found:
    """Search again with a producer held below its size, for as long as that finds something cheaper.

    A producer has to cover each peak of demand that finds the tanks empty, so each peak is a local optimum.
    """
    axis = [size.name for size in space.free].index(name)
    for _ in range(MOST_PEAKS):
        sizes = space.sizes(found.position)
        lower = space.position(sizes | {name: BELOW_PEAK * sizes[name]})
        if found.score.breach or not lower[axis] or not appraiser.appraise(space.sizes(lower)).shortfall:
            break
        bar = found.score.cost - WORTH_ANOTHER * abs(found.score.cost)
        found = found.followed_by(minimise(judge, space.box.capped(axis, lower[axis]), settings, [lower]))
        if found.score.cost > bar:
            break
    return found


@contextmanager
def _judging(appraiser: Appraiser, space: Space, threads: int) -> Iterator[Judge]:
    """Each score depends on its sizes alone, so the number of threads changes nothing."""
    known: dict[tuple[float, ...], Score] = {}

    def score(sizes: dict[str, float]) -> Score:
        appraisal = appraiser.appraise(sizes, complete=False)
        return Score(appraisal.shortfall + sum(b.amount for b in appraisal.breaches), appraisal.objective)

    with ThreadPoolExecutor(threads) as pool:

        def judge(positions: Sequence[Array]) -> list[Score]:
            plants = [(tuple(sizes.values()), sizes) for sizes in map(space.sizes, positions)]
            new = {key: sizes for key, sizes in plants if key not in known}
            scores = pool.map(score, new.values()) if threads > 1 else map(score, new.values())
            known.update(zip(new, scores, strict=True))
            return [known[key] for key, _ in plants]

        yield judge


def _shrink(judge: Judge, found: Found, axis: int) -> None:
    """Bisect for the smallest value of a size that costs nothing which leaves the score as it is."""
    bar = Score(found.score.breach, found.score.cost + SAME_COST * abs(found.score.cost))
    low, trial = 0.0, found.position.copy()
    trial[axis] = 0.0
    for _ in range(SHRINKINGS):
        if (score := judge([trial])[0]) <= bar:
            found.position, found.score = trial.copy(), score
        else:
            low = trial[axis]
        trial[axis] = (low + found.position[axis]) / 2
