"""Which of many runs the page has room for."""

from dataclasses import dataclass

from h2supply.reports.wording import leading_run
from h2supply.results.results import Results

MOST_SHOWN = 48
MOST_LISTED = 200


@dataclass(frozen=True)
class Selection:
    """Places in `Results.runs`."""

    shown: list[int]  # in the run selector, the most telling first
    listed: list[int]  # in the table of runs, in the scenario's order


def select(results: Results) -> Selection:
    runs, leading = results.runs, leading_run(results)

    def rank(place: int) -> tuple[bool, ...]:
        run = runs[place]
        return place != leading, run.detail is None, bool(run.point)

    ranked = sorted(range(len(runs)), key=rank)
    return Selection(ranked[:MOST_SHOWN], sorted(ranked[:MOST_LISTED]))
