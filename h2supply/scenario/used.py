"""The inputs that a run used, by dotted key: those that were written, and the defaults of the others."""

from collections.abc import Container, Iterator, Mapping
from typing import Any

from h2supply.errors import KeyPath
from h2supply.keys.section import Section
from h2supply.scenario.document import Document
from h2supply.scenario.schema import Settings

MOST_VALUES_SHOWN = 24
_OF_ALL_RUNS = ("cases", "study")
_UNUSED = {"optimal": ("rolling", "swarm"), "rolling": ("swarm",), "rules": ("rolling", "solver")}


def written_inputs(document: Document) -> dict[str, Any]:
    return dict(_flattened({name: v for name, v in document.data.items() if name not in _OF_ALL_RUNS}, ()))


def default_inputs(settings: Settings, components: Mapping[str, Section]) -> dict[str, Any]:
    found = dict(_defaults(settings, (), skipped=("format", *_OF_ALL_RUNS, *_UNUSED[settings.operation])))
    for name, component in components.items():
        found.update(_defaults(component, ("components", name)))
    return found


def _defaults(section: Section, path: KeyPath, skipped: Container[str] = ()) -> Iterator[tuple[str, Any]]:
    for name, declared in type(section).model_fields.items():
        if name in skipped:
            continue
        value, inner = getattr(section, name), (*path, declared.alias or name)
        if name not in section.model_fields_set and declared.default not in (None, {}, [], ()):
            yield from _flattened(declared.default, inner)
        elif isinstance(value, Section):
            yield from _defaults(value, inner)


def _flattened(value: Any, path: KeyPath) -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        value = {str(place): item for place, item in enumerate(value)}
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flattened(inner, (*path, name))
    elif isinstance(value, list):
        shown = ", ".join(map(str, value[:MOST_VALUES_SHOWN]))
        yield ".".join(path), shown + f", ... ({len(value)} values)" * (len(value) > MOST_VALUES_SHOWN)
    elif value is not None:
        yield ".".join(path), value
