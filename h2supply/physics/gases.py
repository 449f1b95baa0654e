"""Streams of ideal gas and liquid water, with Cantera's GRI-Mech 3.0 data. Flows are in kmol/h."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from h2supply.timeline import Array
from h2supply.units import JOULE_PER_KWH, Substance

MOLAR_MASS = {
    "CH4": 16.043,
    "H2O": 18.015,
    "CO": 28.01,
    "CO2": 44.009,
    "H2": 2.016,
    "O2": 31.998,
    "N2": 28.014,
}
AIR = {"O2": 0.21, "N2": 0.79}
GAS_CONSTANT = 8314.46  # J/(kmol K)
MOLAR_VOLUME = 22.414  # Nm3/kmol
STANDARD_PRESSURE = 1.01325  # bar, of the tabulated entropies
STANDARD_TEMPERATURE = 298.15  # K
COLDEST, HOTTEST = 200.0, 5000.0  # K


class DesignError(ValueError):
    """No plant meets the specification. `cause` names the argument to change."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where `function` is zero between the two ends."""
    from scipy.optimize import brentq

    try:
        return float(brentq(function, low, high, xtol=1e-14, rtol=1e-11))
    except DesignError:
        raise
    except (ValueError, RuntimeError):
        message = "does not converge; bring its temperature, pressure and biogas nearer to the defaults"
        raise DesignError("", message) from None


@dataclass(frozen=True)
class Stream:
    gas: Mapping[str, float]  # by species
    temperature: float  # K
    pressure: float  # bar
    liquid: float = 0.0  # water

    @classmethod
    def of(cls, shares: Mapping[str, float], flow: float, temperature: float, pressure: float) -> "Stream":
        return cls({species: share * flow for species, share in shares.items()}, temperature, pressure)

    def __getitem__(self, species: str) -> float:
        """The flow of a species, in both phases."""
        return self.gas.get(species, 0.0) + self.liquid * (species == "H2O")

    def __mul__(self, scale: float) -> "Stream":
        return replace(
            self, gas={s: flow * scale for s, flow in self.gas.items()}, liquid=self.liquid * scale
        )

    @property
    def flow(self) -> float:
        return sum(self.gas.values()) + self.liquid

    @property
    def mass(self) -> float:
        """In kg/h."""
        return sum(self[species] * mass for species, mass in MOLAR_MASS.items())

    @property
    def enthalpy(self) -> float:
        """In kW, formation included."""
        joules = sum(flow * _thermo()[species].h(self.temperature) for species, flow in self.gas.items())
        if self.liquid:
            temperatures, _, enthalpies = _saturated_water()
            joules += self.liquid * np.interp(self.temperature, temperatures, enthalpies)
        return float(joules / JOULE_PER_KWH)

    @property
    def oxygen_demand(self) -> float:
        """What burning it takes beyond its own oxygen."""
        return 2 * self["CH4"] + (self["CO"] + self["H2"]) / 2 - self["O2"]

    @property
    def heating_value(self) -> float:
        """The lower one, in kW."""
        oxygen = self["O2"] + self.oxygen_demand
        fuel = Stream({**self.gas, "O2": oxygen}, STANDARD_TEMPERATURE, self.pressure)
        return fuel.enthalpy - fuel.burnt().enthalpy

    def at(self, temperature: float) -> "Stream":
        return replace(self, temperature=temperature)

    def with_enthalpy(self, enthalpy: float) -> "Stream":
        """The same gas at the temperature that gives it this enthalpy."""
        return self.at(root(lambda t: self.at(t).enthalpy - enthalpy, COLDEST, HOTTEST))

    def burnt(self) -> "Stream":
        """The products of complete combustion, at the same temperature."""
        products = {
            "H2O": self["H2O"] + self["H2"] + 2 * self["CH4"],
            "CO2": self["CO2"] + self["CO"] + self["CH4"],
            "O2": -self.oxygen_demand,
            "N2": self["N2"],
        }
        return Stream(products, self.temperature, self.pressure)

    def settled(self) -> "Stream":
        """With the water that its gas cannot hold as liquid."""
        share = vapour_pressure(self.temperature) / self.pressure
        dry = sum(flow for species, flow in self.gas.items() if species != "H2O")
        vapour = min(self["H2O"], dry * share / (1 - share)) if share < 1 else self["H2O"]
        return replace(self, gas={**self.gas, "H2O": vapour}, liquid=self["H2O"] - vapour)

    def drained(self) -> "Stream":
        return replace(self, liquid=0.0)

    def isentropic(self, pressure: float) -> "Stream":
        """The gas after a reversible compression."""

        def entropy(temperature: float) -> float:
            return sum(flow * _thermo()[species].s(temperature) for species, flow in self.gas.items())

        wanted = entropy(self.temperature) + self.flow * GAS_CONSTANT * math.log(pressure / self.pressure)
        return Stream(self.gas, root(lambda t: entropy(t) - wanted, COLDEST, HOTTEST), pressure)


