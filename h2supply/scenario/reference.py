"""The reference page of all keys. `python -m h2supply.scenario.reference` writes docs/reference.md."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from h2supply.scenario.shapes import Kind, Overrides, Shape, component_shape, scenario_shape, walk
from h2supply.scenario.yaml_writer import inline
from h2supply.technologies.catalogue import by_type
from h2supply.technologies.sizing import Sizing

INTRODUCTION = """# Scenario reference

Every key of a scenario. [Scenarios](scenario.md) explains the format. This page is generated from the
schema by `python -m h2supply.scenario.reference`, so edit the keys' declarations and not the page.

A dot in a key stands for nesting, and `0` for the first item of a list. A key within a group is
required only once that group is used. Any unit of the same kind as the example's works."""
_SINGLE = {Kind.TEXT: "text", Kind.MOMENT: "a date", Kind.FLAG: "`true` or `false`", Kind.NUMBER: "a number"}


def reference_text() -> str:
    return "\n\n".join(_parts()) + "\n"


def _parts() -> Iterator[str]:
    scenario = scenario_shape()
    sections = {name: shape for name, shape in scenario.keys.items() if shape.keys}
    yield from (INTRODUCTION, "## Top level", _table(scenario.keys.items()))
    for name, shape in sections.items():
        yield from (f"### {name}", f"{shape.description}.", _table(_dotted(shape)))

    yield "## Series"
    yield "Where a key takes a series, it is one of these."
    series = next(shape for _, shape in walk(scenario) if shape.varies)
    for form in series.alternatives:
        marker = next(name for name, shape in form.keys.items() if shape.required)
        yield from (f"### With `{marker}`", _table(_dotted(form)))

    sizing = dict(_dotted(Shape(forms=(Sizing,))))
    yield from ("## Anything with a size", "The examples' units depend on the type.", _table(sizing.items()))
    yield "## Components"
    yield from _components(sizing)


def _components(sizing: dict[str, Shape]) -> Iterator[str]:
    """A key that all types share, or all with a size, is listed once unless a type changes its units."""
    keys = {name: dict(_dotted(component_shape(name))) for name in by_type()}
    counts = Counter((key, shape.description) for own in keys.values() for key, shape in own.items())
    common = {key: s for key, s in _dotted(component_shape(None)) if counts[key, s.description] == len(keys)}
    yield from ("Every component has these keys.", _table(common.items()))
    for name, own in keys.items():
        shared = common | (sizing if issubclass(by_type()[name], Sizing) else {})
        about = [component_shape(name).description]
        if buses := by_type()[name].carriers:
            about.append(f"Its buses: {', '.join(f'`{bus}`' for bus in buses)}.")
        if len(shared) > len(common):
            about.append("It takes the keys of [anything with a size](#anything-with-a-size).")
        differing = [(k, s) for k, s in own.items() if k not in shared or _differs(k, s, shared[k])]
        yield from (f"### {name}", " ".join(about), _table(differing))


def _differs(key: str, shape: Shape, shared: Shape) -> bool:
    return "." not in key and _row(key, shape) != _row(key, shared)


def _dotted(shape: Shape) -> list[tuple[str, Shape]]:
    return [(".".join(path), inner) for path, inner in walk(shape)]


def _table(keys: Iterable[tuple[str, Shape]]) -> str:
    rows = [_row(key, shape) for key, shape in keys]
    return "\n".join(["| Key | Takes | Default | Meaning |", "|---|---|---|---|", *rows])


def _row(key: str, shape: Shape) -> str:
    default = "required" * shape.required if shape.default is None else f"`{inline(shape.default)}`"
    cells = (f"`{key}`", _takes(shape), default, shape.description + _range_keys(shape))
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _takes(shape: Shape) -> str:
    forms = []
    if shape.choices:
        forms.append(", ".join(f"`{choice}`" for choice in shape.choices))
    elif shape.measure:
        forms.append(f"{shape.measure.kind} (`{shape.measure.example}`)")
    elif shape.kind in _SINGLE:
        forms.append(_SINGLE[shape.kind])
    if shape.item:
        forms.append(f"a list, each {_takes(shape.item)}" if shape.item.choices else "a list")
    if shape.varies:
        forms.append("a [series](#series)")
    elif shape.keys or not forms:
        forms.append("keys")
    return "; or ".join(forms)


def _range_keys(shape: Shape) -> str:
    """The keys of a range or a distribution, which stand under keys that the user chooses."""
    keys = shape.entry.keys if isinstance(shape, Overrides) and shape.entry else {}
    return "".join(f"<br>`{name}`: {inner.description}" for name, inner in keys.items())


if __name__ == "__main__":
    page = Path(sys.argv[1] if sys.argv[1:] else "docs/reference.md")
    page.write_text(reference_text(), encoding="utf-8", newline="\n")
