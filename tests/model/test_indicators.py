import pytest
from by_hand import KG, PRICED_PEM, TANK, demand, near, plant, prices
from support import GRID, PEM, solve


@pytest.fixture(scope="module")
def solar():
    """Of 3000 kW of PV, 1500 are used, 200 stored and 1300 curtailed; 300 kW are bought at night."""
    return solve(
        grid=GRID | {"emissions": "200 g/kWh"},
        pv=plant("pv", 1, 0, size="3 MW", capex="438 EUR/kW"),
        pem=PRICED_PEM | {"size": "1.5 MW"},
        tank=TANK | {"size": "100 kg"},
        battery={"type": "battery", "size": "200 kWh"},
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("pv_ratio", 2),
        ("electrolyser_ratio", 1.5),
        ("storage_duration", 5),
        ("battery_autonomy", 200 / 1500),
        ("pv_utilisation", 1700 / 3000),
        ("electrolyser_utilisation", 2000 / 3000),
        ("grid_share", 0.15),
        ("pv_share", 0.85),
        ("lcoh", (65_700 + 131_400 + 15_000 + 100) / KG),
        ("emission_intensity", 1.5),
        ("curtailment", 4380 * 1300),
    ],
)
def test_maroccos_table_1(solar, name, value):
    assert solar.figures[name] == near(value)


def test_stoltes_indicators():
    figures = solve(
        grid=GRID | {"emissions": "800 g/kWh"},
        pv=plant("pv", 1, 0, size="1 MW", capex="400 EUR/kW"),
        wind=plant("wind", 0.5, 0.25, size="2 MW", capex="895 EUR/kW"),
    ).figures
    expected = {
        "renewable_share": 0.75,
        "self_consumption": 1500 / 2500,
        "renewables_ratio": 3,
        "renewable_full_load_hours": 4380 * 2500 / 3000,
        "lcoe": 20,
        "emission_intensity": 10,
    }
    assert {name: figures[name] for name in expected} == near(expected)
    assert figures["meets_emission_threshold"] is False


def test_wechners_levelised_costs():
    figures = solve(
        top={"finance": {"discount_rate": 0, "lifetime": "10 a", "co2_price": "100 EUR/t"}},
        grid=GRID | {"emissions": "100 g/kWh"},
        pem=PEM | {"capex": "876 EUR/kW"},
        compressor={"type": "compressor", "specific_energy": "2 kWh/kg", "capex": "4380 EUR/kW"},
        tank={"type": "tank", "size": "876 kg", "capex": "400 EUR/kg"},
        water={"type": "source", "bus": "water", "price": "10 EUR/t"},
    ).figures
    expected = {"electrolyser": 0.5, "compressor": 0.1, "storage": 0.2, "production": 2.68936, "co2": 0.52}
    assert {group: figures[f"levelised_{group}"] for group in expected} == near(expected)
    assert figures["lcoh"] == near(sum(expected.values()))


@pytest.mark.parametrize("threshold", ["30 EUR/MWh", "2920 h"])
def test_wechners_hours_and_shifts(threshold):
    # Each step stands for 1460 h. Loads are 100, 0, 90, 50, 0 and 20 %.
    result = solve(
        6,
        top={"report": {"price_threshold": threshold}},
        grid=prices(10, 20, 30, 40, 50, 60),
        pem=PEM | {"size": "1 MW"},
        site=demand(20, 0, 18, 10, 0, 4),
    )
    expected = {
        "full_load_hours": 2.6 * 1460,
        "operating_hours": 4 * 1460,
        "hours_at_full_load": 1460,
        "part_load_hours": 3 * 1460,
        "lowest_load": 0.2,
        "load_shifts": 3 * 1460,
        "starts": 3 * 1460,
        "share_above_price_threshold": 0.5,
    }
    assert {name: result.components["pem"][name] for name in expected} == near(expected)


def test_hours_in_which_a_full_tank_turns_cheap_power_away():
    top, tank = {"report": {"price_threshold": "50 EUR/MWh"}}, TANK | {"size": "10 kg"}
    result = solve(4, top=top, grid=prices(10, 20, 90, 100), tank=tank)
    assert result.components["tank"]["hours_full_below_price_threshold"] == near(4380)
