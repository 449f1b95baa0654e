"""Seeded random scenarios across technologies, limits and step lengths."""

import numpy as np
from support import series


def random_plant(seed, steps=24, linear=True, scale=1):
    """`linear` leaves out on/off rules and cost curves; `scale` multiplies demand and every limit."""
    rng = np.random.default_rng(seed)

    def maybe(chance=0.5):
        return rng.random() < chance

    def pick(*options):
        return options[rng.integers(len(options))]

    def wave(low, high):
        smooth = np.convolve(rng.random(steps + 2), np.ones(3) / 3, "valid")
        return (low + (high - low) * smooth).round(3).tolist()

    def some(**keys):
        return {name: value for name, (chance, value) in keys.items() if maybe(chance)}

    def scaled(amount, unit):
        return f"{amount * scale} {unit}"

    daylight = np.maximum(np.sin(np.arange(steps) * 2 * np.pi / 12), 0)
    parts = {
        "pem": {
            "type": "electrolyser",
            "efficiency": "52 kWh/kg",
            "capex": f"{rng.integers(300, 1500)} EUR/kW",
        }
        | some(
            size=(0.2, {"max": scaled(pick(800, 1500, 3000), "kW")}),
            ramp=(0.15, "40 %/h"),
            full_load_hours=(0.1, pick({"max": "5000 h"}, {"min": "6000 h"})),
            variable_cost=(0.2, "0.1 EUR/kg"),
        ),
        "site": {"type": "demand", "rate": series("kg/h", *(scale * np.array(wave(5, 35))).tolist())},
    }
    if maybe(0.75):
        price = series("EUR/MWh", *wave(20 if linear else pick(20, -120), 250))
        parts["grid"] = {"type": "grid", "price": price, "emissions": "250 g/kWh"} | some(
            max_import=(0.2, scaled(pick(900, 2500), "kW")),
            price_limit=(0.1, "170 EUR/MWh"),
            peak_charge=(0.2, "80 EUR/kW/a"),
            fees=(0.2, "10 EUR/MWh"),
        )
        if not linear:
            parts["grid"] |= some(sale_price=(0.3, pick("60 %", "70 EUR/MWh")))
    if maybe(0.6) or "grid" not in parts:
        profile = {"values": (daylight * wave(0.3, 1)).round(3).tolist()}
        parts["pv"] = {"type": "pv", "capex": "700 EUR/kW", "profile": profile}
    if maybe(0.4):
        profile = {"values": wave(0, 0.8)}
        parts["wind"] = pick(
            {"type": "wind", "capex": "1400 EUR/kW", "profile": profile},
            {"type": "ppa", "price": "65 EUR/MWh", "profile": profile},
        ) | some(size=(0.2, {"max": scaled(2000, "kW")}))
    if maybe(0.8):
        parts["tank"] = {"type": "tank", "capex": f"{rng.integers(100, 900)} EUR/kg"} | some(
            min_level=(0.3, "15 %"),
            loss=(0.2, "0.2 %/h"),
            max_inflow=(0.2, scaled(25, "kg/h")),
            size=(0.2, {"max": scaled(60, "kg")}),
            safety_stock=(0.1, "1 h"),
        )
        if maybe(0.3):
            work = {"specific_energy": "2 kWh/kg", "applies_to": pick("all", "stored", "produced")}
            parts["compressor"] = {"type": "compressor", "capex": "1600 EUR/kW", **work}
    if maybe(0.35):
        efficiencies = {"charge_efficiency": "95 %", "discharge_efficiency": "92 %"}
        parts["battery"] = {
            "type": "battery",
            "capex": f"{rng.integers(20, 300)} EUR/kWh",
            **efficiencies,
        } | some(power_capex=(0.4, "100 EUR/kW"), min_level=(0.3, "10 %"), renewables_only=(0.3, True))
    if maybe(0.35):
        parts["truck"] = {
            "type": "delivery",
            "price": f"{rng.integers(5, 12)} EUR/kg",
            "emissions": "9 kg/kg",
        } | some(daily_capacity=(0.3, scaled(300, "kg")), take_or_pay=(0.2, scaled(40, "t/a")))
    limits = some(emission_intensity=(0.2, "6 kg/kg"), delivered_share=(0.2, "30 %"))
    step = pick("1 h", "1 h", "15 min", "3 h")
    if maybe(0.15):
        limits["rfnbo"] = {"share": "100 %" if linear else pick("50 %", "100 %"), "matching": "monthly"}
        limits["rfnbo"] |= some(matching=(0.5 * (step != "3 h"), "hourly"))
    if not linear:
        curves = (
            {"20 %": "68 %", "60 %": "65 %", "100 %": "60 %"},
            {"10 %": "35 %", "40 %": "66 %", "100 %": "61 %"},
        )
        parts["pem"] |= some(
            efficiency=(0.4, pick(*curves)),
            min_load=(0.4, pick("10 %", "30 %")),
            standby=(0.15, "2 %"),
            start_cost=(0.15, "20 EUR"),
            capex=(0.2, {"cost": "1200 EUR/kW", "at": "1 MW", "exponent": 0.8}),
            replacement=(0.15, {"operating_hours": "40000 h", "cost": "30 %"}),
            ageing=(0.1, {"rise": "0.1 %"}),
        )
        if "tank" in parts:
            parts["tank"] |= some(
                capex=(0.2, {"cost": "400 EUR/kg", "at": "100 kg", "exponent": pick(0.7, 1.3)})
            )
        if "tank" in parts and "truck" in parts:
            parts["truck"] |= pick(
                {}, {"payload": "50 kg", "interval": "6 h"}, {"payload": "100 kg", "arrivals": {}}
            )
    return {
        "time": {"start": "2023-01-30", "steps": steps, "step": step},
        "finance": {"discount_rate": "6 %", "lifetime": "20 a", "co2_price": "50 EUR/t"},
        "components": parts,
        "limits": limits,
    }
