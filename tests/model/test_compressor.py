import pytest
from by_hand import POWER_BILL, TANK, TRUCK, near, noted, prices, refusal, size
from support import PEM, by_step, solve

COMPRESSOR = {"type": "compressor", "specific_energy": "2 kWh/kg"}
HALF = PEM | {"size": "500 kW"}  # makes half of the demand


def test_it_draws_its_specific_energy_and_costs_its_capex():
    result = solve(compressor=COMPRESSOR | {"capex": "1000 EUR/kW", "variable_cost": "0.1 EUR/kg"})
    assert size(result, "compressor") == near(40)
    assert result.figures["annual_cost"] == near(1.04 * POWER_BILL + 4000 + 17_520)


@pytest.mark.parametrize(("stages", "ratio"), [(1, 2.2394), (2, 1.4965)])
def test_work_from_pressures(stages, ratio):
    # cp x T = 4124.2 x 1.41 / 0.41 x 293.15 J/kg = 1.15495 kWh/kg; `ratio` is 16 or 4 to the 0.41 / 1.41.
    pressures = {
        "inlet_pressure": "20 bar",
        "outlet_pressure": "32 MPa",
        "stages": stages,
        "efficiency": "80 %",
    }
    result = solve(compressor={"type": "compressor"} | pressures)
    assert size(result, "compressor") == pytest.approx(20 * stages * 1.15495 * (ratio - 1) / 0.8, rel=1e-3)


def test_the_outlet_pressure_is_the_tanks():
    result = solve(
        compressor={"type": "compressor", "inlet_pressure": "20 bar"}, tank=TANK | {"pressure": "320 bar"}
    )
    assert size(result, "compressor") == pytest.approx(20 * 1.15495 * 1.2394 / 0.75, rel=1e-3)
    assert noted(result, "taken from the tank")


@pytest.mark.parametrize(("applies_to", "drawn"), [("all", 40), ("produced", 20), ("stored", 0)])
def test_what_it_applies_to(applies_to, drawn):
    result = solve(pem=HALF, truck=TRUCK, tank=TANK, compressor=COMPRESSOR | {"applies_to": applies_to})
    assert by_step(result, "compressor.electricity") == near([drawn, drawn])


def test_only_what_is_stored_is_compressed():
    result = solve(grid=prices(10, 100), tank=TANK, compressor=COMPRESSOR | {"applies_to": "stored"})
    assert by_step(result, "grid.import") == near([2040, 0])


@pytest.mark.parametrize("order", [("all", "produced"), ("produced", "all"), ("all", "all")])
def test_two_compressors_each_take_their_own_hydrogen_in_any_order(order):
    first, second = (COMPRESSOR | {"applies_to": applies_to} for applies_to in order)
    result = solve(pem=HALF, truck=TRUCK, first=first, second=second)
    assert [size(result, "first"), size(result, "second")] == near(
        [{"all": 40, "produced": 20}[a] for a in order]
    )


def test_two_compressors_before_a_tank_work_in_series():
    stage = COMPRESSOR | {"applies_to": "stored"}
    result = solve(grid=prices(10, 100), tank=TANK, first=stage, second=stage)
    assert by_step(result, "grid.import") == near([2080, 0])


def test_a_size_in_kg_per_hour_limits_the_flow():
    result = solve(truck=TRUCK, compressor=COMPRESSOR | {"applies_to": "produced", "size": "15 kg/h"})
    assert (size(result, "compressor"), *by_step(result, "truck")) == near((30, 5, 5))


def test_nothing_to_compress_is_noted():
    assert noted(solve(compressor=COMPRESSOR | {"applies_to": "stored"}), "nothing to compress")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "specific_energy"),
        ({"inlet_pressure": "30 bar"}, "outlet_pressure is missing"),
        ({"inlet_pressure": "30 bar", "outlet_pressure": "20 bar"}, "must be above"),
        ({"specific_energy": "2 kWh/kg", "stages": 2}, "stages"),
    ],
)
def test_work_that_cannot_be_known_is_refused(keys, words):
    assert words in refusal(compressor={"type": "compressor"} | keys)
