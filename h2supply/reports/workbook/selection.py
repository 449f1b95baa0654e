"""Which runs stand side by side, and what they are called."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from h2supply.reports.labels import shared_currency
from h2supply.reports.wording import run_names
from h2supply.results.result import Result
from h2supply.results.results import Results

MOST_SIDE_BY_SIDE = 24


@dataclass(frozen=True)
class Named:
    place: int  # among all runs
    name: str
    result: Result


def named(results: Results) -> list[Named]:
    pairs = zip(run_names(results), results.runs, strict=True)
    return [Named(place, name, run) for place, (name, run) in enumerate(pairs)]


def side_by_side(runs: Sequence[Named]) -> list[Named]:
    """All of a few runs. Of many: each case's cheapest, and those with values by step.

    Runs in one currency stand together, as they share a chart.
    """
    chosen = list(runs)
    if len(runs) > MOST_SIDE_BY_SIDE:
        cheapest: dict[tuple[str, str], Named] = {}
        for run in sorted(runs, key=_rank):
            cheapest.setdefault((run.result.scenario, run.result.case), run)
        detailed = [run for run in runs if run.result.detail]
        chosen = list({run.place: run for run in (*cheapest.values(), *detailed)}.values())[
            :MOST_SIDE_BY_SIDE
        ]
    currencies = list(dict.fromkeys(run.result.currency for run in runs))
    return sorted(chosen, key=lambda run: (currencies.index(run.result.currency), run.place))


def currency_of(runs: Iterable[Named]) -> str:
    return shared_currency(run.result for run in runs)


def _rank(run: Named) -> tuple[bool, bool, bool, float]:
    result = run.result
    short = bool(result.figures.get("unmet_hours"))
    return not result.status.has_figures, result.lcoh is None, short, result.lcoh or 0.0
