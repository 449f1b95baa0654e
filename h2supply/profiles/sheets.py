"""Any file as sheets of text cells: CSV with any separator, xlsx and JSON."""

import csv
import datetime as dt
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from h2supply.errors import Fault, InputError, suggestion
from h2supply.profiles.clocks import is_clock
from h2supply.profiles.dates import read_stamp
from h2supply.profiles.headers import is_unit
from h2supply.profiles.json_rows import json_rows
from h2supply.profiles.numbers import Exact, Unstored, is_number
from h2supply.profiles.text import read_bytes, read_text, refusal
from h2supply.profiles.xlsx import OLD_EXCEL, ZIP, open_workbook, reading_workbook

MAX_ROWS = 1_100_000
MAX_COLUMNS = 2_000
MAX_CELLS = 12_000_000
MAX_LINE = 1_000_000
MAX_JSON_ITEMS = 4_000_000

T = TypeVar("T")
Rows = list[list[str]]

_SPACES = re.compile(r"\s+(?![(\[]|\d\d?:\d\d|[AP]M\b)")
_AROUND_JSON = re.compile(r"^[ \t]*(?://|#|```).*", re.MULTILINE)  # comments, and a manual's fences
_LONGEST_CELL = 20  # lines


@dataclass(frozen=True, eq=False)
class Sheet:
    path: Path
    name: str | None  # only workbooks have names
    rows: Rows
    lines: Sequence[int]  # the number that each row has in the file; empty for JSON
    separator: str = ""
    doubt: str = ""  # about its code page

    def refusal(self, message: str, line: int | None = None) -> InputError:
        sheet, word = (f", sheet {self.name}", "row") if self.name else ("", "line")
        return InputError(Fault(message, (), f"{self.path.name}{sheet}" + f", {word} {line}" * bool(line)))


def sample(items: Sequence[T], count: int = 200) -> Sequence[T]:
    """About `count` items, evenly spread. The stride is odd so that it falls on all hours of the day."""
    stride = len(items) // count | 1
    return items[:: stride + 2 * (stride % 3 == 0)]


def read_sheets(path: Path, wanted: str | None = None) -> list[Sheet]:
    """The sheet `wanted`, or else all visible ones. The content decides the format, not the name."""
    start = read_bytes(path)[:4]
    if not start:
        raise refusal(path, "The file is empty. Download or save it again.")
    if start in (ZIP, OLD_EXCEL):
        return [_unpacked(sheet) for sheet in _workbook_sheets(path, wanted)]
    if wanted:
        raise refusal(path, "This is not a workbook, so it has no sheets. Remove sheet.")
    text, doubt = read_text(path)
    return [replace(_text_sheet(path, text), doubt=doubt)]


def _text_sheet(path: Path, text: str) -> Sheet:
    bare = _AROUND_JSON.sub("", text) if path.suffix.casefold() == ".json" else text
    if re.match(r'\s*(\{\s*"|\[\s*[-\d\[{"])', bare) and (rows := _json(path, bare)):
        return Sheet(path, None, rows, [0] * len(rows))
    if re.match(r"\s*<[?!a-zA-Z]", text):
        raise refusal(
            path, "This is a web page or XML. Download the data as CSV, or save it as xlsx in Excel."
        )
    _check_extent(path, text.count("\n"), 0, 0)
    return _unpacked(_split(path, text.split("\n")))


