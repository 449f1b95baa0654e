"""From the unit of a file's column to the unit that a key needs."""

import math

import numpy as np

from h2supply import units
from h2supply.errors import InputError
from h2supply.profiles.reading import Column
from h2supply.timeline import Array

_RUNNING_TOTAL = 48  # values that never fall


def is_known(unit: str) -> bool:
    return units.fits(unit, unit)


def unit_in_force(column: Column, given: str | None) -> tuple[str, list[str]]:
    """The unit of the values, empty if there is none, and notes on it."""
    if given and column.unit and not is_known(column.unit):
        return given, [f"its unit {column.unit} is not known, and is taken as {given}, as unit says."]
    if column.likely_unit and not given:
        return column.likely_unit, [
            f"its values are taken to be in {column.likely_unit}, which a title names."
        ]
    if column.likely_unit and given and units.fits(column.likely_unit, given):
        return agreed_unit(column.name, column.likely_unit, given), []
    return agreed_unit(column.name, column.unit, given), []


def agreed_unit(name: str, stated: str | None, given: str | None) -> str:
    """The unit that the file states or the user gives. If both do, they must mean the same."""
    if not stated or not given:
        return stated or given or ""
    if len({units.currency_of(stated), units.currency_of(given)} - {None}) < 2:
        if _same(stated, given):
            return stated if units.currency_of(stated) else given
        if units.fits(stated, "EUR") and _same(stated, given.partition("/")[0]):
            return given  # the file names only the money
    raise InputError(
        f'The file gives "{name}" in {stated}, but unit says {given}. Remove unit: values are converted '
        "anyway. If the file is wrong, correct its header or use scale."
    )


def _same(unit: str, other: str) -> bool:
    return units.fits(unit, other) and math.isclose(units.convert(1.0, unit, other), 1)


def is_output(unit: str) -> bool:
    """Whether the unit is a plant's power or energy."""
    return units.fits(unit, "kW") or units.fits(unit, "kWh")


def is_specific_output(unit: str) -> bool:
    """Whether the unit is power or energy per capacity, such as kWh/kWp."""
    return "w" in unit.casefold().partition("/")[2] and (units.fits(unit, "") or units.fits(unit, "h"))


def capacity_factors(
    values: Array, unit: str, hours: Array | float, capacity: float | None
) -> tuple[Array, list[str]]:
    """A plant's output as a share of its capacity in kW, and notes."""
    if is_specific_output(unit):
        return _as_rate(values, unit, "", hours), []
    if not capacity:
        raise InputError(
            f"The values are in {unit}, and a capacity factor is needed. "
            'Set capacity to the size of the plant that they are from, such as "20 kW".'
        )
    note = f"values in {unit} are taken as the output of a plant of {capacity:g} kW."
    return _as_rate(values, unit, "kW", hours) / capacity, [note]


def _as_rate(values: Array, unit: str, target: str, hours: Array | float) -> Array:
    if units.fits(unit, target):
        return values * units.factor(unit, target)
    return values * units.factor(f"{unit}/h", target) / hours


def agreed_capacity(stated: float | None, given: float | None) -> float | None:
    if stated and given and not math.isclose(stated, given, rel_tol=1e-6):
        raise InputError(
            f"The file is from a plant of {stated:g} kW, but capacity says {given:g} kW. "
            "Remove capacity; the size of your own plant belongs in size."
        )
    return stated or given


def running_total_notes(values: Array) -> list[str]:
    rises = np.diff(values[~np.isnan(values)])
    if len(rises) < _RUNNING_TOTAL or (rises < 0).any() or np.mean(rises > 0) < 0.2:
        return []
    return ['its values never fall. If they are a running total, put "meter reading" into their header.']
