"""Compressing and storing hydrogen."""

from h2supply.units import JOULE_PER_KWH

GAS_CONSTANT = 4124.2  # J/(kg K): the molar gas constant over 2.016 g/mol
HEAT_CAPACITY_RATIO = 1.41  # Wechner 2024, section 3.4.1
COVOLUME = 0.007691  # m3/kg, in the Abel-Noble equation v = RT/p + b
LIQUID_DENSITY = 70.8  # kg/m3, at the boiling point
PASCAL_PER_BAR = 1e5


def compression_work(
    inlet: float, outlet: float, temperature: float, stages: int, real_gas: bool = False
) -> float:
    """Isentropic work in kWh/kg from `inlet` to `outlet` (bar).

    The stages share one pressure ratio, and each starts at `temperature` (K).
    """
    exponent = (HEAT_CAPACITY_RATIO - 1) / HEAT_CAPACITY_RATIO
    ideal = stages * GAS_CONSTANT * temperature / exponent * ((outlet / inlet) ** (exponent / stages) - 1)
    return (ideal + real_gas * COVOLUME * (outlet - inlet) * PASCAL_PER_BAR) / JOULE_PER_KWH


def gas_density(pressure: float, temperature: float) -> float:
    """Hydrogen in kg/m3 at `pressure` (bar) and `temperature` (K), by Abel-Noble."""
    return 1 / (GAS_CONSTANT * temperature / (pressure * PASCAL_PER_BAR) + COVOLUME)
