"""Changing a scenario by dotted keys: cases, `--set` and the points of a study."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from h2supply.errors import Fault, InputError, KeyPath, suggestion
from h2supply.profiles.text import user_path
from h2supply.scenario.document import MAX_DEPTH, Document
from h2supply.scenario.shapes import folded
from h2supply.scenario.tidy import tidy_key, tidy_value

_BY_DOTTED_KEY = {("study", "sweep"), ("stress_test", "sweep"), ("monte_carlo", "inputs")}


@dataclass(frozen=True)
class Override:
    """A new value for a dotted key; None removes it. `places` goes by path within the value."""

    key: str
    value: Any
    places: Mapping[KeyPath, str] = field(default_factory=dict)

    @classmethod
    def from_outside(cls, key: str, value: Any, place: str) -> "Override":
        """An override from the shell or from Python, whose files are relative to the working folder."""
        key = tidy_key(key)
        return cls(
            key, tidy_value(key, _with_absolute_files(key.rpartition(".")[2], value), place), {(): place}
        )


def _with_absolute_files(name: str, value: Any) -> Any:
    if folded(name) == "file" and isinstance(value, str | Path):
        return str(user_path(value).absolute())
    if isinstance(value, Mapping):
        return {str(k): _with_absolute_files(str(k).rpartition(".")[2], v) for k, v in value.items()}
    if isinstance(value, list | tuple):
        return [_with_absolute_files(name, item) for item in value]
    return value


def apply_overrides(
    document: Document, overrides: Iterable[Override], elsewhere: Iterable[str] = ()
) -> tuple[Document, list[str]]:
    """The changed document, and notes on overrides that had nothing to act on.

    `elsewhere` names the components of other cases; keys under one that is not here are skipped.
    """
    notes: list[str] = []
    faults: list[Fault] = []
    removed = set(elsewhere)
    for override in overrides:
        path = split_key(document.data, override.key)
        components = document.data.get("components")
        names = list(components) if isinstance(components, dict) else []
        place = override.places.get((), "")
        if meant := _meant_component(path, override.value, [*names, *removed]):
            notes.append(f"{override.key} is taken to mean the component {meant}.")
            path = (path[0], meant, *path[2:])
        if len(path) > 2 and path[0] == "components" and path[1] not in names:
            if path[1] in removed or override.value is None:
                notes.append(f"{override.key} is skipped in runs without {path[1]}.")
                continue
            if path[2] != "type":
                message = f"{override.key}: there is no component {path[1]}. {suggestion(path[1], names)}"
                faults.append(Fault(message, path, place))
                continue
        if override.value is None and value_at(document.data, path) is None:
            notes.append(f"{override.key} is not there, so removing it changes nothing.")
            continue
        try:
            data = _with_value(document.data, path, override.value, ())
        except ValueError as error:
            faults.append(Fault(f"{override.key} cannot be set: {error}.", path, place))
            continue
        places = {key: old for key, old in document.places.items() if key[: len(path)] != path}
        places |= {path + key: new for key, new in override.places.items()}
        document = replace(document, data=data, places=places)
        removed |= {name for name in names if value_at(data, ("components", name)) is None}
    if faults:
        raise InputError(*faults)
    return document, notes


def _meant_component(path: KeyPath, value: Any, names: list[str]) -> str | None:
    """The component that a key names in other capitals or spelling, unless the key adds a new one."""
    adds = value is not None and path[2:] in ((), ("type",))
    if len(path) < 2 or path[0] != "components" or path[1] in names or adds:
        return None
    alike = {name for name in names if folded(name) == folded(path[1])}
    return alike.pop() if len(alike) == 1 else None


def split_key(data: Any, key: str) -> KeyPath:
    """A dotted key's path. Names that hold dots, such as a case `5.2` or a swept key, stay whole."""
    parts = [part.strip() for part in key.split(".", MAX_DEPTH)]
    path: list[str] = []
    while parts:
        known = (
            n for n in range(len(parts), 0, -1) if isinstance(data, dict) and ".".join(parts[:n]) in data
        )
        takes_dotted_keys = tuple(path[-2:]) in _BY_DOTTED_KEY or (len(path) == 2 and path[0] == "cases")
        length = len(parts) if takes_dotted_keys else next(known, 1)
        path.append(".".join(parts[:length]))
        data, parts = value_at(data, (path[-1],)), parts[length:]
    return tuple(path)


def value_at(data: Any, path: KeyPath) -> Any:
    """The value at a path; None if there is none."""
    for name in path:
        if isinstance(data, list) and name.isdecimal() and int(name) < len(data):
            data = data[int(name)]
        elif isinstance(data, dict):
            data = data.get(name)
        else:
            return None
    return data


def _with_value(data: Any, path: KeyPath, value: Any, above: KeyPath) -> Any:
    """A copy with one value changed; what is not on the path is shared."""
    if not path:
        return value
    name, rest = path[0], path[1:]
    removes = value is None and not rest
    if isinstance(data, list):
        if not name.isdecimal() or int(name) >= len(data):
            raise ValueError(f"{'.'.join(above)} is a list, with positions from 0 to {len(data) - 1}")
        changed = [] if removes else [_with_value(data[int(name)], rest, value, (*above, name))]
        return [*data[: int(name)], *changed, *data[int(name) + 1 :]]
    if data is not None and not isinstance(data, dict):
        raise ValueError(f'{".".join(above)} is the single value "{data}"; set it as a whole')
    if removes:
        return {other: kept for other, kept in data.items() if other != name} if data else {}
    return {**(data or {}), name: _with_value((data or {}).get(name), rest, value, (*above, name))}
