"""What `run` and `compare` print when they are done."""

import sys
from collections.abc import Sequence

from rich.console import Console

from h2supply.cli.progress import duration
from h2supply.cli.terminal import amount, console, counted, say, show_notes, show_table
from h2supply.reports.files import Saved
from h2supply.reports.json_file import json_text
from h2supply.reports.wording import answer, run_names
from h2supply.results.result import Result
from h2supply.results.results import Results
from h2supply.studies.batch import MOST_DETAILED
from h2supply.studies.method import grouped
from h2supply.studies.tally import Tally

MOST_ROWS = 40
MOST_PROBLEMS = 10
NUMBERS = ("#", "Cost per kg", "Annual cost", "kg CO2/kg")


def present(results: Results, saved: Sequence[Saved], as_json: bool, tally: Tally | None = None) -> None:
    """Problems go to standard error; with `as_json`, so does all else but results.json."""
    errors = console(sys.stderr)
    screen = errors if as_json else console(sys.stdout)
    names = run_names(results)
    if any(run.status.has_figures for run in results.runs):
        _show_runs(screen, names, results.runs)
        say(screen, answer(results), "bold")
    for study in results.studies:
        if study.finding and study.kind != "sweep":
            screen.print()
            say(screen, f"{study.title}. {study.finding}")
    notes = [f"{study.title}: {note}" for study in results.studies for note in study.notes]
    show_notes(screen, [*notes, *(note for run in results.runs for note in run.notes)])
    screen.print()
    _show_saved(screen, results, saved, tally)
    _show_problems(errors, names, results, saved)
    if as_json:
        sys.stdout.write(json_text(results, ascii_only=True))


def _show_runs(screen: Console, names: Sequence[str], runs: Sequence[Result]) -> None:
    shown = zip(names[:MOST_ROWS], runs, strict=False)
    rows = [
        {"#": str(n) * (len(runs) > 1), "Run": name, **_cells(run)} for n, (name, run) in enumerate(shown, 1)
    ]
    show_table(screen, rows, NUMBERS)
    if len(runs) > MOST_ROWS:
        say(screen, f"... and {len(runs) - MOST_ROWS:,} more runs.")
    screen.print()


def _cells(run: Result) -> dict[str, str]:
    cost, intensity = run.figures.get("annual_cost"), run.figures.get("emission_intensity")
    gap = f" (gap {run.gap:.1%})" if run.gap and run.gap >= 5e-4 else ""
    built = ((name, own) for name, own in run.components.items() if (own.get("size") or 0) >= 1e-3)
    return {
        "Status": f"{run.status}{gap}",
        "Cost per kg": "" if run.lcoh is None else f"{run.lcoh:,.3f} {run.currency}",
        "Annual cost": "" if cost is None else f"{cost:,.0f} {run.currency}",
        "kg CO2/kg": f"{intensity:.2f}" if intensity else "",
        "Sizes": ", ".join(f"{name} {amount(own['size'])} {own['unit']}" for name, own in built),
    }


def _show_saved(screen: Console, results: Results, saved: Sequence[Saved], tally: Tally | None) -> None:
    if tally:
        reused = f", {tally.reused:,} of them stored by an earlier command" * bool(tally.reused)
        say(screen, f"{counted(tally.done, 'run')} in {duration(tally.elapsed)}{reused}.")
        if len(results.runs) > MOST_DETAILED:
            say(screen, "Only some runs are reported step by step; --detail NUMBER adds one from the store.")
    for files in grouped(saved, lambda file: file.path.parent):
        say(screen, f"Saved in {files[0].path.parent}: {', '.join(file.path.name for file in files)}")


def _show_problems(screen: Console, names: Sequence[str], results: Results, saved: Sequence[Saved]) -> None:
    lost = [(name, run) for name, run in zip(names, results.runs, strict=True) if not run.status.has_figures]
    for name, run in lost[:MOST_PROBLEMS]:
        say(screen, f"{name} ({run.status}): {run.message}", "red")
    if len(lost) > MOST_PROBLEMS:
        say(screen, f"{len(lost) - MOST_PROBLEMS:,} more runs have no result; the reports say why.", "red")
    for study in results.studies:
        if study.unsolved:
            say(screen, f"{study.title}: no result for {study.unsolved:,} of its runs; see the notes.", "red")
    for warning in filter(None, (file.warning for file in saved)):
        say(screen, warning, "yellow")
