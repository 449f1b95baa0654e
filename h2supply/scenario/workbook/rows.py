"""The rows that a scenario's values become, before any of them is drawn."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from h2supply.errors import KeyPath
from h2supply.scenario.overrides import value_at
from h2supply.scenario.shapes import UNKNOWN, Kind, Shape, walk
from h2supply.scenario.workbook import layout
from h2supply.scenario.workbook.notation import (
    Entry,
    Steps,
    entry_of,
    key_text,
    name_text,
    read_key,
    read_unit,
)

SERIES_KEYS_OFFERED = ("file", "column")  # beside a constant, so that a file can take its place


@dataclass
class Row:
    """One key. `entries` are its values by column: the one value, or those of cases or of a sweep."""

    key: str
    shape: Shape
    entries: dict[str, Entry] = field(default_factory=dict)
    paths: dict[str, KeyPath] = field(default_factory=dict)  # in the document, by column
    remarks: list[str] = field(default_factory=list)
    description: str = ""  # in place of the shape's


def key_rows(data: dict[str, Any], shape: Shape, above: KeyPath) -> list[Row]:
    """A row for each value, then an empty one for each key that could be given too."""
    rows: dict[Steps, Row] = {}
    leaves = dict(_leaves(data, ()))
    for steps, value in leaves.items():
        if steps[-1] == "unit" and _holder_of_unit(steps[:-1], leaves):
            continue
        key = key_text(steps, shape)
        inner = read_key(key, shape)[1]
        entry = entry_of(value, inner)
        if _holder_of_unit(steps[:-1], leaves) == steps:
            entry = Entry(entry.content, leaves[(*steps[:-1], "unit")])
        rows[steps] = Row(key, inner, {layout.VALUE: entry}, {layout.VALUE: (*above, *map(str, steps))})
        if steps[-1] in ("file", "values") and (
            about := read_key(key.rpartition(".")[0], shape)[1].description
        ):
            rows[steps].description = f"{about}. {inner.description}"
    given = {row.key for row in rows.values()}
    return [*rows.values(), *(row for row in _unused(data, shape) if row.key not in given)]


def _holder_of_unit(series: Steps, leaves: Mapping[Steps, Any]) -> Steps | None:
    """The row beside which a series' unit stands."""
    unit = leaves.get((*series, "unit"))
    if not isinstance(unit, str) or name_text(unit) != unit or read_unit(unit) != unit:
        return None
    sources = ((*series, name) for name in ("values", "file"))
    return next((s for s in sources if isinstance(leaves.get(s), str) and not leaves[s][:1].isdigit()), None)


def _leaves(value: Any, steps: Steps) -> Iterator[tuple[Steps, Any]]:
    if isinstance(value, dict) and (value or not steps):
        for name, inner in value.items():
            yield from _leaves(inner, (*steps, name))
    elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
        for place, item in enumerate(value):
            yield from _leaves(item, (*steps, place))
    else:
        yield steps, value


def _unused(data: dict[str, Any], shape: Shape) -> Iterator[Row]:
    for path, inner in walk(shape):
        given = value_at(data, path)
        if _is_one_cell(inner) and not (inner.kind is Kind.NOTHING and given):
            yield Row(".".join(path), inner)
        if inner.varies and given is not None:
            keys = inner.narrowed(given).keys if isinstance(given, dict) else SERIES_KEYS_OFFERED
            yield from (Row(".".join((*path, name)), inner.keys[name]) for name in keys if name != "unit")


def _is_one_cell(shape: Shape) -> bool:
    """Whether a key takes a value in its own row, rather than only in the rows of its keys."""
    return shape.kind is not Kind.NOTHING or not (shape.keys or (shape.item and shape.item.keys))


def set_rows(sets: dict[str, dict[str, Any]], shape: Shape, above: KeyPath) -> list[Row]:
    """One row for each key that any of the named sets changes, and a second only where order demands it."""
    rows: list[Row] = []
    for name, changes in sets.items():
        placed: list[tuple[str, Row]] = []
        latest = 0  # new rows keep the set's own order
        for dotted, value in changes.items():
            before = [row for other, row in placed if _order_matters(other, dotted, changes)]
            earliest = max((_position(rows, row) + 1 for row in before), default=0)
            for key, steps, inner, entry in _override_cells(dotted, value, changes, shape):
                row = next((row for row in rows[earliest:] if row.key == key), None) or Row(key, inner)
                if not row.entries:
                    rows.insert(max(_beside_its_kin(rows, key), earliest, latest), row)
                row.entries[name], row.paths[name] = entry, (*above, name, dotted, *map(str, steps))
                latest = _position(rows, row) + 1
                if not steps:
                    placed.append((dotted, row))
                    earliest = latest
    return rows


