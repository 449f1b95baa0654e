"""A scenario as it was written, before validation, and where each value came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from h2supply.errors import Fault, InputError, KeyPath

MAX_DEPTH = 30  # levels of nesting, or parts of a dotted key


@dataclass(frozen=True)
class Document:
    """`data` holds only mappings with text keys, lists, text, numbers, booleans and None.

    A path is the keys down to a value, with a list's positions as text. A case's or a sweep's dotted
    key is one element of it.
    """

    data: dict[str, Any]
    file: Path
    places: Mapping[KeyPath, str] = field(default_factory=dict)  # "site.yaml, line 7"
    remarks: Mapping[KeyPath, str] = field(default_factory=dict)  # comments, which only `convert` uses
    doubts: tuple[str, ...] = ()  # notes on a code page that had to be guessed

    def locate(self, path: KeyPath) -> str:
        """The place of a key, or of the nearest thing around it."""
        known = (self.places[path[:end]] for end in range(len(path), 0, -1) if path[:end] in self.places)
        return next(known, self.file.name)

    def places_under(self, path: KeyPath) -> dict[KeyPath, str]:
        """The places of a value and of all inside it, by their paths from there."""
        inner = {key[len(path) :]: place for key, place in self.places.items() if key[: len(path)] == path}
        return {(): self.locate(path), **inner}

    def error(self, *faults: Fault) -> InputError:
        """The faults, each with its place; and the doubts, if a garbled name may be the cause."""
        placed = (f if f.place else replace(f, place=self.locate(f.path)) for f in faults)
        return InputError(*placed, *(() if all(f.message.isascii() for f in faults) else self.doubts))
