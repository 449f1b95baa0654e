"""The smallest tank for a site that lives on whole loads alone.

Between arrivals the level then takes a known course, so the levels that a tank of some size allows
can be followed through the year as a set of intervals. A size is too small if that set runs empty.
A MILP solver cannot prove this in any useful time, and the tank is all that the relaxation gets wrong.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from h2supply.optimise.model import Loads, Model
from h2supply.plant import Exchange, Role, Store
from h2supply.timeline import Array

MOST_INTERVALS = 300  # beyond this the narrowest gaps are closed, which can only make a size look possible
PRECISION = 2e-4


@dataclass(frozen=True, eq=False)
class Smallest:
    size: str
    too_small: float  # no plant has a smaller tank
    counts: Array  # the loads up to each arrival, for a tank just above that


@dataclass(frozen=True, eq=False)
class _Leg:
    """From just after one arrival to just after the next: level x keeps - drawn, then one of `gains`."""

    keeps: float
    drawn: float
    gains: Array  # by number of loads, for the step of the arrival


def smallest_tank(model: Model, x: Array) -> Smallest | None:
    """None unless one delivery and one tank serve a fixed demand. `x` is a relaxed solution."""
    tank = _only_tank(model)
    if tank is None:
        return None
    low, legs = 0.0, _legs(model, model.loads[0], tank, x)
    high = x[model.column(tank.size)] + 2 * model.loads[0].part.batch / (tank.max_level - tank.min_level)
    keeps = (1 - tank.loss) ** model.plant.timeline.step
    if (reached := _follow(legs, tank, high, keeps)) is None:
        return None
    while high - low > PRECISION * high:
        middle = (low + high) / 2
        if (levels := _follow(legs, tank, middle, keeps)) is None:
            low = middle
        else:
            high, reached = middle, levels
    return Smallest(tank.size, float(low), np.cumsum(_loads(legs, reached, keeps)))


def _only_tank(model: Model) -> Store | None:
    plant = model.plant

    def is_fuel(bus: str) -> bool:
        return plant.buses[bus].carrier != "electricity"

    stores = [store for store in plant.of(Store) if is_fuel(store.out_bus)]
    free = [part for part in plant.of(Exchange) if is_fuel(part.bus) and part.fixed is None]
    roles = [converter.role for converter in plant.converters if converter.role is not Role.COMPRESSION]
    if len(model.loads) == len(stores) == len(free) == 1 and roles in ([], [Role.BURNER]):
        return stores[0] if plant.buses[stores[0].out_bus].carrier == "hydrogen" else None
    return None


def _legs(model: Model, loads: Loads, tank: Store, x: Array) -> list[_Leg]:
    """From the horizon's last arrival, which may bring any amount, round to it again."""
    timeline, part = model.plant.timeline, loads.part
    net = model.series[part.name] + model.series[tank.outflow] - model.series[tank.inflow]
    draw, limit = net.value(x, timeline.steps) * timeline.step, timeline.spread(part.limit) * timeline.step
    last, keeps = int(np.flatnonzero(limit > 0)[-1]), (1 - tank.loss) ** timeline.step
    room = x[model.column(tank.size)] + 2 * part.batch / (tank.max_level - tank.min_level)
    stops, legs = [last - timeline.steps, *loads.arrivals.tolist(), last], []
    for start, stop in pairwise(stops):
        between = np.arange(start + 1, stop)
        drawn = float(draw[between] @ keeps ** (stop - 1.0 - between)) / tank.discharge_efficiency
        most = min(limit[stop], room / tank.charge_efficiency + draw[stop])
        surplus = np.arange(math.floor(most / part.batch + 1e-9) + 1) * part.batch - draw[stop]
        gains = np.where(surplus > 0, surplus * tank.charge_efficiency, surplus / tank.discharge_efficiency)
        legs.append(_Leg(keeps ** len(between), drawn, gains))
    return legs


def _follow(legs: list[_Leg], tank: Store, size: float, keeps: float) -> list[Array] | None:
    """The intervals of possible levels just before each arrival; None if they run out."""
    floor, top = tank.min_level * size + tank.reserve, tank.max_level * size
    levels, before = np.array([[floor, top]]), []
    for leg in legs:
        levels = _within(levels * leg.keeps - leg.drawn, floor, top)
        if not len(levels):
            return None
        before.append(levels)
        levels = _within((levels * keeps + leg.gains[:, None, None]).reshape(-1, 2), floor, top)
    return before


def _within(intervals: Array, floor: float, top: float) -> Array:
    """Cut to the bounds, sorted and merged."""
    intervals = intervals[(intervals[:, 1] >= floor) & (intervals[:, 0] <= top) & (floor <= top)].clip(
        floor, top
    )
    if len(intervals) < 2:
        return intervals
    starts, ends = intervals[np.argsort(intervals[:, 0])].T
    ends = np.maximum.accumulate(ends)
    gaps = starts[1:] - ends[:-1]
    narrow = np.sort(gaps)[-MOST_INTERVALS] if len(gaps) > MOST_INTERVALS else 0.0
    apart = gaps > max(narrow, 0.0)
    return np.c_[starts[np.r_[True, apart]], ends[np.r_[apart, True]]]


def _loads(legs: list[_Leg], before: list[Array], keeps: float) -> list[int]:
    """Walk back from a low level at the end; where there is a choice, come from the lowest level."""
    level, loads = float(before[-1][0].mean()), []
    for leg, earlier, possible in zip(legs[:0:-1], legs[-2::-1], before[-2::-1], strict=True):
        sources = ((level + leg.drawn) / leg.keeps - earlier.gains) / keeps
        misses = np.maximum(possible[:, :1] - sources, sources - possible[:, 1:]).min(axis=0).clip(1e-9)
        loads.append(len(misses) - 1 - int(misses[::-1].argmin()))
        level = float(sources[loads[-1]])
    return loads[::-1]
