"""The figures of each component."""

from typing import Any

import numpy as np

from h2supply.economics import Item
from h2supply.plant import Converter, Operation, Part, Plant, Role, Source, Store
from h2supply.results import ledger as books
from h2supply.results.producers import own_figures
from h2supply.results.ratio import ratio
from h2supply.results.result import Entry
from h2supply.timeline import Array

FULL = 1 - 1e-4  # of size; nearer than this is a solver's rounding
LOAD_SHIFT = 0.9 - 1e-6


def component_figures(
    plant: Plant, operation: Operation, ledger: tuple[Entry, ...], hydrogen: float, dearness: Array | None
) -> dict[str, dict[str, Any]]:
    """`dearness` is each step's price less the threshold, where there is a grid."""
    emitted = books.emissions(plant, operation)
    figures = {}
    for name, kind in plant.components.items():
        part = plant.main_part(name)
        own = [entry for entry in ledger if entry.component == name]
        cost = sum(entry.amount for entry in own) + 0.0
        figures[name] = {
            "type": kind,
            "role": part.role.value,
            **_investment(plant, operation, name),
            "opex": sum(entry.amount for entry in own if entry.item == Item.OPEX) + 0.0,
            "annual_cost": cost,
            "cost_per_kg": ratio(cost, hydrogen),
            **own_figures(plant, operation, ledger, name, hydrogen),
            "emissions": emitted[name],
            **_usage(plant, operation, part, dearness),
            **({"design": dict(plant.design[name])} if name in plant.design else {}),
        }
    return figures


def _investment(plant: Plant, operation: Operation, name: str) -> dict[str, Any]:
    sizes = [size for size in plant.sizes.values() if size.component == name]
    main = plant.sizes.get(name)
    figures: dict[str, Any] = {
        "size": operation.sizes[name] if main else None,
        "unit": main.unit if main else None,
        "capex": sum(cost.capex(operation.sizes[size.name]) for size in sizes for cost in size.costs) + 0.0,
    }
    if land_use := plant.design.get(name, {}).get("land_use"):
        figures["land_area"] = land_use * operation.sizes[name]
    if others := [size for size in sizes if size is not main]:
        figures["other_sizes"] = {
            size.name.partition(".")[2]: {"size": operation.sizes[size.name], "unit": size.unit}
            for size in others
        }
    if main and main.costs and main.costs[0].capex:
        hours = books.operating_hours(plant, operation, name)
        years = main.costs[0].lifetime.years(hours)
        figures["lifetime"] = years if np.isfinite(years) else None
        figures["replacements"] = len(main.costs[0].replacement_years(hours))
    return figures


def _usage(plant: Plant, operation: Operation, part: Part, dearness: Array | None) -> dict[str, Any]:
    annual = plant.timeline.annual
    throughput, on = operation.series[part.throughput], operation.is_on(part)
    size = operation.sizes[part.size] if part.size else 0.0
    unit = (
        plant.sizes[part.size].unit if isinstance(part, Converter) else plant.buses[part.flows[-1].bus].unit
    )
    figures: dict[str, Any] = {
        "throughput": annual(throughput),
        "throughput_unit": "kWh/a" if unit == "kW" else unit.replace("/h", "/a"),
        "peak": float(throughput.max()),
        "operating_hours": annual(on.astype(float)),
    }
    if isinstance(part, Store):
        return figures | _storage(plant, operation, part, dearness)
    if part.size:
        load = throughput / size if size else np.zeros_like(throughput)
        shifts = np.abs(np.diff(load, prepend=0.0)) >= LOAD_SHIFT
        figures |= {
            "full_load_hours": annual(load),
            "hours_at_full_load": annual((load >= FULL).astype(float)),
            "part_load_hours": annual((on & (load < FULL)).astype(float)),
            "lowest_load": float(load[on].min()) if on.any() else None,
            "load_shifts": _count(int(shifts.sum()) * plant.timeline.per_year),
            "starts": _count(books.starts(plant, operation, part)),
        }
    if isinstance(part, Converter) and dearness is not None:
        figures["share_above_price_threshold"] = ratio(float((on & (dearness > 0)).sum()), float(on.sum()))
    if isinstance(part, Source) and part.role is Role.RENEWABLE:
        available = annual(part.availability) * size
        figures |= {"available": available, "curtailment": max(available - figures["throughput"], 0.0)}
    if one_load := plant.design.get(part.component, {}).get("arriving_load"):
        figures["loads"] = _count(figures["throughput"] / one_load)
    return figures


def _storage(plant: Plant, operation: Operation, store: Store, dearness: Array | None) -> dict[str, Any]:
    size, series = operation.sizes[store.size], operation.series
    figures = {
        "peak_inflow": float(series[store.inflow].max()),
        "cycles": ratio(plant.timeline.annual(series[store.outflow]), size),
        "losses": max(plant.timeline.annual(series[store.inflow] - series[store.outflow]), 0.0),
    }
    if density := plant.design.get(store.component, {}).get("density"):
        figures["volume"] = size / density
    if dearness is not None:
        room = store.max_level * size - sum(operation.sizes[name] for name in store.set_aside)
        full = (operation.levels(store)[1:] >= FULL * room) & (room > 1e-6 * size)
        turned_away = (full & (dearness < 0)).astype(float)
        figures["hours_full_below_price_threshold"] = plant.timeline.annual(turned_away)
    return figures


def _count(per_year: float) -> float | int:
    return round(per_year) if abs(per_year - round(per_year)) < 1e-6 else per_year
