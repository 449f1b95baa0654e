"""The options that change a scenario, which `run` and `check` share."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from h2supply.errors import Fault, InputError
from h2supply.scenario.files import read_document
from h2supply.scenario.overrides import Override
from h2supply.scenario.scenario import Scenario
from h2supply.scenario.yaml_file import read_value


def read_scenarios(
    paths: Sequence[Path], cases: Sequence[str], settings: Sequence[str], solver: str | None
) -> Iterator[Scenario | InputError]:
    """Faults come in place of what could not be read, so that all can be told in one go."""
    overrides = []
    for setting in settings:
        try:
            overrides.append(_override(setting))
        except InputError as error:
            yield error
    if solver is not None:
        overrides.append(Override("solver.name", solver, {(): "--solver"}))
    for path in paths:
        try:
            yield Scenario(read_document(path), tuple(overrides), tuple(cases))
        except InputError as error:
            yield error


def _override(setting: str) -> Override:
    name, equals, text = (part.strip() for part in setting.partition("="))
    place = f"--set {name}".strip()
    if not (name and equals and text):
        example = '--set "components.grid.price=90 EUR/MWh"'
        raise InputError(Fault(f"it needs KEY=VALUE, such as {example}; null removes a key.", (), place))
    try:
        return Override.from_outside(name, read_value(text), place)
    except InputError as error:
        raise InputError(*(Fault(fault.message, (), place) for fault in error.faults)) from None
