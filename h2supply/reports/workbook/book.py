"""Sheets and cells. All writing passes through here, so that text never becomes a formula or a link."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from h2supply.reports.labels import is_number
from h2supply.reports.workbook.styles import GENERAL, STYLES

LONGEST_NAME = 31
LINE_HEIGHT, MOST_HEIGHT = 15, 409  # points
PORTRAIT_WIDTH, PAGE_WIDTH = 150, 230  # characters that stay readable on a page: upright, and in landscape
ROWS_PER_WIDTH = (0.46, 0.21)  # the rows on such a page for each character across, with room for high ones
PARAGRAPH_WIDTH = 125
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_NAMES = re.compile(r"[^\w .=%+-]|[\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class Formula:
    """A live formula with the value that it has, for programs that do not calculate."""

    text: str
    value: Any


def stored(value: Any) -> Any:
    return value.value if isinstance(value, Formula) else value


def as_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ", ".join(f"{name}: {as_text(inner)}" for name, inner in value.items())
    text = _UNWRITABLE.sub("\ufffd", str(value).replace("\r\n", "\n"))
    # XlsxWriter takes <r>...</r> for XML of its own.
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text


class Book:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.sheets: list[Sheet] = []
        self.reserved = {"history"}  # names that no sheet gets; Excel keeps this one for itself
        self._formats: dict[tuple[str, str], Any] = {}

    def add(self, name: str, title: str, about: str) -> "Sheet":
        """A sheet with `title` in its first row. `about` is its line in the table of contents."""
        sheet = Sheet(self, self._free_name(name), about)
        if title:
            sheet.put(0, 0, title, "title")
            sheet.raw.set_row(0, 24)
        self.sheets.append(sheet)
        return sheet

    def format(self, style: str, number: str = GENERAL) -> Any:
        if (style, number) not in self._formats:
            self._formats[style, number] = self.workbook.add_format(
                STYLES.get(style, {}) | {"num_format": number}
            )
        return self._formats[style, number]

    def _free_name(self, wanted: str) -> str:
        name = " ".join(_NOT_IN_NAMES.sub(" ", wanted).split()) or "Sheet"
        taken = self.reserved | {sheet.name.casefold() for sheet in self.sheets}
        ends = ("", *(f" ({number})" for number in range(2, len(taken) + 2)))
        names = (name[: LONGEST_NAME - len(end)].rstrip() + end for end in ends)
        return next(free for free in names if free.casefold() not in taken)


class Sheet:
    """Rows and columns count from 0."""

    def __init__(self, book: Book, name: str, about: str) -> None:
        self.book, self.name, self.about = book, name, about
        self.raw = book.workbook.add_worksheet(name)
        self.widths: list[float] = []
        self._breaks, self._pages = [0], 1
        self.raw.hide_gridlines(2)
        self.raw.ignore_errors(dict.fromkeys(("number_stored_as_text", "formula_differs"), "A1:XFD1048576"))
        self.raw.set_paper(9)  # A4
        self.raw.set_margins(0.5, 0.5, 0.5, 0.7)
        self.raw.set_footer("&L&A&RPage &P of &N")

    def set_widths(self, widths: Iterable[float], one_page: bool = False) -> None:
        """A wide sheet is printed over several pages across, unless it must be on `one_page`."""
        self.widths = list(widths)
        for column, width in enumerate(self.widths):
            self.raw.set_column(column, column, width)
        self._pages = 1 if one_page else math.ceil(sum(self.widths) / PAGE_WIDTH)
        self.raw.fit_to_pages(self._pages, 0)
        if sum(self.widths) > PORTRAIT_WIDTH:
            self.raw.set_landscape()

    def new_page(self, row: int) -> None:
        self._breaks.append(row)
        self.raw.set_h_pagebreaks(self._breaks[1:])

    def keep_together(self, row: int, rows: int) -> None:
        """Start a new page at `row` if so many rows would not fit on the one before."""
        fitting = sum(self.widths) / self._pages * ROWS_PER_WIDTH[sum(self.widths) > PORTRAIT_WIDTH]
        if row + rows - self._breaks[-1] > fitting:
            self.new_page(row)

    def freeze(self, head: int, columns: int) -> None:
        """Keep the row `head` and the first columns in sight, on screen and on each page."""
        self.raw.freeze_panes(head + 1, columns)
        self.raw.repeat_rows(head)
        if columns:
            self.raw.repeat_columns(0, columns - 1)

    def put(self, row: int, column: int, value: Any, style: str = "value", number: str = GENERAL) -> None:
        look = self.book.format(style, number)
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, Formula):
            self.raw.write_formula(row, column, value.text, look, value.value)
        elif is_number(value):
            self.raw.write_number(row, column, value, look)
        elif value is None or value == "" or isinstance(value, float):
            self.raw.write_blank(row, column, None, look)
        else:
            self.raw.write_string(row, column, as_text(value), look)

    def put_row(
        self, row: int, column: int, values: Iterable[Any], style: str = "value", number: str = GENERAL
    ) -> None:
        for place, value in enumerate(values, column):
            self.put(row, place, value, style, number)

    def head(self, row: int, left: Sequence[Any], right: Sequence[Any] = (), last: str = "") -> None:
        """A table's head: over text, over numbers, and over remarks."""
        self.put_row(row, 0, left, "head")
        self.put_row(row, len(left), right, "head right")
        if last:
            self.put(row, len(left) + len(right), last, "head inset")
        self.fit_height(row, [*left, *right], spare=5)

    def section(self, row: int, title: str, columns: int) -> None:
        self.put_row(row, 0, [title, *[None] * (columns - 1)], "section")

    def fit_height(self, row: int, texts: Sequence[Any], spare: int = 0) -> None:
        """Make room for wrapped texts from the first column on."""
        lines = max(map(_lines, texts, self.widths), default=1)
        self.raw.set_row(row, min(LINE_HEIGHT * lines + spare, MOST_HEIGHT))

    def paragraph(self, row: int, text: str, style: str = "prose") -> int:
        """Text across the first columns. Returns the next row."""
        if not text:
            return row
        reach = np.cumsum(self.widths)
        last = max(int(np.searchsorted(reach, PARAGRAPH_WIDTH, side="right")) - 1, 0)
        if last:
            self.raw.merge_range(row, 0, row, last, "", self.book.format(style))
        self.put(row, 0, text, style)
        scale = STYLES[style].get("font_size", 11) / 11
        self.raw.set_row(row, min(LINE_HEIGHT * scale * _lines(text, reach[last] / scale) + 3, MOST_HEIGHT))
        return row + 1

    def cell(self, row: int, column: int) -> str:
        """A cell's address, for formulas on other sheets."""
        return f"'{self.name}'!{xl_rowcol_to_cell(row, column, True, True)}"

    def cells(self, row: int, column: int, last_row: int, last_column: int) -> str:
        return f"'{self.name}'!{xl_range_abs(row, column, last_row, last_column)}"


def width_for(texts: Iterable[Any], least: int, most: int) -> int:
    return min(max(least, max((len(as_text(text)) + 2 for text in texts if text), default=0)), most)


def _lines(text: Any, width: float) -> int:
    """The lines that a text takes when it is wrapped. Excel does not fit merged cells by itself."""
    lines = 0
    for paragraph in as_text(text).split("\n"):
        used = math.inf
        for word in paragraph.split(" "):
            if used + len(word) + 1 > width:
                lines, used = lines + max(math.ceil(len(word) / width), 1), len(word) % width
            else:
                used += len(word) + 1
    return lines
