"""On/off rules and whole loads over horizons too long for binaries alone."""

import itertools

import numpy as np
import pytest
from support import GRID, PEM, SITE, by_step, run_data, scenario_data, series, solve

from h2supply.optimise import search
from h2supply.plant import Status

DAY = [0, 0, 0, 0.05, 0.1, 0.5, 0.9, 1, 0.6, 0.15, 0.05, 0]


def solar(days, **pem):
    profile = {"values": [round(f * (0.5 + 0.5 * (day % 3) / 2), 3) for day in range(days) for f in DAY]}
    return scenario_data(
        12 * days,
        grid=GRID | {"price": "150 EUR/MWh"},
        pv={"type": "pv", "capex": "400 EUR/kW", "profile": profile},
        pem=PEM | {"capex": "600 EUR/kW", **pem},
        tank={"type": "tank", "capex": "300 EUR/kg"},
    )


@pytest.mark.parametrize(
    "pem",
    [
        {"min_load": "30 %"},
        {"min_load": "20 %", "standby": "2 %"},
        {"efficiency": {"10 %": "35 %", "40 %": "66 %", "100 %": "61 %"}},
        {"min_load": "20 %", "start_cost": "10 EUR"},
        {"lifetime": {"operating_hours": "50000 h"}},
    ],
    ids=lambda pem: list(pem)[-1],
)
def test_repair_brackets_the_exact_optimum(pem, monkeypatch):
    exact = run_data(solar(2, **pem) | {"solver": {"gap": "0.1 %", "time_limit": "5 s"}})
    monkeypatch.setattr(search, "SHORT", 0)
    monkeypatch.setattr(search, "MEDIUM", 0)
    mended = run_data(solar(2, **pem) | {"solver": {"method": "fast"}})
    assert mended.status.has_figures, mended.message
    assert mended.lcoh * (1 - mended.gap) <= exact.lcoh * (1 + 1e-6)
    assert exact.lcoh * (1 - exact.gap) <= mended.lcoh * (1 + 1e-6)
    assert mended.lcoh <= 1.1 * exact.lcoh
    assert (mended.status is Status.OPTIMAL) == (mended.gap <= 0.005)


@pytest.mark.parametrize("grid", ["on the grid", "off the grid"])
def test_a_long_horizon_keeps_its_minimum_load_without_binaries(grid, monkeypatch):
    monkeypatch.setattr(search, "Exact", None)
    free, held = solar(90), solar(90, min_load="20 %")
    if grid == "off the grid":
        del free["components"]["grid"], held["components"]["grid"]
    free, held = run_data(free), run_data(held)
    assert held.components["pem"]["lowest_load"] >= 0.2 - 1e-5
    assert held.lcoh * (1 - held.gap) == pytest.approx(free.lcoh, rel=1e-3)  # the bound is the plain LP
    assert held.gap < 0.15


def trailers(days, daily):
    truck = {"type": "delivery", "price": "5 EUR/kg", "payload": "100 kg", "arrivals": {"hour": 0}}
    site = SITE | {"rate": series("kg/d", *daily[:days])}
    return {
        "grid": None,
        "pem": None,
        "truck": truck,
        "site": site,
        "tank": {"type": "tank", "capex": "1000 EUR/kg"},
    }


def test_the_tank_for_whole_loads_is_the_smallest_of_all_schedules(monkeypatch):
    daily = [70, 30, 120, 45, 80, 55, 10]
    swings = []
    for loads in itertools.product(range(3), repeat=len(daily) - 1):
        if (last := sum(daily) - 100 * sum(loads)) >= 0:
            swings.append(np.ptp(np.cumsum(np.r_[100 * np.array(loads), last] - daily)))
    monkeypatch.setattr(search, "SHORT", 0)
    monkeypatch.setattr(search, "MEDIUM", 0)
    result = solve(len(daily), "1 d", {"solver": {"method": "fast"}}, **trailers(7, daily))
    assert result.components["tank"]["size"] == pytest.approx(min(swings), rel=1e-3)
    assert result.status is Status.OPTIMAL


def test_half_a_year_of_trailers_comes_within_one_per_cent():
    truck = {"type": "delivery", "price": "6 EUR/kg", "payload": "1000 kg", "trip_cost": "700 EUR"}
    truck["arrivals"] = {"weekdays": ["mon", "tue", "wed", "thu", "fri"]}
    tank = {"type": "tank", "capex": "600 EUR/kg", "loss": "0.1 %/d"}
    result = solve(1092, "4 h", grid=None, pem=None, truck=truck, tank=tank, site=SITE | {"rate": "23 kg/h"})
    assert result.status is Status.OPTIMAL
    assert result.gap <= 0.01
    loads = np.array(by_step(result, "truck")) * 4 / 1000
    assert np.sum(np.abs(loads - loads.round()) > 1e-5) <= 1
