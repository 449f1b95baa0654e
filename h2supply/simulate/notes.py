"""What a user has to know about a run under the rules."""

from collections.abc import Iterator

import numpy as np

from h2supply.plant import Operation, Plant, Role, Sink
from h2supply.simulate.dispatch import Run, follows_oxygen
from h2supply.simulate.layout import Layout
from h2supply.simulate.offers import Backup


def shortfalls(plant: Plant, operation: Operation) -> Iterator[str]:
    timeline = plant.timeline
    for sink in plant.of(Sink):
        if (unmet := operation.unmet.get(sink.name)) is not None:
            amount = f"{timeline.annual(unmet):.6g} {plant.buses[sink.bus].amount}"
            yield (
                f"{sink.component} is short by {amount} in "
                f"{timeline.annual(np.sign(unmet)):.6g} h a year, first at "
                f"{timeline.label(int(np.flatnonzero(unmet)[0]))}"
            )


def run_notes(layout: Layout, backup: Backup, run: Run) -> Iterator[str]:
    for shortfall in shortfalls(layout.plant, run.operation):
        yield f"Demand is not met: {shortfall}. The costs are those of what is supplied."
    if backup is not Backup.CHEAPER:
        yield f"To keep the limits, the rules always take {backup.value}, at any price."
    yield from _store_notes(layout, run)
    yield from _offtake_notes(layout)
    for part in layout.producers:
        if part.start_cost:
            yield f"{part.component}.start_cost is charged, but the rules do not try to avoid starts."
    if any(size.operational for size in layout.plant.sizes.values()):
        yield "Peak charges, rents and untaken amounts are charged, but the rules do not try to avoid them."


def _store_notes(layout: Layout, run: Run) -> Iterator[str]:
    operation = run.operation
    for store in layout.stores:
        unit = layout.plant.buses[store.out_bus].amount
        if margin := run.margins.get(store.name):
            yield (
                f"{store.component} holds back {margin:.4g} {unit} above its lowest level, for losses and "
                "standby while nothing can fill it. That margin is fitted to this horizon."
            )
        if store.name in operation.end_levels:
            gain = operation.end_levels[store.name] - operation.series[store.level][0]
            yield (
                f"{store.component} ends {gain:.4g} {unit} fuller than it starts, as no level was found that "
                "repeats under the rules. That amount is paid for and not credited."
            )
        if operation.sizes[store.size] and not (store.set_aside or operation.series[store.outflow].any()):
            yield f"{store.component} is never drawn on. The rules buy no power or hydrogen to store it."


def _offtake_notes(layout: Layout) -> Iterator[str]:
    if not layout.plant.of(Sink, Role.OFFTAKE):
        return
    if follows_oxygen(layout):
        yield "On the grid, the electrolysers make only the oxygen that the reformers and oxygen tanks take."
    elif layout.electrolysers and (layout.has_demand or layout.reformers):
        yield "For the offtake, the electrolysers run only on renewable power that nothing else needs."
    elif layout.electrolysers and layout.plant.keys(Role.GRID):
        yield "For the offtake, the electrolysers run on grid power at any price up to its price_limit."
    if layout.deliveries:
        yield "The rules buy no hydrogen for the offtake."