def mixed(*streams: Stream) -> Stream:
    """Gases mixed without a loss of heat, at the lowest of their pressures."""
    gas = {species: sum(stream[species] for stream in streams) for species in MOLAR_MASS}
    mixture = Stream(gas, STANDARD_TEMPERATURE, min(stream.pressure for stream in streams))
    return mixture.with_enthalpy(sum(stream.enthalpy for stream in streams))


def fuel_substance(shares: Mapping[str, float]) -> Substance:
    """The heating value and normal density of a gas of these mole fractions."""
    gas = Stream(shares, STANDARD_TEMPERATURE, STANDARD_PRESSURE)
    return Substance(gas.heating_value / gas.mass, gas.mass / MOLAR_VOLUME)


def equilibrium_constant(reaction: Mapping[str, int], temperature: float) -> float:
    """In powers of bar. `reaction` counts products up and reactants down."""
    species = _thermo()
    gibbs = sum(
        n * (species[s].h(temperature) - temperature * species[s].s(temperature)) for s, n in reaction.items()
    )
    return math.exp(-gibbs / (GAS_CONSTANT * temperature)) * STANDARD_PRESSURE ** sum(reaction.values())


def vapour_pressure(temperature: float) -> float:
    """Of water, in bar."""
    temperatures, log_pressures, _ = _saturated_water()
    return math.exp(np.interp(temperature, temperatures, log_pressures))


def boiling_point(pressure: float) -> float:
    """Of water at `pressure` (bar), in K."""
    temperatures, log_pressures, _ = _saturated_water()
    return float(np.interp(math.log(pressure), log_pressures, temperatures))


def real_co2_work_ratio(temperature: float, inlet: float, outlet: float) -> float:
    """The isentropic work on pure CO2 between two pressures (bar), over that on an ideal gas."""
    real = _fluid("carbon-dioxide")
    real.TP = temperature, inlet * 1e5
    before = real.enthalpy_mole
    real.SP = real.s, outlet * 1e5
    ideal = Stream({"CO2": 1.0}, temperature, inlet)
    return (
        (real.enthalpy_mole - before) / JOULE_PER_KWH / (ideal.isentropic(outlet).enthalpy - ideal.enthalpy)
    )


def _cantera_data(name: str) -> str:
    """Read here, since Cantera itself may not find its files on a path with letters such as ü."""
    return (files("cantera") / "data" / name).read_text(encoding="utf-8")


def _fluid(name: str) -> Any:
    import cantera

    return cantera.PureFluid(yaml=_cantera_data("liquidvapor.yaml"), name=name)


@cache
def _thermo() -> dict[str, Any]:
    import cantera

    listed = cantera.Species.list_from_yaml(_cantera_data("gri30.yaml"), section="species")
    return {species.name: species.thermo for species in listed if species.name in MOLAR_MASS}


@cache
def _saturated_water() -> tuple[Array, Array, Array]:
    """Temperatures, with the logarithm of the vapour pressure (bar) and the liquid's J/kmol at each."""
    water, rows = _fluid("water"), []
    for temperature in np.arange(274.0, 640.0, 2.0):
        water.TQ = temperature, 0.0
        rows.append((temperature, math.log(water.P / 1e5), water.enthalpy_mole))
    temperatures, log_pressures, enthalpies = np.array(rows).T.copy()
    return temperatures, log_pressures, enthalpies
