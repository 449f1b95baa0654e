"""From a document to validated settings and their plant, or to all its faults at once."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import ValidationError

from h2supply.errors import Fault, InputError, KeyPath, suggestion
from h2supply.keys.section import Section
from h2supply.plant import Plant
from h2supply.scenario.document import Document
from h2supply.scenario.faults import faults_of
from h2supply.scenario.schema import MAX_COMPONENTS, Settings, Time
from h2supply.technologies.assemble import assemble
from h2supply.technologies.catalogue import by_type
from h2supply.technologies.component import Component
from h2supply.technologies.limits import Limits
from h2supply.technologies.site import Finance, label
from h2supply.units import currency_of

SectionT = TypeVar("SectionT", bound=Section)


def read_section(kind: type[SectionT], data: Any, path: KeyPath, document: Document) -> SectionT:
    """Validate one part of a document. Raises InputError."""
    currency = currency_of(str(document.data.get("currency") or "EUR"))
    try:
        return kind.model_validate(
            data, context={"currency": currency, "folder": document.file.absolute().parent}
        )
    except ValidationError as error:
        raise document.error(*faults_of(error, path)) from None


def validate(document: Document) -> tuple[Settings, Plant, dict[str, Component]]:
    faults: list[Fault] = []

    def attempt(kind: type[SectionT], data: Any, *path: str) -> SectionT | None:
        try:
            return read_section(kind, data, path, document)
        except InputError as error:
            faults.extend(error.faults)
            return None

    settings = attempt(Settings, document.data)
    written = document.data.get("components")
    components: dict[str, Component] = {}
    for name, keys in written.items() if isinstance(written, dict) and len(written) <= MAX_COMPONENTS else ():
        kind = _technology(name, keys)
        if isinstance(kind, Fault):
            faults.append(kind)
        elif component := attempt(kind, keys, "components", name):
            components[name] = component

    # What is valid is built even beside faults, so that those in its files are told in the same go.
    time = settings.time if settings else attempt(Time, document.data.get("time") or {}, "time")
    if time:
        finance, limits = (settings.finance, settings.limits) if settings else (Finance(), Limits())
        currency = settings.currency if settings else "EUR"
        try:
            plant = assemble(components, time.timeline(), finance, limits, currency, complete=not faults)
        except InputError as error:
            faults.extend(error.faults)
    if faults or not settings:
        raise document.error(*faults)
    notes = (*document.doubts, *_doubtful_points(document.data, ()), *plant.notes)
    return settings, replace(plant, notes=notes), components


def _doubtful_points(value: Any, path: KeyPath) -> Iterator[str]:
    """Notes on numbers such as `1.500 EUR/kW`, whose point may be meant to group thousands."""
    if isinstance(value, dict) and path not in (("cases",), ("study",)):
        for name, inner in value.items():
            yield from _doubtful_points(inner, (*path, name))
    elif isinstance(value, str) and (found := re.fullmatch(r"([1-9]\d{0,2})\.(\d\d0) ?[^\d\s.,%].*", value)):
        read, grouped = float(f"{found[1]}.{found[2]}"), found[1] + found[2]
        yield f'{label(path)} is "{value}", read as {read:g}; if {grouped} is meant, leave out the point.'


def _technology(name: str, keys: Any) -> type[Component] | Fault:
    path, known = ("components", name), by_type()
    if "." in name or not name.strip():
        return Fault(f'The component name "{name}" must hold text and no dot; rename it.', path)
    if not isinstance(keys, dict) or keys.get("type") is None:
        return Fault(f"{name}.type is missing. Choose from: {', '.join(known)}.", path)
    if (kind := str(keys["type"])) not in known:
        return Fault(
            f'{name}.type is "{kind}", which is not known. {suggestion(kind, known)}', (*path, "type")
        )
    return known[kind]
