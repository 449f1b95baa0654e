"""A site that is solved by hand: 20 kg/h from a 1000 kW electrolyser, at one price."""

from pathlib import Path

import yaml

import h2supply

CAPITAL = 0.581348  # EUR/kg at 1000 EUR/kW: 1e6 EUR x the annuity 0.101852 / 175,200 kg
PRICE = "components.grid.price"
CAPEX = "components.pem.capex"
TRAILER = {"type": "delivery", "price": "4 EUR/kg", "emissions": "10 kg/kg"}
MAKE_OR_BUY = {
    "make": {},
    "buy": {"components.pem": None, "components.grid": None, "components.trailer": TRAILER},
}


def lcoh(price: float = 50, capex: float = 1000) -> float:
    return CAPITAL * capex / 1000 + 0.05 * price


def write(folder: Path, name: str = "site.yaml", parts: dict | None = None, **keys) -> Path:
    components = {
        "grid": {"type": "grid", "price": "50 EUR/MWh"},
        "pem": {"type": "electrolyser", "efficiency": "50 kWh/kg", "capex": "1000 EUR/kW"},
        "site": {"type": "demand", "rate": "20 kg/h"},
    }
    for component, changes in (parts or {}).items():
        components[component] = components.get(component, {}) | changes
    scenario = {
        "format": 1,
        "time": {"start": "2023-01-01", "steps": 4},
        "finance": {"discount_rate": "8 %", "lifetime": "20 a"},
        "components": components,
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(yaml.safe_dump(scenario | keys, sort_keys=False), encoding="utf-8")
    return folder / name


def solve(folder: Path, **keys) -> h2supply.Results:
    return h2supply.run(write(folder, **keys), jobs=1)


def prices(*numbers: float) -> dict:
    return {"sweep": {PRICE: [f"{number} EUR/MWh" for number in numbers]}}