def _check_extent(path: Path, rows: int, columns: int, cells: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise refusal(
                path, f"The file has more than the limit of {limit} {what}. Keep only what is needed."
            )


def _json(path: Path, text: str) -> Rows | None:
    if sum(map(text.count, ",[{")) > MAX_JSON_ITEMS:
        raise refusal(path, f"The file has more than the limit of {MAX_JSON_ITEMS} JSON items.")
    try:
        try:
            document = json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            document = [json.loads(line) for line in text.split("\n") if line.strip()]
    except (ValueError, RecursionError) as error:
        if path.suffix.casefold() != ".json":
            return None
        reason = (
            f"{error.msg}, line {error.lineno}" if isinstance(error, json.JSONDecodeError) else "too deep"
        )
        raise refusal(path, f"This is not valid JSON ({reason}). Download it again.") from None
    rows = json_rows(document)
    width = max(map(len, rows))
    _check_extent(path, len(rows), width, len(rows) * width)
    return rows


def _split(path: Path, lines: list[str]) -> Sheet:
    if declared := re.fullmatch(r'"?sep=([;,|\t])"?[;,\t]*', lines[0], re.IGNORECASE):
        separator, lines = declared[1], ["", *lines[1:]]
    else:
        separator = _separator(lines)
    if max(map(len, lines)) > MAX_LINE:
        raise refusal(path, f"A line has more than the limit of {MAX_LINE} characters.")
    widths = [len(line.split()) if separator == " " else line.count(separator) + 1 for line in lines]
    _check_extent(path, len(lines), max(widths), sum(widths))
    rows, numbers = _cells(lines, separator)
    return Sheet(path, None, rows, numbers, separator)


def _cells(lines: Sequence[str], separator: str) -> tuple[Rows, Sequence[int]]:
    """The rows, and the line that each starts in."""
    if any('"' in line for line in lines):
        if separator != " " and (quoted := _quoted_cells(lines, separator)):
            return quoted
        lines = [line.replace('"', "") for line in lines]
    split = (_SPACES.split(line.strip()) if separator == " " else line.split(separator) for line in lines)
    return [list(map(str.strip, row)) for row in split], range(1, len(lines) + 1)


def _quoted_cells(lines: Sequence[str], separator: str) -> tuple[Rows, Sequence[int]] | None:
    """None where a stray quote would swallow the rows after it."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    rows, starts = [], [1]
    try:
        for row in reader:
            rows.append(list(map(str.strip, row)))
            starts.append(reader.line_num + 1)
            if starts[-1] - starts[-2] > _LONGEST_CELL:
                return None
    except csv.Error:
        return None
    return rows, starts[:-1]


def _separator(lines: list[str]) -> str:
    """The separator that leaves the most text in cells that are numbers or stamps."""
    some = [line[:2000] for line in sample(lines, 40) if line.strip()]

    def understood(separator: str) -> int:
        rows = (row[:30] for row in _cells(some, separator)[0])
        cells = (cell for row in rows if any(map(is_number, row)) for cell in row)
        return sum(len(re.sub(r"\W", "", c)) for c in cells if is_number(c) or is_clock(c) or read_stamp(c))

    present = [mark for mark in "\t;,| " if any(mark in line for line in some)]
    best = max(present, key=understood, default=";")
    if best in ", " and understood(best) <= understood("\0") and not (best == "," and _heads_columns(lines)):
        return "\0"  # one column, whose commas and spaces are within its numbers
    return best


def _heads_columns(lines: list[str]) -> bool:
    """Whether the line above the first numbers names two columns, and not one with its unit."""
    above = ""
    for line in lines[:200]:
        if is_number(line.strip()):
            break
        above = line.strip() or above
    names = next(csv.reader([re.sub(r"\(.*?\)|\[.*?\]", "", above[:2000])]), [])
    return len(names) > 1 and not is_unit(names[1].strip())


def _unpacked(sheet: Sheet) -> Sheet:
    """Excel leaves whole lines in the first column when it expects another separator."""
    filled = [row for row in sample(sheet.rows) if any(row)]
    packed = sum(
        not any(row[1:]) and not is_number(row[0]) and bool(re.search(r"[;,\t]\"?-?\d", row[0]))
        for row in filled
    )
    if packed * 2 <= len(filled):
        return sheet
    again = _split(sheet.path, [row[0].replace("\n", " ") if row else "" for row in sheet.rows])
    return replace(again, name=sheet.name)


def _workbook_sheets(path: Path, wanted: str | None) -> list[Sheet]:
    book = open_workbook(path)
    names = [page.title for page in book.worksheets if wanted or page.sheet_state == "visible"]
    if wanted:
        matching = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        if not matching:
            raise refusal(path, f'There is no sheet "{wanted}". {suggestion(wanted, names)}')
        names = matching[:1]
    sheets: list[Sheet] = []
    with reading_workbook(path):
        for name in names:
            rows, valueless = _sheet_rows(path, book[name], sum(len(row) for s in sheets for row in s.rows))
            if valueless:
                _mark_formulas(open_workbook(path, formulas=True)[name], rows)
            sheets.append(Sheet(path, name, rows, range(1, len(rows) + 1)))
    return sheets


def _sheet_rows(path: Path, page: Any, cells: int) -> tuple[Rows, bool]:
    """The rows, and whether a cell without a value may hold a formula. `cells` have been read before."""
    rows: Rows = []
    valueless = False
    for found in page.iter_rows():
        row = [_text(cell) for cell in found]
        valueless = valueless or any(
            c.value is None and c.data_type == "n" and hasattr(c, "row") for c in found
        )
        cells += len(row)
        _check_extent(path, len(rows), 0, cells)
        rows.append(row if len(row) <= MAX_COLUMNS or any(row[MAX_COLUMNS:]) else row[:MAX_COLUMNS])
    _check_extent(path, 0, max(map(len, rows), default=0), 0)
    return rows, valueless


def _mark_formulas(page: Any, rows: Rows) -> None:
    for row, formulas in zip(rows, page.iter_rows(values_only=True), strict=False):
        for place, formula in enumerate(formulas[: len(row)]):
            if row[place] == "" and isinstance(formula, str) and formula.startswith("="):
                row[place] = Unstored(formula)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return "-" if cell.data_type in ("s", "str") else ""  # a formula that gives ""
    if isinstance(value, dt.datetime):
        moment = (value + dt.timedelta(milliseconds=500)).replace(microsecond=0)
        if moment.year <= 1900:  # Excel shows 24:00 as a time on its first day
            return "24:00" if moment.time() == dt.time() else f"{moment:%H:%M:%S}"
        return moment.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, dt.timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)[:MAX_LINE].strip()
    if "%" in re.sub(r'".*?"|\\.', "", cell.number_format or ""):
        return f"{value * 100:.14e}%"
    return str(int(value)) if value == int(value) and abs(value) < 1e19 else Exact(value)
