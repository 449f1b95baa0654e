"""The plant by hand in oemof.solph, solved by CBC: with_solph.py SERIES.csv FOLDER"""

import cbcbox
import pandas as pd
from oemof import solph
from oemof.solph.components import Converter, GenericStorage, Sink, Source
from plant import BATTERY_EFFICIENCY, DEMAND, KWH_PER_KG, annual, read_series, write_results
from pyomo.common import Executable

series = read_series()
system = solph.EnergySystem(timeindex=pd.date_range("2023", periods=len(series) + 1, freq="h"))
power, hydrogen = solph.Bus("power"), solph.Bus("hydrogen")


def invest(name):
    return solph.Investment(ep_costs=annual(name))


def store(name, bus, efficiency=1.0):
    return GenericStorage(
        name,
        inputs={bus: solph.Flow()},
        outputs={bus: solph.Flow()},
        nominal_capacity=invest(name),
        inflow_conversion_factor=efficiency,
        outflow_conversion_factor=efficiency,
    )


system.add(
    power,
    hydrogen,
    Source("grid", outputs={power: solph.Flow(variable_costs=series["price"] / 1000)}),
    Converter(
        "electrolyser",
        inputs={power: solph.Flow(nominal_capacity=invest("electrolyser"))},
        outputs={hydrogen: solph.Flow()},
        conversion_factors={hydrogen: 1 / KWH_PER_KG},
    ),
    store("tank", hydrogen),
    Sink("site", inputs={hydrogen: solph.Flow(nominal_capacity=DEMAND, fix=1)}),
)
if "pv" in series:
    for name in ("pv", "wind"):
        system.add(
            Source(name, outputs={power: solph.Flow(nominal_capacity=invest(name), maximum=series[name])})
        )
    system.add(store("battery", power, BATTERY_EFFICIENCY))

Executable("cbc").set_path(cbcbox.cbc_bin_path())
results = solph.Model(system).solve(solver="cbc")
flows = results["flow"]
write_results(results["objective"], flows.set_axis([f"{a} to {b}" for a, b in flows.columns], axis=1))
