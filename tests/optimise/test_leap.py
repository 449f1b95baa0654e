"""The interior-point solve shortens the search, and its bound can be trusted."""

import math
from dataclasses import replace

import numpy as np
import pytest
from random_plants import random_plant
from scipy import sparse
from support import GRID, PEM, run_data, scenario_data, series

from h2supply.optimise import fast, relaxation
from h2supply.optimise.dispatch import Dispatch
from h2supply.optimise.program import Program
from h2supply.optimise.solvers.interior import interior_point, proven_bound
from h2supply.plant import Status

# A size at 1, its output at 2 and a purchase at 5 meet a demand of 10. The size may be 6 at most.
SUPPLY = Program(
    cost=np.array([1.0, 2.0, 5.0]),
    lower=np.zeros(3),
    upper=np.array([6, np.inf, np.inf]),
    matrix=sparse.csr_array([[-1.0, 1, 0], [0, 1, 1]]),
    row_lower=np.array([-np.inf, 10]),
    row_upper=np.array([0.0, 10]),
    integer=np.zeros(3, dtype=bool),
    sizes=1,
    offset=100,
)


@pytest.fixture(autouse=True)
def cold(monkeypatch):
    monkeypatch.setattr(relaxation._kept, "paths", [], raising=False)


@pytest.fixture
def trials(monkeypatch):
    tried, try_sizes = [], Dispatch.try_sizes
    monkeypatch.setattr(Dispatch, "try_sizes", lambda *given: tried.append(given[2]) or try_sizes(*given))
    return tried


@pytest.mark.parametrize("program", [SUPPLY, SUPPLY.with_bounds(0, 6, 6)], ids=["free", "fixed"])
def test_the_point_its_prices_and_its_bound(program):
    point = interior_point(program, 3.0, math.inf)
    assert point.x == pytest.approx([6, 6, 4], abs=1e-5)
    assert point.row_prices == pytest.approx([-3, 5], abs=1e-5)
    assert 138 - 1e-4 < point.bound <= 138 + 1e-9


def test_wrong_prices_give_a_lower_bound_or_none():
    x = np.array([6.0, 6, 4])
    assert proven_bound(SUPPLY, np.array([-2.0, 4]), x) == pytest.approx(100 + 40 - 6)
    assert proven_bound(SUPPLY, np.array([-4.0, 6]), x) == -math.inf  # a purchase would gain 1 without end


def test_no_point_without_an_optimum():
    assert interior_point(SUPPLY.with_bounds(2, 0, 1), 3.0, math.inf) is None
    endless = replace(SUPPLY, cost=np.array([1.0, 2, -5]), row_upper=np.array([0, np.inf]))
    assert interior_point(endless, 3.0, math.inf) is None


def windy_every_other_hour(share):
    park = {"type": "ppa", "price": "60 EUR/MWh", "profile": {"values": [1, 0], "repeat": True}}
    return scenario_data(
        1500,
        top={"limits": {"rfnbo": {"share": share, "matching": "hourly"}}},
        grid=GRID,
        park=park,
        pem=PEM | {"capex": "100 EUR/kW"},
        tank={"type": "tank", "capex": "10 EUR/kg"},
    )


@pytest.mark.parametrize("name", ["cbc", "highs"])
@pytest.mark.parametrize(
    ("share", "cost"), [(1, 525_600 + 20_000 + 20), (0.75, 394_200 + 109_500 + 15_000 + 10)]
)
def test_hourly_matching_needs_hardly_a_second_trial(name, share, cost, trials):
    # Contract and electrolyser of share x 2 MW; the rest comes from the grid in the calm hour.
    result = run_data(windy_every_other_hour(share) | {"solver": {"name": name}})
    assert result.status is Status.OPTIMAL and 1 <= len(trials) <= 2
    assert result.figures["annual_cost"] == pytest.approx(cost, rel=1e-6)
    assert result.figures["rfnbo_share"] == pytest.approx(share, abs=1e-6)


def test_what_is_not_worth_building_has_a_size_of_exactly_zero():
    data = windy_every_other_hour(1)
    data["components"]["battery"] = {"type": "battery", "capex": "900 EUR/kWh"}
    assert run_data(data).components["battery"]["size"] == 0


def test_a_size_free_of_charge_stays_as_small_as_serves():
    grid = GRID | {"price": series("EUR/MWh", *[10, 200] * 750)}
    result = run_data(scenario_data(1500, grid=grid, tank={"type": "tank", "capex": "1 EUR/kg"}))
    assert result.components["pem"]["size"] == pytest.approx(2000, rel=1e-4)


@pytest.mark.parametrize("seed", range(16))
def test_a_leap_and_the_plain_solve_agree(seed, monkeypatch):
    monkeypatch.setattr(fast, "ROWS_WORTH_A_LEAP", 0)
    data = random_plant(seed, steps=70)
    leapt, plain = (run_data(data | {"solver": {"name": "highs", "method": m}}) for m in ("fast", "plain"))
    assert leapt.status is plain.status
    assert not any("in one piece" in note for note in leapt.notes)
    if plain.status is Status.OPTIMAL:
        assert leapt.lcoh == pytest.approx(plain.lcoh, rel=1e-5)
        assert leapt.lcoh * (1 - leapt.gap) <= plain.lcoh * (1 + 1e-7)
