"""What each key takes, read off the schema.

Tidying, the workbook, the wizard and the reference all work from these shapes, so they know no key
and no technology by name.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache, cached_property
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic.fields import FieldInfo

from h2supply.errors import KeyPath
from h2supply.keys.measure import Measure
from h2supply.keys.moment import Moment
from h2supply.keys.section import Section
from h2supply.keys.series import Varies, Varying
from h2supply.scenario.document import MAX_DEPTH
from h2supply.scenario.schema import Settings
from h2supply.scenario.study import Studies
from h2supply.technologies.catalogue import by_type
from h2supply.technologies.efficiency import FORMS, EfficiencyKey


class Kind(Enum):
    """What a key takes as a single value."""

    UNKNOWN = auto()
    NOTHING = auto()  # only a mapping or a list
    TEXT = auto()
    MOMENT = auto()
    FLAG = auto()
    NUMBER = auto()
    QUANTITY = auto()


_KINDS = {str: Kind.TEXT, bool: Kind.FLAG, int: Kind.NUMBER, float: Kind.NUMBER, Any: Kind.UNKNOWN}


@dataclass(frozen=True, eq=False)
class Shape:
    kind: Kind = Kind.NOTHING
    description: str = ""
    default: Any = None  # as a user would write it
    required: bool = False
    measure: Measure | None = None
    choices: tuple[str, ...] = ()
    forms: tuple[type[Section], ...] = ()  # the sections that a mapping here may be
    entry: "Shape | None" = None  # of the values of a mapping whose keys the user names
    item: "Shape | None" = None  # of a list's items
    measures: Mapping[str, Measure] = field(default_factory=dict)  # a technology's, by dotted key from here

    @property
    def varies(self) -> bool:
        return isinstance(self.measure, Varies)

    @property
    def is_text(self) -> bool:
        return self.kind in (Kind.TEXT, Kind.MOMENT)

    @cached_property
    def keys(self) -> dict[str, "Shape"]:
        """The keys of all its forms. Where two forms share one, the first form's stands."""
        keys: dict[str, Shape] = {}
        for form in self.forms:
            measures = {**getattr(form, "measures", {}), **self.measures}
            for name, declared in _fields(form):
                if name not in keys:
                    keys[name] = _measured(_of_field(declared), name, measures)
        return keys

    @cached_property
    def alternatives(self) -> tuple["Shape", ...]:
        """Itself once for each of its forms."""
        return tuple(replace(self, forms=(form,)) for form in self.forms)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {folded(name): name for name in self.keys}

    def narrowed(self, given: Any) -> "Shape":
        """The one form that the mapping `given` is written in."""
        if len(self.forms) < 2 or not isinstance(given, dict) or not given:
            return self
        written = {folded(name) for name in given}
        return max(self.alternatives, key=lambda form: len(written & form._spellings.keys()))

    def child(self, name: str) -> tuple[str, "Shape"]:
        """A key inside this one, as the schema spells it, and its shape."""
        if known := self._spellings.get(folded(name)):
            return known, self.keys[known]
        if self.item and name.isdecimal():
            return name, self.item
        return name, self.entry or UNKNOWN

    def follow(self, dotted: str) -> tuple[KeyPath, "Shape"]:
        """The path of a dotted key from here, as the schema spells it, and the shape at its end."""
        shape, path, parts = self, [], [part.strip() for part in dotted.split(".", MAX_DEPTH)]
        while parts:
            length = shape.name_length(parts)
            name, shape = shape.child(".".join(parts[:length]))
            path.append(name)
            parts = parts[length:]
        return tuple(path), shape

    def name_length(self, parts: list[str]) -> int:
        """How many of the parts of a dotted key make up the next name: `12.5 %` on a curve has two."""
        is_curve = self.entry is not None and self.measure is not None
        return 2 if is_curve and re.match(r"\d+\.\d", ".".join(parts[:2])) else 1


UNKNOWN = Shape(Kind.UNKNOWN)
_SETTINGS = Shape(forms=(Settings,))
_STUDIES = Shape(forms=(Studies,))


