"""All that the page says, ready for its templates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from h2supply.reports import palette, wording
from h2supply.reports.labels import shared_currency
from h2supply.reports.page import tables
from h2supply.reports.page.cost_charts import cost_charts
from h2supply.reports.page.diagram import Diagram, lay_out
from h2supply.reports.page.figures import Figure
from h2supply.reports.page.selection import select
from h2supply.reports.page.step_charts import step_charts, values_drawn
from h2supply.reports.page.study_charts import draw
from h2supply.reports.page.tables import Table
from h2supply.reports.page.topics import Topic, topics
from h2supply.results.result import Result
from h2supply.results.results import Results
from h2supply.results.study import Study

MOST_VALUES = 2_000_000  # by step, in all runs' charts: about 10 MB
MOST_NOTES = 100
MOST_NAMED = 3


@dataclass(frozen=True)
class RunView:
    place: int
    name: str
    run: Result
    diagram: Diagram | None
    charts: list[Figure] | None  # None where the page lacks the values by step
    topics: list[Topic]


class StudyView(NamedTuple):
    study: Study
    charts: list[Figure]
    table: Table


class Note(NamedTuple):
    text: str
    scope: str  # the runs that it holds for; empty for all


def content(results: Results) -> dict[str, Any]:
    runs, names = results.runs, wording.run_names(results)
    colours, selection = palette.colours(results), select(results)
    views = list(_run_views(results, selection.shown, names, colours))
    scenarios = list(dict.fromkeys(run.scenario for run in runs))
    descriptions = {run.description for run in runs}
    notes = _notes(runs, names, selection.shown)
    return {
        "title": scenarios[0] if len(scenarios) == 1 else f"{len(scenarios)} scenarios",
        "description": descriptions.pop() if len(descriptions) == 1 else "",
        "findings": wording.findings(results),
        "doubts": wording.doubts(results),
        "colours": colours,
        "cost_charts": list(cost_charts(results, names, colours)),
        "run_count": len(runs),
        "is_sweep": any(run.point for run in runs),
        "runs_table": tables.runs_table({names[place]: runs[place] for place in selection.listed}),
        "selection": selection,
        "failures": [(n, run) for n, run in zip(names, runs, strict=True) if not run.status.has_figures],
        "views": sorted(views, key=lambda view: view.place),
        "studies": [_study_view(study, runs, colours) for study in results.studies],
        "conventions": wording.conventions(results),
        "notes": notes[:MOST_NOTES],
        "notes_left_out": len(notes[MOST_NOTES:]),
        "audits": [all(check.passed for check in run.audit) for run in runs if run.audit],
    }


def _run_views(
    results: Results, places: Sequence[int], names: Sequence[str], colours: Mapping[str, str]
) -> Iterator[RunView]:
    room = MOST_VALUES
    for place in places:
        run, charts = results.runs[place], None
        if run.detail and room > 0:
            charts, room = step_charts(run.detail, colours), room - values_drawn(run.detail)
        yield RunView(place, names[place], run, lay_out(run, colours), charts, list(topics(run)))


def _study_view(study: Study, runs: Sequence[Result], colours: Mapping[str, str]) -> StudyView:
    currency = shared_currency(runs)
    charts = [draw(chart, currency, colours) for chart in study.charts if chart.traces]
    return StudyView(study, charts, tables.table(study.columns, study.rows, currency))


def _notes(runs: Sequence[Result], names: Sequence[str], shown: Sequence[int]) -> list[Note]:
    """Each note once. Those of the runs on the page come first."""
    owners: dict[str, set[int]] = defaultdict(set)
    for place in (*shown, *range(len(runs))):
        for text in runs[place].notes:
            owners[text].add(place)

    def scope(places: set[int]) -> str:
        if len(places) == len(runs):
            return ""
        first = sorted(places)
        more = f" and {len(places) - MOST_NAMED:,} more" * (len(places) > MOST_NAMED)
        return "; ".join(names[place] for place in first[:MOST_NAMED]) + more

    return sorted((Note(text, scope(places)) for text, places in owners.items()), key=lambda n: bool(n.scope))
