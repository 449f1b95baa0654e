"""The figures that show how a column was understood."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from h2supply import units
from h2supply.errors import InputError
from h2supply.profiles import amounts
from h2supply.profiles.reading import Column, DataFile
from h2supply.profiles.stamped import HOUR, Stamped, in_order, show_lengths
from h2supply.timeline import Array, Timeline

_PLANT = re.compile(
    r"(?<![a-z])(pv|solar|wind|cf|capacity.?factor|[a-z]*shore)(?![a-z]|.(speed|dir))", re.IGNORECASE
)
_USE = re.compile(r"load|demand|consum|verbrauch|bezug", re.IGNORECASE)
_HIGHEST_FACTOR = 1.2


@dataclass(frozen=True, eq=False)
class Summary:
    column: str
    unit: str | None
    series: Stamped  # from second 0 where the file has no dates
    dated: bool
    timezone: str | None
    is_capacity_factor: bool
    notes: list[str]

    @property
    def gaps(self) -> list[tuple[int, int]]:
        return self.series.gaps(int(self.series.starts[0]), int(self.series.ends[-1]))

    @property
    def missing(self) -> int:
        """Empty cells, and rows that are left out, counted at the resolution before them."""
        series = self.series
        left_out = np.ceil((series.starts[1:] - series.ends[:-1]) / (series.hours[:-1] * HOUR) - 0.1)
        return int(np.isnan(series.values).sum() + left_out.sum())

    def figures(self) -> dict[str, Any]:
        valid = self.series.valid()
        total = float(valid.values @ valid.hours)
        start, end = (_in_utc(second) if self.dated else None for second in valid.starts[[0, -1]])
        found = {
            "column": self.column,
            "values": len(valid),
            "missing": self.missing,
            "mean": total / float(valid.hours.sum()),
            "min": float(valid.values.min()),
            "max": float(valid.values.max()),
            "unit": self.unit,
            "start": start,
            "end": end,
            "timezone": self.timezone,
            "resolution": show_lengths(valid.ends - valid.starts) if self.dated else None,
            "gaps": [{"from": _in_utc(a), "to": _in_utc(b)} for a, b in self.gaps if self.dated],
            "notes": self.notes,
        }
        return found | ({"full_load_hours": total} if self.is_capacity_factor else {})

    def means(self, count: int) -> Array:
        """The mean of each of `count` equal stretches; NaN for one without values."""
        valid = self.series.valid()
        edges = np.linspace(self.series.starts[0], self.series.ends[-1], count + 1).astype(np.int64)
        parts = (valid.between(a, b) for a, b in pairwise(edges))
        return np.array([np.average(p.values, weights=p.hours) if p.hours.sum() else np.nan for p in parts])


def summarise(
    file: DataFile, column: Column, unit: str | None, capacity: float | None, year: int | None
) -> Summary:
    """Prices come per MWh, and a plant's output as a capacity factor. Raises InputError."""
    unit, notes = amounts.unit_in_force(column, unit)
    step = file.hints.step or column.step or 1.0
    series = column.series or in_order(0, round(step * HOUR), column.values)
    if year:
        series = _of_year(series, year, column.timezone or "UTC")
    size = amounts.agreed_capacity(None if _USE.search(column.name) else column.capacity, capacity)
    if capacity and not amounts.is_output(unit):
        raise InputError(
            "capacity only turns power or energy into a capacity factor. Remove it, or set unit."
        )
    if amounts.is_specific_output(unit) or (size and amounts.is_output(unit)):
        values, more = amounts.capacity_factors(series.values, unit, series.hours, size)
        unit, notes, is_factor = "share", notes + more, True
    else:
        values, unit = _per_megawatt_hour(series.values, unit)
        national = file.facts.publisher == "Renewables.ninja" and "irradiance" not in column.name
        is_factor = bool(national or _PLANT.search(column.name)) and _could_be_factors(
            values, unit or "share"
        )
        if is_factor:
            values, unit = values * units.factor(unit or "share", "share"), "share"
    dated, notes = column.series is not None, [*column.notes, *notes]
    return Summary(
        column.name, unit or None, series.with_values(values), dated, column.timezone, is_factor, notes
    )


def _could_be_factors(values: Array, unit: str) -> bool:
    return units.fits(unit, "share") and bool(
        np.nanmax(values) * units.factor(unit, "share") <= _HIGHEST_FACTOR
    )


def _of_year(series: Stamped, year: int, zone: str) -> Stamped:
    timeline = Timeline.of_year(year, 1.0, zone)
    start = round(timeline.start.timestamp())
    part = series.take((series.starts >= start) & (series.starts < start + timeline.steps * HOUR))
    if not len(part.valid()):
        raise InputError(f"There are no values of {year}. Change year, or leave it out.")
    return part


def _per_megawatt_hour(values: Array, unit: str) -> tuple[Array, str]:
    """Prices of energy per MWh, in their own currency; other values as they are."""
    if not units.fits(unit, "EUR/MWh"):
        return values, unit
    return values * units.factor(unit, "EUR/MWh"), f"{units.currency_of(unit) or 'EUR'}/MWh"


def _in_utc(second: int) -> str:
    return f"{np.datetime64(int(second), 's')}Z"
