"""Series that are written out: lifted out of the data into columns, and put back from them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from h2supply.errors import Fault, InputError, KeyPath, suggestion
from h2supply.scenario.document import Document
from h2supply.scenario.overrides import value_at
from h2supply.scenario.shapes import folded
from h2supply.scenario.tidy import as_number, is_number
from h2supply.scenario.workbook.layout import SERIES, SERIES_MARK, SERIES_PATTERN, STEP
from h2supply.scenario.workbook.sheets import Book, Cell, Cells

HEADER_WITHIN = 50  # rows


def lifted(data: dict[str, Any]) -> tuple[dict[str, Any], dict[str, list[float]]]:
    """The data with a mark in place of each series, and the series by their names."""
    columns: dict[str, list[float]] = {}

    def lift(values: Any, path: KeyPath, _: dict[str, Any]) -> Any:
        if not isinstance(values, list) or not values or not all(map(is_number, values)):
            return values
        words = (
            ".".join(path[:-1]).replace("components.", "").removeprefix("cases.").removeprefix("study.sweep.")
            or "series"
        )
        name = stem = " ".join("".join(c if c.isalnum() or c in "._" else " " for c in words).split())[:80]
        taken = {folded(other) for other in (*columns, STEP, "")}
        while folded(name) in taken:
            name = f"{stem} {len(taken)}" if name == stem else f"{name}a"
        columns[name] = values
        return SERIES_MARK.format(name)

    return _with_each_series(data, (), lift), columns


def _with_each_series(data: Any, path: KeyPath, change: Callable[[Any, KeyPath, dict[str, Any]], Any]) -> Any:
    if isinstance(data, list):
        return [_with_each_series(item, (*path, str(place)), change) for place, item in enumerate(data)]
    if not isinstance(data, dict):
        return data
    return {
        name: change(value, (*path, name), data)
        if name.rpartition(".")[2] == "values" and not isinstance(value, dict)
        else _with_each_series(value, (*path, name), change)
        for name, value in data.items()
    }


@dataclass
class SeriesSheet:
    """It is read only if something refers to it. Columns that nothing refers to may hold anything."""

    book: Book

    def filled(self, document: Document) -> dict[str, Any]:
        """The data with the values in place of each mark. Raises InputError."""
        faults: list[Fault] = []

        def fill(mark: Any, path: KeyPath, around: dict[str, Any]) -> Any:
            if not isinstance(mark, str) or not (named := SERIES_PATTERN.fullmatch(mark)):
                return mark
            unit_key = path[-1].removesuffix("values") + "unit"
            unit = around.get(unit_key) or value_at(document.data, tuple(unit_key.split(".")))
            try:
                return self._values(named[1].strip(), str(unit).startswith("%"), path)
            except InputError as error:
                faults.extend(error.faults)

        data = _with_each_series(document.data, (), fill)
        if faults:
            raise document.error(*faults)
        return data

    @cached_property
    def _rows(self) -> list[Cells]:
        return self.book.rows(SERIES)

    def _headers(self, name: str) -> list[Cell]:
        for row in self._rows[:HEADER_WITHIN]:
            if found := [cell for cell in row.values() if folded(cell.text) == folded(name)]:
                return found
        return []

    def _values(self, name: str, in_percent: bool, path: KeyPath) -> list[float]:
        headers, steps = self._headers(name), self._headers(STEP)
        if not headers:
            row = next((row for row in self._rows if steps and steps[0] in row.values()), {})
            hint = suggestion(name, [cell.text for cell in row.values() if cell not in steps])
            raise InputError(Fault(f'The sheet {SERIES} has no column "{name}". {hint}', path))
        if len(headers) > 1:
            raise InputError(headers[1].fault(f'There are two columns "{name}"; rename one.'))
        cells = self._column(headers[0], steps[0].column if steps else 0)
        return [_number(cell, name, in_percent) for cell in cells]

    def _column(self, header: Cell, steps: int) -> list[Cell]:
        """The cells under a header, in the order of their steps if all are numbered."""
        rows = [row for row in self._rows if next(iter(row.values())).row > header.row]
        filled = [row for row in rows if header.column in row]
        numbers = [row[steps].value if steps in row else None for row in filled]
        if all(map(is_number, numbers)) and sorted(numbers) == list(range(1, len(filled) + 1)):  # type: ignore[type-var]
            return [row[header.column] for row in sorted(filled, key=lambda row: row[steps].value)]
        cells = [row[header.column] for row in filled]
        for row, cell in enumerate(cells, header.row + 1):
            if cell.row != row:
                gap = Cell(header.sheet, row, header.column)
                raise InputError(gap.fault(f"The series {header.text} has a gap here; fill it in."))
        return cells


def _number(cell: Cell, name: str, in_percent: bool) -> float:
    """A value that shows as 25 % is 25 in a series in per cent, and 0.25 in any other."""
    if cell.problem:
        raise InputError(cell.fault(cell.problem))
    value, percent = cell.value, cell.percent
    if isinstance(value, str):
        value = as_number(value.removesuffix("%"))
        percent = value if cell.value.endswith("%") else None
    if not is_number(value):
        raise InputError(cell.fault(f'The series {name} holds "{cell.text}"; it needs a plain number.'))
    if percent is None:
        return value
    return percent if in_percent else float(f"{percent / 100:.15g}")
