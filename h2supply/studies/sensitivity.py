"""Each input down and up by a share, one at a time."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from h2supply.errors import Fault, suggestion
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario import study as keys
from h2supply.scenario.overrides import split_key, value_at
from h2supply.scenario.tidy import tidy_key
from h2supply.studies.axes import key_label
from h2supply.studies.figures import RUN, STATUS, Indicator, cost_of, per_cent, relative
from h2supply.studies.job import Job
from h2supply.studies.method import (
    MOST_CHARTED,
    NOT_IN_THE_COST,
    Bench,
    Method,
    Subject,
    caveats,
    few,
    filled,
    grouped,
    unsolved,
)
from h2supply.studies.scaling import scaled

USUAL_KEYS = ("price", "capex")  # of each component
USUAL_FINANCE = ("finance.discount_rate", "finance.co2_price")
MOST_IN_FINDING = 3
INPUT = Term("Input", "", "")
CHANGE = Term("Change of the input", "share", "Of its value; of all values, for a series or a curve")

_Subject = Subject[keys.Sensitivity]


@dataclass(frozen=True)
class _Move:
    key: str
    change: float
    value: Any

    def __str__(self) -> str:
        return f"{key_label(self.key)} {per_cent(self.change, '+')}"


class Sensitivity(Method[keys.Sensitivity]):
    kind = "sensitivity"

    def faults(self) -> Iterator[Fault]:
        found = {
            moved.name for s in self.subjects for moved in _inputs(s) if _value(s, moved.name) is not None
        }
        for subject in self.subjects:
            for place, moved in enumerate(_inputs(subject)):
                if problem := _problem(subject, moved, moved.name in found):
                    yield subject.fault(f"{moved.name} {problem}", self.kind, "inputs", str(place))
        if not any(map(_inputs, self.subjects)):
            message = "study.sensitivity finds no price or capex to move; list its inputs."
            yield self.subjects[0].fault(message, self.kind)

    def count(self) -> int:
        return sum(map(len, self._moves.values()))

    def probes(self) -> Iterator[Job]:
        return (job for subject in self.subjects for job in self._jobs(subject, None))

    @cached_property
    def _moves(self) -> dict[_Subject, list[_Move]]:
        return {subject: list(_moves(subject)) for subject in self.subjects}

    def _jobs(self, subject: _Subject, base: Result | None) -> list[Job]:
        job, held = subject.job, base if subject.settings.sizes == "held" else None
        moves = self._moves[subject]
        return [job.trial([job.override(move.key, move.value, (self.kind,))], held) for move in moves]

    def conduct(self, bench: Bench) -> list[Study]:
        subjects = bench.solved(self.subjects)
        results = bench.solve_each({s: self._jobs(s, bench.runs[s.position]) for s in subjects})
        cost = cost_of([*bench.runs, *(run for own in results.values() for run in own)])
        outcomes = [
            _Outcome(s, bench, cost, list(zip(self._moves[s], own, strict=True)))
            for s, own in results.items()
            if own
        ]
        named = [(f'"{o.name}" with {move}', run) for o in outcomes for move, run in o.moved]
        columns = {"run": RUN, "input": INPUT, "change": CHANGE, "status": STATUS, cost.key: cost.term}
        columns["effect"] = Term("Change of the cost", "share", "Against the unchanged run")
        study = Study(
            kind=self.kind,
            title="Sensitivity",
            finding=" ".join(o.finding() for o in sorted(outcomes, key=lambda o: o.base)[:MOST_IN_FINDING]),
            **filled(columns, [row for outcome in outcomes for row in outcome.rows()]),
            charts=tuple(chart for outcome in outcomes[:MOST_CHARTED] for chart in outcome.charts()),
            ranges={
                o.subject.position: _span(o.base, o.costs(o.moved)) for o in outcomes if cost.key == "lcoh"
            },
            notes=(*self._notes(bench), *caveats(named, bench.runs)),
            unsolved=unsolved(named),
        )
        return [study]

    def _notes(self, bench: Bench) -> Iterator[str]:
        for sizes in dict.fromkeys(subject.settings.sizes for subject in self.subjects):
            yield _SIZES[sizes]
        yield from bench.left_out(self.subjects)
        idle = (
            f'{key_label(moved.name)} is absent or 0 in "{subject.job.case}", so it is not moved there.'
            for subject, moves in self._moves.items()
            for moved in _inputs(subject)
            if subject.settings.inputs and moved.name not in (move.key for move in moves)
        )
        yield from few(list(idle))


_SIZES = {
    "optimised": "Sizes are chosen again for each change, as if it were known before the plant is built.",
    "held": "Sizes are held at those of the unchanged run; only the operation follows each change.",
}


def _inputs(subject: _Subject) -> list[keys.Moved]:
    if subject.settings.inputs:
        return [moved for moved in subject.settings.inputs if isinstance(moved, keys.Moved)]
    components = subject.job.document.data.get("components")
    names = components if isinstance(components, dict) else ()
    usual = [*(f"components.{name}.{key}" for name in names for key in USUAL_KEYS), *USUAL_FINANCE]
    return [keys.Moved.model_validate(key) for key in usual if _value(subject, key) is not None]


def _value(subject: _Subject, key: str) -> Any:
    data = subject.job.document.data
    return value_at(data, split_key(data, tidy_key(key)))


def _changes(subject: _Subject, moved: keys.Moved) -> list[float]:
    settings = subject.settings
    down, up = (
        (settings.down if moved.down is None else moved.down),
        (settings.up if moved.up is None else moved.up),
    )
    steps = [n / settings.points for n in range(1, settings.points + 1)]
    return sorted(round(share * step, 12) for share in (-down, up) for step in steps if share)


def _moves(subject: _Subject) -> Iterator[_Move]:
    for moved in _inputs(subject):
        value = _value(subject, moved.name)
        with suppress(ValueError):  # `faults` tells of it
            if scaled(value, 2) != scaled(value, 1):
                yield from (_Move(moved.name, c, scaled(value, 1 + c)) for c in _changes(subject, moved))


def _problem(subject: _Subject, moved: keys.Moved, is_in_any_case: bool) -> str | None:
    if moved.name.startswith("cash_flow"):
        return NOT_IN_THE_COST
    if not _changes(subject, moved):
        return "is moved by nothing; give down or up a share above 0."
    if (value := _value(subject, moved.name)) is not None:
        try:
            scaled(value, 1)
        except ValueError as error:
            return f"cannot be moved by a share: {error}."
    if is_in_any_case or (subject.job.scenario.selected and _is_in_another_case(subject, moved.name)):
        return None
    data = subject.job.document.data
    *above, name = path = split_key(data, moved.name)
    while not isinstance(around := value_at(data, tuple(above)), dict):
        name = path[len(above) - 1]
        above.pop()
    return f"is not in the scenario, and only a written value can be moved. {suggestion(name, around)}"


def _is_in_another_case(subject: _Subject, key: str) -> bool:
    scenario = subject.job.scenario.with_cases()
    others = (Subject(0, Job(scenario, case), subject.settings) for case in scenario.cases)
    return any(_value(other, key) is not None for other in others)


def _span(base: float, costs: Sequence[float]) -> tuple[float, float]:
    return min([base, *costs]), max([base, *costs])


_Moved = Sequence[tuple[_Move, Result]]


class _Outcome:
    """All the moves around one run."""

    def __init__(self, subject: _Subject, bench: Bench, cost: Indicator, moved: _Moved) -> None:
        self.subject, self.bench, self.cost, self.moved = subject, bench, cost, moved
        self.name = bench.names[subject.position]
        self.base = cost.of(bench.runs[subject.position]) or 0.0
        self.inputs = sorted(grouped(moved, lambda pair: pair[0].key), key=self._swing, reverse=True)

    def costs(self, moved: _Moved) -> list[float]:
        return [cost for _, run in moved if (cost := self.cost.of(run)) is not None]

    def _swing(self, moved: _Moved) -> float:
        low, high = _span(self.base, self.costs(moved))
        return high - low

    def finding(self) -> str:
        first = self.inputs[0]
        low, high = map(self.cost.text, _span(self.base, self.costs(first)))
        lead = f'In "{self.name}", ' * (len(self.bench.runs) > 1)
        changes = " and ".join(dict.fromkeys(per_cent(first[end][0].change, "+") for end in (0, -1)))
        lost = [str(move) for move, run in self.moved if not run.status.has_figures]
        name = key_label(first[0][0].key)
        subject = f"{name} matters most: {changes} on it" if self.inputs[1:] else f"{changes} on {name}"
        return (
            f"{lead}{subject} takes the cost of {self.cost.text(self.base)} to between {low} and {high}."
        ) + f" There is no result with {', '.join(lost)}." * bool(lost)

    def rows(self) -> Iterator[Row]:
        for move, run in (pair for moved in self.inputs for pair in moved):
            cost = self.cost.of(run)
            row = {"run": self.name, "input": move.key, "change": move.change, "status": run.status.value}
            yield row | {self.cost.key: cost, "effect": relative(cost, self.base)}

    def charts(self) -> Iterator[Chart]:
        names = [key_label(moved[0][0].key) for moved in self.inputs]
        ends = (self._end("Down", 0, -1, names), self._end("Up", -1, +1, names))
        yield Chart(
            "tornado", self.bench.titled("Tornado", self.subject), INPUT, self.cost.term, ends, self.base
        )
        legs = []
        for name, moved in zip(names, self.inputs[:MOST_CHARTED], strict=False):
            points = {0.0: self.base} | {move.change: self.cost.of(run) for move, run in moved}
            legs.append(Trace(name, sorted(points), [points[change] for change in sorted(points)]))
        yield Chart(
            "line", self.bench.titled("Spider", self.subject), CHANGE, self.cost.term, tuple(legs), self.base
        )

    def _end(self, name: str, end: int, sign: int, inputs: list[str]) -> Trace:
        """The furthest move of each input in one direction."""
        pairs = [moved[end] for moved in self.inputs]
        changes = {move.change for move, _ in pairs}
        if len(changes) == 1 and (change := changes.pop()) * sign > 0:
            name = f"{name} {per_cent(abs(change))}"
        return Trace(
            name, inputs, [self.cost.of(run) if m.change * sign > 0 else self.base for m, run in pairs]
        )
