"""A run's sizes under other ways to operate and in other years: what foresight is worth."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from h2supply.errors import Fault
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario import study as keys
from h2supply.studies.axes import axes_of, grid, spread
from h2supply.studies.figures import MESSAGE, RUN, STATUS, Indicator, cost_of, per_cent, relative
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

FORESIGHT = "optimal"
AS_DESIGNED = "as designed"
CONDITIONS = Term("Conditions", "", "")
GAP = Term(
    "Gap to perfect foresight", "share", "Cost over that of optimal operation, less 1; see unmet demand too"
)

_Subject = Subject[keys.StressTest]


@dataclass(frozen=True)
class _Replay:
    conditions: str
    operation: str
    job: Job


class StressTest(Method[keys.StressTest]):
    kind = "stress_test"

    def faults(self) -> Iterator[Fault]:
        for subject in self.subjects:
            changed = [name for axis in axes_of(subject.settings.sweep) for name in axis.keys]
            yield from subject.swept(changed, self.kind, "sweep")
            if "operation" in changed:
                message = (
                    "study.stress_test.sweep cannot set operation; list it in study.stress_test.operation."
                )
                yield subject.fault(message, self.kind, "sweep", "operation")

    def count(self) -> int:
        return sum(map(len, self._replays.values()))

    def probes(self) -> Iterator[Job]:
        return (replay.job for replays in self._replays.values() for replay in replays)

    @cached_property
    def _replays(self) -> dict[_Subject, list[_Replay]]:
        return {subject: list(_replays(subject)) for subject in self.subjects}

    def conduct(self, bench: Bench) -> list[Study]:
        results = bench.solve_each(
            {
                s: [replace(replay.job, sizes_of=bench.runs[s.position]) for replay in self._replays[s]]
                for s in bench.solved(self.subjects)
            }
        )
        cost = cost_of([*bench.runs, *(run for own in results.values() for run in own)])
        unmet, hours = (Indicator.named(key, bench.runs) for key in ("unmet_demand", "unmet_hours"))
        tables = {
            s: list(_rows(bench.names[s.position], self._replays[s], own, cost)) for s, own in results.items()
        }
        rows = [row for table in tables.values() for row in table]
        runs = [run for own in results.values() for run in own]
        named = [(f'"{row["run"]}" under {_under(row)}', run) for row, run in zip(rows, runs, strict=True)]
        columns = {
            "run": RUN,
            "conditions": CONDITIONS,
            "operation": Term("Operation", "", ""),
            "status": STATUS,
        }
        columns |= {
            one.key: one.term for one in (cost, Indicator.named("annual_cost", bench.runs), unmet, hours)
        }
        charts = (
            _chart(bench.titled(f"{figure.term.label} with the same sizes", subject), table, figure)
            for subject, table in list(tables.items())[:MOST_CHARTED]
            for figure in (cost, unmet)
            if any(row[figure.key] for row in table)
        )
        study = Study(
            kind=self.kind,
            title="Stress test",
            finding=" ".join(few([_finding(table, cost, unmet) for table in tables.values()])),
            **filled(columns | {"foresight_gap": GAP, "message": MESSAGE}, rows),
            charts=tuple(charts),
            notes=(*bench.left_out(self.subjects), *caveats(named, bench.runs)),
            unsolved=unsolved(named),
        )
        return [study]


def _replays(subject: _Subject) -> Iterator[_Replay]:
    job, axes = subject.job, axes_of(subject.settings.sweep)
    conditions = [(AS_DESIGNED, job)]
    if axes:
        names = (", ".join(axis.phrase(n) for axis, n in zip(axes, at, strict=True)) for at in grid(axes))
        conditions += zip(names, spread(job, axes, (StressTest.kind, "sweep")), strict=True)
    for operation in dict.fromkeys([FORESIGHT, *subject.settings.operation]):
        switch = job.override("operation", operation, (StressTest.kind, "operation"))
        for name, changed in conditions:
            trial = replace(changed.trial([switch]), may_fall_short=operation == FORESIGHT)
            yield _Replay(name, operation, trial)


def _rows(name: str, replays: Sequence[_Replay], runs: Sequence[Result], cost: Indicator) -> Iterator[Row]:
    for pairs in grouped(zip(replays, runs, strict=True), lambda pair: pair[0].conditions):
        best = cost.of(pairs[0][1])
        for replay, run in pairs:
            figures = {
                key: run.figures.get(key) for key in (cost.key, "annual_cost", "unmet_demand", "unmet_hours")
            }
            yield figures | {
                "run": name,
                "conditions": replay.conditions,
                "operation": replay.operation,
                "status": run.status.value,
                "foresight_gap": relative(cost.of(run), best),
                "message": run.message,
            }


def _under(row: Row) -> str:
    return f"operation {row['operation']} ({row['conditions']})"


def _finding(table: Sequence[Row], cost: Indicator, unmet: Indicator) -> str:
    solved = [row for row in table if row[cost.key] is not None]
    if not solved:
        return f'The sizes of "{table[0]["run"]}" have no result in any replay.'
    dearest = max(solved, key=lambda row: row[cost.key])
    most = cost.text(dearest[cost.key])
    words = [f'The sizes of "{dearest["run"]}" cost at most {most}, under {_under(dearest)}.']
    blind = [row for row in solved if row["operation"] != FORESIGHT and row["foresight_gap"] is not None]
    if gaps := [row["foresight_gap"] for row in blind if not row["unmet_hours"]]:
        words.append(f"Where demand is met, lacking foresight adds up to {per_cent(max(gaps))}.")
    if short := [row for row in solved if row["unmet_hours"]]:
        worst = max(short, key=lambda row: row[unmet.key] or 0.0)
        amount = f"{unmet.text(worst[unmet.key] or 0.0)} of hydrogen in {worst['unmet_hours']:,.0f} h"
        words.append(
            f"Demand is missed in {len(short)} of {len(table)} replays, by up to {amount}, "
            f"under {_under(worst)}."
        )
    if lost := len(table) - len(solved):
        words.append(f"There is no result for {lost} of {len(table)} replays.")
    return " ".join(words if short or lost else [*words, "Demand is always met."])


def _chart(title: str, table: Sequence[Row], figure: Indicator) -> Chart:
    traces = (
        Trace(rows[0]["operation"], [row["conditions"] for row in rows], [row[figure.key] for row in rows])
        for rows in grouped(table, lambda row: row["operation"])
    )
    return Chart("bars", title, CONDITIONS, figure.term, tuple(traces))
