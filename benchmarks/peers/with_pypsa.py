"""The plant by hand in PyPSA, solved by HiGHS: with_pypsa.py SERIES.csv FOLDER"""

import pandas as pd
import pypsa
from plant import BATTERY_EFFICIENCY, DEMAND, KWH_PER_KG, annual, read_series, write_results

series = read_series()
network = pypsa.Network(snapshots=series.index)
network.add("Bus", ["power", "hydrogen"])
network.add("Generator", "grid", bus="power", p_nom=1e7, marginal_cost=series["price"] / 1000)
network.add(
    "Link",
    "electrolyser",
    bus0="power",
    bus1="hydrogen",
    efficiency=1 / KWH_PER_KG,
    p_nom_extendable=True,
    capital_cost=annual("electrolyser"),
)
network.add(
    "Store", "tank", bus="hydrogen", e_nom_extendable=True, e_cyclic=True, capital_cost=annual("tank")
)
network.add("Load", "site", bus="hydrogen", p_set=DEMAND)
if "pv" in series:
    for name in ("pv", "wind"):
        network.add(
            "Generator",
            name,
            bus="power",
            p_nom_extendable=True,
            p_max_pu=series[name],
            capital_cost=annual(name),
        )
    network.add("Bus", "cells")
    network.add(
        "Store", "battery", bus="cells", e_nom_extendable=True, e_cyclic=True, capital_cost=annual("battery")
    )
    for name, start, end in (("charge", "power", "cells"), ("discharge", "cells", "power")):
        network.add("Link", name, bus0=start, bus1=end, p_nom=1e7, efficiency=BATTERY_EFFICIENCY)

network.optimize(solver_name="highs")
write_results(
    network.objective, pd.concat([network.generators_t.p, network.links_t.p0, network.stores_t.e], axis=1)
)