@dataclass(frozen=True, eq=False)
class _Component(Shape):
    """A component. Until its type is known, it has the keys of all technologies."""

    @cached_property
    def keys(self) -> dict[str, Shape]:
        keys = Shape(forms=self.forms).keys
        return {"type": replace(keys.pop("type"), choices=tuple(by_type())), **keys}

    def narrowed(self, given: Any) -> Shape:
        written = _value_of(given, "type")
        return self if written is None else component_shape(spelt(str(written), tuple(by_type())))


@dataclass(frozen=True, eq=False)
class _Named(Shape):
    """A mapping whose keys have shapes that depend on the scenario."""

    own: Mapping[str, Shape] = field(default_factory=dict)

    @cached_property
    def keys(self) -> dict[str, Shape]:
        return dict(self.own)


@dataclass(frozen=True, eq=False)
class _Components(Shape):
    named: Mapping[str, Shape] = field(default_factory=dict)

    def child(self, name: str) -> tuple[str, Shape]:
        return name, self.named.get(name) or component_shape(None)


@dataclass(frozen=True, eq=False)
class Overrides(Shape):
    """Dotted keys into the scenario, each with a value or, in a study, with several."""

    scenario: Shape = UNKNOWN

    def name_length(self, parts: list[str]) -> int:
        """All of them, but for a range's own key at the end, as in `components.pem.capex.from`."""
        ends_in_range = len(parts) > 1 and self.entry is not None and parts[-1] in self.entry.keys
        return len(parts) - (ends_in_range and self.scenario.follow(".".join(parts))[1] is UNKNOWN)

    def child(self, name: str) -> tuple[str, Shape]:
        path, target = self.scenario.follow(name)
        if self.entry:
            target = _Several(item=target, forms=self.entry.forms, entry=Overrides(scenario=self.scenario))
        return ".".join(path), target


@dataclass(frozen=True, eq=False)
class _Several(Shape):
    """A key's values in a study: a list, a range, or named sets of overrides."""

    def narrowed(self, given: Any) -> Shape:
        return Shape(entry=self.entry) if all(isinstance(v, dict | None) for v in given.values()) else self


@cache
def component_shape(type_name: str | None) -> Shape:
    known = by_type()
    if type_name not in known:
        return _Component(forms=tuple(known.values()))
    summary = (known[type_name].__doc__ or "").strip().partition("\n\n")[0]
    return _Component(forms=(known[type_name],), description=" ".join(summary.split()))


def scenario_shape(data: Any = None) -> Shape:
    """The shape of a whole scenario. `data` tells which type each of its components has."""
    keys = _SETTINGS.keys
    types = dict(reversed(list(_component_types(data))))
    named = {name: component_shape(None).narrowed({"type": kind}) for name, kind in types.items()}
    own: dict[str, Shape] = {
        "components": _Components(description=keys["components"].description, named=named)
    }
    plant = _Named(own={**keys, **own})
    own["study"] = _into(plant, replace(_STUDIES, description=keys["study"].description))
    own["cases"] = replace(keys["cases"], entry=Overrides(scenario=plant))
    return _Named(own={**keys, **own})


def _into(scenario: Shape, study: Shape) -> Shape:
    """A study's shape, in which each mapping to lists of any values has the scenario's dotted keys."""
    if study.entry and study.entry.item and study.entry.item.kind is Kind.UNKNOWN:
        return Overrides(description=study.description, entry=study.entry, scenario=scenario)
    if not study.keys:
        return study
    return _Named(description=study.description, own={n: _into(scenario, s) for n, s in study.keys.items()})


def walk(shape: Shape, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Shape]]:
    """Every key inside a shape, each before its own. The keys of a series are left out."""
    for name, inner in shape.keys.items():
        yield (*path, name), inner
        if inner.item:
            yield from walk(inner.item, (*path, name, "0"))
        if not inner.varies:
            yield from walk(inner, (*path, name))


def in_usual_order(data: dict[str, Any]) -> dict[str, Any]:
    """A scenario's sections in the order of the schema, with the cases and the study last."""
    order = sorted(_SETTINGS.keys, key=lambda name: name in ("cases", "study"))
    return {name: data[name] for name in (*order, *data) if name in data}


