"""The directions of a sweep, and the jobs at its points."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from typing import Any

from h2supply import units
from h2supply.errors import Fault, KeyPath
from h2supply.results.glossary import Term
from h2supply.results.result import short
from h2supply.scenario.overrides import Override
from h2supply.scenario.study import MOST_RUNS, Range
from h2supply.studies.job import Job


@dataclass(frozen=True)
class Axis:
    """A dotted key with its values, or a name with named sets of overrides that move together."""

    name: str
    values: list[Any]
    sets: Mapping[str, Mapping[str, Any] | None] | None = None

    @classmethod
    def of(cls, name: str, given: list[Any] | Range | Mapping[str, Any]) -> "Axis":
        if isinstance(given, Mapping):
            return cls(name, list(given), given)
        return cls(name, given.values() if isinstance(given, Range) else given)

    @property
    def keys(self) -> list[str]:
        """All the dotted keys that it sets."""
        return list(dict.fromkeys(k for position in range(len(self.values)) for k in self._changes(position)))

    def overrides(self, position: int, job: Job, path: KeyPath) -> list[Override]:
        """`path` leads from `study` to the mapping that holds the axis."""
        if self.sets is None:
            return [job.override(self.name, self.values[position], (*path, self.name, str(position)))]
        place = (*path, self.name, self.values[position])
        return [job.override(k, value, (*place, k)) for k, value in self._changes(position).items()]

    def _changes(self, position: int) -> Mapping[str, Any]:
        value = self.values[position]
        return {self.name: value} if self.sets is None else self.sets[value] or {}

    @cached_property
    def _measured(self) -> tuple[list[float], str] | None:
        try:
            quantities = [units.parse_quantity(value) for value in self.values]
            unit = next((quantity.unit for quantity in quantities if quantity.unit), "")
            units.check_known(unit)
            bare = "share" if units.fits(unit, "share") else ""
            numbers = [
                q.value
                if q.unit == unit or q == units.Quantity(0, "")
                else units.convert(q.value, q.unit or bare, unit)
                for q in quantities
            ]
        except units.UnitError:
            return None
        return (numbers, unit) if self.sets is None else None

    @property
    def numbers(self) -> list[float] | None:
        """The values in the unit of `term`; None if they are categories."""
        return self._measured[0] if self._measured else None

    @cached_property
    def labels(self) -> list[str]:
        """Short, unless that would make two of them the same."""
        brief = [short(value) for value in self.values]
        return (
            brief
            if len(set(brief)) == len(set(map(str, self.values)))
            else [str(value) for value in self.values]
        )

    @property
    def cells(self) -> list[float] | list[str]:
        return self.numbers or self.labels

    @property
    def term(self) -> Term:
        return Term(key_label(self.name), self._measured[1] if self._measured else "", "")

    def phrase(self, position: int) -> str:
        return self.labels[position] if self.sets else f"{key_label(self.name)} = {self.labels[position]}"


def axes_of(sweep: Mapping[str, Any]) -> list[Axis]:
    return [Axis.of(name, given) for name, given in sweep.items() if given is not None]


def grid(axes: Sequence[Axis]) -> Iterator[tuple[int, ...]]:
    """The position on each axis of every point; the last axis varies fastest."""
    return product(*(range(len(axis.values)) for axis in axes))


def spread(job: Job, axes: Sequence[Axis], path: KeyPath) -> list[Job]:
    """The job at every point. Raises InputError."""
    if (count := math.prod(len(axis.values) for axis in axes)) > MOST_RUNS:
        message = f"The sweep has {count:,} points, and the most is {MOST_RUNS:,}. Give fewer values."
        raise job.document.error(Fault(message, ("study", *path)))
    for first, second in combinations(axes, 2):
        if hidden := hidden_keys(first.keys, second.keys):
            message = (
                f"{hidden[0]} is swept, and then replaced by {second.name}. Swap the two, or remove one."
            )
            raise job.document.error(Fault(message, ("study", *path, second.name)))
    overrides = [[axis.overrides(n, job, path) for n in range(len(axis.values))] for axis in axes]
    return [
        replace(
            job,
            overrides=(*job.overrides, *(o for each, n in zip(overrides, at, strict=True) for o in each[n])),
            point={**job.point, **{axis.name: axis.values[n] for axis, n in zip(axes, at, strict=True)}},
        )
        for at in grid(axes)
    ]


def hidden_keys(earlier: Sequence[str], later: Sequence[str]) -> list[str]:
    """The earlier keys that have no effect, because a later one replaces them or all around them."""
    return [one for one in earlier if any(f"{one}.".startswith(f"{other}.") for other in later)]


def key_label(key: str) -> str:
    return key.removeprefix("components.")
