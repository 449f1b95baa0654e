"""An autothermal membrane reactor for biogas (Lardaioli 2023, chapter 3).

The gas rises in plug flow at one temperature. All oxygen burns methane at the inlet, reforming and shift
are at equilibrium at every height, and hydrogen leaves through a stagnant film and the membrane.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from h2supply.physics.gases import (
    AIR,
    GAS_CONSTANT,
    MOLAR_MASS,
    DesignError,
    Stream,
    equilibrium_constant,
    mixed,
    root,
)

# The membranes of table 3.1
MEMBRANE_DIAMETER, MEMBRANE_LENGTH, LEAST_GAP = 0.014, 0.45, 0.02  # m
MEMBRANE_AREA = math.pi * MEMBRANE_DIAMETER * MEMBRANE_LENGTH  # m2
PRESSURE_EXPONENT = 0.749
PERMEANCE = 5.87e-13 / 2.5e-6  # kmol/(s m2 Pa^0.749) before the Arrhenius term: permeability over thickness
ACTIVATION_ENERGY = 7.81e6  # J/kmol
PACKING = (0.7854, -0.2349, -2.1429)  # eq. 7.1: membranes by diameter over pitch, highest power first

MASS_TRANSFER = 0.2697  # m/s, calibrated on the recovery factor of his air-fed reactor alone
BIOGAS = (("CH4", 0.581), ("CO2", 0.339), ("N2", 0.038), ("O2", 0.011), ("H2O", 0.031))  # table 7.5
PREHEAT = 573.15  # K; biogas and oxidant might ignite above it
REFORMING = {"CH4": -1, "H2O": -1, "CO": 1, "H2": 3}
SHIFT = {"CO": -1, "H2O": -1, "CO2": 1, "H2": 1}
SLICES = 60
SCAN = (*(step / 10 for step in range(10)), 0.97, 0.999)
# The logarithm of the share of the inlet's driving force that is left at the outlet
EXHAUSTED, UNTOUCHED = -14.0, -1e-3


@dataclass(frozen=True, kw_only=True)
class Reactor:
    """What a design has to meet. The defaults are his air-fed reactor."""

    hydrogen: float = 100 / 24  # kg/h
    membranes: float = 147
    pure_oxygen: bool = False
    biogas: tuple[tuple[str, float], ...] = BIOGAS  # mole fractions
    temperature: float = 773.15  # K
    pressure: float = 12.0  # bar
    permeate_pressure: float = 0.1  # bar
    steam_to_carbon: float = 3.0  # H2O over CH4 where the membranes start
    steam_temperature: float = 973.15  # K
    mass_transfer: float = MASS_TRANSFER  # m/s; infinite for no film

    @property
    def oxidant(self) -> dict[str, float]:
        return {"O2": 1.0} if self.pure_oxygen else AIR

    @property
    def membrane_area(self) -> float:
        return self.membranes * MEMBRANE_AREA

    @cached_property
    def constants(self) -> tuple[float, float]:
        """Of reforming and of shift, for mole fractions."""
        reforming = equilibrium_constant(REFORMING, self.temperature) / self.pressure**2
        return reforming, equilibrium_constant(SHIFT, self.temperature)

    def flux(self, bulk: float) -> float:
        """In kmol/(h m2), at a mole fraction of hydrogen in the bed: eq. 3.5, behind the film."""
        energy = GAS_CONSTANT * self.temperature
        permeance = PERMEANCE * math.exp(-ACTIVATION_ENERGY / energy) * 1e5**PRESSURE_EXPONENT
        film = self.mass_transfer * self.pressure * 1e5 / energy

        def through(wall: float) -> float:
            return permeance * (
                (wall * self.pressure) ** PRESSURE_EXPONENT - self.permeate_pressure**PRESSURE_EXPONENT
            )

        wall = root(lambda y: through(y) / film - math.log((1 - y) / (1 - bulk)), 0.0, bulk)
        return through(wall) * 3600


@dataclass(frozen=True)
class Flows:
    """A reactor's streams. `bed` is the gas where the membranes start."""

    biogas: Stream
    oxidant: Stream
    steam: Stream
    bed: Stream
    retentate: Stream
    permeate: Stream

    def __mul__(self, scale: float) -> "Flows":
        return Flows(*(stream * scale for stream in vars(self).values()))

    @property
    def feed(self) -> Stream:
        return mixed(self.biogas, self.oxidant, self.steam)

    @property
    def duty(self) -> float:
        """The heat in kW that would have to come from outside (eq. 3.1)."""
        fed = self.biogas.enthalpy + self.oxidant.enthalpy + self.steam.enthalpy
        return self.retentate.enthalpy + self.permeate.enthalpy - fed

    @property
    def conversion(self) -> float:
        return 1 - self.retentate["CH4"] / self.biogas["CH4"]

    @property
    def recovery(self) -> float:
        """Hydrogen over four times all methane: the HRF of his tables."""
        return self.permeate.flow / (4 * self.biogas["CH4"])

    @property
    def net_recovery(self) -> float:
        """The same without the methane that burns in the reactor: eq. 2.1, his HRFSTAR."""
        burnt = (self.biogas["O2"] + self.oxidant["O2"]) / 2
        return self.permeate.flow / (4 * (self.biogas["CH4"] - burnt))


