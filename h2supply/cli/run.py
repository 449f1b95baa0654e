"""`h2supply run`."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from h2supply.cli.options import AsJson, Cases, Scenarios, Settings, SolverName, expanded
from h2supply.errors import InputError

if TYPE_CHECKING:
    from h2supply.results.results import Results

NO_SOLUTION = 3
MOST_WORKERS = 256
RESULTS = Path("results")


def run(
    scenarios: Scenarios,
    cases: Cases = None,
    settings: Settings = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go; by default results/SCENARIO.")
    ] = None,
    as_json: AsJson = False,
    solver: SolverName = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=MOST_WORKERS,
            help="Runs at a time; by default one per core, where that pays.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on a Dask cluster, such as tcp://host:8786.")
    ] = None,
    detail: Annotated[
        list[str] | None,
        typer.Option(metavar="RUN", help="Among many runs, report this number or case step by step too."),
    ] = None,
) -> None:
    """Solve scenarios. It writes results.xlsx, results.json and report.html."""
    status = run_files(
        expanded(scenarios),
        cases=cases or (),
        settings=settings or (),
        out=out,
        as_json=as_json,
        solver=solver,
        jobs=jobs,
        scheduler=scheduler,
        detail=detail or (),
    )
    raise typer.Exit(status)


def run_files(
    paths: Sequence[Path],
    *,
    cases: Sequence[str] = (),
    settings: Sequence[str] = (),
    out: Path | None = None,
    as_json: bool = False,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    detail: Sequence[str] = (),
) -> int:
    """Run, save and show. Gives the exit status, and raises InputError."""
    # These bring pandas along, which --help can do without.
    from h2supply.cli.progress import progress_shown
    from h2supply.cli.settings import read_scenarios
    from h2supply.cli.summary import present
    from h2supply.reports.files import save_results
    from h2supply.studies.batch import run_plans
    from h2supply.studies.join import joined
    from h2supply.studies.plan import checked_plans

    # Whatever a library prints must not end up in the JSON.
    with progress_shown() as tally, redirect_stdout(sys.stderr):
        plans = checked_plans(read_scenarios(paths, cases, settings, solver), tally, scheduler is None)
        top, folders = _folders(paths, out)
        saved, parts = [], {}
        for folder, results in zip(
            folders, run_plans(plans, top, tally, jobs, scheduler, detail), strict=True
        ):
            tally.activity = "writing the reports"
            saved += save_results(results, folder)
            parts[folder.name] = joined({folder.name: results})  # without its values by step
        if len(folders) > 1:
            results = joined(parts)
            saved += save_results(results, top)
    present(results, saved, as_json, tally)
    return _exit_status(results)


def _exit_status(results: "Results") -> int:
    solved = all(run.status.has_figures for run in results.runs)
    return 0 if solved and not any(study.unsolved for study in results.studies) else NO_SOLUTION


def _folders(paths: Sequence[Path], out: Path | None) -> tuple[Path, list[Path]]:
    """The folder of all results, and that of each scenario's. Raises InputError."""
    from h2supply.reports.files import FILES
    from h2supply.studies.join import told_apart

    names = told_apart((path.stem.strip(". ") or "scenario" for path in paths), reserved=FILES)
    if len(paths) == 1:
        top = out or RESULTS / names[0]
        folders = [top]
    else:
        top = out or RESULTS
        folders = [top / name for name in names]
    written = {(folder / name).resolve() for folder in (top, *folders) for name in FILES}
    if clash := [path for path in paths if path.resolve() in written]:
        raise InputError(f"The results would replace the scenario {clash[0]}; choose another --out.")
    return top, folders
