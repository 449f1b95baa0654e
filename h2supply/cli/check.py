"""`h2supply check`."""

from pathlib import Path
from typing import Annotated

import typer


def check(scenario: Annotated[Path, typer.Argument(help="A YAML file or a workbook.")]) -> None:
    """Validate and summarise a scenario, without solving it."""
    from h2supply.scenario.files import read_document
    from h2supply.scenario.scenario import Scenario
    from h2supply.studies.batch import plan

    jobs = plan(Scenario(read_document(scenario)))
    print(f"{scenario.name} is valid, with {len(jobs)} runs.")
    for note in dict.fromkeys(note for job in jobs for note in job.variant().plant.notes):
        print(f"- {note}")
