"""Keys and choices as people type them, brought into the schema's spelling.

What cannot be recognised is left as it is, for validation to name.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from h2supply.errors import Fault, InputError, KeyPath
from h2supply.scenario.document import Document
from h2supply.scenario.shapes import UNKNOWN, Kind, Shape, folded, scenario_shape, spelt
from h2supply.technologies.site import CARRIERS, label
from h2supply.units import UnitError, parse_quantity

_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "on", "ja", "wahr"), True),
    **dict.fromkeys(("false", "no", "n", "off", "nein", "falsch"), False),
}
# Under these keys `Hydrogen` is the hydrogen bus, not a new one that nothing is connected to.
_BUS_VALUES = ("bus", "input")
_BUS_KEYS = ("buses", "outputs", "other_inputs")
_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y")
LARGEST_WHOLE = 2**53


def tidied(document: Document) -> Document:
    """The document in the schema's spelling. Raises InputError for a key that stands twice."""
    tidier = _Tidier()
    data = tidier.value(document.data, scenario_shape(document.data), (), ())
    if tidier.faults:
        raise document.error(*tidier.faults)
    if isinstance(data.get("cases"), dict):
        data["cases"] = {name: {} if case is None else case for name, case in data["cases"].items()}
    moved = tidier.moved
    return replace(
        document,
        data=data,
        places={moved.get(path, path): place for path, place in document.places.items()},
        remarks={moved.get(path, path): remark for path, remark in document.remarks.items()},
    )


def tidy_key(key: str) -> str:
    """A dotted key in the schema's spelling."""
    return ".".join(scenario_shape().follow(trimmed(key))[0])


def tidy_value(key: str, value: Any, place: str) -> Any:
    """A new value for a dotted key, in the schema's spelling. Raises InputError for a doubled key."""
    path, shape = scenario_shape().follow(key)
    tidier = _Tidier()
    tidy = tidier.value(value, shape, path, path)
    if tidier.faults:
        raise InputError(*(replace(fault, place=place) for fault in tidier.faults))
    return tidy


def trimmed(text: str) -> str:
    """Text without the invisible characters that pasting brings along."""
    return re.sub("[\u00a0\u2007\u2009\u202f]", " ", re.sub("[\u200b\ufeff]", "", text)).strip()


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def as_number(text: str) -> Any:
    """The number that a text such as `5,5` or `1e3` spells, or else the text."""
    try:
        quantity = parse_quantity(text)
    except UnitError:
        return text
    if quantity.unit:
        return text
    is_whole = quantity.value.is_integer() and abs(quantity.value) < LARGEST_WHOLE
    return int(quantity.value) if is_whole else quantity.value


@dataclass
class _Tidier:
    moved: dict[KeyPath, KeyPath] = field(default_factory=dict)  # from as written to tidy
    faults: list[Fault] = field(default_factory=list)

    def value(self, given: Any, shape: Shape, old: KeyPath, new: KeyPath) -> Any:
        self.moved[old] = new
        if isinstance(given, str) and shape.kind is Kind.NOTHING and shape.item and shape.item.is_text:
            given = re.split(r"[,;]", given)
        if isinstance(given, dict):
            return self._mapping(given, shape.narrowed(given), old, new)
        if not isinstance(given, list):
            return _single(given, shape, new)
        inner = shape.item or UNKNOWN
        return [
            item
            if is_number(item) and not inner.is_text  # the bulk of a long series
            else self.value(item, inner, (*old, str(place)), (*new, str(place)))
            for place, item in enumerate(given)
        ]

    def _mapping(self, given: dict[str, Any], shape: Shape, old: KeyPath, new: KeyPath) -> dict[str, Any]:
        tidy: dict[str, Any] = {}
        for written, value in given.items():
            name, inner = shape.child(trimmed(written))
            if _last_word(new) in _BUS_KEYS:
                name = spelt(name, tuple(CARRIERS))
            if name in tidy:
                message = f'{label((*new, name))} is given twice, here as "{written}"; keep one.'
                self.faults.append(Fault(message, (*old, written)))
            tidy[name] = self.value(value, inner, (*old, written), (*new, name))
        return tidy


def _single(given: Any, shape: Shape, path: KeyPath) -> Any:
    if shape.is_text and isinstance(given, int | float):
        return str(given).lower()
    if not isinstance(given, str):
        return given
    text = trimmed(given)
    if shape.choices:
        return _choice(text, shape)
    if shape.kind is Kind.MOMENT:
        return _with_iso_date(text)
    if shape.is_text and path[0] == "study" and (path[-1] == "key" or path[-2:-1] == ("inputs",)):
        return tidy_key(text)
    if shape.is_text:
        return spelt(text, tuple(CARRIERS)) if _last_word(path) in _BUS_VALUES else text
    if shape.kind is Kind.FLAG:
        return _FLAGS.get(text.casefold(), text)
    return as_number(text) if shape.kind in (Kind.NUMBER, Kind.QUANTITY) else text


def _choice(text: str, shape: Shape) -> Any:
    choice = spelt(text, shape.choices)
    if folded(text).endswith("day") and folded(text)[:3] in shape.choices:  # Monday
        return folded(text)[:3]
    return choice if shape.is_text else as_number(choice)


def _with_iso_date(text: str) -> str:
    """`2024/3/1` and `1 Mar 2024` as 2024-03-01. `01/03/2024` could be either of two days, and stays."""
    date, time = re.split(r"(?=[ T]\d\d?:)|$", text, maxsplit=1)
    days = set()
    for pattern in _DATES:
        with suppress(ValueError):
            days.add(datetime.strptime(date, pattern).date().isoformat())
    return days.pop() + time if len(days) == 1 else text


def _last_word(path: KeyPath) -> str:
    """The key at the end of a path, unless that is a name which the user chose."""
    words = ".".join(path).split(".")
    return "" if words[-2:-1] in (["components"], ["cases"]) else words[-1]
