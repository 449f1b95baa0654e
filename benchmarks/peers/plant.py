"""The plants that h2supply and its peers all solve, and what the peers share."""

import json
import sys
from pathlib import Path

import pandas as pd

RATE, YEARS = 0.05, 20
ANNUITY = RATE / (1 - (1 + RATE) ** -YEARS)
KWH_PER_KG = 33.33 / 0.62
DEMAND = 100.0  # kg/h
BATTERY_EFFICIENCY = 0.95
# Capex per unit of size, that unit, and opex as a share of capex.
COSTS = {
    "electrolyser": (1100, "kW", 0.03),
    "tank": (500, "kg", 0.02),
    "pv": (650, "kW", 0.02),
    "wind": (1261, "kW", 0.03),
    "battery": (250, "kWh", 0.02),
}


def annual(name: str) -> float:
    capex, _, opex = COSTS[name]
    return capex * (ANNUITY + opex)


def read_series() -> pd.DataFrame:
    """Hourly `price` in EUR/MWh, and `pv` and `wind` if the plant has them and a battery."""
    return pd.read_csv(sys.argv[1])


def write_results(cost: float, flows: pd.DataFrame) -> None:
    folder = Path(sys.argv[2])
    folder.mkdir(exist_ok=True)
    flows.to_excel(folder / "results.xlsx", engine="xlsxwriter")
    (folder / "results.json").write_text(json.dumps({"runs": [{"annual_cost": cost}]}), encoding="utf-8")
