"""On/off rules and whole loads over horizons too long for binaries alone."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from random_plants import random_plant
from support import GRID, PEM, SITE, by_step, run_data, scenario_data, series, solve

from h2supply.optimise import search
from h2supply.optimise.choices import InOrOut, WriteOff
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


def test_a_store_that_goes_both_ways_takes_turns():
    # Filling is always the larger flow, so keeping the larger one would never empty the store.
    choice = InOrOut.between("battery", [np.arange(6)], [np.arange(6, 12)])
    x = np.array([10, 10, 10, 10, 0, 10, 9, 9, 9, 9, 5, 0.0])
    assert choice.nearest(x).tolist() == [0, 1, 0, 1, 1, 0]


def test_a_store_that_cycles_for_no_gain_is_not_made_to_take_turns():
    # Surplus PV can as well run the compressor as be curtailed. Forced turns cost 6.6 % more.
    data = random_plant(6, steps=1400)
    assert data["components"]["compressor"]["applies_to"] == "stored" and "rfnbo" in data["limits"]
    result = run_data(data)
    assert result.status is Status.OPTIMAL and result.gap < 1e-5


@pytest.mark.parametrize(("rounding", "written_off"), [(None, [3]), (0.5, [1, 3]), (0.95, [1, 2, 3])])
def test_the_worst_periods_are_written_off_first(rounding, written_off):
    choice = replace(WriteOff.between("ceiling", [np.arange(5)], [np.arange(5, 10)]), may_lose=0.9)
    kept = np.array([10, 5, 7, 1, 10.0])
    assert np.flatnonzero(choice.nearest(np.r_[kept, 10 - kept], rounding)).tolist() == written_off


def test_a_dark_month_is_written_off_rather_than_covered():
    # February has a tenth of January's wind. Keeping it under the ceiling would take over 8 MW of contract;
    # writing it off, 1 MW covers January, which is 31 of 59 days.
    wind = {"values": [1] * 744 + [0.1] * 672}
    result = solve(
        1416,
        top={
            "time": {"start": "2023-01-01", "steps": 1416},
            "limits": {"rfnbo": {"share": 31 / 59, "matching": "monthly"}},
        },
        grid=GRID | {"emissions": "400 g/kWh"},
        park={"type": "ppa", "price": "80 EUR/MWh", "profile": wind},
    )
    assert result.components["park"]["size"] == pytest.approx(1000, rel=1e-4)
    assert [row["qualified"] for row in result.tables["rfnbo"]] == pytest.approx([20 * 744, 0], abs=0.1)
