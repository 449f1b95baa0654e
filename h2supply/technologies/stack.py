"""An electrolyser's efficiency, size and lowest load from the physics of its PEM stack."""

from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, model_validator

from h2supply.keys.measure import Count, Measure
from h2supply.keys.section import KeyFault, Section, key
from h2supply.physics.stack import Stack
from h2supply.technologies.form import Form
from h2supply.technologies.site import Site
from h2supply.timeline import Array
from h2supply.units import HYDROGEN_GAS, ZERO_CELSIUS

FARADAY_RANGE = 30.0  # bar, up to which the Faraday efficiency was fitted
HIGHEST_VOLTAGE = 2.5  # V
POINTS = 200
CurrentDensity = Annotated[float, Measure("A/cm2", "a current per area", "1.5 A/cm2", high=2)]
ExchangeCurrent = Annotated[float, Measure("A/cm2", "a current per area", "0.1 A/cm2", low=1e-20)]
StackPressure = Annotated[float, Measure("bar", "a pressure", "30 bar", low=0.5, high=200)]


class StackKeys(Section):
    cells: Annotated[Count, Field(le=10**6)] | None = key(
        "Cells in series; with cell_area they set the size, unless size is given", None
    )
    cell_area: Annotated[float, Measure("cm2", "an area", "300 cm2", low=1)] = key("Of each cell", "300 cm2")
    temperature: Annotated[float, Measure("°C", "a temperature", "60 °C", low=5, high=100)] = key(
        "Of the cells", "60 °C"
    )
    pressure: StackPressure = key("Of the hydrogen, absolute", "21 bar")
    anode_pressure: StackPressure | None = key("Of the oxygen; by default that of the hydrogen", None)
    min_current_density: CurrentDensity = key("Below it the stack is off", 0)
    max_current_density: CurrentDensity = key("At full load", "1.5 A/cm2")
    auxiliaries: Annotated[float, Measure("kWh/kg", "energy per amount", "0.5 kWh/Nm3", HYDROGEN_GAS)] = key(
        "Electricity for pumps, cooling and control", "0.5 kWh/Nm3"
    )
    membrane_thickness: Annotated[float, Measure("cm", "a length", "183 um", above_low=True, high=0.1)] = key(
        "Sets the ohmic loss", "183 um"
    )
    anode_exchange_current: ExchangeCurrent = key("Sets the anode's activation loss", "2e-6 A/cm2")
    cathode_exchange_current: ExchangeCurrent = key("Sets the cathode's activation loss", "0.1 A/cm2")
    faraday_area: Literal["stack", "cell"] = key(
        "The area in the Faraday efficiency: all cells, as Lardaioli takes it, or one", "stack"
    )

    @model_validator(mode="after")
    def _has_a_range(self) -> "StackKeys":
        self.only_with(self.cells, "cells", "cell_area")
        if self.max_current_density <= self.min_current_density:
            raise KeyFault("max_current_density", "must be above min_current_density")
        return self

    @cached_property
    def model(self) -> Stack:
        return Stack(
            cells=self.cells or Stack.cells,
            cell_area=self.cell_area,
            temperature=self.temperature + ZERO_CELSIUS,
            cathode_pressure=self.pressure,
            anode_pressure=self.anode_pressure or self.pressure,
            membrane_thickness=self.membrane_thickness,
            anode_exchange_current=self.anode_exchange_current,
            cathode_exchange_current=self.cathode_exchange_current,
            auxiliaries=self.auxiliaries,
            faraday_by_cell=self.faraday_area == "cell",
        )

    @property
    def power(self) -> float:
        """The kW of stack and auxiliaries at full load."""
        return self._power_at(self.max_current_density)

    @property
    def min_load(self) -> float:
        return self._power_at(self.min_current_density) / self.power if self.min_current_density else 0.0

    def _power_at(self, current_density: float) -> float:
        return float(self.model.table(current_density)["power"].iloc[0])


class FromStack(Form):
    stack: StackKeys = key("A PEM stack, whose polarisation curve gives the efficiency", {})

    def yields(self, site: Site, heating_value: float) -> tuple[Array, Array]:
        table = self.stack.model.table(np.linspace(0, self.stack.max_current_density, POINTS + 1)[1:])
        rated = table.iloc[-1]
        if not self.stack.cells:
            rated = rated.drop(["hydrogen", "stack_power", "power"])  # no cells, so no absolute figures
        for figure, value in rated.items():
            site.report(f"rated_{figure}", value)
        self._note_limits(site.at("efficiency", "stack"), rated["cell_voltage"])
        power, hydrogen = table["power"].to_numpy(), table["hydrogen"].to_numpy()
        return power / power[-1], hydrogen / power

    def _note_limits(self, site: Site, voltage: float) -> None:
        if not self.stack.cells and self.stack.faraday_area == "stack":
            site.note(
                f"{site.label('cells')} is not given, so the Faraday efficiency is that of {Stack.cells}."
            )
        if self.stack.pressure > FARADAY_RANGE:
            site.note(f"{site.label('pressure')} is above 30 bar, so the Faraday efficiency is extrapolated.")
        if voltage > HIGHEST_VOLTAGE:
            site.note(f"{site.label()} needs {voltage:.2f} V at full load; above 2.5 V a cell wears quickly.")
