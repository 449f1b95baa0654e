"""Reading the sheets that hold several values for each dotted key: cases and the sweep."""

import re
from collections.abc import Iterator

from h2supply.scenario.document import MAX_DEPTH
from h2supply.scenario.shapes import UNKNOWN, Shape, folded
from h2supply.scenario.tidy import tidy_key
from h2supply.scenario.workbook.intake import Intake
from h2supply.scenario.workbook.layout import (
    AS_BELOW,
    CASE_REMARKS,
    IN_SET,
    KEY,
    NONE,
    RANGE_ENDS,
    REMARKS,
    VALUE,
)
from h2supply.scenario.workbook.notation import Steps, read_key, read_name
from h2supply.scenario.workbook.sheets import Cell, Cells

KeyedRows = list[tuple[str, Cells]]


def read_cases(intake: Intake, shape: Shape) -> None:
    headers = intake.table.others
    rows = list(_keyed(intake, list(headers), "name the case there"))
    _read_sets(intake, shape, ("cases",), list(headers.values()), rows)


def read_sweep(intake: Intake, shape: Shape) -> None:
    numbers = {
        column: int(found[1] or 0)
        for column, header in intake.table.others.items()
        if (found := re.fullmatch(r"values?(\d{0,6})", folded(header.text)))
    }
    columns = sorted(numbers, key=numbers.__getitem__)
    rows = list(_keyed(intake, columns, f"write {VALUE} {len(columns) + 1} there"))
    keys = {key for key, _ in rows}
    for key, row in rows:
        if IN_SET in key and key.partition(IN_SET)[0] in keys:
            continue
        dotted, values = tidy_key(read_name(key)), [row[column] for column in columns if column in row]
        path, lead = ("study", "sweep", dotted), key + IN_SET
        if members := [(other.removeprefix(lead), own) for other, own in rows if other.startswith(lead)]:
            for cell in (own[c] for _, own in members for c in columns if c in own and c not in row):
                intake.refuse(cell, f"This value belongs to no {key}; name one above it.")
            _read_sets(intake, shape, path, values, members)
        else:
            _read_values(intake, shape.follow(dotted)[1], path, row, values)
        intake.tree.remark(path, intake.remarks(row))


def _keyed(intake: Intake, columns: list[int], cure: str) -> Iterator[tuple[str, Cells]]:
    for row in intake.table.rows:
        if key := intake.key(row, [row[column] for column in columns if column in row]):
            yield key, row
            for cell in intake.table.unheaded(row)[:1]:
                intake.refuse(cell, f"This column has no header; {cure}, or {REMARKS}.")


def _read_values(intake: Intake, shape: Shape, path: Steps, row: Cells, values: list[Cell]) -> None:
    """A swept key's values, or its range."""
    others = (cell for column, cell in row.items() if column in intake.table.others and cell not in values)
    ends = {folded(intake.table.others[cell.column].text): cell for cell in others}
    is_range = not ends.keys().isdisjoint(RANGE_ENDS)
    if values or is_range:
        intake.tree.put(path, {}, intake.table.cell(row, KEY))
    if values and is_range:
        intake.refuse(values[0], f"{path[-1]} has both values and a range; keep one.")
    for place, cell in enumerate(values):
        intake.take((*path, place), shape, cell, intake.unit(row))
    for end, cell in ends.items() if is_range else ():
        in_unit = end in RANGE_ENDS
        intake.take((*path, end), shape if in_unit else UNKNOWN, cell, intake.unit(row) if in_unit else "")


def _read_sets(intake: Intake, shape: Shape, above: Steps, headers: list[Cell], rows: KeyedRows) -> None:
    """Named sets of overrides, one in each column."""
    columns: dict[str, int] = {}
    for header in headers:
        name = read_name(intake.text(header))
        intake.tree.put((*above, name), {}, header)
        columns.setdefault(name, header.column)
    paths = {name: _read_set(intake, shape, (*above, name), column, rows) for name, column in columns.items()}
    for number, (_, row) in enumerate(rows):
        setters = {name: own[number] for name, own in paths.items() if number in own}
        for line in intake.remarks(row).splitlines():
            name, _, text = line.partition(": ")
            if name in setters:
                intake.tree.remark(setters[name], text)
            else:
                intake.tree.remark(next(iter(setters.values()), above), line)


def _read_set(intake: Intake, shape: Shape, above: Steps, column: int, rows: KeyedRows) -> dict[int, Steps]:
    """Take one column's overrides, and tell the path that each of its rows went to."""
    given = {number: (key, row) for number, (key, row) in enumerate(rows) if column in row}
    opening = {tidy_key(key): row[column] for key, row in given.values() if _is(row[column].text, AS_BELOW)}
    paths, filled = {}, set()
    for number, (key, row) in given.items():
        cell = row[column]
        if _is(key, CASE_REMARKS):
            intake.tree.remark(above, cell.text)
            continue
        steps, inner = _override(key, opening, shape)
        paths[number] = above + steps
        if _is(cell.text, AS_BELOW):
            intake.tree.put(above + steps, {}, cell)
        else:
            intake.take(above + steps, inner, cell, intake.unit(row))
            filled.add(steps[0])
    for key, cell in opening.items():
        if not any(f"{key}.".startswith(f"{outer}.") for outer in filled):
            cure = f"give a value in a row whose key starts with {key}, or write {NONE}"
            intake.refuse(cell, f"Nothing follows {AS_BELOW}; {cure}.")
    return paths


def _override(key: str, opening: dict[str, Cell], scenario: Shape) -> tuple[Steps, Shape]:
    """A row's dotted key; or the one that it lies under, if that is set as a whole, and the rest."""
    parts = key.split(".")
    for length in range(1, min(len(parts), MAX_DEPTH) if opening else 0):
        if (whole := tidy_key(".".join(parts[:length]))) in opening:
            steps, shape = read_key(".".join(parts[length:]), scenario.follow(whole)[1])
            return (whole, *steps), shape
    dotted = tidy_key(read_name(key))
    return (dotted,), scenario.follow(dotted)[1]


def _is(text: str, mark: str) -> bool:
    return folded(text) == folded(mark)
