"""Taking single cells into the scenario's data, and noting what is wrong with them."""

import re
from dataclasses import dataclass, field
from typing import Any

from h2supply.errors import InputError
from h2supply.scenario.shapes import Shape
from h2supply.scenario.workbook.layout import KEY, REMARKS, SERIES_FILE, SERIES_PATTERN, UNIT
from h2supply.scenario.workbook.notation import Steps, read_cell, read_unit
from h2supply.scenario.workbook.sheets import Cell, Cells, Table
from h2supply.scenario.workbook.tree import Tree


@dataclass
class Intake:
    """One table, read into a tree that all tables share."""

    table: Table
    tree: Tree = field(default_factory=Tree)

    def refuse(self, cell: Cell, message: str) -> None:
        self.tree.faults.append(cell.fault(message))

    def text(self, cell: Cell) -> str:
        if cell.problem:
            self.refuse(cell, cell.problem)
        return cell.text

    def key(self, row: Cells, values: list[Cell]) -> str:
        cell = self.table.cell(row, KEY)
        if cell.is_empty and (orphan := next((value for value in values if not value.is_empty), None)):
            self.refuse(orphan, f"This value has no key; give one in the column {KEY}.")
        return self.text(cell)

    def unit(self, row: Cells) -> str:
        return read_unit(self.text(self.table.cell(row, UNIT)))

    def remarks(self, row: Cells) -> str:
        return self.table.cell(row, REMARKS).text

    def take(self, path: Steps, shape: Shape, cell: Cell, unit: str) -> None:
        if not self.text(cell):
            return
        try:
            value = read_cell(cell, unit, shape)
        except InputError as error:
            self.refuse(cell, str(error))
            return
        for steps, part in _with_series_keys(path, shape, value, unit):
            self.tree.put(steps, part, cell)


def _with_series_keys(path: Steps, shape: Shape, value: Any, unit: str) -> list[tuple[Steps, Any]]:
    """A file's name or a series mark may stand for the whole series, and the unit beside it is its unit."""
    for source, pattern in (("values", SERIES_PATTERN), ("file", SERIES_FILE)):
        if isinstance(value, str) and pattern.fullmatch(value) and source in shape.keys:
            path = (*path, source)
            break
    if unit and (last := re.fullmatch(r"(.*\.)?(?:file|values)", str(path[-1]))):
        return [(path, value), ((*path[:-1], f"{last[1] or ''}unit"), unit)]
    return [(path, value)]
