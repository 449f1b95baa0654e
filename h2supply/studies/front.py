"""Pareto fronts by the epsilon-constraint method: the cheapest plant under an ever tighter limit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from h2supply.errors import Fault
from h2supply.plant import Status
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario import study as keys
from h2supply.studies.figures import RUN, STATUS, Indicator, cost_of, sizes_of
from h2supply.studies.job import Job
from h2supply.studies.method import MOST_CHARTED, Bench, Method, Subject, caveats, filled, grouped, unsolved
from h2supply.units import Quantity

LIMITS = {"delivered_share": "", "emission_intensity": "kg/kg"}  # each with the unit of its figure
HALVINGS = 8  # so the tightest limit is found within 0.4 % of the loosest
NOTHING = 1e-7

_Subject = Subject[keys.Front]
_Points = list[tuple[float | None, Result]]


class Front(Method[keys.Front]):
    kind = "front"

    def faults(self) -> Iterator[Fault]:
        for subject in self.subjects:
            yield from subject.swept([f"limits.{subject.settings.limit}"], self.kind, "limit")

    def count(self) -> int:
        return sum(subject.settings.points for subject in self.subjects)

    def probes(self) -> Iterator[Job]:
        return (_limited(subject, limit) for subject in self.subjects for limit in (None, 0.0))

    def conduct(self, bench: Bench) -> list[Study]:
        return [_study(alike, bench) for alike in grouped(self.subjects, lambda s: s.settings.limit)]


def front_chart(limit: str, fronts: Mapping[str, Sequence[Result]]) -> Chart:
    """Cost over the figure that each run reached, which may lie below its limit."""
    runs = [run for own in fronts.values() for run in own]
    cost, figure = cost_of(runs), Indicator.named(limit, runs)
    traces = []
    for name, own in fronts.items():
        points = sorted(
            (x, y) for run in own if (x := figure.of(run)) is not None and (y := cost.of(run)) is not None
        )
        traces.append(Trace(name, [x for x, _ in points], [y for _, y in points]))
    return Chart(
        "line",
        f"Pareto front: cost against {figure.term.label.lower()}",
        figure.term,
        cost.term,
        tuple(traces),
    )


def _limited(subject: _Subject, limit: float | None) -> Job:
    name, job = subject.settings.limit, subject.job
    if limit is None and name not in (job.document.data.get("limits") or ()):
        return job.trial([])
    value = None if limit is None else keys.as_written(Quantity(limit, LIMITS[name]))
    return job.trial([job.override(f"limits.{name}", value, (Front.kind,))])


def _trace_fronts(subjects: Sequence[_Subject], bench: Bench) -> dict[_Subject, _Points]:
    """From the plant without the limit down to the tightest limit that can be met."""
    free = dict(zip(subjects, bench.solve([_limited(subject, None) for subject in subjects]), strict=True))
    reached = {subject: run.figures.get(subject.settings.limit) or 0.0 for subject, run in free.items()}
    loosest = {subject: figure for subject, figure in reached.items() if figure > NOTHING}
    limits = {}
    for subject, tightest in _tightest(loosest, bench).items():
        width, steps = loosest[subject] - tightest, subject.settings.points - 1
        limits[subject] = [tightest + width * n / steps for n in reversed(range(steps))] if width else []
    runs = bench.solve_each({s: [_limited(s, limit) for limit in own] for s, own in limits.items()})
    return {s: [(None, free[s]), *zip(limits.get(s, ()), runs.get(s, ()), strict=True)] for s in subjects}


def _tightest(loosest: Mapping[_Subject, float], bench: Bench) -> dict[_Subject, float]:
    """0 if that can be met, and otherwise by halving."""
    met, missed = dict(loosest), dict.fromkeys(loosest, 0.0)
    tried = dict.fromkeys(loosest, 0.0)
    for _ in range(HALVINGS + 1):
        runs = bench.solve([_limited(subject, limit) for subject, limit in tried.items()])
        for (subject, limit), run in zip(tried.items(), runs, strict=True):
            # Only a proof moves the end; a run that merely failed stays on the front, to be seen.
            (missed if run.status is Status.INFEASIBLE else met)[subject] = limit
        tried = {s: (met[s] + missed[s]) / 2 for s in tried if not math.isclose(met[s], missed[s])}
    return met


def _study(subjects: Sequence[_Subject], bench: Bench) -> Study:
    fronts = {bench.names[s.position]: points for s, points in _trace_fronts(subjects, bench).items()}
    runs = [run for points in fronts.values() for _, run in points]
    limit = subjects[0].settings.limit
    cost, figure = cost_of(runs), Indicator.named(limit, runs)
    shown = [figure, cost, *sizes_of(runs)]
    columns = {"run": RUN, "limit": Term("Limit", figure.term.unit, "Empty for none"), "status": STATUS}
    rows: list[Row] = [
        {"run": name, "limit": most, "status": run.status.value} | {one.key: one.of(run) for one in shown}
        for name, points in fronts.items()
        for most, run in points
    ]
    named = [
        (f'"{name}" ' + ("without the limit" if most is None else f"at {figure.text(most)}"), run)
        for name, points in fronts.items()
        for most, run in points
    ]
    charted = {name: [run for _, run in points] for name, points in list(fronts.items())[:MOST_CHARTED]}
    chart = front_chart(limit, charted)
    findings = (_finding(trace, figure, cost, len(bench.runs) > 1) for trace in chart.traces if trace.x)
    return Study(
        kind=Front.kind,
        title=chart.title,
        finding=" ".join(findings),
        **filled(columns | {one.key: one.term for one in shown}, rows),
        charts=(replace(chart, title="Pareto front"),),
        notes=caveats(named, bench.runs),
        unsolved=unsolved(named),
    )


def _finding(front: Trace, figure: Indicator, cost: Indicator, is_named: bool) -> str:
    tight, loose = (figure.text(float(front.x[end])) for end in (0, -1))
    dear, cheap = (cost.text(front.y[end] or 0.0) for end in (0, -1))
    name = figure.term.label.lower() + f' of "{front.name}"' * is_named
    if tight == loose:
        return f"The {name} is {loose} at the lowest cost, {cheap}, and goes no lower."
    return f"Lowering the {name} from {loose} to {tight} takes the cost from {cheap} to {dear}."
