"""The results of several scenarios as one."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from h2supply.results.glossary import Term
from h2supply.results.result import Result
from h2supply.results.results import Results
from h2supply.results.study import Study


def joined(parts: Mapping[str, Results]) -> Results:
    """Without values by step. A scenario's name that stands in several parts gains each part's own."""
    uses = Counter(name for part in parts.values() for name in {run.scenario for run in part.runs})
    currencies = {run.currency for part in parts.values() for run in part.runs}
    runs: list[Result] = []
    studies: list[Study] = []
    for label, part in parts.items():
        names = {run.scenario: run.scenario for run in part.runs}
        names |= {
            name: label if label.startswith(name) else f"{name} ({label})" for name in names if uses[name] > 1
        }
        lead = f"{next(iter(names.values()))}: " if len(names) == 1 and len(parts) > 1 else ""
        for study in part.studies:
            ranges = {len(runs) + position: ends for position, ends in study.ranges.items()}
            priced = _in_currency(study, part.runs[0].currency) if len(currencies) > 1 else study
            studies.append(replace(priced, title=lead + study.title, ranges=ranges))
        runs += [replace(run, scenario=names[run.scenario], detail=None) for run in part.runs]
    return Results(tuple(runs), tuple(studies))


def _in_currency(study: Study, currency: str) -> Study:
    def priced(term: Term) -> Term:
        return term._replace(unit=term.unit.replace("¤", currency))

    charts = tuple(replace(chart, x=priced(chart.x), y=priced(chart.y)) for chart in study.charts)
    return replace(study, columns={name: priced(term) for name, term in study.columns.items()}, charts=charts)


def told_apart(names: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """Names for folders: a repeated one gets a number, also where only its capitals differ."""
    names = list(names)
    taken = {name.casefold() for name in reserved}
    written = {name.casefold() for name in names}
    unique = []
    for name in names:
        chosen, number = name, 1
        while chosen.casefold() in taken or (number > 1 and chosen.casefold() in written):
            number += 1
            chosen = f"{name}-{number}"
        taken.add(chosen.casefold())
        unique.append(chosen)
    return unique
