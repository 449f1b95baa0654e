"""A PEM stack from its polarisation curve (Lardaioli 2023, chapter 4). Current density is in A/cm2."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from h2supply.timeline import Array
from h2supply.units import HYDROGEN_DENSITY, HYDROGEN_HHV, HYDROGEN_LHV

GAS_CONSTANT = 8.314  # J/(mol K)
FARADAY = 96485.3  # C/mol
ATMOSPHERE = 1.01325  # bar
HYDROGEN_PER_AMPERE = 2.016e-3 * 3600 / (2 * FARADAY)  # kg/h in each cell
ANODE_TRANSFER, CATHODE_TRANSFER = 2.0, 0.5  # section 4.1.2
HYDRATION = 14.003  # eq. 4.12, for a membrane in liquid water
LIMITING_CURRENT_DENSITY = 2.01  # section 4.1.4
CM2_PER_M2 = 1e4


@dataclass(frozen=True, kw_only=True)
class Stack:
    """Equal cells in series. The defaults are the stack of his section 7.2."""

    cells: int = 113
    cell_area: float = 300.0  # cm2
    temperature: float = 333.15  # K
    cathode_pressure: float = 21.0  # bar
    anode_pressure: float = 21.0  # bar
    membrane_thickness: float = 0.0183  # cm
    anode_exchange_current: float = 2e-6  # A/cm2
    cathode_exchange_current: float = 0.1  # A/cm2
    auxiliaries: float = 0.5 / HYDROGEN_DENSITY  # kWh/kg
    faraday_by_cell: bool = False

    def voltages(self, density: Array) -> dict[str, Array]:
        """The reversible voltage and each overpotential of a cell, in V (eqs. 4.5 to 4.13)."""
        thermal = GAS_CONSTANT * self.temperature / FARADAY
        activity = self.cathode_pressure / ATMOSPHERE * (self.anode_pressure / ATMOSPHERE) ** 0.5
        reversible = 1.229 - 0.9e-3 * (self.temperature - 298) + thermal / 2 * np.log(activity)
        conductivity = (0.005139 * HYDRATION - 0.00326) * np.exp(1268 * (1 / 303 - 1 / self.temperature))

        def activation(transfer: float, exchange_current: float) -> Array:
            return thermal / transfer * np.arcsinh(density / (2 * exchange_current))

        return {
            "reversible_voltage": np.full(np.shape(density), reversible),
            "anode_overpotential": activation(ANODE_TRANSFER, self.anode_exchange_current),
            "cathode_overpotential": activation(CATHODE_TRANSFER, self.cathode_exchange_current),
            "ohmic_overpotential": self.membrane_thickness / conductivity * density,
            "transport_overpotential": -thermal / 2 * np.log1p(-density / LIMITING_CURRENT_DENSITY),
        }

    def faraday_efficiency(self, density: Array) -> Array:
        """Eq. 4.17, with the exponent -1 and the sign that his table 7.10 needs.

        He divides the current by the area of all cells in m2; `faraday_by_cell` takes A/cm2 instead.
        """
        current_per_area = density if self.faraday_by_cell else density * CM2_PER_M2 / self.cells
        return np.maximum(1 - (0.0034 * self.cathode_pressure + 0.001711) / current_per_area, 0.0)

    def table(self, current_densities: ArrayLike) -> pd.DataFrame:
        """A row per current density: voltages in V, powers in kW, hydrogen in kg/h, and efficiencies."""
        density = np.atleast_1d(np.asarray(current_densities, dtype=float))
        if not np.all((density > 0) & (density < LIMITING_CURRENT_DENSITY)):
            raise ValueError(f"a current density must lie between 0 and {LIMITING_CURRENT_DENSITY} A/cm2")
        voltages, faraday = self.voltages(density), self.faraday_efficiency(density)
        cell_voltage = np.sum(list(voltages.values()), axis=0)
        amperes = density * self.cell_area * self.cells
        hydrogen = amperes * HYDROGEN_PER_AMPERE * faraday
        stack_power = amperes * cell_voltage / 1000
        power = stack_power + self.auxiliaries * hydrogen
        columns = voltages | {
            "cell_voltage": cell_voltage,
            "faraday_efficiency": faraday,
            "hydrogen": hydrogen,
            "stack_power": stack_power,
            "power": power,
            "stack_efficiency_lhv": hydrogen * HYDROGEN_LHV / stack_power,
            "stack_efficiency_hhv": hydrogen * HYDROGEN_HHV / stack_power,
            "system_efficiency_lhv": hydrogen * HYDROGEN_LHV / power,
            "system_efficiency_hhv": hydrogen * HYDROGEN_HHV / power,
        }
        return pd.DataFrame(columns, index=pd.Index(density, name="current_density"))
