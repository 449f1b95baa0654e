"""The spread of each case's cost when inputs are drawn at random, and how often each case wins."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from h2supply.errors import Fault
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario import study as keys
from h2supply.studies.axes import Axis
from h2supply.studies.draws import drawn
from h2supply.studies.figures import RUN, STATUS, Indicator, cost_of, falls_short, per_cent
from h2supply.studies.job import Job
from h2supply.studies.method import (
    MOST_CHARTED,
    Bench,
    Method,
    Subject,
    caveats,
    few,
    filled,
    grouped,
    unsolved,
)
from h2supply.timeline import Array

PERCENTILES = (10, 50, 90)
CHART_POINTS = 101
TIE = 1e-6  # costs nearer than this, relatively, share a win
WINS = Term("Cheapest in", "share", "Of the draws, among the cases; a tie is shared")

_Subject = Subject[keys.MonteCarlo]


class MonteCarlo(Method[keys.MonteCarlo]):
    kind = "monte_carlo"

    def faults(self) -> Iterator[Fault]:
        for subject in self.subjects:
            inputs = [name for axis in self._axes[subject] for name in axis.keys]
            yield from subject.swept(inputs, self.kind, "inputs")

    def count(self) -> int:
        return sum(subject.settings.draws for subject in self.subjects)

    def probes(self) -> Iterator[Job]:
        return (job for subject in self.subjects for job in self._jobs(subject, None))

    @cached_property
    def _axes(self) -> dict[_Subject, list[Axis]]:
        axes: dict[_Subject, list[Axis]] = {}
        for alike in grouped(self.subjects, lambda subject: subject.job.case):
            settings = alike[0].settings
            inputs = ((name, source) for name, source in settings.inputs.items() if source is not None)
            shared = [drawn(*one, settings.draws, settings.seed) for one in inputs]
            axes |= dict.fromkeys(alike, shared)
        return axes

    def _jobs(self, subject: _Subject, held: Result | None) -> list[Job]:
        job, axes, path = subject.job, self._axes[subject], (self.kind, "inputs")
        return [
            job.trial([override for axis in axes for override in axis.overrides(draw, job, path)], held)
            for draw in range(subject.settings.draws)
        ]

    def conduct(self, bench: Bench) -> list[Study]:
        holding = [subject for subject in self.subjects if subject.settings.sizes == "held"]
        held = {subject: bench.runs[subject.position] for subject in bench.solved(holding)}
        subjects = [subject for subject in self.subjects if subject in held or subject not in holding]
        results = bench.solve_each({subject: self._jobs(subject, held.get(subject)) for subject in subjects})
        cost = cost_of([*bench.runs, *(run for own in results.values() for run in own)])
        costs = {subject: np.array([_cost(run, cost) for run in own]) for subject, own in results.items()}
        wins = _wins(costs)
        rows = {s: _summary(bench.names[s.position], own, wins.get(s)) for s, own in costs.items()}
        named = [
            (f'Draw {n} of "{bench.names[s.position]}"', run)
            for s in subjects
            for n, run in enumerate(results[s], 1)
        ]
        summary = Study(
            kind=self.kind,
            title="Monte Carlo",
            finding=" ".join(few([_finding(row, cost) for row in _ranked(rows)])),
            **filled(_columns(cost), list(rows.values())),
            charts=tuple(_charts(list(rows.values()), list(costs.values()), cost)),
            ranges={
                s.position: (r["p10"], r["p90"]) for s, r in rows.items() if "p10" in r and cost.key == "lcoh"
            },
            notes=(*bench.left_out(holding), *caveats(named, bench.runs)),
            unsolved=unsolved(named),
        )
        return [summary, self._draws(results, cost, bench)] if results else [summary]

    def _draws(self, results: Mapping[_Subject, list[Result]], cost: Indicator, bench: Bench) -> Study:
        columns = {"run": RUN, "draw": Term("Draw", "", "")}
        rows: list[Row] = []
        for subject, own in results.items():
            cells = {}
            for axis in self._axes[subject]:
                name = f"{axis.name} ({axis.term.unit})" if axis.term.unit else axis.name
                columns[name], cells[name] = axis.term, axis.cells
            rows += [
                {"run": bench.names[subject.position], "draw": n + 1, "status": run.status.value}
                | {name: values[n] for name, values in cells.items()}
                | {cost.key: cost.of(run), "unmet_demand": run.figures.get("unmet_demand") or None}
                for n, run in enumerate(own)
            ]
        unmet = Indicator.named("unmet_demand", bench.runs)
        columns |= {"status": STATUS, cost.key: cost.term, unmet.key: unmet.term}
        return Study(kind=self.kind, title="Monte Carlo draws", **filled(columns, rows))


def _cost(run: Result, cost: Indicator) -> float:
    """A plant that cannot meet demand is dearer than any that can."""
    value = cost.of(run)
    return np.inf if value is None or falls_short(run) else value


def _wins(costs: Mapping[_Subject, Array]) -> dict[_Subject, float]:
    wins: dict[_Subject, float] = {}
    for rivals in grouped(costs, lambda subject: repr(subject.job.point)):
        if len(rivals) > 1:
            shared = min(len(costs[subject]) for subject in rivals)
            table = np.array([costs[subject][:shared] for subject in rivals])
            lowest = table.min(axis=0)
            winners = np.isfinite(table) & (table <= lowest + TIE * np.abs(lowest))
            shares = (winners / np.maximum(winners.sum(axis=0), 1)).mean(axis=1)
            wins |= dict(zip(rivals, shares.tolist(), strict=True))
    return wins


def _columns(cost: Indicator) -> dict[str, Term]:
    unit = cost.term.unit
    return {
        "run": RUN,
        **{f"p{p}": Term(f"P{p}", unit, f"{p} % of the draws cost less") for p in PERCENTILES},
        "mean": Term("Mean", unit, "Of the draws"),
        "wins": WINS,
        "draws": Term("Draws", "", ""),
        "lost": Term("Draws left out", "", "They have no result, or miss demand"),
    }


def _summary(name: str, costs: Array, wins: float | None) -> Row:
    served = costs[np.isfinite(costs)]
    row = {"run": name, "wins": wins, "draws": len(costs), "lost": len(costs) - len(served)}
    if not len(served):
        return row
    return (
        row | {f"p{p}": float(np.percentile(served, p)) for p in PERCENTILES} | {"mean": float(served.mean())}
    )


def _ranked(rows: Mapping[_Subject, Row]) -> Iterator[Row]:
    """At each point of a sweep, the likeliest winner first."""
    for rivals in grouped(rows, lambda subject: repr(subject.job.point)):
        yield from sorted(
            map(rows.__getitem__, rivals), key=lambda r: (-(r["wins"] or 0), r.get("p50", np.inf))
        )


def _finding(row: Row, cost: Indicator) -> str:
    if "p50" not in row:
        return f'"{row["run"]}" meets demand in none of the {row["draws"]:,} draws.'
    low, middle, high = (cost.text(row[f"p{p}"]) for p in PERCENTILES)
    wins = "" if row["wins"] is None else f", and is cheapest in {per_cent(row['wins'])} of the draws"
    lost = f" That leaves out {row['lost']:,} of {row['draws']:,} draws, in which it cannot meet demand."
    return f'"{row["run"]}" costs {middle} at P50 (P10 {low}, P90 {high}){wins}.' + lost * bool(row["lost"])


def _charts(rows: Sequence[Row], costs: Sequence[Array], cost: Indicator) -> Iterator[Chart]:
    curves = []
    for row, own in zip(rows[:MOST_CHARTED], costs, strict=False):
        if len(served := own[np.isfinite(own)]):
            shares = np.linspace(0, 1, min(CHART_POINTS, len(served)))
            reached = shares * len(served) / len(own)
            curves.append(Trace(row["run"], np.quantile(served, shares).tolist(), reached.tolist()))
    if curves:
        below = Term("Draws that cost less", "share", "")
        yield Chart("line", "Distribution of the cost", cost.term, below, tuple(curves))
    if rivals := [row for row in rows if row["wins"] is not None]:
        wins = Trace(WINS.label, [row["run"] for row in rivals], [row["wins"] for row in rivals])
        yield Chart("bars", "How often each case wins", RUN, WINS, (wins,))
