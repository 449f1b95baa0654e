"""A scenario with its cases, and the variants of it that are run."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from h2supply.errors import Fault, InputError, suggestion
from h2supply.plant import Plant
from h2supply.scenario.document import Document
from h2supply.scenario.options import Options
from h2supply.scenario.overrides import Override, apply_overrides
from h2supply.scenario.used import default_inputs, written_inputs
from h2supply.scenario.validation import validate

BASE_CASE = "base"


@dataclass(frozen=True, kw_only=True)
class Variant:
    """All that one run needs. It holds its series, not their files, so it can go to any machine."""

    scenario: str
    case: str
    point: Mapping[str, Any] = field(default_factory=dict)  # the keys that a study set, with their values
    description: str = ""
    plant: Plant
    options: Options
    discount_rate: float
    lifetime: float  # of the project, in years
    inputs: Mapping[str, Any] = field(default_factory=dict)  # as written, by dotted key
    defaults: Mapping[str, Any] = field(default_factory=dict)  # of the keys that were left out


@dataclass(frozen=True)
class Scenario:
    document: Document
    overrides: tuple[Override, ...] = ()  # applied after each case
    selected: tuple[str, ...] = ()  # the cases to run; all if empty

    def __repr__(self) -> str:
        return f"<Scenario from {self.document.file.name}>"

    @property
    def name(self) -> str:
        return str(self._outline.data.get("name") or self.document.file.stem)

    @property
    def cases(self) -> tuple[str, ...]:
        """The names of the cases that run, in the scenario's order."""
        written = self._outline.data.get("cases")
        names = tuple(written) if isinstance(written, dict) and written else (BASE_CASE,)
        if unknown := [name for name in self.selected if name not in names]:
            faults = (Fault(f'There is no case "{name}". {suggestion(name, names)}') for name in unknown)
            raise self.document.error(*faults)
        return tuple(name for name in names if name in self.selected or not self.selected)

    @cached_property
    def _outline(self) -> Document:
        """The document with those overrides that decide which cases there are."""
        return apply_overrides(self.document, filter(_is_outline, self.overrides))[0]

    def written(self, case: str, point: Iterable[Override] = ()) -> tuple[Document, list[str]]:
        """A case's document, with overrides in the order file, case, `--set`, point; and notes on them."""
        document, notes = self._of_case(case)
        later = [*(override for override in self.overrides if not _is_outline(override)), *point]
        document, more = apply_overrides(document, later, self._components)
        return document, [*notes, *more]

    def case_overrides(self, case: str) -> list[Override]:
        outline = self._outline
        cases = outline.data.get("cases")
        changes = (cases.get(case) if isinstance(cases, dict) else None) or {}
        if not isinstance(changes, dict):
            message = f'The case "{case}" needs dotted keys with values, such as components.tank: null.'
            raise outline.error(Fault(message, ("cases", case)))
        own = [Override(k, v, outline.places_under(("cases", case, k))) for k, v in changes.items()]
        if misplaced := list(filter(_is_outline, own)):
            message = f"A case cannot change {misplaced[0].key}; set it at the top of the scenario."
            raise outline.error(Fault(message, ("cases", case, misplaced[0].key)))
        return own

    def _of_case(self, case: str) -> tuple[Document, list[str]]:
        return apply_overrides(self._outline, self.case_overrides(case))

    @cached_property
    def _components(self) -> set[str]:
        """The names of the components that the file or any of its cases has."""
        documents = [self._outline]
        for case in self.with_cases().cases:
            with suppress(InputError):
                documents.append(self._of_case(case)[0])
        written = (document.data.get("components") for document in documents)
        return {name for components in written if isinstance(components, dict) for name in components}

    def with_overrides(self, overrides: Mapping[str, Any]) -> "Scenario":
        """A copy with dotted keys changed in every case, as `--set` does; None removes a key."""
        added = (Override.from_outside(name, _plain(value), name) for name, value in overrides.items())
        return replace(self, overrides=(*self.overrides, *added))

    def with_cases(self, *names: str) -> "Scenario":
        """A copy in which only these cases run; with no names, all."""
        return replace(self, selected=tuple(map(str, names)))

    def variant(self, case: str, point: Iterable[Override] = ()) -> Variant:
        """Validate and build one run. Raises InputError."""
        point = tuple(point)
        document, notes = self.written(case, point)
        settings, plant, components = validate(document)
        return Variant(
            scenario=self.name,
            case=case,
            point={override.key: override.value for override in point},
            description=settings.description or "",
            plant=replace(plant, notes=(*notes, *plant.notes)),
            options=settings.options,
            discount_rate=settings.finance.discount_rate,
            lifetime=settings.finance.lifetime,
            inputs=written_inputs(document),
            defaults=default_inputs(settings, components),
        )


def _is_outline(override: Override) -> bool:
    return override.key.partition(".")[0] in ("cases", "name")


def _plain(value: Any) -> Any:
    """A value from Python as a document holds it: arrays become lists, and paths and dates text."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {str(name): _plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, str | int | float) else str(value)
