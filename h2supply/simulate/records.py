"""What the compiled loop reads and writes. Rates are in kW or kg/h, and levels in kWh or kg."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from h2supply.timeline import Array

Records = NDArray[Any]
Record = Any

ENDLESS = 1e15  # stands in for no limit, since 0 x infinity is not a number


def _record(numbers: str, counts: str = "") -> np.dtype[Any]:
    fields = [(name, "f8") for name in numbers.split()] + [(name, "i8") for name in counts.split()]
    return np.dtype((np.record, fields), align=True)


PRODUCER = _record(
    "capacity min_load standby "  # its size; then shares of it
    "oxygen by_product "  # given per kg of hydrogen; oxygen is negative if taken
    "highest load hydrogen power",  # in the present step; power is what it draws beyond its standby
    "first last",  # its points in the table of curves
)
POINT = _record("load power hydrogen")  # per unit of size
STORE = _record(
    "floor ceiling max_inflow max_outflow charge_efficiency discharge_efficiency "
    "retention "  # the share of its content that outlasts a step
    "margin "  # held back above the floor, for losses and standby
    "level can_give can_take upkeep",  # in the present step; upkeep is the inflow that keeps floor and margin
    "renewables_only",
)
SITE = _record(
    "step standby "
    "made_work bought_work stored_work treated_work "  # kWh per kg that passes the compressors
    "max_made max_bought max_both max_stored "  # what they can pass
    "oxygen_yield "  # of the electrolysers, per kg of hydrogen
    # In the present step:
    "made drawn oxygen by_product "  # by all producers together
    "direct room outlet max_treated "  # hydrogen that is used at once, that tanks take, that can go at all
    "spare_oxygen",  # what reformers can have without the electrolysers
    "reformers tanks batteries "  # how many; they stand first among the producers and stores, in this order
    "serves_offtake follows_oxygen",  # how the electrolysers run where there is no demand to meet
)


class Offers(NamedTuple):
    """What the site's surroundings give and ask for, in each step."""

    renewable: Array
    fixed_power: Array  # from sources with a fixed rate
    power_demand: Array
    grid: Array
    cheap_grid: Array  # the part of it that comes before deliveries
    delivery: Array
    demand: Array  # for hydrogen, the burners' included
    offtake: Array  # where it stands in for a demand
    buyers: Array  # of surplus hydrogen
    outlet: Array  # all that takes surplus hydrogen, paying or not
    fixed_oxygen: Array  # supplies less demands
    oxygen_supply: Array
    max_treated: Array
    highest: Array  # load, by producer and step


class Trace(NamedTuple):
    """What the rules decided in each step."""

    load: Array  # by producer and step
    inflow: Array  # by store and step
    outflow: Array
    level: Array  # at the start of each step, and at the end of the last
    made: Array
    bought: Array
    stored: Array
    treated: Array
    short: Array  # of hydrogen

    @classmethod
    def blank(cls, producers: int, stores: int, steps: int) -> "Trace":
        by_store = np.empty((stores, steps)), np.empty((stores, steps)), np.empty((stores, steps + 1))
        return cls(np.empty((producers, steps)), *by_store, *np.empty((5, steps)))
