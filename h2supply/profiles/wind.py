"""From wind speed to a turbine's output."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from h2supply.errors import suggestion
from h2supply.timeline import Array


@dataclass(frozen=True)
class PowerCurve:
    """Output is linear between the points, and nothing below the first or above the last."""

    speeds: tuple[float, ...]  # m/s, rising
    shares: tuple[float, ...]  # of rated power

    @classmethod
    def through(cls, points: Mapping[float, float], rated: float) -> "PowerCurve":
        speeds = tuple(sorted(points))
        return cls(speeds, tuple(points[speed] / rated for speed in speeds))

    def __call__(self, speed: Array) -> Array:
        return np.interp(speed, self.speeds, self.shares, left=0.0, right=0.0)


def at_hub_height(speed: Array, height: float, hub_height: float, shear: float) -> Array:
    """Hellmann's power law."""
    return speed * (hub_height / height) ** shear


@cache
def turbine_curve(name: str) -> PowerCurve:
    """From the table that comes with windpowerlib, so nothing is downloaded."""
    import windpowerlib

    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # its use of pandas 2
        table = windpowerlib.get_turbine_types("local", print_out=False)
    known = {each.casefold(): each for each in table.turbine_type[table.has_power_curve]}
    if name.casefold() not in known:
        hint = suggestion(name, known.values())
        raise ValueError(f'"{name}" is not in the table of turbines, so it needs a power_curve. {hint}')
    # The library asks for a hub that clears the rotor; the curve does not depend on it.
    turbine = windpowerlib.WindTurbine(hub_height=200, turbine_type=known[name.casefold()])
    curve = turbine.power_curve
    return PowerCurve.through(dict(zip(curve.wind_speed, curve.value, strict=True)), turbine.nominal_power)