def membranes_that_fit(diameter: float, gap: float = LEAST_GAP) -> float:
    """In a vessel of `diameter` (m), with `gap` (m) between their surfaces."""
    return max(float(np.polyval(PACKING, diameter / (MEMBRANE_DIAMETER + gap))), 0.0)


def least_diameter(membranes: float, gap: float = LEAST_GAP) -> float:
    """The inverse of `membranes_that_fit`."""
    return float(np.roots(np.subtract(PACKING, (0, 0, membranes))).max()) * (MEMBRANE_DIAMETER + gap)


def solve_reactor(reactor: Reactor) -> Flows:
    """The flows that give the hydrogen at the steam-to-carbon ratio, with no heat from outside.

    All else follows from how far the membranes drain the gas, so the search has one unknown and a bracket.
    """
    output = reactor.hydrogen / MOLAR_MASS["H2"]

    def missing_membranes(left: float) -> float:
        flows = _autothermal(reactor, math.exp(left))
        return _area(reactor, flows) * output / flows.permeate.flow / MEMBRANE_AREA - reactor.membranes

    if (missing := missing_membranes(UNTOUCHED)) >= 0:
        raise DesignError(
            "membranes",
            f"are too few for {reactor.hydrogen:.4g} kg/h: below {math.ceil(reactor.membranes + missing)}, "
            "no flow of biogas gives that much; add membranes, or lower the size",
        )
    left = EXHAUSTED if missing_membranes(EXHAUSTED) <= 0 else root(missing_membranes, EXHAUSTED, UNTOUCHED)
    flows = _autothermal(reactor, math.exp(left))
    if flows.oxidant.flow <= 0:
        message = (
            "brings more heat than the reactor takes, even with no oxidant; lower it, or the biogas's oxygen"
        )
        raise DesignError("steam_temperature", message)
    if flows.steam.flow <= 0:
        raise DesignError("steam_to_carbon", "is exceeded without any steam; raise it")
    return flows * (output / flows.permeate.flow)


def _autothermal(reactor: Reactor, left: float) -> Flows:
    """The flows per kmol/h of biogas with the oxygen that closes the energy balance."""
    most = Stream(dict(reactor.biogas), PREHEAT, reactor.pressure).oxygen_demand
    oxygen = _first_rise(lambda oxygen: -_flows(reactor, oxygen, left).duty, most) if most > 0 else None
    if oxygen is None:
        raise DesignError("biogas", "has too little methane to keep the reactor hot; it needs more")
    flows = _flows(reactor, oxygen, left)
    if flows.permeate.flow <= 0:
        reached = flows.bed["H2"] / flows.bed.flow * reactor.pressure
        message = (
            f"must be below the {reached:.2g} bar of hydrogen in the bed; lower it, or raise the temperature"
        )
        raise DesignError("permeate_pressure", message)
    return flows


def _flows(reactor: Reactor, oxygen: float, left: float) -> Flows:
    biogas = Stream(dict(reactor.biogas), PREHEAT, reactor.pressure)
    oxidant = Stream.of(reactor.oxidant, oxygen / reactor.oxidant["O2"], PREHEAT, reactor.pressure)
    burnt = (biogas["O2"] + oxygen) / 2
    bed = _reformed(reactor, biogas["CH4"] - burnt, biogas["CO2"] + burnt, biogas["N2"] + oxidant["N2"])
    water = _hydrogen_in(bed) - _hydrogen_in(biogas)
    steam = Stream({"H2O": water}, reactor.steam_temperature, reactor.pressure)
    start, floor = bed["H2"] / bed.flow, reactor.permeate_pressure / reactor.pressure
    retentate = _drained(reactor, bed, floor + left * (start - floor)) if start > floor else bed
    hydrogen = _hydrogen_in(bed) - _hydrogen_in(retentate)
    permeate = Stream({"H2": hydrogen}, reactor.temperature, reactor.permeate_pressure)
    return Flows(biogas, oxidant, steam, bed, retentate, permeate)


