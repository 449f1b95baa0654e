"""From the unit of a file's column to the unit that a key needs."""

import math

from h2supply import units
from h2supply.errors import InputError
from h2supply.timeline import Array
from h2supply.units import Substance


def agreed_unit(name: str, stated: str | None, given: str | None) -> str:
    """The unit that the file states or the user gives. If both do, they must mean the same."""
    if not stated or not given:
        return stated or given or ""
    currencies = {units.currency_of(stated), units.currency_of(given)} - {None}
    if len(currencies) < 2:
        if units.fits(stated, given) and math.isclose(units.convert(1.0, stated, given), 1):
            return stated if units.currency_of(stated) else given
        if units.fits(stated, "EUR") and _same(stated, given.partition("/")[0]):
            return given  # the file names only the money
    raise InputError(
        f'The file gives "{name}" in {stated}, but unit says {given}. Remove unit: values are converted '
        "anyway. If the file is wrong, correct its header or use scale."
    )


def _same(unit: str, other: str) -> bool:
    return units.fits(unit, other) and math.isclose(units.factor(unit, other), 1)


def is_amount(unit: str, target: str, substance: Substance) -> bool:
    """Whether the values are amounts per interval, such as kWh, where a rate is needed."""
    return (
        bool(unit) and not units.fits(unit, target, substance) and units.fits(f"{unit}/h", target, substance)
    )


def is_output(unit: str) -> bool:
    """Whether the unit is a plant's power or energy."""
    return units.fits(unit, "kW") or units.fits(unit, "kWh")


def is_specific_output(unit: str) -> bool:
    """Whether the unit is power or energy per capacity, such as kWh/kWp."""
    return "/" in unit and "w" in unit.casefold() and (units.fits(unit, "") or units.fits(unit, "h"))


def capacity_factors(values: Array, unit: str, hours: Array | float, capacity: float | None) -> Array:
    """A plant's output as a share of its capacity in kW."""
    if is_specific_output(unit):
        return (
            values * units.factor(unit, "")
            if units.fits(unit, "")
            else values * units.factor(unit, "h") / hours
        )
    if not capacity:
        raise InputError(
            f"The values are in {unit}, and a capacity factor is needed. "
            'Set capacity to the size of the plant that they are from, such as "20 kW".'
        )
    power = (
        values * units.factor(unit, "kW")
        if units.fits(unit, "kW")
        else values * units.factor(unit, "kWh") / hours
    )
    return power / capacity


def agreed_capacity(stated: float | None, given: float | None) -> float | None:
    if stated and given and not math.isclose(stated, given, rel_tol=1e-6):
        raise InputError(
            f"The file is from a plant of {stated:g} kW, but capacity says {given:g} kW. "
            "Remove capacity; the size of your own plant belongs in size."
        )
    return stated or given
