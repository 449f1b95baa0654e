"""The ways of writing an electrolyser's efficiency, and the part-load curve each becomes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from h2supply import units
from h2supply.keys.measure import Efficiency, Measure, Number, SignedNumber
from h2supply.keys.section import KeyFault, Section, key
from h2supply.physics.breakpoints import place_breakpoints
from h2supply.technologies.form import Form
from h2supply.technologies.site import Site
from h2supply.technologies.stack import FromStack
from h2supply.timeline import Array
from h2supply.units import HYDROGEN_GAS, HYDROGEN_HHV, HYDROGEN_LHV, Quantity

LOAD = Measure("share", "a share of size", "20 %", high=1)
POINT = Measure(("share", "kWh/kg"), "a share or energy per amount", "62 %", HYDROGEN_GAS, high=1)
MOST_EXACT_POINTS = 10  # a longer table is thinned out
TOLERANCE = 0.015
LOWEST_FITTED_LOAD = 0.05  # below it output vanishes, and a relative error says little


class LowLoad(Section):
    load: Efficiency = key("The load up to which this polynomial holds instead")
    polynomial: list[SignedNumber] = key("Coefficients, from the constant upwards", min_length=1)


class Polynomial(Form):
    polynomial: list[SignedNumber] = key("Efficiency by load: coefficients, from the constant upwards")
    below: LowLoad | None = key("Another polynomial for low loads", None)
    percent: bool = key("Load and efficiency are in per cent, not shares", False)
    scale: Number = key("A factor on the efficiency", 1)

    def yields(self, site: Site, heating_value: float) -> tuple[Array, Array]:
        loads, whole = np.arange(1, 201) / 200, 100 if self.percent else 1
        efficiency = np.polynomial.polynomial.polyval(loads * whole, self.polynomial or [0])
        if self.below:
            low = np.polynomial.polynomial.polyval(loads * whole, self.below.polynomial)
            efficiency = np.where(loads < self.below.load, low, efficiency)
        if efficiency.min() < 0:
            site.note(f"{site.label('efficiency')} is negative at some loads, and is taken as 0 there.")
        return loads, np.maximum(efficiency, 0) * self.scale / whole / heating_value


FORMS: dict[str, type[Form]] = {"polynomial": Polynomial, "stack": FromStack}  # by the key that marks each


@dataclass(frozen=True)
class Points:
    """Efficiencies by load, with output linear between them."""

    by_load: tuple[tuple[float, Quantity], ...]

    @property
    def per_kg(self) -> bool:
        """Whether all points are energy per amount, and so need no heating value."""
        return all(units.fits(point.unit, "kWh/kg", HYDROGEN_GAS) for _, point in self.by_load if point.value)

    def yields(self, site: Site, heating_value: float) -> tuple[Array, Array]:
        def kg_per_kwh(point: Quantity) -> float:
            if units.fits(point.unit, "kWh/kg", HYDROGEN_GAS) and point.value:
                return 1 / point.to("kWh/kg", HYDROGEN_GAS)
            return point.to("share") / heating_value if point.value else 0.0

        points = [(load, kg_per_kwh(point)) for load, point in self.by_load if load > 0]
        return np.array([load for load, _ in points]), np.array([value for _, value in points])


@dataclass(frozen=True)
class EfficiencyKey:
    """One figure, a table by load, or one of `FORMS`."""

    measure: Measure = POINT

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def validate(given: Any, info: core_schema.ValidationInfo) -> Points | Form:
            if not isinstance(given, dict):
                return Points(((1.0, POINT.read(given)),))
            for marker, form in FORMS.items():
                if marker in given:
                    return form.model_validate(given, context=info.context)
            return _read_table(given)

        return core_schema.with_info_plain_validator_function(validate)


def _read_table(given: dict[Any, Any]) -> Points:
    table: dict[float, Quantity] = {}
    for written, point in given.items():
        try:
            load = round(LOAD.read(written).to("share"), 12)
        except ValueError as error:
            raise KeyFault(str(written), f"is not a load; {error}") from None
        if load in table:
            raise KeyFault(str(written), "is given twice; keep one")
        try:
            table[load] = POINT.read(point)
        except ValueError as error:
            raise KeyFault(str(written), f'is "{point}"; {error}') from None
    if 1.0 not in table:
        raise ValueError("a curve needs a point at 100 %")
    return Points(tuple(sorted(table.items(), key=lambda item: item[0])))


def part_load_curve(
    form: Points | Form, site: Site, heating_value: float, min_load: float, breakpoints: int | None
) -> tuple[Array, Array]:
    """Loads from 0 to 1, and the kg/h of hydrogen per kW of size at each."""
    with site.reading("efficiency"):
        loads, yields = form.yields(site, heating_value)
    if yields[-1] <= 0:
        site.refuse("efficiency", "must be above 0 at full load")
    if yields.max() * HYDROGEN_LHV > 1 + 1e-9:
        site.refuse("efficiency", f"is above 100 %: no electrolyser needs less than {HYDROGEN_LHV} kWh/kg")
    if yields.max() * HYDROGEN_HHV > 1:
        site.note(
            f"{site.label('efficiency')} is below {HYDROGEN_HHV} kWh/kg, which needs heat from outside; "
            "if it is on the higher heating value, set heating_value: higher."
        )
    output = loads * yields
    if len(loads) > (breakpoints or MOST_EXACT_POINTS):
        loads, output = _thinned(site, loads, output, min_load, breakpoints)
    elif breakpoints:
        site.note(f"{site.label('breakpoints')} has no effect: the efficiency has no more points than that.")
    if np.any(np.diff(output) < 0):
        load = loads[1:][np.diff(output) < 0][0]
        site.refuse("efficiency", f"gives less hydrogen at {load:.0%} load than below it; check the curve")
    return np.r_[0.0, loads], np.r_[0.0, output]


def _thinned(
    site: Site, loads: Array, output: Array, min_load: float, breakpoints: int | None
) -> tuple[Array, Array]:
    lowest = min(max(min_load or LOWEST_FITTED_LOAD, loads[0]), 0.99)
    grid = np.unique(np.r_[lowest, loads[loads > lowest + 1e-9]])
    exact = np.interp(grid, loads, output)
    for count in [breakpoints] if breakpoints else range(5, MOST_EXACT_POINTS + 1):
        chosen, error = place_breakpoints(grid, exact, count)
        if error < TOLERANCE:
            break
    site.report("curve_error", error)
    site.note(
        f"{site.label('efficiency')} is followed through {len(chosen)} points; from a load of "
        f"{lowest * 100:.3g} % upwards, the output is off by at most {error * 100:.2f} %."
    )
    return grid[chosen], exact[chosen]
