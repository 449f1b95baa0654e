"""Numbers and units as the page shows them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from h2supply.reports.labels import is_number, shown_unit
from h2supply.results.glossary import Term

NOTHING = "–"
NOISE = 1e-7  # of the largest number beside it
_LARGER = {
    "kW": "MW",
    "MW": "GW",
    "kWh": "MWh",
    "MWh": "GWh",
    "GWh": "TWh",
    "kg": "t",
    "t": "kt",
    "kt": "Mt",
}


def shown(value: Any, term: Term) -> float | None:
    """A value in the unit that `shown_unit` names; None if it is no number."""
    return float(value) * (100 if term.unit == "share" else 1) if is_number(value) else None


def column(values: Sequence[Any], term: Term) -> list[str]:
    """Values as text, with the decimals that suit the largest of them."""
    numbers = [shown(value, term) for value in values]
    sizes = [abs(number) for number in numbers if number]
    largest = max(sizes, default=0.0)
    if term.unit.endswith("/kg") and largest < 1000:
        decimals = 2 if largest >= 1 or not largest else 3
    elif all(size.is_integer() for size in sizes):
        decimals = 0
    else:
        decimals = max(2 - math.floor(math.log10(max(largest, 1e-4))), 0)
    grouping = "," if term.unit or largest >= 10_000 else ""  # a year is not 2,024
    return [
        words(value) if number is None else _fixed(number, decimals, grouping, largest, term)
        for value, number in zip(values, numbers, strict=True)
    ]


def number(value: Any, term: Term) -> str:
    return column([value], term)[0]


def with_unit(value: Any, term: Term, currency: str) -> str:
    text = number(value, term)
    return f"{text} {shown_unit(term, currency)}".strip() if is_number(value) else text


def quantity(value: float, unit: str) -> str:
    """Three digits in the largest unit that fits, such as 52.3 GWh/a."""
    amount, slash, per = unit.partition("/")
    while abs(value) >= 999.5 and amount in _LARGER:
        value, amount = value / 1000, _LARGER[amount]
    text = f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:.3g}"
    return f"{text} {amount}{slash}{per}"


def words(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ", ".join(f"{name}: {words(inner)}" for name, inner in value.items())
    return NOTHING if value is None or (isinstance(value, float) and math.isnan(value)) else str(value)


def shortened(text: str, length: int) -> str:
    """Names often differ only at their end, so the middle goes."""
    tail = length // 3
    return text if len(text) <= length else f"{text[: length - tail - 1]}…{text[-tail:]}"


def _fixed(value: float, decimals: int, grouping: str, largest: float, term: Term) -> str:
    if term.unit == "share" and round(value, decimals) == 100 and value < 99.995:
        return f"{value:.2f}"  # nearly all is not all
    if not round(value, decimals) and abs(value) > max(NOISE * largest, NOISE):
        return f"{value:.1g}".replace("e-0", "e-")  # small, but not nothing
    return f"{value:z{grouping}.{decimals}f}"
