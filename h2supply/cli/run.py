"""`h2supply run`."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

NO_SOLUTION = 3


def run(
    scenarios: Annotated[list[Path], typer.Argument(metavar="SCENARIO...", help="YAML files or workbooks.")],
    case: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Run only this case.")] = None,
    settings: Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print results.json and nothing else.")] = False,
    solver: Annotated[str | None, typer.Option(metavar="NAME", help="cbc, highs, glpk or another.")] = None,
) -> None:
    """Solve scenarios, and write results.xlsx, results.json and report.html."""
    raise typer.Exit(run_files(scenarios, case or (), settings or (), out, as_json, solver))


def run_files(
    paths: Sequence[Path],
    cases: Sequence[str] = (),
    settings: Sequence[str] = (),
    out: Path | None = None,
    as_json: bool = False,
    solver: str | None = None,
) -> int:
    """Run, save and show. Gives the exit status, and raises InputError."""
    from h2supply.cli.settings import overrides_from
    from h2supply.reports.files import save_results
    from h2supply.reports.json_file import json_text
    from h2supply.scenario.files import read_document
    from h2supply.scenario.scenario import Scenario
    from h2supply.studies.batch import plan, run_jobs

    overrides = overrides_from(settings, solver)
    jobs = [job for path in paths for job in plan(Scenario(read_document(path), overrides, tuple(cases)))]
    with redirect_stdout(sys.stderr):
        results = run_jobs(jobs)
        saved = save_results(results, out or Path("results", paths[0].stem))
    shown = sys.stderr if as_json else sys.stdout
    for result in results.runs:
        answer = result.message if result.lcoh is None else f"{result.lcoh:.4f} {result.currency}/kg"
        print(f"{result.label}: {result.status}, {answer}", file=shown)
    for file in saved:
        print(file.warning or file.path, file=shown)
    if as_json:
        sys.stdout.write(json_text(results, ascii_only=True))
    return 0 if all(result.status.has_figures for result in results.runs) else NO_SOLUTION
