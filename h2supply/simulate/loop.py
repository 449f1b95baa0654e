"""The priority rules, step by step.

All compiled code is in this one file, because numba's cache notices changes only in the file of the
function that it holds. Nothing here allocates, so it runs without reference counts and without the GIL.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from h2supply.simulate.records import Offers, Record, Records, Trace

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])

NEARLY = 1 - 1e-11  # of an amount; what is missing then is rounding
BISECTIONS = 40


def _compiler(**options: Any) -> Callable[[FunctionT], FunctionT]:
    options |= {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Callable[[FunctionT], FunctionT], njit(**options))


def _cached(function: FunctionT) -> FunctionT:
    try:
        return _compiler(cache=True, nogil=True)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return _compiler(nogil=True)(function)


_inner = _compiler(no_cpython_wrapper=True)
_inlined = _compiler(no_cpython_wrapper=True, forceinline=True)  # all series are too many to pass each step


@_cached
def run(
    sites: Records, producers: Records, curves: Records, stores: Records, offers: Offers, trace: Trace,
    again: bool,
) -> None:  # fmt: skip
    """Fill the trace, from the stores' levels on. A pass that runs `again` ends where it joins the last."""
    site = sites[0]
    for t in range(len(trace.made) + 1):
        joined = again
        for s in range(len(stores)):
            joined &= abs(trace.level[s, t] - stores[s].level) <= 1e-13 * stores[s].ceiling
            trace.level[s, t] = stores[s].level
        if joined or t == len(trace.made):
            return
        for p in range(len(producers)):
            producers[p].highest = offers.highest[p, t]
        _step(site, producers, curves, stores, offers, trace, t)
        for p in range(len(producers)):
            trace.load[p, t] = producers[p].load


@_inlined
def _step(
    site: Record, producers: Records, curves: Records, stores: Records, offers: Offers, trace: Trace, t: int
) -> None:
    first, last = site.tanks, site.tanks + site.batteries
    tank_gives, tank_takes, tank_upkeep = _open(stores, 0, first, site.step, 0.0)
    battery_gives, _, battery_upkeep = _open(stores, first, last, site.step, offers.renewable[t])
    oxygen_gives, oxygen_takes, oxygen_upkeep = _open(stores, last, len(stores), site.step, 0.0)

    # Standby comes first, then what keeps the stores at their floors, then the site's own demand for power.
    own = offers.renewable[t] + offers.fixed_power[t] - site.standby
    at_hand = max(own + battery_gives + offers.grid[t], 0.0)
    battery_upkeep = min(battery_upkeep, at_hand)
    tank_upkeep = min(tank_upkeep, site.max_stored, _affords(at_hand - battery_upkeep, site.stored_work))
    own -= battery_upkeep + site.stored_work * tank_upkeep + offers.power_demand[t]

    demand = offers.demand[t] + tank_upkeep
    site.direct = demand + offers.offtake[t]
    site.room = min(tank_takes, site.max_stored) - tank_upkeep
    site.outlet = min(site.direct + site.room + offers.outlet[t], site.max_made)
    site.max_treated = offers.max_treated[t]
    oxygen = offers.fixed_oxygen[t] - oxygen_upkeep
    site.spare_oxygen = oxygen + oxygen_gives + offers.oxygen_supply[t]
    bought = _supply(
        site, producers, curves, offers, t, own, battery_gives, demand - tank_gives, oxygen_takes - oxygen
    )

    supplied = site.made + bought
    to_tanks = min(max(supplied - site.direct, -tank_gives), site.room)
    kept_up = min(tank_upkeep, supplied - to_tanks)
    _move(stores, 0, first, kept_up, to_tanks, site.step, trace, t)
    trace.made[t], trace.bought[t], trace.stored[t] = site.made, bought, kept_up + max(to_tanks, 0.0)
    trace.treated[t] = min(site.by_product, site.max_treated)
    trace.short[t] = max(offers.demand[t] * NEARLY - (supplied - to_tanks - kept_up), 0.0)

    own += site.stored_work * (tank_upkeep - kept_up) - _power(site) - site.bought_work * bought
    for_standby = -(own + offers.power_demand[t] + offers.grid[t])  # this may come out of the margin
    to_batteries = max(own, -max(battery_gives, for_standby))
    _move(stores, first, last, battery_upkeep, to_batteries, site.step, trace, t)

    oxygen += site.oxygen
    lacking = min(max(-(oxygen + oxygen_gives + offers.oxygen_supply[t]), 0.0), oxygen_upkeep)
    _move(stores, last, len(stores), oxygen_upkeep - lacking, max(oxygen, -oxygen_gives), site.step, trace, t)


