"""Counter-current heat exchangers and air coolers. Duties are in kW, temperatures in K, areas in m2."""

from dataclasses import dataclass, replace

import numpy as np

from h2supply.physics.gases import Stream, boiling_point
from h2supply.physics.machines import AMBIENT_TEMPERATURE
from h2supply.timeline import Array

AIR_WARMING = 15.0  # in a cooler; assumed, as the thesis does not give it
POINTS = 80
ROUNDING = 1e-9  # of all the heat that a stream holds


@dataclass(frozen=True)
class Wall:
    coefficient: float  # kW/(m2 K), from Lardaioli's section 6.6.2
    approach: float  # the least difference in temperature; assumed, close to those of his table A.1


GAS_TO_GAS, GAS_TO_WATER = Wall(0.060, 50.0), Wall(0.070, 20.0)


@dataclass(frozen=True)
class Exchanger:
    duty: float = 0.0
    area: float = 0.0


@dataclass(frozen=True)
class Path:
    """A stream on its way through exchangers: its temperature by enthalpy, and the enthalpy it is at."""

    enthalpies: Array
    temperatures: Array
    enthalpy: float

    @classmethod
    def of(cls, stream: Stream, end: float, condenses: bool = False) -> "Path":
        """From the stream's temperature to `end`."""
        low, high = sorted((stream.temperature, end))
        temperatures = np.geomspace(low, high, POINTS)
        if condenses:
            dew = np.clip(boiling_point(stream.pressure * stream["H2O"] / stream.flow), low, high)
            near = np.r_[np.linspace(low, dew, POINTS // 2)[:-1], dew - 1e-6, dew + 1e-6]
            temperatures = np.unique(np.r_[temperatures, near].clip(low, high))
        states = (stream.at(t).settled() if condenses else stream.at(t) for t in temperatures)
        return cls(np.array([state.enthalpy for state in states]), temperatures, stream.enthalpy)

    @property
    def temperature(self) -> float:
        return float(np.interp(self.enthalpy, self.enthalpies, self.temperatures))

    def heat_to(self, temperature: float) -> float:
        """What takes it to `temperature`, or to its end if that comes first; negative for cooling."""
        return float(np.interp(temperature, self.temperatures, self.enthalpies)) - self.enthalpy

    def heated(self, duty: float) -> "Path":
        return replace(self, enthalpy=self.enthalpy + duty)

    def along(self, start: float, end: float) -> Array:
        """Its mean temperature in equal slices between two amounts of heat."""
        heat = start + (end - start) * (np.arange(POINTS) + 0.5) / POINTS
        return np.interp(self.enthalpy + heat, self.enthalpies, self.temperatures)


def exchange(hot: Path, cold: Path, wanted: float, wall: Wall) -> tuple[Exchanger, Path]:
    """As much of the duty `wanted` as the wall's approach allows, and the hot stream after it."""
    # Where the cold side has taken `taken`, the hot side may have given no more than `given`.
    taken = np.r_[0.0, (cold.enthalpies - cold.enthalpy).clip(0)]
    needed = np.interp(cold.enthalpy + taken, cold.enthalpies, cold.temperatures) + wall.approach
    given = np.array([-hot.heat_to(temperature) for temperature in needed]).clip(0)
    duty = min(wanted, float((taken + given).min()), cold.heat_to(hot.temperature - wall.approach))
    if duty <= ROUNDING * np.ptp(hot.enthalpies):
        return Exchanger(), hot
    return _sized(duty, hot.along(-duty, 0) - cold.along(0, duty), wall), hot.heated(-duty)


def air_cooler(hot: Path) -> Exchanger:
    """Takes a stream to the cold end of its path."""
    if (duty := -hot.heat_to(0.0)) <= ROUNDING * np.ptp(hot.enthalpies):
        return Exchanger()
    air = AMBIENT_TEMPERATURE + np.linspace(0, AIR_WARMING, POINTS)
    return _sized(duty, hot.along(-duty, 0) - air, GAS_TO_GAS)


def _sized(duty: float, differences: Array, wall: Wall) -> Exchanger:
    return Exchanger(duty, duty * float(np.mean(1 / differences)) / wall.coefficient)
