"""What `check` prints: the scenario as it was understood."""

import math
import sys
from collections.abc import Iterator

import numpy as np

from h2supply.cli.terminal import amount, console, counted, say, show_notes, show_table
from h2supply.economics import Item
from h2supply.plant import Exchange, Plant, Role, Size
from h2supply.studies.method import grouped
from h2supply.studies.plan import Plan
from h2supply.timeline import Series


def show_plan(plan: Plan) -> None:
    screen = console(sys.stdout)
    cases = grouped(plan.jobs, lambda job: job.case)
    variants = [jobs[0].variant() for jobs in cases]
    runs = f"{counted(len(cases), 'case')} and {counted(len(plan.jobs), 'run')}"
    say(screen, f"{plan.scenario.document.file.name} is valid: {plan.scenario.name}, with {runs}.", "bold")
    for method in plan.methods:
        if count := method.count():
            say(screen, f"study.{method.kind} adds about {counted(count, 'run')}.")
    for jobs, variant in zip(cases, variants, strict=True):
        line, options = variant.plant.timeline, variant.options
        swept = f" The first of {len(jobs):,} points of {' and '.join(variant.point)}:" * bool(variant.point)
        screen.print()
        say(
            screen,
            f"{variant.case}: {counted(line.steps, 'step')} of {line.step:.4g} h from {line.label(0)} "
            f"({line.timezone}), operation {options.operation}.{swept}",
        )
        show_table(screen, list(_components(variant.plant)))
    show_notes(screen, (note for variant in variants for note in variant.plant.notes), most=None)


def _components(plant: Plant) -> Iterator[dict[str, str]]:
    for name, kind in plant.components.items():
        size = _size(plant.sizes[name]) if name in plant.sizes else ""
        own = (part for part in plant.of(Exchange) if part.component == name)
        facts = "; ".join(fact for part in own for fact in _facts(plant, part))
        yield {"Component": name, "Type": kind, "Size": size, "As read": facts}


def _size(size: Size) -> str:
    if size.is_fixed:
        return f"{amount(size.minimum)} {size.unit}"
    if math.isfinite(size.maximum):
        return f"{amount(size.minimum)} to {amount(size.maximum)} {size.unit}"
    return f"from {amount(size.minimum)} {size.unit}" if size.minimum else "free"


def _facts(plant: Plant, part: Exchange) -> Iterator[str]:
    """Totals and means, by which a wrong column or unit shows."""
    bus, annual = plant.buses[part.bus], plant.timeline.annual
    unit, scale = ("MWh", 1000) if bus.amount == "kWh" else (bus.amount, 1)
    if part.fixed is not None:
        total, peak = annual(part.fixed) / scale, float(np.max(part.fixed))
        yield f"{amount(total)} {unit}/a, at most {amount(peak)} {bus.unit}"
    if part.role is Role.RENEWABLE:
        yield f"{annual(part.availability):,.0f} full-load hours"
    if np.any(price := part.prices.get(Item.PURCHASE, 0.0)):
        yield _spread(price * scale, f"{plant.currency}/{unit}")


def _spread(series: Series, unit: str) -> str:
    mean, low, high = (amount(float(figure(series))) for figure in (np.mean, np.min, np.max))
    return f"{mean} {unit}" if low == high else f"a mean of {mean} {unit}, from {low} to {high}"
