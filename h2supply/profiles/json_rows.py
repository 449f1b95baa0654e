"""The largest table in a JSON document as rows of text, below the rest of the document as lines."""

from collections.abc import Iterator
from typing import Any

from h2supply.profiles.numbers import Exact

MOST_KEYS = 200
_DEEPEST = 8


def json_rows(document: Any) -> list[list[str]]:
    node = max(_containers(document, 0), key=_size)
    rows = _rows(node)
    if (
        isinstance(document, dict)
        and node is document.get("data")
        and isinstance(document.get("columns"), list)
    ):
        rows.insert(0, [_cell(name) for name in document["columns"]])
    return [*([line] for line in _lines(document, node, "", 0)), [], *rows]


def _containers(node: Any, depth: int) -> Iterator[Any]:
    yield node
    inner = node.values() if isinstance(node, dict) else node
    if len(node) <= MOST_KEYS and depth < _DEEPEST:
        for child in inner:
            if isinstance(child, dict | list):
                yield from _containers(child, depth + 1)


def _size(node: Any) -> int:
    """The number of rows that the node would give."""
    if isinstance(node, list) or all(name[:1].isdigit() for name in node):
        return len(node)
    return max(map(len, _columns(node).values()), default=0)


def _columns(node: dict[str, Any]) -> dict[str, list[Any]]:
    lists = {k: v for k, v in node.items() if isinstance(v, list) and v and not isinstance(v[0], dict | list)}
    longest = max(map(len, lists.values()), default=0)
    return {name: values for name, values in lists.items() if len(values) == longest}


def _rows(node: Any) -> list[list[str]]:
    if isinstance(node, dict) and (columns := _columns(node)):
        return [list(columns), *([_cell(v) for v in row] for row in zip(*columns.values(), strict=True))]
    if isinstance(node, dict):
        node = [{"time": k, **(v if isinstance(v, dict) else {"value": v})} for k, v in node.items()]
    if node and all(isinstance(record, dict) for record in node):
        names = list(dict.fromkeys(name for record in node for name in record))[:MOST_KEYS]
        return [names, *([_cell(record.get(name)) for name in names] for record in node)]
    return [[_cell(v) for v in row] if isinstance(row, list) else [_cell(row)] for row in node]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return Exact(value) if abs(value) < 1e100 else str(value)
    return "" if value is None or isinstance(value, dict | list) else str(value)[:2000].strip()


def _lines(node: Any, table: Any, path: str, depth: int) -> Iterator[str]:
    if isinstance(node, dict) and len(node) <= MOST_KEYS and depth < _DEEPEST:
        if node is not table or _columns(node):
            for name, inner in node.items():
                yield from _lines(inner, table, f"{path}.{name}", depth + 1)
    elif not isinstance(node, dict | list):
        yield f"# {path[1:]}: {node}"
