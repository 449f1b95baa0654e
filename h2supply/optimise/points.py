"""The operating points between which a converter works."""

from dataclasses import dataclass

import numpy as np

from h2supply.plant import Converter, Plant
from h2supply.timeline import Series


@dataclass(frozen=True)
class Point:
    load: float
    rates: tuple[Series, ...]  # of each port, per unit of size


def operating_points(plant: Plant, converter: Converter) -> list[Point]:
    """Off and the corners of its curve; or full load alone, if all else is a share of that."""
    lowest = converter.min_load
    loads = [0.0, *([lowest] if lowest else []), *(load for load in converter.loads if load > lowest + 1e-9)]
    if len(loads) == 2 and not converter.switches and not plant.sizes[converter.size].depends_on_use:
        loads = [1.0]

    def rates(load: float) -> tuple[Series, ...]:
        return tuple(
            float(np.interp(load, converter.loads, port.rates)) * port.scale if load else port.standby
            for port in converter.ports
        )

    return [Point(load, rates(load)) for load in loads]
