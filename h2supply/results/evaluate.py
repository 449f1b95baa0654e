"""From a plant and its operation to a result."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from platform import python_version

import numpy as np

from h2supply.economics import Item
from h2supply.plant import Converter, Operation, Plant, Role, Source, Status, Store
from h2supply.results import matching
from h2supply.results.audit import audit
from h2supply.results.cash_flow_inputs import with_cash_flow
from h2supply.results.components import component_figures
from h2supply.results.indicators import grid_price, price_threshold, run_figures
from h2supply.results.ledger import ledger, operating_hours
from h2supply.results.result import AnnualFlow, Column, Detail, Result, Row
from h2supply.scenario.scenario import Variant

PACKAGES = ("h2supply", "oemof.solph", "pyomo", "cbcbox", "highspy", "piqp")


@cache
def versions() -> dict[str, str]:
    return {name: version(name) for name in PACKAGES} | {"python": python_version()}


def evaluate(variant: Variant, operation: Operation) -> Result:
    """A run that fails its audit has no figures."""
    plant, options = variant.plant, variant.options
    result = Result(
        scenario=variant.scenario,
        case=variant.case,
        point=variant.point,
        description=variant.description,
        currency=plant.currency,
        operation=options.operation,
        solver=None if options.operation == "rules" else options.solver.name,
        status=operation.status,
        message=operation.message or None,
        notes=tuple(dict.fromkeys((*plant.notes, *operation.notes))),
        inputs=variant.inputs,
        defaults=variant.defaults,
        versions=versions(),
    )
    if not operation.status.has_figures:
        return result
    checks = audit(plant, operation)
    if failed := [f'"{c.name}" is off by {c.deviation:.2g} ({c.where})' for c in checks if not c.passed]:
        message = f"The result failed its audit and is withheld: {'; '.join(failed)}."
        return replace(result, status=Status.FAILED, message=message, audit=checks)

    entries = ledger(plant, operation)
    figures = run_figures(variant, operation, entries) | {"rfnbo_share": None}
    price, threshold = grid_price(plant), price_threshold(plant, options.report.price_threshold)
    dearness = None if price is None or threshold is None else (price - threshold).round(12)
    columns = list(_columns(plant, operation))
    tables: dict[str, list[Row]] = {}
    if plant.matching:
        outcome = matching.qualified(plant, operation)
        figures["rfnbo_share"] = outcome.share
        tables["rfnbo"] = matching.monthly_table(plant, outcome)
        columns += matching.hourly_columns(plant, outcome)
    if operation.convergence:
        tables["convergence"] = [
            {"round": n, "objective": best} for n, best in enumerate(operation.convergence)
        ]
    result = replace(
        result,
        gap=operation.gap,
        notes=(*result.notes, *_long_lives(variant, operation)),
        figures=figures,
        components=component_figures(plant, operation, entries, figures["hydrogen"] or 0.0, dearness),
        ledger=entries,
        flows=tuple(_annual_flows(plant, operation)),
        tables=tables,
        audit=checks,
        detail=Detail(plant.timeline, tuple(columns)),
    )
    return with_cash_flow(result, variant, operation)


def _long_lives(variant: Variant, operation: Operation) -> Iterator[str]:
    """A life in operating hours has no limit in years, so a part that is seldom used looks cheap."""
    for name in variant.plant.components:
        size = variant.plant.sizes.get(name)
        cost = size.costs[0] if size and size.costs and operation.sizes[name] > 0 else None
        if cost and cost.capex and cost.lifetime.in_operation and cost.charge_factor is None:
            years = cost.lifetime.years(operating_hours(variant.plant, operation, name))
            if years > variant.lifetime * (1 + 1e-9):
                lasts = f"lasts {years:.0f} years" if np.isfinite(years) else "never wears out"
                yield (
                    f"{name} {lasts} at its operating hours, so its capex is spread beyond the project's "
                    f"{variant.lifetime:g} years; a lifetime in years with a replacement would not do that."
                )


def _annual_flows(plant: Plant, operation: Operation) -> Iterator[AnnualFlow]:
    for part, flow in plant.flows():
        bus, amount = plant.buses[flow.bus], plant.timeline.annual(operation.series[flow.key])
        direction = "out" if flow.sign > 0 else "in"
        yield AnnualFlow(
            flow.key,
            part.component,
            part.role.value,
            bus.name,
            bus.carrier,
            direction,
            amount,
            f"{bus.amount}/a",
        )


def _columns(plant: Plant, operation: Operation) -> Iterator[Column]:
    for part in plant.of(Source):
        price, bus = plant.timeline.spread(part.prices.get(Item.PURCHASE, 0.0)), plant.buses[part.bus]
        if part.role is Role.GRID or np.ptp(price):
            per, scale = ("MWh", 1000) if bus.amount == "kWh" else (bus.amount, 1)
            labels = (f"{part.component}.price", part.component, part.role.value, "price", bus.carrier)
            yield Column(*labels, f"{plant.currency}/{per}", price * scale)
    for member in plant.parts:
        owner = (member.component, member.role.value)
        for flow in member.flows:
            bus = plant.buses[flow.bus]
            yield Column(flow.key, *owner, "flow", bus.carrier, bus.unit, operation.series[flow.key])
        if isinstance(member, Converter):
            load = operation.series[member.throughput] / (operation.sizes[member.size] or 1.0)
            yield Column(member.throughput, *owner, "load", "", "%", 100 * load)
        if isinstance(member, Store):
            yield Column(
                member.level, *owner, "level", bus.carrier, bus.amount, operation.series[member.level]
            )
        if member.name in operation.unmet:
            yield Column(
                f"{member.name}.unmet", *owner, "unmet", bus.carrier, bus.unit, operation.unmet[member.name]
            )
