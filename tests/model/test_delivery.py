"""The horizons start on a Monday, and the site needs 480 kg a day."""

import pytest
from by_hand import KG, POWER_BILL, TANK, TRUCK, booked, cost, demand, failure, near, noted, refusal, size
from support import PEM, by_step, series, solve

BOUGHT = {"grid": None, "pem": None}
EXACT = {"solver": {"gap": 0}}


@pytest.mark.parametrize(
    ("keys", "per_kg"),
    [
        (
            {"transport_cost": "0.2 EUR/kg", "conversion_cost": "1.8 EUR/kg", "variable_cost": "0.1 EUR/kg"},
            8.1,
        ),
        ({"mode": "pipeline", "transport_cost": "0.0016 EUR/kg/km", "distance": "100 km"}, 6.16),
        ({"price": "180 EUR/MWh"}, 5.9994),
        ({"price": series("EUR/kg", 4, 10)}, 7),
        ({"payload": "500 kg", "trip_cost": "400 EUR"}, 6.8),
        ({"trailer_rent": "1460 EUR/month"}, 6.1),
        ({"boil_off": "20 %", "transport_cost": "2 EUR/kg"}, 10),
        ({"take_or_pay": "262.8 t/a", "transport_cost": "1 EUR/kg"}, 10),
        ({"take_or_pay": "100 t/a"}, 6),
    ],
)
def test_the_cost_of_a_delivered_kg(keys, per_kg):
    result = solve(**BOUGHT, truck=TRUCK | keys)
    assert (result.lcoh, result.figures["delivered_share"]) == near((per_kg, 1))


def test_emissions_count_what_boils_off_and_bear_the_co2_price():
    truck = TRUCK | {"emissions": "8 kg/kg", "boil_off": "20 %"}
    result = solve(top={"finance": {"co2_price": "100 EUR/t"}}, **BOUGHT, truck=truck)
    assert (result.figures["emission_intensity"], result.lcoh) == near((10, 8.5))


def test_making_and_buying_compete_in_one_optimisation():
    # A kg/h of electrolyser costs 20,000 EUR a year, and saves 15,330 EUR in each half of it.
    result = solve(pem=PEM | {"capex": "4000 EUR/kW"}, truck=TRUCK, site=demand(10, 30))
    assert [size(result, "pem"), *by_step(result, "truck")] == near([500, 0, 20])


@pytest.mark.parametrize(
    ("steps", "step", "limit"),
    [
        (2, "1 d", {"daily_capacity": "120 kg/d"}),
        (4, "12 h", {"daily_capacity": "120 kg"}),
        (2, "1 h", {"daily_capacity": "120 kg/d"}),
        (2, "7 d", {"daily_capacity": "120 kg/d"}),
        (2, "1 h", {"max_rate": "5 kg/h"}),
    ],
)
def test_the_capacity_of_a_route(steps, step, limit):
    result = solve(steps, step, truck=TRUCK | {"price": "1 EUR/kg"} | limit)
    assert result.figures["delivered_share"] == near(0.25)


@pytest.mark.parametrize(("interval", "held"), [("1 d", 1000), ("7 d", 4000)])
def test_payload_and_interval_call_for_a_tank_of_whole_loads(interval, held):
    result = solve(14, "1 d", **BOUGHT, truck=TRUCK | {"payload": "1 t", "interval": interval}, tank=TANK)
    assert size(result, "tank") == near(held)
    assert any("shows in its size but not in its level" in note for note in result.notes)


def test_whole_loads_come_on_the_allowed_days():
    # Monday's load lasts until Thursday, and Thursday's until Sunday night: 3 and 4 days of demand.
    truck = TRUCK | {"payload": "480 kg", "trip_cost": "240 EUR", "arrivals": {"weekdays": ["mon", "thu"]}}
    result = solve(7, "1 d", EXACT, **BOUGHT, truck=truck, tank=TANK)
    assert by_step(result, "truck") == near([60, 0, 0, 80, 0, 0, 0])
    assert (size(result, "tank"), result.components["truck"]["loads"]) == near((1440, 365))
    assert booked(result, "truck", "transport") == near(365 * 240)


def test_a_large_load_needs_a_larger_tank_than_a_steady_flow():
    result = solve(4, "1 d", EXACT, **BOUGHT, truck=TRUCK | {"payload": "960 kg", "arrivals": {}}, tank=TANK)
    assert sorted(by_step(result, "truck")) == near([0, 0, 40, 40])
    assert size(result, "tank") == near(480)


