"""The one reader of time series: any layout in, named columns on absolute time out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from h2supply.collector import collector_paused
from h2supply.errors import suggestion
from h2supply.profiles.column_units import stated_unit
from h2supply.profiles.headers import matching, unit_of
from h2supply.profiles.hints import Facts, Hints
from h2supply.profiles.layouts import table_of
from h2supply.profiles.part import Column, Part, parts_of
from h2supply.profiles.sheets import read_sheets
from h2supply.profiles.text import refusal, signature

_MOST_LISTED = 40
_NO_HINTS = Hints()


class _Entry(NamedTuple):
    """A column, or its rows for one of several areas or meters."""

    name: str
    part: Part
    place: int


@dataclass(frozen=True, eq=False)
class DataFile:
    path: Path
    hints: Hints
    parts: list[Part]
    _read: dict[str, Column] = field(default_factory=dict)

    @property
    def facts(self) -> Facts:
        return self.parts[0].facts

    @property
    def names(self) -> tuple[str, ...]:
        """The headers of the columns that hold numbers."""
        return tuple(entry.name for entry in self._entries)

    @cached_property
    def units(self) -> dict[str, str | None]:
        """The unit that the file states for each of `names`."""
        return {name: stated_unit(part.table, place, part.publisher) for name, part, place in self._entries}

    @cached_property
    def _entries(self) -> list[_Entry]:
        entries = [
            _Entry(part.name(place), part, place) for part in self.parts for place in part.value_columns
        ]
        counts = Counter(entry.name for entry in entries)
        return [
            e._replace(name=f"{e.name}, column {e.place + 1}") if counts[e.name] > 1 else e for e in entries
        ]

    def column(self, wanted: str | None = None) -> Column:
        """The column with this header or part of it; without one, the only or the usual column."""
        entry = self._entries[self._named(wanted) if wanted else self._usual()]
        if entry.name not in self._read:
            with collector_paused():
                self._read[entry.name] = entry.part.read(entry.place, entry.name)
        column = self._read[entry.name]
        if wanted or max(len(self.names), sum(bool(unit_of(name)) for name in entry.part.table.names)) == 1:
            return column
        return replace(column, notes=(f'the column "{entry.name}" is used.', *column.notes))

    def _usual(self) -> int:
        usual = self.parts[0].publisher.column
        found = [
            p for p, name in enumerate(self.names) if usual and re.match(rf"{usual}\b", name, re.IGNORECASE)
        ]
        if len(self.names) == 1 or len(found) == 1:
            return found[0] if found else 0
        raise refusal(self.path, f"There are several columns of values. {self._choice(self.names)}")

    def _named(self, wanted: str) -> int:
        found = matching(wanted, self.names)
        empty = [
            name
            for part in self.parts[:1]
            for name, cells in zip(part.table.names, part.table.examples, strict=True)
            if not cells
        ]
        best = matching(wanted, [*self.names, *empty])
        if best and min(best) >= len(self.names):
            message = f'The column "{empty[best[0] - len(self.names)]}" has no values.'
            raise refusal(self.path, f"{message} {self._choice(self.names)}")
        if len(found) == 1:
            return found[0]
        if found:
            raise refusal(
                self.path, f'Several columns match "{wanted}". {self._choice([self.names[p] for p in found])}'
            )
        hint = suggestion(wanted, [re.split(r" ?\[| \(", name)[0] for name in self.names[:500]])
        hint = f"{hint} " if hint.startswith("Did") else ""
        raise refusal(self.path, f'No column of numbers matches "{wanted}". {hint}{self._choice(self.names)}')

    def _choice(self, names: Sequence[str]) -> str:
        listed = ", ".join(f'"{name}"' for name in names[:_MOST_LISTED])
        more = f" and {len(names) - _MOST_LISTED} more" * (len(names) > _MOST_LISTED)
        sheets = ", or set sheet" * (len({part.table.sheet.name for part in self.parts}) > 1)
        doubt = self.parts[0].table.sheet.doubt
        garbled = f" {self.path.name}: {doubt}" if doubt and not listed.isascii() else ""
        return f"Set column to one of these, or a part of it{sheets}: {listed}{more}.{garbled}"


def read_file(path: Path, hints: Hints = _NO_HINTS) -> DataFile:
    """The file's columns, from the cache while the file stays the same. Raises InputError."""
    with collector_paused():
        return _read_file(signature(path), hints)


@lru_cache(maxsize=8)
def _read_file(stamp: tuple[Path, int, int], hints: Hints) -> DataFile:
    path = stamp[0]
    sheets = read_sheets(path, hints.sheet)
    found = [
        [p for p in parts_of(table, hints) if p.value_columns]
        for sheet in sheets
        if (table := table_of(sheet))
    ]
    found = [parts for parts in found if parts]
    if not found:
        raise refusal(
            path, "No column of numbers was found. The file needs a row for each time, with its value."
        )
    # Cover sheets and notes hold a few numbers too.
    found = [parts for parts in found if parts[0].times.start is not None] or found
    longest = max(len(parts[0].table.lines) for parts in found)
    found = [parts for parts in found if len(parts[0].table.lines) > min(3, longest - 1)]
    if len(found) > 1:
        found = [
            [replace(p, label=f"{p.label} sheet {p.table.sheet.name}".strip()) for p in parts]
            for parts in found
        ]
    return DataFile(path, hints, [part for parts in found for part in parts])
