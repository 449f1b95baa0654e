"""Says why a plant has no solution, and what to change."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from h2supply.economics import Item
from h2supply.optimise.job import Job
from h2supply.optimise.scale import typical_sizes
from h2supply.optimise.shortfall import per_unit, with_stand_ins
from h2supply.optimise.solvers import Deadline
from h2supply.plant import Converter, Exchange, Operation, Part, Plant, Role, Sink, Source, Status, Store
from h2supply.progress import announce
from h2supply.timeline import Array

MOST_SUSPECTS = 10
SECONDS_FOR_SUSPECTS = 15.0  # those that are not cleared by then are named
ELSEWHERE = 1000.0  # a gap is put down to a demand where it can be
HUGE = 1e3  # times a size's order of magnitude
_LIMIT_KEYS = {Role.GRID: "max_import", Role.EXPORT: "max_export"}


@dataclass(frozen=True)
class _Suspect:
    """A limit that may be the cause, and the plant without it."""

    sentence: str
    without: Plant


def explain_infeasible(job: Job, plant: Plant) -> str | None:
    """None if the plant turns out to have a solution."""
    announce("looking for the cause")
    elastic = _elastic(plant)
    found = job.solve(elastic)
    if found.status is Status.INFEASIBLE:
        elastic = _with_loose_ends(elastic)
        found = job.solve(elastic)
    if not found.status.has_figures:
        gaps, shortfall = [], math.inf
    elif gaps := list(_gaps(elastic, found)):
        shortfall = found.objective or 0.0
    else:
        return None
    suspects = list(_suspects(elastic, found if gaps else None))[:MOST_SUSPECTS]
    causes, trials = [], replace(job, deadline=Deadline.after(SECONDS_FOR_SUSPECTS))
    for suspect in suspects:
        eased = trials.solve(suspect.without) if trials.deadline.left > 0 else None
        cleared = eased and eased.status in (Status.OPTIMAL, Status.INFEASIBLE)
        if not cleared or (
            eased and eased.objective is not None and eased.objective < shortfall * (1 - 1e-3)
        ):
            causes.append(suspect.sentence)
    causes = causes or [suspect.sentence for suspect in suspects]
    lead = "; ".join(gaps) or "its sizes and limits contradict each other"
    return " ".join([f"No solution: {lead}.", *dict.fromkeys(causes), *_unsupplied(plant)])


def _elastic(plant: Plant) -> Plant:
    """The plant at no cost, but for the demand that it misses."""

    def free(part: Part) -> Part:
        if isinstance(part, Converter):
            return replace(part, start_cost=0.0, ports=tuple(replace(port, prices={}) for port in part.ports))
        return replace(part, prices={}) if isinstance(part, Exchange | Store) else part

    sizes = {name: replace(size, costs=()) for name, size in plant.sizes.items()}
    plant = replace(plant, parts=tuple(map(free, plant.parts)), sizes=sizes, co2_price=0.0)
    price = np.linspace(1.01, 1.0, plant.timeline.steps)  # so a store is used before anything is missed
    return with_stand_ins(plant, price)


def _with_loose_ends(plant: Plant) -> Plant:
    """For faults that less demand cannot cure: any bus may be short, or have something left over."""
    ends = [
        kind(
            name=f".{bus} {word}",
            component="",
            role=Role.VENT,
            bus=bus,
            prices={Item.VARIABLE: ELSEWHERE * per_unit(plant, bus)},
            certified=1.0,
        )
        for bus in plant.buses
        for kind, word in ((Source, "short"), (Sink, "over"))
    ]
    return replace(plant, parts=(*plant.parts, *ends))


def _gaps(elastic: Plant, found: Operation) -> Iterator[str]:
    timeline = elastic.timeline
    for name, bus in elastic.buses.items():
        ends = [
            p for p in elastic.of(Exchange) if p.bus == name and (p.role is Role.DEMAND or not p.component)
        ]
        short = [part.name for part in ends if isinstance(part, Source)]
        over = [part.name for part in ends if isinstance(part, Sink) and not part.component]
        scale = max(found.series[flow.key].max() for _, flow in elastic.flows() if flow.bus == name)
        for keys, verb in ((short, "is short by"), (over, "has nowhere to go, by")):
            rate = found.total(keys, timeline.steps)
            if len(steps := np.flatnonzero(rate > 1e-6 * max(scale, 0.1))):
                most = "up to " * bool(np.ptp(rate[steps]) > 1e-4 * rate.max())
                yield (
                    f"{name} {verb} {most}{_figure(rate.max())} {bus.unit} "
                    f"from {timeline.label(int(steps[0]))}, {_figure(rate.sum() * timeline.step)} "
                    f"{bus.amount} in all over {len(steps) * timeline.step:g} h"
                )


def _figure(value: float) -> str:
    return f"{value:.0f}" if value >= 1000 else f"{value:.4g}"


def _suspects(plant: Plant, found: Operation | None) -> Iterator[_Suspect]:
    """The limits that the nearest thing to a solution runs into; without one, all of them."""

    def reaches(key: str, limit: float | Array) -> bool:
        return bool(np.any(np.isfinite(limit) & (found.series[key] >= limit * (1 - 1e-6) if found else True)))

    def changed(part: Part, **changes: object) -> Plant:
        return replace(plant, parts=tuple(replace(p, **changes) if p is part else p for p in plant.parts))  # type: ignore[arg-type]

    if plant.matching and plant.matching.share:
        sentence = "limits.rfnbo cannot be met: lower its share, or add storage or renewable power."
        yield _Suspect(sentence, replace(plant, matching=None))
    for rule in plant.rules:
        if not any(plant.sizes[name].operational for name in rule.sizes):
            others = tuple(other for other in plant.rules if other is not rule)
            yield _Suspect(f"{rule.name} binds; ease it.", replace(plant, rules=others))
    for name, size in plant.sizes.items():
        key, freed = "size" if name == size.component else name.partition(".")[2], replace(size, minimum=0.0)
        if size.is_fixed:
            sentence = f"{size.component} has a fixed {key} of {_figure(size.maximum)} {size.unit}."
            yield _Suspect(
                sentence, replace(plant, sizes={**plant.sizes, name: replace(freed, maximum=math.inf)})
            )
            continue
        for end, bound, eased in (
            ("max", size.maximum, replace(size, maximum=math.inf)),
            ("min", size.minimum, freed),
        ):
            if 0 < bound < math.inf or (end == "max" and not bound):
                sentence = f"{size.component} is at its {key}.{end} of {_figure(bound)} {size.unit}."
                if found is None or end == "max" or math.isclose(found.sizes[name], bound, rel_tol=1e-6):
                    yield _Suspect(sentence, replace(plant, sizes={**plant.sizes, name: eased}))
    for part in plant.parts:
        if isinstance(part, Exchange) and part.role is not Role.DEMAND and reaches(part.name, part.limit):
            yield _Suspect(
                f"{part.component} is held by its {_limit_key(part)}.",
                changed(part, limit=math.inf, batch=0.0),
            )
        elif isinstance(part, Exchange) and part.batch:
            yield _Suspect(f"{part.component} comes in whole loads.", changed(part, batch=0.0))
        elif isinstance(part, Store):
            for key, flow in (("max_inflow", part.inflow), ("max_outflow", part.outflow)):
                if reaches(flow, getattr(part, key)):
                    yield _Suspect(f"{part.component} is at its {key}.", changed(part, **{key: math.inf}))
            if part.reserve:
                yield _Suspect(f"{part.component} keeps a safety_stock.", changed(part, reserve=0.0))
        elif isinstance(part, Converter):
            if part.min_load:
                yield _Suspect(
                    f"{part.component} cannot run below its min_load.", changed(part, min_load=0.0)
                )
            if math.isfinite(part.ramp):
                yield _Suspect(f"{part.component} is held by its ramp.", changed(part, ramp=math.inf))


def _limit_key(part: Exchange) -> str:
    closed_at_times = np.ndim(part.limit) and not np.all(part.limit)
    if closed_at_times and part.role is Role.GRID:
        return "price_limit" + " or max_import" * bool(np.isfinite(np.max(part.limit)))
    return "arrivals" if part.batch else _LIMIT_KEYS.get(part.role, "max_rate")


def _unsupplied(plant: Plant) -> Iterator[str]:
    supplied = {flow.bus for part, flow in plant.flows(sign=+1) if not isinstance(part, Store)}
    drawn = {flow.bus for part, flow in plant.flows(sign=-1) if not isinstance(part, Store)}
    for bus in sorted(drawn - supplied):
        yield f"Nothing supplies {bus}."
    for source in plant.of(Source, Role.RENEWABLE):
        bus = source.bus
        firm = [
            part for part, flow in plant.flows(sign=+1) if flow.bus == bus and part.role is not Role.RENEWABLE
        ]
        if not firm and not plant.of(Store) and not np.all(source.availability):
            yield f"{source.component} yields nothing at times, and there is no store or grid."


def explain_unbounded(job: Job, plant: Plant) -> str:
    """Puts a far bound on all that has none, and names what runs into it."""
    announce("looking for the cause")
    typical = typical_sizes(plant)
    far = HUGE * float(typical.max(initial=1000.0))
    sizes = {
        name: replace(size, maximum=min(size.maximum, max(far, size.minimum)))
        for name, size in plant.sizes.items()
    }
    parts = tuple(
        replace(part, limit=np.minimum(part.limit, far))
        if isinstance(part, Exchange) and part.fixed is None
        else part
        for part in plant.parts
    )
    found = job.solve(replace(plant, sizes=sizes, parts=parts))
    lead = "No solution: the cost falls without end"
    if not found.status.has_figures:
        return f"{lead}. Limit what is sold, or the sizes that earn from it."
    grown = [
        size for name, size in plant.sizes.items() if size.maximum > far and found.sizes[name] > far / 100
    ]
    grown = [size for size in grown if not size.operational and size.annual_cost(1.0)]
    trading = [
        part
        for part in plant.of(Exchange)
        if np.isinf(part.limit).any()
        and found.series[part.name].max() > far / 100
        and np.any(plant.unit_cost(part.flows[0]) < 0)
    ]
    names = " and ".join(
        dict.fromkeys([size.component for size in grown] + [part.component for part in trading])
    )
    cures = [f"{size.component}.size.max" for size in grown]
    cures += [f"{part.component}.{_LIMIT_KEYS.get(part.role, 'max_rate')}" for part in trading]
    cure = " or ".join(cures) or "a limit"
    return f"{lead}, as ever more of {names or 'the plant'} pays for itself. Set {cure}."
