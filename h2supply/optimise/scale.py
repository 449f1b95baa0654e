"""How large a plant's sizes are likely to be. A poor guess costs time, never accuracy."""

import numpy as np

from h2supply.optimise.model import KWH_PER_KG
from h2supply.plant import Plant, Sink
from h2supply.timeline import Array

TYPICAL_STORAGE = 6.0  # h


def typical_sizes(plant: Plant) -> Array:
    """Each size's order of magnitude, from what the site draws."""
    drawn = [
        float(np.mean(sink.rate)) * (1.0 if plant.buses[sink.bus].unit == "kW" else KWH_PER_KG)
        for sink in plant.of(Sink)
    ]
    fixed = [size.minimum for size in plant.sizes.values() if size.unit == "kW"]
    power = max(drawn, default=0.0) or max(fixed, default=0.0) or 1000.0
    hours = {"kWh": TYPICAL_STORAGE, "kg": TYPICAL_STORAGE, "kg/a": 8760.0}
    guesses = (
        power * hours.get(size.unit, 1.0) / (1.0 if size.unit.startswith("kW") else KWH_PER_KG)
        for size in plant.sizes.values()
    )
    return np.array([min(g, s.maximum) or g for g, s in zip(guesses, plant.sizes.values(), strict=True)])
