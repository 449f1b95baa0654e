"""Native charts in one style, and the sheet that holds the data of those without a table."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs

from h2supply.reports.workbook.book import Book, Sheet, as_text
from h2supply.reports.workbook.styles import GENERAL, GREY, INK, LINE

WIDTH, HEIGHT = 880, 376  # pixels
ROWS = 20  # that a chart covers, with a little room below
MOST_SERIES = 250  # Excel takes 255
# Okabe and Ito's palette for the colour-blind, for what is not a component.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999933")
DASHES = ("solid", "dash", "dash_dot", "round_dot")
_FONT = {"size": 9, "color": "#333333"}


def new_chart(book: Book, title: str, kind: str, subtype: str = "", legend: bool = True) -> Any:
    chart = book.workbook.add_chart({"type": kind} | ({"subtype": subtype} if subtype else {}))
    chart.set_title({"name": literal(title), "name_font": {"size": 12, "color": INK}})
    chart.set_legend({"position": "bottom", "font": _FONT} if legend else {"none": True})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    chart.set_chartarea({"border": {"color": LINE}})
    return chart


def axis(name: str, number: str = GENERAL, grid: bool = False, **options: Any) -> dict[str, Any]:
    """Labels stay at the edge where values are negative."""
    return {
        "name": literal(name) or None,
        "name_font": _FONT | {"bold": False},
        "num_font": _FONT,
        "num_format": number,
        "label_position": "low",
        "line": {"color": GREY},
        "major_gridlines": {"visible": grid, "line": {"color": LINE, "width": 0.5}},
    } | options


def axis_format(unit: str, values: Sequence[Any]) -> str:
    numbers = [value for value in values if isinstance(value, int | float)] or [0]
    spread = max(numbers) - min(numbers)
    if unit == "share":
        return "0%" if spread >= 0.1 else "0.0%"
    return "#,##0" if unit and spread >= 100 else GENERAL


def line_of(place: int, width: float = 2.0) -> dict[str, Any]:
    colour, dash = COLOURS[place % len(COLOURS)], DASHES[place // len(COLOURS) % len(DASHES)]
    return {"color": colour, "dash_type": dash, "width": width}


def literal(text: str) -> str:
    """XlsxWriter takes a title such as "Sheet!A1" for a reference; a word joiner keeps it text."""
    return as_text(text).replace("!", "!\u2060")


def place_chart(sheet: Sheet, row: int, chart: Any, description: str) -> int:
    """Returns the row below the chart."""
    sheet.keep_together(row, ROWS)
    sheet.raw.insert_chart(
        row, 0, chart, {"description": as_text(description), "object_position": 2, "y_offset": 6}
    )
    return row + ROWS


class ChartData:
    """Blocks of columns side by side. They are gathered first, so that their sheet can come late."""

    NAME, HEAD = "Chart data", 3

    def __init__(self, book: Book) -> None:
        self.book = book
        self._titles: dict[int, str] = {}
        self._columns: dict[int, tuple[str, Sequence[Any], str]] = {}
        self._next = -1
        book.reserved.add(self.NAME.casefold())

    def block(self, title: str) -> None:
        self._next += 1
        self._titles[self._next] = title

    def column(self, name: str, values: Sequence[Any], number: str = GENERAL) -> tuple[str, str]:
        """Add a column to the block. Returns the references to its name and to its values."""
        column, self._next = self._next, self._next + 1
        self._columns[column] = name, values, number
        rows = (self.HEAD, self.HEAD), (self.HEAD + 1, self.HEAD + max(len(values), 1))
        head, cells = (f"='{self.NAME}'!{xl_range_abs(top, column, end, column)}" for top, end in rows)
        return head, cells

    def write(self) -> None:
        if not self._columns:
            return
        self.book.reserved.remove(self.NAME.casefold())
        sheet = self.book.add(self.NAME, self.NAME, "The values behind the charts")
        sheet.set_widths(18 if column in self._columns else 3 for column in range(self._next))
        sheet.freeze(self.HEAD, 0)
        sheet.raw.set_row(self.HEAD, 48)
        for column, title in self._titles.items():
            sheet.put(self.HEAD - 1, column, title, "heading")
        for column, (name, values, number) in self._columns.items():
            sheet.put(self.HEAD, column, name, "head right")
            for row, value in enumerate(values, self.HEAD + 1):
                sheet.put(row, column, value, "value", number)
