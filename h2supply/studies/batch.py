"""From checked plans to their results."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from h2supply.errors import Fault, InputError, suggestion
from h2supply.reports.files import prepare_folder
from h2supply.results.cash_flow_comparison import against_references
from h2supply.results.result import Result
from h2supply.results.results import Results
from h2supply.results.study import Study
from h2supply.studies.method import Bench, grouped
from h2supply.studies.plan import Plan
from h2supply.studies.runner import Runner
from h2supply.studies.store import Store
from h2supply.studies.tally import Tally

MOST_DETAILED = 20


def run_plans(
    plans: Sequence[Plan],
    folder: Path,
    tally: Tally,
    workers: int | None = None,
    scheduler: str | None = None,
    detail: Sequence[str | int] = (),
) -> Iterator[Results]:
    """The results of each plan in turn. Each run is stored under `folder` as soon as it is solved.

    `detail` holds the numbers, from 1, or the cases of runs whose values by step are wanted in any event.
    """
    wanted = _wanted(plans, [str(word) for word in detail])
    prepare_folder(folder)
    tally.expect(sum(plan.count for plan in plans))
    with Runner(Store(folder), tally, workers, scheduler) as runner:
        solved = iter(runner.run([job for plan in plans for job in plan.jobs]))
        for plan, positions in zip(plans, wanted, strict=True):
            runs = list(against_references(Results(tuple(next(solved) for _ in plan.jobs))).runs)
            studies = _studies(plan, Bench(runs, runner.run), tally)
            for position in positions | _detailed(runs):
                runs[position] = runner.with_detail(plan.jobs[position], runs[position])
            yield Results(tuple(runs), studies)


def _studies(plan: Plan, bench: Bench, tally: Tally) -> tuple[Study, ...]:
    studies = []
    for method in plan.methods:
        later = tally.total - tally.done - method.count()
        studies += method.conduct(bench)
        tally.total = tally.done + max(later, 0)  # a search takes more or fewer runs than it guessed
    return tuple(studies)


def _detailed(runs: Sequence[Result]) -> set[int]:
    """All of a few runs; of many, the cheapest of each case."""
    solved = [position for position, run in enumerate(runs) if run.status.has_figures]
    if len(solved) <= MOST_DETAILED:
        return set(solved)
    by_cost = sorted(solved, key=lambda position: (runs[position].lcoh is None, runs[position].lcoh))
    return {
        cheapest for cheapest, *_ in grouped(by_cost, lambda position: runs[position].case)[:MOST_DETAILED]
    }


def _wanted(plans: Sequence[Plan], words: Sequence[str]) -> list[set[int]]:
    """A case's name goes before a run's number, since a case may be called 3."""
    jobs = [(n, position, job.case) for n, plan in enumerate(plans) for position, job in enumerate(plan.jobs)]
    wanted: list[set[int]] = [set() for _ in plans]
    for word in words:
        named = [job for job in jobs if job[2] == word]
        numbered = [job for number, job in enumerate(jobs, start=1) if word in (str(number), f"#{number}")]
        if not (named or numbered):
            cases = suggestion(word, (case for *_, case in jobs))
            message = f'"{word}" is neither the number of a run, 1 to {len(jobs):,}, nor a case. {cases}'
            raise InputError(Fault(message, (), "--detail"))
        for n, position, _ in named or numbered:
            wanted[n].add(position)
    return wanted
