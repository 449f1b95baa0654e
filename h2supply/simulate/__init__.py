"""Operation by priority rules, and sizing by particle swarm. Importing this does not load numba."""

from h2supply.plant import Operation, Plant
from h2supply.scenario.options import Options
from h2supply.simulate.layout import layout_of


def check_runnable(plant: Plant, options: Options) -> None:
    """Raise InputError with the reasons if the rules are asked for and cannot run the plant."""
    if options.operation == "rules":
        layout_of(plant)


def simulate(plant: Plant, options: Options) -> Operation:
    """Run the plant by the rules, with its free sizes chosen by the swarm. Raises InputError."""
    layout = layout_of(plant)
    from h2supply.simulate.engine import best_operation

    return best_operation(layout, options.swarm)