@_inlined
def _supply(
    site: Record, producers: Records, curves: Records, offers: Offers, t: int,
    own: float, battery: float, needed: float, oxygen_room: float,
) -> float:  # fmt: skip
    """Set the producers' loads, and return what is bought. The tanks cannot give what is `needed`."""
    all_power = own + battery + offers.grid[t]
    wanted = site.direct + site.room + offers.buyers[t]
    least = _reform(site, producers, curves, all_power, wanted)
    base_made, base_power = site.made, _power(site)
    goal = max(needed + offers.offtake[t] * site.serves_offtake, least)
    if site.follows_oxygen:
        wanted = min(wanted, max(goal, site.made + (oxygen_room - site.oxygen) / site.oxygen_yield))

    _electrolyse(site, producers, curves, own, wanted)
    if site.made < goal * NEARLY and battery > 0:
        _electrolyse(site, producers, curves, own + battery, goal)
    if site.made < goal * NEARLY and offers.cheap_grid[t] > 0:
        _electrolyse(site, producers, curves, own + battery + offers.cheap_grid[t], goal)
    if site.made < least * NEARLY:
        _electrolyse(site, producers, curves, all_power, least)
    if site.made >= needed * NEARLY:
        return 0.0
    if _deliverable(site, offers.delivery[t], site.made, all_power - _power(site)) >= needed - site.made:
        return needed - site.made

    # Deliveries fall short: they get all that they need, and the electrolysers add what any power allows.
    bought = min(
        _deliverable(site, offers.delivery[t], base_made, all_power - base_power), needed - base_made
    )
    site.outlet = min(site.outlet, site.max_both - bought)
    goal = max(site.made, needed - bought)
    _electrolyse(site, producers, curves, all_power - site.bought_work * bought, goal)
    return min(bought, max(needed - site.made, 0.0))


@_inner
def _deliverable(site: Record, offered: float, made: float, power: float) -> float:
    return max(min(offered, site.max_bought, site.max_both - made, _affords(power, site.bought_work)), 0.0)


@_inner
def _affords(power: float, work: float) -> float:
    return power / work if work > 0 else 1e300


@_inner
def _reform(site: Record, producers: Records, curves: Records, power: float, wanted: float) -> float:
    """Run each reformer as high as it can. Returns the hydrogen made, with what their oxygen brings."""
    for p in range(len(producers)):
        producers[p].load = producers[p].hydrogen = producers[p].power = 0.0
    site.made = site.drawn = site.oxygen = site.by_product = 0.0
    for p in range(site.reformers):
        reformer = producers[p]
        if reformer.highest <= 0 or reformer.highest < reformer.min_load or reformer.capacity <= 0:
            continue
        missing = min(wanted, site.outlet) - site.made
        low = max(reformer.min_load, 1e-5)
        high = min(max(_load_at(reformer, curves, 0.0, 1.0, missing), low), reformer.highest)
        if missing <= 0 or _reforms(site, producers, curves, p, high, power):
            continue
        if low >= high or not _reforms(site, producers, curves, p, low, power):
            low = high = 0.0
        for _ in range(BISECTIONS if low > 0 else 0):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if _reforms(site, producers, curves, p, middle, power) else (low, middle)
            )
        _reforms(site, producers, curves, p, low, power)
    return _for_oxygen(site, producers)


@_inner
def _reforms(site: Record, producers: Records, curves: Records, p: int, load: float, power: float) -> bool:
    """Set a reformer's load and make its oxygen. Tells whether oxygen, power and outlet suffice."""
    _set_load(site, producers, curves, p, load)
    least = _for_oxygen(site, producers)
    _electrolyse(site, producers, curves, power, least)
    has_oxygen = site.made >= least * NEARLY
    return has_oxygen and site.made * NEARLY <= site.outlet and _power(site) * NEARLY <= power


@_inner
def _for_oxygen(site: Record, producers: Records) -> float:
    """The reformers' hydrogen, plus that which the electrolysers make along with the oxygen they lack."""
    hydrogen = taken = 0.0
    for p in range(site.reformers):
        hydrogen += producers[p].hydrogen
        taken -= producers[p].hydrogen * producers[p].oxygen
    if taken <= 0 or taken * NEARLY <= site.spare_oxygen:
        return hydrogen
    return hydrogen + _affords(taken - site.spare_oxygen, site.oxygen_yield)


@_inner
def _electrolyse(site: Record, producers: Records, curves: Records, power: float, wanted: float) -> None:
    """Load the electrolysers in turn until all producers make `wanted`, or the site draws `power`."""
    for p in range(site.reformers, len(producers)):
        if producers[p].load > 0:
            _set_load(site, producers, curves, p, 0.0)
    wanted, running = min(wanted, site.outlet), -1
    for p in range(site.reformers, len(producers)):
        stack = producers[p]
        if site.made >= wanted * NEARLY or power + site.standby <= 0:
            return
        if stack.capacity <= 0:
            continue
        load = max(_load_at(stack, curves, 0.0, 1.0, wanted - site.made), stack.min_load)
        load = min(load, stack.highest, _affordable_load(site, stack, curves, power))
        if load > 0 and load >= stack.min_load * NEARLY:
            _start(site, producers, curves, p, load, running, wanted)
            running = p if stack.load > 0 else running


