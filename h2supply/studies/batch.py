"""From scenarios to their results."""

from itertools import product

from h2supply.errors import Fault, InputError
from h2supply.results.results import Results
from h2supply.scenario.overrides import Override
from h2supply.scenario.scenario import Scenario
from h2supply.studies.job import Job


def plan(scenario: Scenario) -> list[Job]:
    """A job per case and sweep point. Raises InputError with the faults of all of them."""
    jobs: list[Job] = []
    faults: list[Fault] = []
    for case in scenario.cases:
        document = scenario.written(case)[0]
        sweep = (document.data.get("study") or {}).get("sweep") or {}
        for values in product(*sweep.values()):
            point = dict(zip(sweep, values, strict=True))
            places = {key: {(): document.locate(("study", "sweep", key))} for key in point}
            jobs.append(
                Job(scenario, case, tuple(Override(k, v, places[k]) for k, v in point.items()), point)
            )
    for job in jobs:
        try:
            job.variant()
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return jobs


def run_jobs(jobs: list[Job]) -> Results:
    from h2supply.pipeline import run_variant

    return Results(tuple(run_variant(job.variant()) for job in jobs))