def _position(rows: list[Row], row: Row) -> int:
    return next(place for place, other in enumerate(rows) if other is row)


def _order_matters(one: str, other: str, changes: dict[str, Any]) -> bool:
    """One lies inside the other, both may add a component, or they count positions in a list."""
    a, b = one.split("."), other.split(".")
    shared = next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    if shared == min(len(a), len(b)) or (a[shared].isdecimal() and b[shared].isdecimal()):
        return True
    removes = changes[one] is None or changes[other] is None
    return not removes and all(key[0] == "components" and key[2:] in ([], ["type"]) for key in (a, b))


def _override_cells(
    dotted: str, value: Any, changes: dict[str, Any], scenario: Shape
) -> Iterator[tuple[str, Steps, Shape, Entry]]:
    shape = scenario.follow(dotted)[1]
    leaves = dict(_leaves(value, ()))
    is_changed_again = any(other.startswith(f"{dotted}.") for other in changes)
    if not leaves or () in leaves or is_changed_again or name_text(dotted) != dotted:
        yield name_text(dotted), (), shape, entry_of(value, shape)
        return
    yield dotted, (), shape, Entry(layout.AS_BELOW)
    for steps, leaf in leaves.items():
        key = key_text(steps, shape)
        inner = read_key(key, shape)[1]
        yield f"{dotted}.{key}", steps, inner, entry_of(leaf, inner)


def _beside_its_kin(rows: list[Row], key: str) -> int:
    """Where a new row belongs: above the keys inside it, or else after those that are most like it."""
    parts = key.split(".")
    for length in range(len(parts), 1, -1):
        if kin := [n for n, row in enumerate(rows) if row.key.split(".")[:length] == parts[:length]]:
            return kin[0] if length == len(parts) else kin[-1] + 1
    return len(rows)


def is_tabular_sweep(sweep: Any) -> bool:
    """Whether each swept key has values, a range or named sets, so that the sheet Sweep can hold them."""

    def fits(key: str, values: Any) -> bool:
        if not values or not isinstance(values, list | dict) or layout.IN_SET in key:
            return False
        if isinstance(values, list):
            return True
        if _are_sets(values):
            return any(values.values()) and name_text(key) == key
        return values.keys() <= {*layout.RANGE_ENDS, "points"} and values.keys() != {"points"}

    return isinstance(sweep, dict) and bool(sweep) and all(fits(*swept) for swept in sweep.items())


def _are_sets(values: dict[str, Any]) -> bool:
    return all(isinstance(changes, dict) for changes in values.values())


def sweep_rows(sweep: dict[str, Any], scenario: Shape) -> Iterator[Row]:
    for dotted, values in sweep.items():
        path, shape = ("study", "sweep", dotted), scenario.follow(dotted)[1]
        row = Row(name_text(dotted), shape, paths={layout.VALUE: path})
        columns = [f"{layout.VALUE} {n + 1}" for n in range(len(values))]
        members = []
        if isinstance(values, list):
            row.entries = {column: entry_of(v, shape) for column, v in zip(columns, values, strict=True)}
        elif _are_sets(values):
            by_name = dict(zip(values, columns, strict=True))
            row.entries = {column: Entry(name_text(name)) for name, column in by_name.items()}
            row.shape, members = Shape(Kind.TEXT), set_rows(values, scenario, path)
            for member in members:
                member.key = row.key + layout.IN_SET + member.key
                member.entries = {by_name[name]: entry for name, entry in member.entries.items()}
        else:
            for end, value in values.items():
                in_unit = end in layout.RANGE_ENDS
                row.entries[end.capitalize()] = (
                    entry_of(value, shape) if in_unit else entry_of(value, UNKNOWN).whole
                )
        yield from (row, *members)


def shared_unit(entries: list[Entry]) -> str:
    """The unit for a row of values: the commonest, unless it would stick to a number that has none."""
    units = Counter(entry.unit for entry in entries if entry.unit)
    is_bare = any(
        not e.unit and not isinstance(e.content, bool) and str(e.content)[:1] in "+-−.,'0123456789"
        for e in entries
    )
    return "" if is_bare or not units else units.most_common(1)[0][0]


def attach_remarks(rows: list[Row], remarks: Mapping[KeyPath, str]) -> None:
    """Give each remark to the row of its key, or else to the nearest row."""
    owners: dict[KeyPath, tuple[Row, str]] = {}
    for row in rows:
        for column, path in row.paths.items():
            owners[path] = (row, column)
            for length in range(len(path)):
                owners.setdefault(path[:length], (row, column))
    for path, text in remarks.items() if owners else ():
        row, column = next(owners[path[:n]] for n in range(len(path), -1, -1) if path[:n] in owners)
        is_shared = len(row.paths) > 1
        row.remarks += [f"{column}: {line}" if is_shared else line for line in text.splitlines()]
