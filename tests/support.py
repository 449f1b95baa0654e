"""Running small scenarios that are written as dicts."""

from pathlib import Path

from h2supply.pipeline import run_variant
from h2supply.scenario.document import Document
from h2supply.scenario.scenario import Scenario

ROOT = Path(__file__).parent.parent

# 20 kg/h at 50 kWh/kg is 1000 kW, or 8760 MWh and 175,200 kg a year.
GRID = {"type": "grid", "price": "50 EUR/MWh"}
PEM = {"type": "electrolyser", "efficiency": "50 kWh/kg"}
SITE = {"type": "demand", "rate": "20 kg/h"}


def series(unit, *values):
    return {"values": list(values), "unit": unit}


def scenario_data(steps=2, step="1 h", top=None, **components):
    """Grid, electrolyser and demand, with capex spread over ten years at no interest. None removes one."""
    parts = {"grid": GRID, "pem": PEM, "site": SITE} | components
    return {
        "time": {"start": "2023-01-02", "steps": steps, "step": step},
        "finance": {"discount_rate": "0 %", "lifetime": "10 a"},
        "components": {name: keys for name, keys in parts.items() if keys is not None},
    } | (top or {})


def variant_of(data):
    scenario = Scenario(Document(data, ROOT / "test.yaml"))
    return scenario.variant(scenario.cases[0])


def run_data(data):
    return run_variant(variant_of(data))


def solve(steps=2, step="1 h", top=None, **components):
    """The result of `scenario_data`, which must have figures."""
    result = run_data(scenario_data(steps, step, top, **components))
    assert result.status.has_figures, result.message
    return result


def by_step(result, key):
    return next(column.values for column in result.detail.columns if column.key == key).tolist()
