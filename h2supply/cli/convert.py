"""`h2supply convert`."""

from pathlib import Path
from typing import Annotated

import typer

from h2supply.errors import InputError


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A scenario, as YAML or xlsx.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write: .yaml or .xlsx.")],
    force: Annotated[bool, typer.Option("--force", help="Replace OUT if it exists.")] = False,
) -> None:
    """Convert a scenario between YAML and Excel, losing nothing."""
    from h2supply.scenario.files import check_target, read_document, write_document

    document = read_document(source)
    if target.exists() and target.samefile(source):
        raise InputError(f"{target} is the scenario itself; give another name to convert it to.")
    check_target(target, force, "add --force to replace it, or choose another name")
    write_document(document, target)
    typer.echo(f"Wrote {target}")
    for doubt in document.doubts:
        typer.echo(f"Note: {doubt}")