def _hydrogen_in(stream: Stream) -> float:
    """Its hydrogen atoms, in pairs."""
    return stream["H2"] + stream["H2O"] + 2 * stream["CH4"]


def _reformed(reactor: Reactor, methane: float, dioxide: float, nitrogen: float) -> Stream:
    """The equilibrium of what the flame leaves, with as much water as the steam-to-carbon ratio asks."""
    reforming, shift = reactor.constants

    def after(reformed: float) -> dict[str, float]:
        water = reactor.steam_to_carbon * (methane - reformed)
        # The shift equilibrium is a quadratic in the CO that remains.
        all_dioxide, all_hydrogen = dioxide + reformed, 4 * reformed
        half = (all_dioxide + all_hydrogen + shift * water) / 2
        product = all_dioxide * all_hydrogen
        monoxide = product / (half + math.sqrt(half**2 - product))
        return {
            "CH4": methane - reformed,
            "H2O": water,
            "CO": monoxide,
            "CO2": all_dioxide - monoxide,
            "H2": all_hydrogen - monoxide,
            "N2": nitrogen,
        }

    def imbalance(reformed: float) -> float:
        gas = after(reformed)
        return gas["CO"] * gas["H2"] ** 3 - reforming * gas["CH4"] * gas["H2O"] * sum(gas.values()) ** 2

    if (reformed := _first_rise(imbalance, methane)) is None:
        raise DesignError(
            "steam_to_carbon", "is exceeded at any flow of steam; raise it, or the biogas's methane"
        )
    return Stream(after(reformed), reactor.temperature, reactor.pressure)


def _first_rise(function: Callable[[float], float], end: float) -> float | None:
    """Where a function first reaches zero between 0 and `end`. Nearer the end lie roots that mean nothing."""
    if function(0.0) >= 0:
        return 0.0
    for low, high in pairwise(SCAN):
        if function(high * end) > 0:
            return root(function, low * end, high * end)
    return None


def _drained(reactor: Reactor, bed: Stream, fraction: float) -> Stream:
    """The equilibrium of the bed's gas once its hydrogen is drawn down to the mole fraction `fraction`."""
    reforming, shift = reactor.constants
    carbon, oxygen = bed["CH4"] + bed["CO"] + bed["CO2"], bed["H2O"] + bed["CO"] + 2 * bed["CO2"]

    def at(log_ratio: float) -> dict[str, float]:
        ratio = math.exp(log_ratio)  # of H2O to H2, which divides the carbon between its three gases
        methane, dioxide = fraction**2 / (reforming * ratio), shift * ratio
        monoxide = carbon / (methane + 1 + dioxide)
        water = oxygen - monoxide * (1 + 2 * dioxide)
        return {
            "CH4": methane * monoxide,
            "H2O": water,
            "CO": monoxide,
            "CO2": dioxide * monoxide,
            "H2": water / ratio,
            "N2": bed["N2"],
        }

    def excess(log_ratio: float) -> float:
        gas = at(log_ratio)
        return gas["H2"] * (1 - fraction) - fraction * (carbon + gas["H2O"] + gas["N2"])

    return Stream(at(root(excess, -20.0, 20.0)), reactor.temperature, reactor.pressure)


def _area(reactor: Reactor, flows: Flows) -> float:
    """The membrane area in m2 that drains the bed's gas to the retentate (eqs. 3.3 and 3.4)."""
    floor = reactor.permeate_pressure / reactor.pressure
    start, end = (stream["H2"] / stream.flow - floor for stream in (flows.bed, flows.retentate))
    fractions = (floor + np.geomspace(start, end, SLICES + 1)).tolist()
    remaining = np.array([_hydrogen_in(_drained(reactor, flows.bed, fraction)) for fraction in fractions])
    fluxes = np.array([reactor.flux(fraction) for fraction in fractions])
    # The logarithmic mean of the flux stays accurate where it dies away.
    return float(np.sum(-np.diff(remaining) * np.diff(np.log(fluxes)) / np.diff(fluxes)))