def test_loads_come_at_their_hour_on_the_local_clock():
    time = {"time": {"start": "2023-01-02", "steps": 4, "step": "6 h", "timezone": "Asia/Tokyo"}}
    truck = TRUCK | {"payload": "480 kg", "arrivals": {"hour": 13}}
    result = solve(top=time, **BOUGHT, truck=truck, tank=TANK | {"safety_stock": "1 d"})
    assert by_step(result, "truck") == near([0, 0, 80, 0])
    assert size(result, "tank") == near(360 + 480)


def test_too_few_loads_a_day_are_named_as_the_cause():
    truck = TRUCK | {"payload": "200 kg", "arrivals": {"max_loads": 2}}
    assert "arrivals" in failure("infeasible", 2, "1 d", **BOUGHT, truck=truck, tank=TANK)


@pytest.mark.parametrize(("rent", "total"), [(80_000, 2 * KG + 80_000), (90_000, POWER_BILL)])
def test_rent_is_due_only_if_the_route_is_used(rent, total):
    assert cost(truck=TRUCK | {"price": "2 EUR/kg", "trailer_rent": f"{rent} EUR/a"}) == near(total)


def test_what_must_be_paid_anyway_is_taken_before_anything_is_made():
    result = solve(truck=TRUCK | {"take_or_pay": "43.8 t/a"})
    assert (result.figures["delivered_share"], result.lcoh) == near((0.25, 0.25 * 6 + 0.75 * 2.5))


def test_a_certified_share_without_the_rules_is_noted():
    assert noted(solve(truck=TRUCK | {"rfnbo_share": "50 %"}), "limits.rfnbo")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"transport_cost": "0.01 EUR/kg/km"}, "distance is missing"),
        ({"distance": "100 km"}, "per kg and km"),
        ({"interval": "1 d"}, "payload"),
        ({"payload": "1 t", "interval": "1 d"}, "needs a tank"),
        ({"mode": "pipeline", "payload": "1 t", "interval": "1 d"}, "pipeline"),
    ],
)
def test_half_a_route_is_refused(keys, words):
    assert words in refusal(truck=TRUCK | keys)


@pytest.mark.parametrize(
    ("keys", "tank", "words"),
    [
        ({"arrivals": {"weekdays": ["sun"]}}, TANK, "no time of arrival"),
        ({"max_rate": "30 kg/h"}, TANK, "max_rate lets less"),
        ({"daily_capacity": "900 kg"}, TANK, "daily_capacity is less"),
        ({}, None, "there is no tank"),
    ],
)
def test_what_keeps_whole_loads_away_is_noted(keys, tank, words):
    assert noted(solve(2, "1 d", truck=TRUCK | {"payload": "1 t", "arrivals": {}} | keys, tank=tank), words)


def test_a_sweep_may_start_from_no_trip_cost_and_no_safety_stock():
    truck = TRUCK | {"payload": "1 t", "trip_cost": 0}
    assert solve(**BOUGHT, truck=truck, tank=TANK | {"safety_stock": 0}).lcoh == near(6)


def test_loads_are_counted_without_arrivals_too():
    truck = TRUCK | {"payload": "600 kg", "trip_cost": "100 EUR", "boil_off": "20 %"}
    assert solve(**BOUGHT, truck=truck).components["truck"]["loads"] == 365


@pytest.mark.parametrize(("due", "is_noted"), [("20 t/month", True), ("240 t p.a.", False), ("240 t", False)])
def test_take_or_pay_is_settled_by_the_year(due, is_noted):
    result = solve(**BOUGHT, truck=TRUCK | {"take_or_pay": due})
    assert (result.figures["annual_cost"], noted(result, "once a year")) == (near(6 * 240_000), is_noted)


@pytest.mark.parametrize(("days", "wait"), [(4, "is 24 h, and not the 72 h"), (6, "is 48 h"), (7, None)])
def test_a_horizon_without_a_weekend_is_noted(days, wait):
    """From Monday to Thursday, the tank would silently be a third of what a week needs."""
    truck = TRUCK | {"payload": "480 kg", "arrivals": {"weekdays": ["mon", "tue", "wed", "thu", "fri"]}}
    result = solve(2 * days, "12 h", **BOUGHT, truck=truck, tank=TANK)
    assert noted(result, wait or "longest wait") == bool(wait)
    assert noted(result, "too small by a step's demand")


def test_a_horizon_that_needs_less_than_a_load_is_noted():
    result = solve(2, "1 d", **BOUGHT, truck=TRUCK | {"payload": "5 t", "arrivals": {}}, tank=TANK)
    assert noted(result, "less than one load, so the tank")
