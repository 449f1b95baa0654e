import json

import pytest
from by_hand import PRICED_PEM, TANK, booked, cost, demand, near, noted, prices, size
from support import PEM, by_step, scenario_data, solve

import h2supply
from h2supply.errors import InputError

PLANT = {"pem": PEM | {"size": "4 MW"}, "tank": {"type": "tank", "size": "60 kg"}}


def rolling(decide, see, **keys):
    return {"operation": "rolling", "rolling": {"decide": f"{decide} h", "see": f"{see} h", **keys}}


@pytest.mark.parametrize(
    ("see", "drawn"), [(1, [1000] * 4), (2, [2000, 1000, 1000, 0]), (4, [4000, 0, 0, 0])]
)
def test_it_stores_only_for_what_it_sees(see, drawn):
    result = solve(4, top=rolling(1, see, hydrogen_value=0), grid=prices(10, 50, 60, 70), **PLANT)
    assert (result.status, result.gap) == ("simulated", None)
    assert by_step(result, "grid.import") == near(drawn)


def test_a_value_for_what_is_left_fills_the_tank_when_it_is_cheaper():
    top = rolling(1, 1, hydrogen_value="1 EUR/kg")
    assert by_step(solve(4, top=top, grid=prices(10, 50, 60, 70), **PLANT), "grid.import") == near(
        [4000, 0, 0, 0]
    )


def test_it_is_never_cheaper_than_perfect_foresight():
    site = {"grid": prices(70, 10, 90, 20, 30, 80), **PLANT}
    assert cost(6, top=rolling(1, 2), **site) >= cost(6, **site) - 1e-3


def test_a_peak_that_it_sees_too_late_is_unmet():
    site = PLANT | {"pem": PEM | {"size": "1 MW"}, "site": demand(0, 0, 50, 0)}
    result = solve(4, top=rolling(1, 2, hydrogen_value=0), **site)
    assert (result.figures["unmet_demand"], result.figures["unmet_hours"]) == near((2190 * 10, 2190))


def test_free_sizes_are_those_of_perfect_foresight():
    result = solve(top=rolling(1, 2), grid=prices(10, 100), pem=PRICED_PEM, tank=TANK)
    assert size(result, "pem") == near(2000) and noted(result, "perfect foresight")


def test_a_start_and_a_peak_are_paid_once_across_windows():
    pem = PEM | {"size": "2 MW", "min_load": "10 %", "start_cost": "1 EUR"}
    grid = prices(50, 50, 50, peak_charge="10 EUR/kW/a")
    result = solve(3, top=rolling(1, 1), grid=grid, pem=pem, site=demand(20, 30, 10))
    assert (booked(result, "pem", "starts"), booked(result, "grid", "fees")) == near((2920, 15_000))


def test_a_ramp_holds_from_one_window_to_the_next():
    pem, truck = PEM | {"size": "1 MW", "ramp": "25 %/h"}, {"type": "delivery", "price": "6 EUR/kg"}
    result = solve(3, top=rolling(1, 1), pem=pem, truck=truck, site=demand(0, 20, 20))
    assert by_step(result, "grid.import") == near([0, 250, 500])


def test_the_defaults_are_a_day_decided_and_36_hours_seen():
    assert noted(solve(4, "12 h", {"operation": "rolling"}, **PLANT), "decides 24 h at a time and sees 36 h")


@pytest.mark.parametrize(
    ("top", "words"),
    [
        (rolling(1, 2) | {"limits": {"delivered_share": "10 %"}}, "limits.delivered_share"),
        (rolling(2, 1), "at least as long"),
        (rolling(1.5, 2), "whole number of steps"),
    ],
)
def test_what_it_cannot_run_is_refused_before_anything_is_solved(top, words, tmp_path):
    file = tmp_path / "site.yaml"
    file.write_text(json.dumps({"format": 1} | scenario_data(top=top, **PLANT)), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        h2supply.check(file)
