"""Random values for a key. The nth draw depends only on the seed and the key's name."""

import math
import zlib
from statistics import NormalDist

import numpy as np

from h2supply.scenario.study import Distribution
from h2supply.studies.axes import Axis

_EDGE = 1e-12


def drawn(name: str, source: Distribution | list | dict, count: int, seed: int) -> Axis:
    """So all cases meet the same luck, and more draws or more inputs leave the earlier ones as they were."""
    chances = np.random.default_rng([seed, zlib.crc32(ascii(name).encode())]).random(count).tolist()
    if isinstance(source, Distribution):
        return Axis(name, [source.written(float(f"{quantile(source, p):.8g}")) for p in chances])
    choices = Axis.of(name, source)
    return Axis(name, [choices.values[int(p * len(choices.values))] for p in chances], choices.sets)


def quantile(distribution: Distribution, chance: float) -> float:
    """The value that draws stay below with that chance."""
    low, high = distribution.bounds
    if distribution.mean and distribution.deviation:
        deviation = distribution.number(distribution.deviation, is_difference=True)
        normal = NormalDist(distribution.number(distribution.mean), deviation)
        within = normal.cdf(low) + chance * (normal.cdf(high) - normal.cdf(low))
        return normal.inv_cdf(min(max(within, _EDGE), 1 - _EDGE))
    if not distribution.mode:
        return low + chance * (high - low)
    mode, width = distribution.number(distribution.mode), high - low
    if chance * width < mode - low:
        return low + math.sqrt(chance * width * (mode - low))
    return high - math.sqrt((1 - chance) * width * (high - mode))
