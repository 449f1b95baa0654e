"""How cells look, and how numbers and units are shown."""

import math
from collections.abc import Iterable
from typing import Any

from h2supply.reports.labels import is_number

INK, GREY, LINE, WARNING = "#1F3A5F", "#66707A", "#D5DAE0", "#B3261E"

_RULED = {"bottom": 1, "bottom_color": LINE, "valign": "top"}
_HEAD = {"bold": True, "font_color": "#FFFFFF", "bg_color": INK, "text_wrap": True, "valign": "vcenter"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": INK},
    "heading": {"bold": True, "font_size": 12, "font_color": INK},
    "answer": {"font_size": 12, "text_wrap": True, "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top"},
    "aside": {"font_color": GREY, "text_wrap": True, "valign": "top"},
    "warning": {"font_color": WARNING, "bg_color": "#FDECEA", "text_wrap": True, "valign": "top"},
    "head": _HEAD,
    "head right": _HEAD | {"align": "right"},
    "head inset": _HEAD | {"indent": 1},
    "section": {"bold": True, "font_color": INK, "bg_color": "#E8EDF3"},
    "text": _RULED | {"align": "left"},
    "text inset": _RULED | {"align": "left", "indent": 1},
    "wrapped": _RULED | {"align": "left", "text_wrap": True},
    "marked": _RULED | {"align": "left", "text_wrap": True, "bg_color": "#FFF9E5"},
    "note inset": {"font_color": GREY, "indent": 1},
    "note": {"font_color": GREY},
    "remark": _RULED | {"font_color": GREY, "align": "left", "indent": 1},
    "link": _RULED | {"font_color": "#0563C1", "underline": 1},
    "value": _RULED | {"align": "right"},
    "input": _RULED | {"align": "right", "font_color": "#0000FF", "bg_color": "#FFF9E5"},
    "alert": _RULED | {"align": "right", "bold": True, "font_color": WARNING},
    "total": _RULED | {"align": "right", "bold": True, "top": 1},
    "total text": _RULED | {"bold": True, "top": 1},
}

GENERAL, WHOLE, PER_CENT, FINE_PER_CENT = "General", "#,##0", "0.0%", "0.00%"
MOMENT = "yyyy-mm-dd hh:mm"


def number_format(unit: str, values: Iterable[Any]) -> str:
    """One format for a row or column, so that its decimals line up."""
    numbers = [abs(value) for value in values if is_number(value)]
    largest = max(numbers, default=0.0)
    if unit == "share":
        return FINE_PER_CENT if 1e-9 < largest < 0.01 else PER_CENT
    if unit == "¤/kg":
        return decimals(3)
    if all(abs(number - round(number)) < 1e-6 for number in numbers):
        return "0" if not unit and largest < 10_000 else WHOLE  # a year has no thousands separator
    if unit == "a":
        return decimals(1)
    if unit in ("¤", "¤/a"):
        return WHOLE if largest >= 100 else decimals(2)
    # Four digits of the largest value, or more where the median one would get fewer than two.
    typical = sorted(number for number in numbers if number >= 1e-6)
    return decimals(max(3 - _magnitude(largest) - (largest < 1), 1 - _magnitude(typical[len(typical) // 2])))


def money_format(amounts: Iterable[float]) -> str:
    """For a table with many zeros, which it shows as dashes."""
    digits = decimals(0 if max(map(abs, amounts), default=0.0) >= 100 else 2)
    return f'{digits};-{digits};"–"'


def decimals(count: int) -> str:
    return WHOLE + "." + "0" * count if count > 0 else WHOLE


def _magnitude(number: float) -> int:
    return math.floor(math.log10(number))
