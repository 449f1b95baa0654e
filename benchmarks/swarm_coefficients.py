"""The grid search for the swarm's default coefficients. It takes a few minutes.

Each set of coefficients sizes Trapani's plant at 30 % delivered and Stolte's site North 1, over six weeks
and with three seeds. Its excess is how much dearer its sizes are than the best that any set found.
"""

from itertools import product
from pathlib import Path

import numpy as np

import h2supply
from h2supply.scenario.swarm import Swarm
from h2supply.simulate.appraisal import Appraiser
from h2supply.simulate.dispatch import Dispatcher
from h2supply.simulate.layout import layout_of
from h2supply.simulate.sizing import search
from h2supply.simulate.space import Space

CONFIGS = Path(__file__).parent.parent / "configs"
SIX_WEEKS = {"time": {"start": "2023-03-01", "steps": 1008}, "operation": "rules"}
SITES = (
    ("trapani2023.yaml", "base", {"limits.delivered_share": "30 %"}),
    ("stolte2024.yaml", "North 1", {}),
)
GRID = list(product((0.3, 0.5, 0.7), (1.0, 1.5, 2.0), (1.0, 1.5, 2.0)))
SEEDS = range(3)


def main() -> None:
    costs, rounds = np.empty((2, len(GRID), len(SITES), len(SEEDS)))
    for site, (file, case, changes) in enumerate(SITES):
        layout = layout_of(h2supply.load(CONFIGS / file, SIX_WEEKS | changes).variant(case).plant)
        appraiser, space = Appraiser(Dispatcher(layout)), Space(layout)
        space.set_by_peaks = []  # further searches would hide a poor first one
        for (row, (inertia, cognitive, social)), seed in product(enumerate(GRID), SEEDS):
            settings = Swarm(inertia=inertia, cognitive=cognitive, social=social, seed=seed)
            found = search(appraiser, space, settings, threads=1)
            history = [score.cost for score in found.history if not score.breach]
            costs[row, site, seed], rounds[row, site, seed] = history[-1], len(history)
    excess = (costs / costs.min(axis=(0, 2), keepdims=True) - 1).reshape(len(GRID), -1)
    print("inertia  cognitive  social  worst excess  mean excess  mean rounds")
    for row in np.argsort(excess.max(axis=1)):
        figures = (*GRID[row], excess[row].max(), excess[row].mean(), rounds[row].mean())
        print("{:7.1f}  {:9.1f}  {:6.1f}  {:12.3%}  {:11.3%}  {:11.0f}".format(*figures))


if __name__ == "__main__":
    main()
