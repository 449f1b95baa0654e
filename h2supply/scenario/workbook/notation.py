"""How names, keys and values are written in cells, in both directions."""

import json
import re
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.utils.datetime import from_excel

from h2supply import units
from h2supply.errors import InputError
from h2supply.scenario.document import MAX_DEPTH
from h2supply.scenario.shapes import Kind, Shape, folded
from h2supply.scenario.tidy import is_number, trimmed
from h2supply.scenario.workbook.layout import AS_BELOW, NONE
from h2supply.scenario.workbook.sheets import Cell
from h2supply.scenario.yaml_file import read_value
from h2supply.scenario.yaml_writer import inline, quoted

Steps = tuple[str | int, ...]  # a path whose numbers are positions in lists

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_FIRST_DAY, _LAST_DAY = 30_000, 100_000  # a date that lost its format, from 1982 to 2173
_NOTHING = (NONE, "(remove)", "null")
_BARE_NUMBER = re.compile(r"'?([-+−]?[.,]?\d[\d.,'’ ]*(?:[eE][-+]?\d+)?)")


@dataclass(frozen=True)
class Entry:
    """A value as it goes into a cell, with the unit that stands beside it."""

    content: str | float | bool
    unit: str = ""
    decimals: int = 0  # the fewest that are shown, so that 0.20 stays 0.20

    @property
    def whole(self) -> "Entry":
        """With the unit inside the cell."""
        if not self.unit or isinstance(self.content, str):
            return self
        return Entry(f"{_digits(self.content, self.decimals)} {self.unit}")


def name_text(name: str) -> str:
    """Text for a cell: as it is, or in double quotes where it would be read as something else."""
    is_safe = name.replace("\n", "").isprintable() and not name.startswith("<r>")  # taken for rich text
    return name if name and is_safe and read_name(name) == name else quoted(name)


def read_name(text: str) -> str:
    text = trimmed(text)
    try:
        return json.loads(text, strict=False) if re.fullmatch(_QUOTED, text) else text
    except ValueError:  # a Windows path, copied with its quotes
        return text[1:-1]


def key_text(steps: Steps, shape: Shape) -> str:
    """A path as a dotted key, with names in quotes where it would be read as another path."""

    def joined(plain: str) -> str:
        return ".".join(str(s) if isinstance(s, int) or re.fullmatch(plain, s) else quoted(s) for s in steps)

    for text in (joined('[^"]+'), joined("[a-z_]+")):
        if text.isprintable() and not text.startswith("<") and read_key(text, shape)[0] == steps:
            return text
    return joined("(?!)")


def read_key(text: str, shape: Shape) -> tuple[Steps, Shape]:
    """The path that a key stands for, in the schema's spelling, and the shape of its value."""
    parts = [trimmed(part) for part in re.findall(rf"(?:^|\.)(\s*{_QUOTED}\s*(?=\.|$)|[^.]*)", text)]
    steps: list[str | int] = []
    while parts and len(steps) <= MAX_DEPTH:  # a longer key is refused anyway
        length = 1 if parts[0].startswith('"') else shape.name_length(parts)
        written, parts = ".".join(parts[:length]), parts[length:]
        is_position = re.fullmatch("[0-9]{1,6}", written) and (shape.item or shape.kind is Kind.UNKNOWN)
        name, shape = shape.child(read_name(written))
        name = read_name(written) if written.startswith('"') else name
        steps.append(int(name) if is_position else name)
    return tuple(steps), shape


def entry_of(value: Any, shape: Shape) -> Entry:
    if value is None:
        return Entry(NONE)
    if isinstance(value, bool):
        return Entry(("yes" if value else "no") if shape.kind is Kind.FLAG else value)
    if is_number(value):
        return Entry(value)
    if not isinstance(value, str):
        return Entry(inline(value))
    if not shape.is_text and (split := _with_unit(value, exactly=shape.kind is not Kind.QUANTITY)):
        return split
    is_plain = not _is_mark(value, shape) and folded(value) != folded(AS_BELOW)
    return Entry(name_text(value) if is_plain else quoted(value))


def _with_unit(text: str, exactly: bool) -> Entry | None:
    try:
        quantity = units.parse_quantity(text)
        units.check_known(quantity.unit)
    except units.UnitError:
        return None
    decimals = re.match(r"-?\d+\.(\d{0,11}0) ", text)
    entry = Entry(quantity.value, quantity.unit, len(decimals[1]) if decimals else 0)
    if not quantity.unit or read_unit(quantity.unit) != quantity.unit:
        return None
    if entry.whole.content == text:
        return entry
    return None if exactly else entry


def read_unit(text: str) -> str:
    unit = trimmed(text)
    return "" if unit.strip("[]") in ("-", "–", "—") else re.sub(r"^\[(.*)\]$", r"\1", unit)


def read_cell(cell: Cell, unit: str, shape: Shape) -> Any:
    """The value that a cell stands for. A unit in the cell itself wins over the one beside it."""
    if isinstance(cell.value, bool):
        return cell.value
    if not is_number(cell.value):
        return _read_text(cell.duration if shape.measure and cell.duration else cell.text, unit, shape)
    if shape.kind is Kind.MOMENT and _FIRST_DAY < cell.value < _LAST_DAY:
        return replace(cell, value=from_excel(cell.value)).text
    if shape.is_text:
        return cell.text
    if cell.percent is not None:
        if unit not in ("", "share") and not unit.startswith("%"):
            raise InputError(
                f"The cell shows {cell.text} beside the unit {unit}; take the percentage format off it, "
                f"change the unit, or type '{cell.text} to keep it as text."
            )
        if shape.measure and shape.measure.targets == ("",) and not shape.measure.any_unit:
            return cell.percent / 100
        return f"{_digits(cell.percent)} {unit if unit.startswith('%') else '%'}"
    return f"{_digits(cell.value, cell.decimals)} {unit}" if unit else cell.value


def _read_text(text: str, unit: str, shape: Shape) -> Any:
    if _is_mark(text, shape):
        return read_value(text) if text.startswith(("{", "[")) else None
    if unit and not shape.is_text and (number := _BARE_NUMBER.fullmatch(text)):
        return f"{number[1].strip()} {unit}"
    return read_name(text)


def _is_mark(text: str, shape: Shape) -> bool:
    """Whether a cell's text stands for no value, a list or a mapping."""
    if text.casefold() in _NOTHING:
        return True
    if shape.is_text and not (shape.item or shape.forms or shape.entry):
        return False
    return text.startswith(("{", "[")) or (not shape.is_text and text.casefold() in ("none", "remove"))


def _digits(number: float, decimals: int = 0) -> str:
    if float(fixed := f"{number:.{decimals}f}") == number and abs(number) < 1e16:
        return fixed
    return (
        f"{number:.12f}".rstrip("0")
        if float(f"{number:.12f}") == number and abs(number) < 1
        else repr(number)
    )
