"""Numbers as tables hold them: either decimal mark, grouped digits, signs, units and blanks."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from h2supply.profiles.hints import Decimal
from h2supply.timeline import Array

_BLANKS = re.compile(
    r"|[-–—−.?*x/]+|#.*[!?]|#?n[./ ]?[aevd]\.?|#+|nan|null|none|nil|missing|no data|k\. ?a\.|fehlt|fehlend",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?")
_NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[-+]?) ?(?:(?P<money>[€$£]|EUR|USD|GBP|CHF) ?)?(?P<inner>-?)"
    r"(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?:[.,][0-9]*)?|[0-9][0-9.,]*|[.,][0-9]+)"
    r"(?P<power>[eE][-+]?[0-9]+)?(?P<after>-?)"
    r" ?(?P<unit>(?:[€$£%]|°C|(?i:EUR|USD|GBP|CHF|ct|cent|[kMG]?Wh?|kg|Nm3)|[gt](?=/))(?:/\w+)?)?(?(open)\))"
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WELL_FORMED = {
    "point": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?"),
    "comma": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?"),
}
_LONGEST = 60
_LARGEST = 1e100


class Exact(str):
    """A number that a workbook or JSON file holds as a number, so its point is the decimal mark."""

    __slots__ = ()


class Unstored(str):
    """A workbook's formula that has no stored value."""

    __slots__ = ()


class RowError(ValueError):
    """A fault in one row of a table."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = int(row)


def is_blank(cell: str) -> bool:
    """Whether the cell is empty or says that there is no value."""
    return len(cell) < 20 and bool(_BLANKS.fullmatch(cell))


def is_number(cell: str) -> bool:
    parts = _parts(cell)
    return parts is not None and bool(_marks(parts[1]))


def _parts(cell: str) -> tuple[str, str, str, str] | None:
    """Sign, digits, power of ten and unit."""
    if len(cell) > _LONGEST:
        return None
    if _PLAIN.fullmatch(cell):
        return ("-", cell[1:], "", "") if cell[0] == "-" else ("", cell, "", "")
    text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", cell)).replace("’", "'").lstrip("'")
    if not (match := _NUMBER.fullmatch(text)):
        return None
    negative = match["open"] or "-" in (match["sign"], match["inner"], match["after"])
    digits = match["digits"].replace(" ", "").replace("'", "")
    return "-" if negative else "", digits, match["power"] or "", match["unit"] or match["money"] or ""


def _marks(digits: str) -> list[Decimal]:
    """The decimal marks under which the digits are a number."""
    both: tuple[Decimal, ...] = ("point", "comma")
    return [mark for mark in both if _WELL_FORMED[mark].fullmatch(digits)]


def marks_shown(cells: Iterable[str]) -> set[Decimal]:
    """The decimal marks that some of the cells leave no doubt about."""
    found = (_parts(cell) for cell in cells if not isinstance(cell, Exact))
    return {marks[0] for parts in found if parts and len(marks := _marks(parts[1])) == 1}


def read_numbers(
    cells: Sequence[str], given: Decimal | None = None, elsewhere: Decimal | None = None
) -> tuple[Array, str | None]:
    """The values, NaN for blanks, and the unit that the cells carry. Raises RowError.

    The decimal mark is `given`, or the one that the cells show, or else the one used `elsewhere`.
    """
    texts = dict.fromkeys(cell for cell in cells if not isinstance(cell, Exact))
    mark = given
    if not mark and any(_EITHER_WAY.search(text) for text in texts):
        shown = marks_shown(texts)
        mark = shown.pop() if len(shown) == 1 else None if shown else elsewhere
    known, unit = {}, None
    for text in texts:
        try:
            known[text], own = _read(text, mark)
            if own and unit and own != unit:
                raise ValueError(
                    f'"{text}" is in another unit than the values before it, which are in {unit}.'
                )
        except ValueError as error:
            raise RowError(cells.index(text), str(error)) from None
        unit = own or unit
    return np.array([float(c) if isinstance(c, Exact) else known[c] for c in cells], dtype=float), unit


def _read(text: str, mark: Decimal | None) -> tuple[float, str]:
    if isinstance(text, Unstored):
        raise ValueError(
            f"The formula {text[:40]} has no stored value. Open the workbook in Excel and save it."
        )
    parts = _parts(text)
    if not parts and is_blank(text):
        return np.nan, ""
    if not parts or not (marks := _marks(parts[1])):
        raise ValueError(f'"{text[:40]}" is not a number. Correct it, or empty the cell to leave a gap.')
    sign, digits, power, unit = parts
    if mark and mark not in marks:
        raise ValueError(f'"{text}" has no decimal {mark}. Correct it, or change the key decimal.')
    if not mark and _EITHER_WAY.fullmatch(digits) and not power:
        whole, fraction = digits[:-4], digits[-3:]
        raise ValueError(
            f'"{text}" could mean {whole}{fraction} or {whole} and a fraction. '
            "Set decimal to point or comma, whichever the file has as its decimal mark."
        )
    comma = (mark or marks[0]) == "comma" or (bool(power) and "," in digits and "." not in digits)
    value = float(
        sign + (digits.replace(".", "").replace(",", ".") if comma else digits.replace(",", "")) + power
    )
    if abs(value) > _LARGEST:
        raise ValueError(f'"{text}" is too large.')
    return value, unit
