"""A workbook's sheets as cells that know their place, and as tables found by their headers."""

import datetime as dt
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter

from h2supply.errors import Fault, InputError
from h2supply.profiles.xlsx import open_workbook, reading_workbook
from h2supply.scenario.shapes import folded
from h2supply.scenario.tidy import trimmed
from h2supply.scenario.workbook.layout import HEADERS, TITLE

MAX_CELLS = 2_000_000  # on one sheet, counting the empty ones within each row
MAX_ROWS = 20_000  # of keys, on one sheet
_NOT_STORED = "This formula has no stored value; open the workbook in Excel or LibreOffice and save it."


@dataclass(frozen=True, slots=True)
class Cell:
    sheet: str  # with the file's name
    row: int
    column: int
    value: Any = None
    format: str = "General"
    problem: str = ""  # why it has no value that could be used

    @property
    def place(self) -> str:
        return f"{self.sheet}, cell {get_column_letter(self.column)}{self.row}"

    @property
    def is_empty(self) -> bool:
        return self.value is None and not self.problem

    @property
    def text(self) -> str:
        """What a person sees in it, more or less."""
        if self.percent is not None:
            return f"{self.percent:.15g} %"
        if isinstance(self.value, dt.datetime):
            return re.sub("( 00:00)?:00$", "", _to_the_second(self.value).isoformat(" "))
        if isinstance(self.value, float):
            return f"{self.value:.{self.decimals}f}" if self.decimals else f"{self.value:.15g}"
        return "" if self.value is None else str(self.value)

    @property
    def percent(self) -> float | None:
        """The number before the % sign, if its format shows one."""
        if "%" not in self.format or isinstance(self.value, bool) or not isinstance(self.value, int | float):
            return None
        scales = "%" in re.sub(r'"[^"]*"|[\\_*].', "", self.format)
        is_shown = scales or "%" in re.sub(r"[_*].", "", self.format)
        return float(f"{self.value * (100 if scales else 1):.15g}") if is_shown else None

    @property
    def decimals(self) -> int:
        shown = re.fullmatch(r"0\.(0+)#+", self.format)
        return len(shown[1]) if shown else 0

    @property
    def duration(self) -> str:
        """A time such as 0:15, as a quantity."""
        value = self.value
        if isinstance(value, dt.time):
            value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
        return f"{round(value.total_seconds()) / 60:.15g} min" if isinstance(value, dt.timedelta) else ""

    def fault(self, message: str) -> Fault:
        return Fault(message, (), self.place)


def _to_the_second(moment: dt.datetime) -> dt.datetime:
    return (min(moment, dt.datetime(9999, 1, 1)) + dt.timedelta(seconds=0.5)).replace(microsecond=0)


Cells = dict[int, Cell]  # those of a row that are not empty, by column


@dataclass(frozen=True)
class Table:
    """The rows under a header. `others` are the headers that the layout does not know."""

    sheet: str
    columns: dict[str, int]
    others: Cells
    rows: list[Cells]

    def cell(self, row: Cells, column: str | int) -> Cell:
        number = column if isinstance(column, int) else self.columns.get(column, 0)
        return row.get(number) or Cell(self.sheet, next(iter(row.values())).row, number or 1)

    def unheaded(self, row: Cells) -> list[Cell]:
        headed = {*self.columns.values(), *self.others}
        return [cell for column, cell in row.items() if column not in headed]


class Book:
    def __init__(self, file: Path) -> None:
        self.file = file
        self._values = open_workbook(file)

    @cached_property
    def _formulas(self) -> Any:
        return open_workbook(self.file, formulas=True)

    def title_of(self, role: str) -> str | None:
        """The sheet with this name or, if it was renamed, with this title."""
        sheets = self._values.worksheets
        if named := [sheet.title for sheet in sheets if folded(sheet.title) == folded(role)]:
            return named[0]
        with reading_workbook(self.file):
            for sheet in sheets:
                if any(TITLE.format(role) in row for row in sheet.iter_rows(max_row=10, values_only=True)):
                    return sheet.title
        return None

    def rows(self, role: str, most: int = MAX_CELLS) -> list[Cells]:
        """The rows of a sheet that hold anything; none if there is no such sheet."""
        if (title := self.title_of(role)) is None:
            return []
        place = f"{self.file.name}, sheet {title}"

        @cache
        def formulas() -> set[tuple[int, int]]:
            cells = self._cells(self._formulas[title], place)
            return {(cell.row, cell.column) for cell in cells if cell.data_type == "f"}

        rows: dict[int, Cells] = {}
        with reading_workbook(self.file):
            for raw in self._cells(self._values[title], place):
                # A formula that gave empty text is stored as text; one that never ran is not.
                unstored = raw.value is None and raw.data_type == "n" and (raw.row, raw.column) in formulas()
                if not (cell := _cell(raw, place, unstored)).is_empty:
                    rows.setdefault(cell.row, {})[cell.column] = cell
                if len(rows) > most:
                    raise InputError(Fault(f"The sheet has more than {most} rows; remove some.", (), place))
        return list(rows.values())

    def _cells(self, sheet: Any, place: str) -> Iterator[Any]:
        count = 0
        for row in sheet.iter_rows():
            if (count := count + max(len(row), 1)) > MAX_CELLS:
                cure = "remove what lies far outside its table, or put long series into files of their own"
                raise InputError(Fault(f"The sheet has more than {MAX_CELLS} cells; {cure}.", (), place))
            yield from (cell for cell in row if hasattr(cell, "row"))

    def table(self, role: str, needed: tuple[str, ...], optional: tuple[str, ...]) -> Table | None:
        """The table on a sheet, wherever its header is; None if the sheet is missing or empty."""
        if not (rows := self.rows(role, MAX_ROWS)):
            return None
        sheet = next(iter(rows[0].values())).sheet
        known = {word: name for name in (*needed, *optional) for word in HEADERS[name]}
        for number, header in enumerate(rows):
            named = [(known[word], cell) for cell in header.values() if (word := folded(cell.text)) in known]
            columns = {name: cell.column for name, cell in reversed(named)}
            if not columns.keys() >= set(needed):
                continue
            for name, cell in named:
                if name in needed and columns[name] != cell.column:
                    raise InputError(cell.fault(f"There are two columns {name}; rename one."))
            others = {column: cell for column, cell in header.items() if folded(cell.text) not in known}
            body = [row for row in rows[number + 1 :] if not _repeats(row, header, columns, needed)]
            return Table(sheet, columns, others, body)
        raise InputError(Fault(f"No row has the headers {', '.join(needed)}; put them back.", (), sheet))


def _repeats(row: Cells, header: Cells, columns: dict[str, int], needed: tuple[str, ...]) -> bool:
    """Whether a row is the header once more, as when a block was copied with it."""
    return all(columns[n] in row and row[columns[n]].value == header[columns[n]].value for n in needed)


def _cell(raw: Any, sheet: str, unstored: bool) -> Cell:
    value, problem = raw.value, _NOT_STORED * unstored
    if raw.data_type == "e" or (isinstance(value, float) and not math.isfinite(value)):
        value, problem = None, f"The cell shows {value}; mend its formula."
    elif isinstance(value, str):
        value = trimmed(re.sub("(_x000D_|\r)\n", "\n", value)) or None
    return Cell(sheet, raw.row, raw.column, value, raw.number_format or "General", problem)
