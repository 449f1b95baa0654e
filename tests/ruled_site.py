"""Scenarios of a few steps under the rules, and random ones."""

import numpy as np
from support import scenario_data, variant_of

from h2supply.pipeline import run_variant
from h2supply.results.result import Result
from h2supply.scenario.scenario import Variant

PEM = {"type": "electrolyser", "efficiency": "50 kWh/kg", "size": "2 MW"}
DEMAND = {"type": "demand", "rate": "10 kg/h"}
TRAILER = {"type": "delivery", "price": "4 EUR/kg"}
CURVES = (
    "50 kWh/kg",
    {"20 %": "68 %", "100 %": "61 %"},
    {"10 %": "30 %", "40 %": "66 %", "70 %": "60 %", "100 %": "62 %"},
)


def values(*numbers: float, unit: str = "share") -> dict:
    return {"values": [float(number) for number in numbers], "unit": unit}


def pv(*kilowatts: float) -> dict:
    return {"type": "pv", "size": "10 MW", "profile": values(*(power / 10_000 for power in kilowatts))}


def variant(steps: int, components: dict, **keys) -> Variant:
    return variant_of(scenario_data(steps) | {"operation": "rules", "components": components} | keys)


def run(steps: int, components: dict, **keys) -> Result:
    return run_variant(variant(steps, components, **keys))


def random_site(seed: int, steps: int) -> dict:
    """Components of given sizes, with any of the keys that the rules honour."""
    random = np.random.default_rng(seed)

    def some(chance: float = 0.4, **keys) -> dict:
        return {name: value for name, value in keys.items() if random.random() < chance}

    def up_to(most: float, unit: str) -> str:
        return f"{random.uniform(0.1, 1) * most:.4g} {unit}"

    def wave(low: float, high: float, unit: str = "share") -> dict:
        return values(
            *np.maximum(random.uniform(low, high, steps), min(low, 0) * (unit != "share")), unit=unit
        )

    def stack() -> dict:
        curve = CURVES[random.integers(len(CURVES))]
        keys = some(min_load=up_to(50, "%")) | some(0.2, standby="1 %", start_cost="5 EUR")
        return {"type": "electrolyser", "efficiency": curve, "size": up_to(1500, "kW"), **keys}

    def store(kind: str, size: str, **keys) -> dict:
        shared = some(
            charge_efficiency="90 %", discharge_efficiency="95 %", min_level="10 %", max_level="90 %"
        )
        return {"type": kind, "size": size, **shared, **some(0.25, loss="1 %/h"), **some(**keys)}

    def compressor(applies_to: str) -> dict:
        keys = some(size=up_to(60, "kW"))
        return {"type": "compressor", "applies_to": applies_to, "specific_energy": "2 kWh/kg", **keys}

    trade = some(
        sale_price="50 %", max_import=up_to(900, "kW"), price_limit="120 EUR/MWh", max_export="300 kW"
    )
    return {
        "pv": {"type": "pv", "size": up_to(4000, "kW"), "profile": wave(-0.8, 1), "capex": "80 EUR/kW"},
        "pem": stack(),
        "site": {"type": "demand", "rate": wave(0, 15, "kg/h")},
        **some(
            0.6,
            grid={
                "type": "grid",
                "price": wave(-20, 200, "EUR/MWh"),
                **trade,
                **some(peak_charge="90 EUR/kW/a"),
            },
            tank=store("tank", up_to(120, "kg"), max_inflow="9 kg/h", max_outflow="7 kg/h"),
            battery=store("battery", up_to(3000, "kWh"), duration="3 h", renewables_only=True),
            trailer=TRAILER | some(max_rate="6 kg/h", take_or_pay="20 t/a", trailer_rent="900 EUR/a"),
        ),
        **some(
            0.25,
            contract={
                "type": "ppa",
                "size": "900 kW",
                "profile": wave(0, 1),
                "price": "6 ct/kWh",
                "fees": "1 ct/kWh",
            },
            alkaline=stack(),
            cavern=store("tank", up_to(900, "kg")),
            flywheel=store("battery", up_to(300, "kWh"), power="80 kW"),
            pipeline={"type": "delivery", "price": wave(2, 8, "EUR/kg"), "max_rate": "3 kg/h"},
            booster=compressor(("all", "produced")[random.integers(2)]),
            filler=compressor("stored"),
            office={"type": "demand", "bus": "electricity", "rate": wave(0, 200, "kW")},
            water={"type": "source", "bus": "water", "price": "2 EUR/t", **some(max_rate="120 kg/h")},
            hospital={"type": "sink", "bus": "oxygen", "price": "50 EUR/t", "max_rate": "40 kg/h"},
        ),
        **(_furnace(wave(0, 300, "kW")) if random.random() < 0.25 else {}),
    }


def _furnace(heat: dict) -> dict:
    burner = {"type": "burner", "efficiency": "90 %"}
    return {"burner": burner, "furnace": {"type": "demand", "bus": "heat", "rate": heat}}