def folded(word: str) -> str:
    """A word without its capitals, gaps and American spelling, for comparing."""
    letters = re.sub(r"[\s_\-\u200b\ufeff]+", "", unicodedata.normalize("NFKC", word).casefold())
    return letters.replace("yz", "ys").replace("iz", "is").replace("aging", "ageing")


def spelt(word: str, choices: tuple[str, ...]) -> str:
    """The choice that a word stands for, or else the word."""
    return next((choice for choice in choices if folded(choice) == folded(word)), word)


def _value_of(given: Any, name: str) -> Any:
    items = given.items() if isinstance(given, dict) else ()
    return next((value for written, value in items if folded(written) == name), None)


def _component_types(data: Any) -> Iterator[tuple[str, Any]]:
    """The scenario's own components first, then those that its cases add."""
    components, cases = _value_of(data, "components"), _value_of(data, "cases")
    for name, keys in components.items() if isinstance(components, dict) else ():
        yield name.strip(), _value_of(keys, "type")
    for case in cases.values() if isinstance(cases, dict) else ():
        for dotted, value in case.items() if isinstance(case, dict) else ():
            match dotted.split("."):
                case [_, name] if kind := _value_of(value, "type"):
                    yield name, kind
                case [_, name, "type"]:
                    yield name, value


def _fields(section: type[Section]) -> list[tuple[str, FieldInfo]]:
    """Required keys first, and a section's own before those that it inherits."""
    fields = section.model_fields
    declared = (name for kind in section.__mro__ for name in getattr(kind, "__annotations__", ()))
    ordered = list(dict.fromkeys(name for name in (*declared, *fields) if name in fields))
    if section is not Settings:
        ordered.sort(key=lambda name: not fields[name].is_required())
    return [(fields[name].alias or name, fields[name]) for name in ordered]


def _of_field(declared: FieldInfo) -> Shape:
    required = declared.is_required()
    return replace(
        _marked(_of_type(declared.annotation), declared.metadata),
        description=declared.description or "",
        default=None if required or declared.default in ({}, []) else declared.default,
        required=required,
    )


def _measured(shape: Shape, name: str, measures: Mapping[str, Measure]) -> Shape:
    """A shared key with the units that one technology gives it."""
    inner = {key.partition(".")[2]: m for key, m in measures.items() if key.startswith(f"{name}.")}
    return replace(shape, measure=measures.get(name, shape.measure), measures=inner)


def _of_type(annotation: Any) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _marked(_of_type(arguments[0]), arguments[1:])
    if origin in (Union, UnionType):
        return _either([_of_type(option) for option in arguments if option is not type(None)])
    if origin is Literal:
        is_text = all(isinstance(choice, str) for choice in arguments)
        return Shape(Kind.TEXT if is_text else Kind.NUMBER, choices=tuple(map(str, arguments)))
    if origin in (list, tuple):
        return Shape(item=_of_type(arguments[0]))
    if origin is dict:
        return Shape(entry=_of_type(arguments[1]))
    if annotation is Varying:
        return _of_type(get_type_hints(Varying)["source"])
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return Shape(forms=(annotation,))
    return Shape(_KINDS.get(annotation, Kind.NOTHING))


def _either(options: list[Shape]) -> Shape:
    single = next((option for option in options if option.kind is not Kind.NOTHING), options[0])
    return replace(
        single,
        forms=tuple(dict.fromkeys(form for option in options for form in option.forms)),
        entry=next((option.entry for option in options if option.entry), None),
        item=next((option.item for option in options if option.item), None),
    )


def _marked(shape: Shape, markers: Any) -> Shape:
    for marker in markers:
        if isinstance(measure := getattr(marker, "measure", marker), Measure):
            shape = replace(shape, kind=Kind.QUANTITY, measure=measure)
        if isinstance(marker, EfficiencyKey):
            point = Shape(Kind.QUANTITY, "The efficiency at this load", measure=marker.measure)
            shape = replace(shape, forms=tuple(FORMS.values()), entry=point)
        if any(marker is own for own in get_args(Moment)[1:]):
            shape = replace(shape, kind=Kind.MOMENT)
    return shape
