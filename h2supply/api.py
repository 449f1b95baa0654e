"""What Python programs may use. `h2supply` offers these names, and all else is private."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from h2supply.errors import InputError, suggestion
from h2supply.profiles.text import user_path
from h2supply.reports.files import save_results
from h2supply.results.result import Result as Result
from h2supply.results.results import Results
from h2supply.results.study import Study as Study
from h2supply.scenario.files import read_document
from h2supply.scenario.scenario import Scenario
from h2supply.studies.batch import run_plans
from h2supply.studies.plan import checked_plans
from h2supply.studies.tally import Tally

AnyPath = str | PathLike[str]


def load(path: AnyPath, overrides: Mapping[str, Any] | None = None) -> Scenario:
    """A scenario from a YAML file or a workbook, with dotted keys changed as `--set` does.

    Raises InputError for a file that cannot be read. Its values are validated by `check` and `run`.
    """
    return Scenario(read_document(user_path(path).absolute())).with_overrides(overrides or {})


def check(scenario: Scenario | AnyPath) -> None:
    """Raise InputError with all faults of all cases and studies, if there are any."""
    checked_plans([_loaded(scenario)])


def run(
    scenario: Scenario | AnyPath,
    *,
    out: AnyPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    detail: Sequence[str | int] = (),
) -> Results:
    """Solve every case and study. The options are those of `h2supply run`.

    Only with `out` are the reports saved and runs kept for the next call. Raises InputError for bad input;
    a run without a solution has a `status` and a `message` that say so.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}; it must be at least 1, or None for one per core.")
    plans = checked_plans([_loaded(scenario)], solves_here=scheduler is None)
    with TemporaryDirectory(ignore_cleanup_errors=True) if out is None else nullcontext(out) as folder:
        wanted = [detail] if isinstance(detail, str | int) else detail
        (results,) = run_plans(plans, user_path(folder), Tally(), jobs, scheduler, wanted)
    if out is not None:
        save(results, out)
    return results


def save(results: Results, folder: AnyPath) -> list[Path]:
    """Write results.json, results.xlsx and report.html. An open one gets another name, with a warning."""
    saved = save_results(results, user_path(folder))
    for warning in filter(None, (file.warning for file in saved)):
        warnings.warn(warning, stacklevel=2)
    return [file.path for file in saved]


def energy_system(scenario: Scenario | AnyPath, case: str | None = None) -> Any:
    """One case as an `oemof.solph.EnergySystem`, to extend and solve yourself. Studies do not apply.

    Warns of whatever the scenario asks for that solph's own parts cannot express.
    """
    from h2supply.optimise import graph

    scenario = _loaded(scenario)
    cases = scenario.cases if case is None else scenario.with_cases(case).cases
    if len(cases) > 1:
        raise InputError(f"{scenario.name} has several cases, so one must be named. {suggestion('', cases)}")
    plant = scenario.variant(cases[0]).plant
    if missing := graph.left_out(plant):
        warnings.warn(f"The energy system leaves out: {'; '.join(missing)}.", stacklevel=2)
    return graph.energy_system(plant)


def _loaded(scenario: Scenario | AnyPath) -> Scenario:
    return scenario if isinstance(scenario, Scenario) else load(scenario)
