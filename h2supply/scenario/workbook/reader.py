"""Reading a scenario from a workbook, however its rows and columns were rearranged."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from h2supply.errors import InputError
from h2supply.scenario.document import Document
from h2supply.scenario.shapes import UNKNOWN, Shape, component_shape, folded, in_usual_order, scenario_shape
from h2supply.scenario.tidy import tidied, tidy_key
from h2supply.scenario.workbook import layout
from h2supply.scenario.workbook.layout import BASE, COMPONENT, DESCRIPTION, KEY, REMARKS, UNIT, VALUE
from h2supply.scenario.workbook.notation import Steps, read_cell, read_key, read_name, read_unit
from h2supply.scenario.workbook.series import SeriesSheet
from h2supply.scenario.workbook.sheets import Book, Cell, Cells, Table
from h2supply.scenario.workbook.tree import Tree


def read_workbook(file: Path) -> Document:
    book, reader = Book(file), _Reader()
    settings = book.table(layout.SETTINGS, (KEY, VALUE, UNIT), (REMARKS,))
    components = book.table(layout.COMPONENTS, (COMPONENT, KEY, VALUE, UNIT), (REMARKS,))
    if not settings or not components:
        raise InputError(
            f"{file.name} is not a scenario: it needs the sheets {layout.SETTINGS} and {layout.COMPONENTS}. "
            '"h2supply new site.xlsx" writes one to start from.'
        )
    reader.components(components)
    reader.settings(settings)
    if cases := book.table(layout.CASES, (KEY, UNIT), (BASE, DESCRIPTION, REMARKS)):
        reader.cases(cases)
    if sweep := book.table(layout.SWEEP, (KEY, UNIT), (DESCRIPTION, REMARKS)):
        reader.sweep(sweep)
    tree = reader.tree
    data = in_usual_order(tree.data())
    if tree.faults:
        raise InputError(*tree.faults)
    places = {(name,): settings.sheet for name in reader.shape.keys} | tree.places
    document = tidied(Document(data, file, places | {("components",): components.sheet}, tree.remarks))
    return replace(document, data=SeriesSheet(book).filled(document))


class _Reader:
    def __init__(self) -> None:
        self.tree = Tree()
        self.shape = scenario_shape()

    def settings(self, table: Table) -> None:
        for row in table.rows:
            if key := self._key(table, row, [table.cell(row, VALUE)]):
                self._row(table, row, (), self.shape, key)

    def components(self, table: Table) -> None:
        rows = list(self._by_component(table))
        types = {
            name: {"type": table.cell(row, VALUE).text}
            for name, row, key in rows
            if folded(key) == "type" and not table.cell(row, VALUE).is_empty
        }
        self.shape = scenario_shape({"components": types})
        for name, row, key in rows:
            self._row(table, row, ("components", name), component_shape(None).narrowed(types.get(name)), key)

    def _by_component(self, table: Table) -> Iterator[tuple[str, Cells, str]]:
        """Each row with its component, which is that of the row above where none is named."""
        name = None
        for row in table.rows:
            cell, value = table.cell(row, COMPONENT), table.cell(row, VALUE)
            name = name if cell.is_empty else read_name(self._usable(cell).text)
            if not (key := self._key(table, row, [value])):
                continue
            if name is not None:
                yield name, row, key
            elif not value.is_empty:
                self.tree.faults.append(cell.fault(f"{key} belongs to no component; name one here."))

    def _row(self, table: Table, row: Cells, above: Steps, shape: Shape, key: str) -> None:
        steps, inner = read_key(key, shape)
        self._put(above, steps, inner, table.cell(row, VALUE), self._unit(table, row))
        self.tree.remark(
            above if above and steps == ("type",) else above + steps, table.cell(row, REMARKS).text
        )

    def cases(self, table: Table) -> None:
        rows = []
        for row in table.rows:
            if key := self._key(table, row, [table.cell(row, column) for column in table.others]):
                rows.append((key, row))
                self._refuse_unheaded(table, row, "name the case there")
        names = {column: read_name(self._usable(header).text) for column, header in table.others.items()}
        for column, name in names.items():
            self.tree.put(("cases", name), {}, table.others[column])
        if len(set(names.values())) < len(names):
            return
        changes = {name: self._case(name, table, column, rows) for column, name in names.items()}
        for number, (_, row) in enumerate(rows):
            setters = {name: own[number] for name, own in changes.items() if number in own}
            for line in table.cell(row, REMARKS).text.splitlines():
                name, _, text = line.partition(": ")
                first = next(iter(setters.values()), ("cases",))
                self.tree.remark(*((setters[name], text) if name in setters else (first, line)))

    def _case(self, name: str, table: Table, column: int, rows: list[tuple[str, Cells]]) -> dict[int, Steps]:
        """Put one case's overrides, and tell the path that each of its rows went to."""
        given = {n: (key, row, row[column]) for n, (key, row) in enumerate(rows) if column in row}
        opening = {tidy_key(key) for key, _, cell in given.values() if _is(cell.text, layout.AS_BELOW)}
        case, paths = ("cases", name), {}
        for number, (key, row, cell) in given.items():
            if _is(key, layout.CASE_REMARKS):
                self.tree.remark(case, cell.text)
                continue
            steps, shape = self._override(key, opening)
            paths[number] = case + steps
            if _is(cell.text, layout.AS_BELOW):
                self.tree.put(case + steps, {}, cell)
            else:
                self._put(case, steps, shape, cell, self._unit(table, row))
        for key, _, cell in given.values():
            has_keys = any(tidy_key(other).startswith(f"{tidy_key(key)}.") for other, _, _ in given.values())
            if _is(cell.text, layout.AS_BELOW) and not has_keys:
                cure = f"give a value in a row whose key starts with {key}., or write {layout.NONE}"
                self.tree.faults.append(cell.fault(f"Nothing follows {layout.AS_BELOW}; {cure}."))
        return paths

    def _override(self, key: str, opening: set[str]) -> tuple[Steps, Shape]:
        """A row's dotted key; or the one that it lies under, if that is set as a whole, and the rest."""
        parts = key.split(".")
        for length in range(1, min(len(parts), 10) if opening else 0):
            if (whole := tidy_key(".".join(parts[:length]))) in opening:
                steps, shape = read_key(".".join(parts[length:]), self.shape.follow(whole)[1])
                return (whole, *steps), shape
        dotted = tidy_key(read_name(key))
        return (dotted,), self.shape.follow(dotted)[1]

    def sweep(self, table: Table) -> None:
        numbered = {
            column: int(found[1] or 0)
            for column, header in table.others.items()
            if (found := re.fullmatch(r"values?(\d{0,6})", folded(header.text)))
        }
        for row in table.rows:
            if not (key := self._key(table, row, [table.cell(row, column) for column in numbered])):
                continue
            self._refuse_unheaded(table, row, f"write {VALUE} {len(numbered) + 1} there")
            dotted, unit = tidy_key(read_name(key)), self._unit(table, row)
            steps, shape = ("study", "sweep", dotted), self.shape.follow(dotted)[1]
            values = [row[column] for column in sorted(numbered, key=numbered.__getitem__) if column in row]
            ends = {
                folded(table.others[c].text): row[c] for c in table.others if c in row and c not in numbered
            }
            is_range = not ends.keys().isdisjoint(layout.RANGE_ENDS)
            if values or is_range:
                self.tree.put(steps, {}, table.cell(row, KEY))
            if values and is_range:
                self.tree.faults.append(values[0].fault(f"{dotted} has both values and a range; keep one."))
            for place, cell in enumerate(values):
                self._put(steps, (place,), shape, cell, unit)
            for end, cell in ends.items() if is_range else ():
                self._put(
                    steps, (end,), *((shape, cell, unit) if end in layout.RANGE_ENDS else (UNKNOWN, cell, ""))
                )
            self.tree.remark(steps, table.cell(row, REMARKS).text)

    def _put(self, above: Steps, steps: Steps, shape: Shape, cell: Cell, unit: str) -> None:
        if cell.is_empty or self._usable(cell).problem:
            return
        try:
            value = read_cell(cell, unit, shape)
        except InputError as error:
            self.tree.faults.extend(cell.fault(fault.message) for fault in error.faults)
            return
        for path, part in _with_series_keys(above, steps, shape, value, unit):
            self.tree.put(path, part, cell)

    def _key(self, table: Table, row: Cells, values: list[Cell]) -> str:
        cell = self._usable(table.cell(row, KEY))
        if cell.is_empty and (orphan := next((value for value in values if not value.is_empty), None)):
            self.tree.faults.append(orphan.fault(f"This value has no key; give one in the column {KEY}."))
        return cell.text

    def _unit(self, table: Table, row: Cells) -> str:
        return read_unit(self._usable(table.cell(row, UNIT)).text)

    def _usable(self, cell: Cell) -> Cell:
        if cell.problem:
            self.tree.faults.append(cell.fault(cell.problem))
        return cell

    def _refuse_unheaded(self, table: Table, row: Cells, cure: str) -> None:
        for cell in table.unheaded(row)[:1]:
            self.tree.faults.append(cell.fault(f"This column has no header; {cure}, or {REMARKS}."))


def _with_series_keys(
    above: Steps, steps: Steps, shape: Shape, value: Any, unit: str
) -> list[tuple[Steps, Any]]:
    """A file's name or a series mark may stand for the whole series, and the unit beside it is its unit."""
    path, text = above + steps, value if isinstance(value, str) else ""
    source = (
        "values" if layout.SERIES_PATTERN.fullmatch(text) else "file" * bool(layout.SERIES_FILE.match(text))
    )
    if source and source in shape.keys:
        return [((*path, source), value), *[((*path, "unit"), unit)] * bool(unit)]
    if unit and (last := re.fullmatch(r"(.*\.)?(?:file|values)", str(path[-1]))):
        return [(path, value), ((*path[:-1], f"{last[1] or ''}unit"), unit)]
    return [(path, value)]


def _is(text: str, mark: str) -> bool:
    return folded(text) == folded(mark)
