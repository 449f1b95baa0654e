"""What all kinds of study share: they start from the scenario's runs, and add runs of their own."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from h2supply.errors import Fault
from h2supply.plant import Status
from h2supply.reports.wording import run_names
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.results import Results
from h2supply.results.study import Study
from h2supply.studies.axes import hidden_keys
from h2supply.studies.figures import falls_short
from h2supply.studies.job import Job

MOST_CHARTED = 12  # runs with charts of their own, or lines in one chart
MOST_NOTES = 5
NOT_IN_THE_COST = "does not change the LCOH, which this study follows; sweep it, with indicators: [npv]."

SettingsT = TypeVar("SettingsT")
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Subject(Generic[SettingsT]):
    """One of the scenario's runs, with what its case asks of a study."""

    position: int
    job: Job
    settings: SettingsT

    def fault(self, message: str, *path: str) -> Fault:
        return Fault(message, ("study", *path), self.job.document.locate(("study", *path)))

    def swept(self, keys: Sequence[str], *path: str) -> Iterator[Fault]:
        """Faults for those of a study's keys that would undo the sweep, or that it cannot follow."""
        for name in (name for name in keys if name.startswith("cash_flow")):
            yield self.fault(f"{name} {NOT_IN_THE_COST}", *path)
        for name in hidden_keys([override.key for override in self.job.overrides], keys):
            yield self.fault(
                f"{name} is swept, so {path[0]} cannot set it too. Remove one of the two.", *path
            )


class Bench:
    """The scenario's finished runs, and a way to add more."""

    def __init__(self, runs: Sequence[Result], solve: Callable[[Sequence[Job]], list[Result]]) -> None:
        self.runs = runs
        self.names = run_names(Results(tuple(runs)))
        self.solve = solve

    def solve_each(self, jobs: Mapping[T, Sequence[Job]]) -> dict[T, list[Result]]:
        """All in one go, so that every worker has something to do."""
        results = iter(self.solve([job for own in jobs.values() for job in own]))
        return {owner: [next(results) for _ in own] for owner, own in jobs.items()}

    def solved(self, subjects: Iterable[Subject[SettingsT]]) -> list[Subject[SettingsT]]:
        return [subject for subject in subjects if self.runs[subject.position].status.has_figures]

    def left_out(self, subjects: Iterable[Subject[Any]]) -> list[str]:
        lost = [self.names[s.position] for s in subjects if not self.runs[s.position].status.has_figures]
        return few([f'"{name}" has no result, so it is left out.' for name in lost])

    def titled(self, title: str, subject: Subject[Any]) -> str:
        return title if len(self.runs) == 1 else f"{title}: {self.names[subject.position]}"


class Method(ABC, Generic[SettingsT]):
    """One kind of study, for all the runs of a scenario that ask for it."""

    kind: ClassVar[str]  # its key under `study`

    def __init__(self, subjects: Sequence[Subject[SettingsT]]) -> None:
        self.subjects = subjects

    def faults(self) -> Iterable[Fault]:
        """What is wrong with its keys."""
        return ()

    @abstractmethod
    def count(self) -> int:
        """The runs that it adds; a guess, if it searches."""

    @abstractmethod
    def probes(self) -> Iterable[Job]:
        """Jobs that show, when built, every fault that its runs could have."""

    @abstractmethod
    def conduct(self, bench: Bench) -> list[Study]: ...


def caveats(named: Iterable[tuple[str, Result]], bases: Iterable[Result]) -> tuple[str, ...]:
    """What a reader must know of a study's own runs, beyond what the notes of the `bases` say."""
    runs = list(named)
    notes = few(
        [f"{name} is {run.status}: {run.message}" for name, run in runs if not run.status.has_figures]
    )
    if unproven := sum(run.status is Status.FEASIBLE for _, run in runs):
        notes.append(f"The optimum is not proven in {unproven:,} of its {len(runs):,} runs.")
    if short := sum(falls_short(run) for _, run in runs):
        notes.append(f"Demand is missed in {short:,} of its {len(runs):,} runs, at no cost in the figures.")
    known = {note for run in bases for note in run.notes}
    return (*notes, *few([note for _, run in runs for note in run.notes if note not in known]))


def unsolved(named: Iterable[tuple[str, Result]]) -> int:
    return sum(not run.status.has_figures for _, run in named)


def few(sentences: Sequence[str]) -> list[str]:
    distinct = list(dict.fromkeys(sentences))
    more = len(distinct) - MOST_NOTES
    return distinct if more <= 1 else [*distinct[:MOST_NOTES], f"There are {more:,} more such notes."]


def filled(columns: Mapping[str, Term], rows: Sequence[Row]) -> dict[str, Any]:
    """A study's `columns` and `rows`, without the columns that are empty throughout."""
    kept = {name: term for name, term in columns.items() if any(row.get(name) is not None for row in rows)}
    return {
        "columns": kept or dict(columns),
        "rows": [{name: row.get(name) for name in kept} for row in rows],
    }


def grouped(items: Iterable[T], by: Callable[[T], Hashable]) -> list[list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[by(item)].append(item)
    return list(groups.values())