@_inner
def _start(
    site: Record, producers: Records, curves: Records, p: int, load: float, running: int, wanted: float
) -> None:
    """If its minimum load makes too much, the one that is `running` gives way; failing that, it stays off."""
    _set_load(site, producers, curves, p, load)
    other = producers[running]
    before = other.load
    if running >= 0 and site.made * NEARLY > wanted:
        eased = _load_at(other, curves, 0.0, 1.0, other.hydrogen - (site.made - wanted))
        _set_load(site, producers, curves, running, max(eased, other.min_load))
    if site.made * NEARLY > site.outlet or producers[p].hydrogen <= 0:
        _set_load(site, producers, curves, p, 0.0)
        if running >= 0:
            _set_load(site, producers, curves, running, before)


@_inner
def _affordable_load(site: Record, stack: Record, curves: Records, power: float) -> float:
    """The highest load that the power allows a stack that is off, with the compression of its output."""
    left = power + stack.standby * stack.capacity - _power(site) + _storing_power(site)
    load = _load_at(stack, curves, 1.0, site.made_work, left)
    if site.stored_work > 0 and site.room > 0:
        unstored = site.stored_work * (site.direct - site.made)
        filling = _load_at(stack, curves, 1.0, site.made_work + site.stored_work, left + unstored)
        filled = _load_at(stack, curves, 1.0, site.made_work, left - site.stored_work * site.room)
        load = max(min(load, filling), filled)
    return load


@_inner
def _power(site: Record) -> float:
    """What the producers draw beyond their standby, with the compression of all that they make."""
    treating = site.treated_work * min(site.by_product, site.max_treated)
    return site.drawn + site.made_work * site.made + treating + _storing_power(site)


@_inner
def _storing_power(site: Record) -> float:
    return site.stored_work * min(max(site.made - site.direct, 0.0), site.room)


@_inner
def _load_at(producer: Record, curves: Records, per_kw: float, per_kg: float, amount: float) -> float:
    """The lowest load at which power x per_kw + hydrogen x per_kg reaches an amount; at most full load."""
    if amount <= 0:
        return 0.0
    below = 0.0
    for i in range(producer.first + 1, producer.last + 1):
        above = (per_kw * curves[i].power + per_kg * curves[i].hydrogen) * producer.capacity
        if above >= amount:
            return curves[i - 1].load + (curves[i].load - curves[i - 1].load) * (amount - below) / (
                above - below
            )
        below = above
    return 1.0


@_inner
def _set_load(site: Record, producers: Records, curves: Records, p: int, load: float) -> None:
    producer = producers[p]
    producer.load, producer.hydrogen, producer.power = load, 0.0, 0.0
    if load > 0:
        i = producer.first + 1
        while i < producer.last and curves[i].load < load:
            i += 1
        low, high = curves[i - 1], curves[i]
        share = (load - low.load) / (high.load - low.load)
        producer.hydrogen = (low.hydrogen + share * (high.hydrogen - low.hydrogen)) * producer.capacity
        producer.power = (low.power + share * (high.power - low.power) - producer.standby) * producer.capacity
    made = drawn = oxygen = by_product = 0.0
    for other in range(len(producers)):
        made += producers[other].hydrogen
        drawn += producers[other].power
        oxygen += producers[other].hydrogen * producers[other].oxygen
        by_product += producers[other].hydrogen * producers[other].by_product
    site.made, site.drawn, site.oxygen, site.by_product = made, drawn, oxygen, by_product


@_inner
def _open(
    stores: Records, first: int, last: int, step: float, renewable: float
) -> tuple[float, float, float]:
    """Take a step's losses off some stores. Returns what they can give, can take, and need as upkeep."""
    gives = takes = upkeep = 0.0
    for s in range(first, last):
        store = stores[s]
        store.level *= store.retention
        above, per_level = store.level - store.floor - store.margin, 1 / (store.charge_efficiency * step)
        store.can_give = min(max(above, 0.0) * (store.discharge_efficiency / step), store.max_outflow)
        store.can_take = min(max(store.ceiling - store.level, 0.0) * per_level, store.max_inflow)
        if store.renewables_only:
            store.can_take = min(store.can_take, renewable)
        store.upkeep = min(max(-above, 0.0) * per_level, store.can_take)
        renewable -= store.upkeep * store.renewables_only
        gives, takes, upkeep = gives + store.can_give, takes + store.can_take, upkeep + store.upkeep
    return gives, takes, upkeep


@_inner
def _move(
    stores: Records, first: int, last: int, upkeep: float, surplus: float, step: float, trace: Trace, t: int
) -> None:
    """Give some stores their upkeep; then fill them in turn, or empty them if the surplus is negative."""
    beyond = -surplus  # what they cannot give without going into their margins
    for s in range(first, last):
        beyond -= stores[s].can_give
    for s in range(first, last):
        store = stores[s]
        kept_up = min(upkeep, store.upkeep)
        forced = min(beyond, store.max_outflow - store.can_give) if beyond > 0 else 0.0
        moved = min(max(surplus, -store.can_give - forced), store.can_take - kept_up)
        upkeep, surplus, beyond = upkeep - kept_up, surplus - moved, beyond - forced
        inflow, outflow = kept_up + max(moved, 0.0), max(-moved, 0.0)
        store.level += (inflow * store.charge_efficiency - outflow * (1 / store.discharge_efficiency)) * step
        trace.inflow[s, t], trace.outflow[s, t] = inflow, outflow
