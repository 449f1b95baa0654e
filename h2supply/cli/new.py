"""`h2supply new`."""

from pathlib import Path
from typing import Annotated

import typer


def new(
    target: Annotated[
        Path | None, typer.Argument(metavar="OUT", help="The file to write: .yaml or .xlsx.")
    ] = None,
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Copy a shipped example with its inputs, and ask nothing."),
    ] = None,
) -> None:
    """Set up a scenario, by a few questions or from an example."""
    if example is not None:
        from h2supply.cli.examples import copy_example

        written = copy_example(example, target)
        for file in written:
            typer.echo(f"Wrote {file}")
        typer.echo(f"Run it with: {_run_command(written[-1])}")
        return

    from h2supply.cli.run import run_files
    from h2supply.cli.wizard import Wizard

    wizard = Wizard()
    file = wizard.set_up(target)
    typer.echo(f"\nWrote {file}")
    if wizard.wants_a_run():
        raise typer.Exit(run_files([file]))
    typer.echo(f"Run it with: {_run_command(file)}")


def _run_command(file: Path) -> str:
    return f'h2supply run "{file}"' if " " in str(file) else f"h2supply run {file}"
