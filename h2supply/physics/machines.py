"""Intercooled compressors and pumps (Lardaioli 2023, section 2.2). Powers are in kW, pressures in bar."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from h2supply.physics.gases import Stream, real_co2_work_ratio
from h2supply.units import ZERO_CELSIUS

ISENTROPIC_EFFICIENCY, MECHANICAL_EFFICIENCY = 0.70, 0.85
AMBIENT_TEMPERATURE, AMBIENT_PRESSURE = 288.15, 1.0
KNOCK_OUT = 308.15  # K, at which flue gas is rid of its water
WATER_DENSITY = 1000.0  # kg/m3

# Each stage's discharge from 1 bar, and the °C that it is cooled to: tables 2.3 to 2.5
Stages = Sequence[tuple[float, float]]
UNCOOLED = float("inf")
AIR_STAGES = ((2.4, 30.0), (5.4, 30.0), (12.0, UNCOOLED))
BIOGAS_STAGES = ((2.5, 50.0), (6.0, 70.0), (12.0, UNCOOLED))
HYDROGEN_STAGES = ((2.12, 30.0), (4.47, 30.0), (9.46, 30.0), (20.0, UNCOOLED))
VACUUM_STAGES = ((10.0, 70.0),)  # inferred from the duties of table A.1
CO2_STAGES = 5


@dataclass(frozen=True)
class Machine:
    outlet: Stream
    power: float = 0.0  # electric
    cooling: float = 0.0


def compress(gas: Stream, pressure: float, stages: Stages) -> Machine:
    """The stages are stretched to end at `pressure`, each keeping its share of the logarithm of the ratio."""
    power = cooling = 0.0
    inlet = gas.pressure
    for discharge, cooled_to in stages if pressure > inlet else ():
        share = float(np.log(discharge) / np.log(stages[-1][0]))
        ideal = gas.isentropic(inlet * (pressure / inlet) ** share)
        work = (ideal.enthalpy - gas.enthalpy) / ISENTROPIC_EFFICIENCY
        hot = ideal.with_enthalpy(gas.enthalpy + work)
        gas = hot.at(min(hot.temperature, cooled_to + ZERO_CELSIUS))
        power += work / MECHANICAL_EFFICIENCY
        cooling += hot.enthalpy - gas.enthalpy
    return Machine(gas, power, cooling)


def compress_co2(gas: Stream, pressure: float) -> Machine:
    """Equal stages, each cooled and drained (table 2.7), with the work scaled to that on real CO2."""
    power = cooling = 0.0
    for discharge in np.geomspace(gas.pressure, pressure, CO2_STAGES + 1)[1:].tolist():
        ideal = gas.isentropic(discharge)
        real = real_co2_work_ratio(gas.temperature, gas.pressure, discharge)
        work = (ideal.enthalpy - gas.enthalpy) * real / ISENTROPIC_EFFICIENCY
        cooled = ideal.at(KNOCK_OUT).settled()
        power += work / MECHANICAL_EFFICIENCY
        cooling += gas.enthalpy + work - cooled.enthalpy
        gas = cooled.drained()
    return Machine(gas, power, cooling)


def pump(water: Stream, pressure: float) -> Machine:
    """Volume flow times the rise in pressure."""
    power = water.mass / WATER_DENSITY / 3600 * (pressure - water.pressure) * 100
    return Machine(replace(water, pressure=pressure), power)
