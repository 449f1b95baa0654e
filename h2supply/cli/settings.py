"""The options that change a scenario, which `run` and `check` share."""

from collections.abc import Sequence

from h2supply.errors import Fault, InputError
from h2supply.scenario.overrides import Override
from h2supply.scenario.yaml_file import read_value


def overrides_from(settings: Sequence[str], solver: str | None) -> tuple[Override, ...]:
    """Raises InputError."""
    overrides, faults = [], []
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        place = f"--set {name}"
        if not (name and equals and text):
            example = '--set "components.grid.price=90 EUR/MWh"'
            faults.append(Fault(f"it needs KEY=VALUE, such as {example}; null removes a key.", (), place))
            continue
        try:
            overrides.append(Override.from_outside(name, read_value(text), place))
        except InputError as error:
            faults += [Fault(fault.message, (), place) for fault in error.faults]
    if faults:
        raise InputError(*faults)
    if solver is not None:
        overrides.append(Override("solver.name", solver, {(): "--solver"}))
    return tuple(overrides)
