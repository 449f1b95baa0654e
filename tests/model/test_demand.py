import pytest
from by_hand import KG, POWER_BILL, PRICED_PEM, TANK, near, noted, prices, refusal, size
from support import SITE, by_step, solve

FURNACE = {"type": "demand", "bus": "heat", "rate": "599.94 kW"}  # 18 kg/h on the lower heating value


@pytest.mark.parametrize("rate", ["666.6 kW", "480 kg/d", "175.2 t/a", "222.5189 Nm3/h"])
def test_a_rate_in_any_unit(rate):
    assert solve(site=SITE | {"rate": rate}).figures["hydrogen"] == near(KG)


@pytest.mark.parametrize(
    ("shutdowns", "rates"),
    [
        ([("2023-01-02 01:00", "2023-01-02 03:00")], [20, 0, 0, 20]),
        ([("01-02 00:30", "01-02 02:00"), ("01-02 01:00", "01-02 02:15")], [10, 0, 15, 20]),
        ([("12-24", "01-02 01:00")], [0, 20, 20, 20]),
    ],
)
def test_shutdowns_exclude_their_end_and_may_overlap(shutdowns, rates):
    site = SITE | {"shutdowns": [{"from": start, "to": end} for start, end in shutdowns]}
    assert by_step(solve(4, site=site), "site") == near(rates)


def test_a_shutdown_outside_the_horizon_is_noted():
    assert noted(solve(site=SITE | {"shutdowns": [{"from": "2024-01-01", "to": "2024-02-01"}]}), "outside")


def test_without_hydrogen_there_is_no_cost_per_kg():
    result = solve(site=SITE | {"rate": 0}, pem=PRICED_PEM | {"size": "1 MW"})
    assert (result.figures["annual_cost"], result.lcoh) == (near(10_000), None)


def test_a_demand_for_electricity_is_not_hydrogen():
    result = solve(offices={"type": "demand", "bus": "electricity", "rate": "1 MW"})
    assert (result.figures["annual_cost"], result.figures["hydrogen"]) == near((2 * POWER_BILL, KG))


@pytest.mark.parametrize(("variable_cost", "per_year"), [("0.1 EUR/kg", 17_520), ("2 EUR/MWh", 10_510.95)])
def test_a_burner_is_sized_by_its_heat_and_its_fuel_is_the_hydrogen(variable_cost, per_year):
    burner = {"type": "burner", "efficiency": "90 %", "capex": "100 EUR/kW", "variable_cost": variable_cost}
    result = solve(site=FURNACE, burner=burner)
    assert (size(result, "burner"), result.figures["hydrogen"]) == near((599.94, KG))
    assert result.components["burner"]["annual_cost"] == near(5999.4 + per_year)


def test_a_safety_stock_counts_the_fuel_of_a_burner():
    burner = {"type": "burner", "efficiency": "90 %"}
    assert size(solve(site=FURNACE, burner=burner, tank=TANK | {"safety_stock": "1 d"}), "tank") == near(480)


def test_a_demand_needs_a_rate():
    assert "site.rate is missing" in refusal(site={"type": "demand"})


@pytest.mark.parametrize(("steps", "step"), [(2, "2 h"), (4, "1 h"), (16, "15 min")])
def test_the_step_length_changes_nothing(steps, step):
    price = {"values": [10, 100], "unit": "EUR/MWh", "step": "2 h"}
    grid = {"type": "grid", "price": price, "peak_charge": "1 EUR/kW/a", "emissions": "100 g/kWh"}
    tank = TANK | {"max_inflow": "10 kg/h", "variable_cost": "0.1 EUR/kg"}
    result = solve(steps, step, grid=grid, pem=PRICED_PEM, tank=tank)
    assert result.figures["annual_cost"] == near(4380 * (15 + 50) + 1500 + 15_000 + 20 + 4380)
    assert (result.components["pem"]["full_load_hours"], result.figures["emissions"]) == near((5840, 876_000))


@pytest.mark.parametrize("step", ["1 min", "1 h", "1 d"])
def test_a_horizon_of_one_step(step):
    pem = PRICED_PEM | {"ramp": "10 %/h", "min_load": "10 %"}
    result = solve(
        1, step, grid=prices(50), pem=pem, tank=TANK, battery={"type": "battery", "capex": "9 EUR/kWh"}
    )
    assert result.figures["annual_cost"] == near(POWER_BILL + 10_000)


def test_a_leap_year_counts_as_it_is():
    assert solve(top={"time": {"year": 2024, "step": "1 d"}}).figures["hydrogen"] == near(20 * 8784)
