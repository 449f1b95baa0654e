"""The value of one input at which two cases cost the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from h2supply.errors import Fault, suggestion
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario import study as keys
from h2supply.studies.axes import key_label
from h2supply.studies.crossing import Crossing, Difference, NoResultError, crossings
from h2supply.studies.figures import RUN, cost_of, falls_short
from h2supply.studies.job import Job
from h2supply.studies.method import MOST_CHARTED, Bench, Method, Subject, caveats, few, grouped, unsolved

USUAL_SEARCH = 3  # values tried to narrow one crossing down
ROUNDING = 1e-6  # of a cost
WIDE_GAP = 1e-3
BETWEEN = 0.38196601  # of the range: a value that is not round, to find keys that take only whole numbers

_Subject = Subject[keys.BreakEven]


class BreakEven(Method[keys.BreakEven]):
    kind = "break_even"

    @cached_property
    def _contests(self) -> list[list[_Subject]]:
        """The cases that are compared, at each point of a sweep; the first is held against the others."""
        contests = []
        for alike in grouped(
            self.subjects, lambda subject: (repr(subject.job.point), repr(subject.settings))
        ):
            by_case = {subject.job.case: subject for subject in alike}
            cases = dict.fromkeys(alike[0].settings.cases or by_case)
            contests.append([by_case[case] for case in cases if case in by_case])
        return [contest for contest in contests if len(contest) > 1]

    def faults(self) -> Iterator[Fault]:
        first = self.subjects[0]
        known = first.job.scenario.with_cases().cases
        for subject in self.subjects:
            yield from subject.swept([subject.settings.name], self.kind, "key")
            for case in subject.settings.cases or ():
                if case not in known:
                    message = f'study.break_even: there is no case "{case}". {suggestion(case, known)}'
                    yield subject.fault(message, self.kind, "cases")
        if not self._contests and not first.job.scenario.selected:
            message = (
                "study.break_even needs two cases that share it, and the same sweep; add them under cases."
            )
            yield first.fault(message, self.kind)

    def count(self) -> int:
        return sum(len(c) * c[0].settings.points + 2 * USUAL_SEARCH * (len(c) - 1) for c in self._contests)

    def probes(self) -> Iterator[Job]:
        for subject in (subject for contest in self._contests for subject in contest):
            start, end = subject.settings.spaced(2)
            yield from (_at(subject, value) for value in (start, end, start + BETWEEN * (end - start)))

    def conduct(self, bench: Bench) -> list[Study]:
        if not self._contests:
            finding = "It is not searched, because it needs two cases and only one of them was chosen to run."
            return [Study(kind=self.kind, title="Break-even", finding=finding, columns={}, rows=[])]
        alike = grouped(self._contests, lambda contest: (contest[0].settings.name, contest[0].settings.unit))
        return [_study([_Search(contest, bench) for contest in contests], bench) for contests in alike]


def _at(subject: _Subject, value: float) -> Job:
    job, settings = subject.job, subject.settings
    return job.trial([job.override(settings.name, settings.written(value), (BreakEven.kind, "key"))])


class _Search:
    """One case against each of the others."""

    def __init__(self, contest: Sequence[_Subject], bench: Bench) -> None:
        self.contest, self.bench, self.settings = contest, bench, contest[0].settings
        self.values = sorted(self.settings.spaced(self.settings.points))
        self.term = Term(key_label(self.settings.name), self.settings.unit, "Where the cheaper case changes")
        scan = bench.solve_each({subject: [_at(subject, x) for x in self.values] for subject in contest})
        self.runs = {subject: dict(zip(self.values, own, strict=True)) for subject, own in scan.items()}
        self.cost = cost_of([run for own in scan.values() for run in own])
        self.found = {rival: self._crossings(rival) for rival in contest[1:]}

    def _crossings(self, rival: _Subject) -> list[Crossing]:
        return crossings(lambda value: self._difference(rival, value), self.values)

    def _difference(self, rival: _Subject, value: float) -> Difference:
        pair = (self.contest[0], rival)
        missing = [subject for subject in pair if value not in self.runs[subject]]
        for subject, run in zip(missing, self.bench.solve([_at(s, value) for s in missing]), strict=True):
            self.runs[subject][value] = run
        runs = [self.runs[subject][value] for subject in pair]
        first, second = map(self._cost, runs)
        if first is None or second is None:
            raise NoResultError
        return Difference(first - second, max(ROUNDING, *(run.gap or 0.0 for run in runs)) * abs(first))

    def _cost(self, run: Result) -> float | None:
        return None if falls_short(run) else self.cost.of(run)

    def _cheaper(self, rival: _Subject, sign: int) -> str:
        return {-1: self.contest[0].job.case, 1: rival.job.case}.get(sign, "")

    def _verdict(self, rival: _Subject, sign: int) -> str:
        return f'"{self._cheaper(rival, sign)}" is cheaper' if sign else "they cost the same"

    def _text(self, value: float) -> str:
        return f"{float(f'{value:.4g}'):,.10g} {self.term.unit}".strip()

    def _signs(self, rival: _Subject) -> list[int | None]:
        """At each value of the scan."""
        signs: list[int | None] = []
        for value in self.values:
            try:
                signs.append(self._difference(rival, value).sign)
            except NoResultError:
                signs.append(None)
        return signs

    def finding(self, rival: _Subject) -> str:
        first, second = (self.bench.names[subject.position] for subject in (self.contest[0], rival))
        pair, signs = f'"{first}" and "{second}"', self._signs(rival)
        sentences = [
            f"{pair} break even at {self.term.label} = {self._text(crossing.value)}: below it "
            f"{self._verdict(rival, crossing.below)}, and above it {self._verdict(rival, crossing.above)}."
            for crossing in self.found[rival]
        ]
        stretch = f"{self.term.label} from {self._text(self.values[0])} to {self._text(self.values[-1])}"
        known = [sign for sign in signs if sign is not None]
        if not sentences and len(set(known)) == 1:
            verdict = self._verdict(rival, known[0])
            sentences = [f"{pair} do not cross for {stretch}: {verdict} at all {len(known)} values compared."]
        elif not sentences:
            sentences = [f"No break-even of {pair} was found for {stretch}."]
        if None in signs or len(self.found[rival]) < sum(
            a != b and 0 not in (a, b) for a, b in pairwise(signs)
        ):
            sentences.append(
                "At some values one of them has no result or misses demand; those are not compared."
            )
        return " ".join(sentences)

    def rows(self, rival: _Subject) -> Iterator[Row]:
        first = self.contest[0]
        pair = {"run": self.bench.names[first.position], "against": self.bench.names[rival.position]}
        for crossing in self.found[rival]:
            sides = (self._cheaper(rival, sign) or "neither" for sign in (crossing.below, crossing.above))
            cost = self.cost.of(self.runs[first][crossing.value])
            yield (
                pair
                | dict(zip(("below", "above"), sides, strict=True))
                | {"value": crossing.value, "cost": cost}
            )
        if not self.found[rival]:
            signs = set(self._signs(rival))
            side = self._cheaper(rival, signs.pop() or 0) or "neither" if signs in ({-1}, {0}, {1}) else None
            yield pair | {"below": side, "above": side}

    def chart(self) -> Chart:
        traces = (
            Trace(subject.job.case, sorted(own), [self.cost.of(own[value]) for value in sorted(own)])
            for subject, own in self.runs.items()
        )
        point = self.bench.runs[self.contest[0].position]
        title = f"Cost by {self.term.label}{replace(point, case='').label}"
        return Chart("line", title, self.term, self.cost.term, tuple(traces))

    def named(self) -> Iterator[tuple[str, Result]]:
        for subject, own in self.runs.items():
            name = self.bench.names[subject.position]
            yield from ((f'"{name}" at {self._text(value)}', run) for value, run in own.items())


def _study(searches: Sequence[_Search], bench: Bench) -> Study:
    first = searches[0]
    pairs = [(search, rival) for search in searches for rival in search.found]
    named = [pair for search in searches for pair in search.named()]
    columns = {
        "run": RUN,
        "against": Term("Against", "", ""),
        "value": first.term._replace(meaning="Where they break even; empty if they do not"),
        "cost": first.cost.term,
        "below": Term("Cheaper below", "", ""),
        "above": Term("Cheaper above", "", ""),
    }
    gap = max(run.gap or 0.0 for _, run in named)
    doubt = [f"Costs are proven only within {gap:.1%}, which blurs the value; solver.gap narrows that."]
    return Study(
        kind=BreakEven.kind,
        title=f"Break-even of {first.term.label}",
        finding=" ".join(few([search.finding(rival) for search, rival in pairs])),
        columns=columns,
        rows=[dict.fromkeys(columns) | dict(row) for search, rival in pairs for row in search.rows(rival)],
        charts=tuple(search.chart() for search in searches[:MOST_CHARTED]),
        notes=(*doubt * (gap > WIDE_GAP), *caveats(named, bench.runs)),
        unsolved=unsolved(named),
    )
