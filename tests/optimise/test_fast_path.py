"""The fast path gives what the plain one gives."""

import numpy as np
import pytest
from random_plants import random_plant
from support import GRID, PEM, run_data, scenario_data, series, variant_of

from h2supply.optimise import fast, relaxation
from h2supply.optimise.formulation import formulate
from h2supply.optimise.presolve import reduce
from h2supply.optimise.program import Program
from h2supply.optimise.solvers import warm_lp
from h2supply.plant import Status

SEEDS = range(30)


@pytest.mark.parametrize("seed", range(12))
def test_probed_steps_give_the_programme_that_solph_builds_for_all(seed):
    plant = variant_of(random_plant(seed, steps=40, linear=False)).plant
    probed, whole = (formulate(plant, every_step).program for every_step in (False, True))
    for name in ("cost", "lower", "upper", "row_lower", "row_upper"):
        np.testing.assert_allclose(getattr(probed, name), getattr(whole, name), rtol=1e-12, atol=1e-12)
    assert abs(probed.matrix - whole.matrix).max() < 1e-12


@pytest.mark.parametrize("seed", SEEDS)
def test_fast_and_plain_agree(seed):
    data, name = random_plant(seed, steps=20), ("cbc", "cbc", "highs")[seed % 3]
    quick, plain = (run_data(data | {"solver": {"name": name, "method": m}}) for m in ("fast", "plain"))
    assert quick.status is plain.status
    assert plain.status in (Status.OPTIMAL, Status.INFEASIBLE)
    assert not any("in one piece" in note for note in quick.notes)
    if plain.status is Status.OPTIMAL:
        assert quick.lcoh == pytest.approx(plain.lcoh, rel=1e-5)
        assert quick.gap <= 1e-5


def test_those_plants_include_the_hard_kinds():
    plants = [random_plant(seed, steps=20) for seed in SEEDS]
    assert any("grid" not in plant["components"] for plant in plants)
    assert any(plant["limits"] for plant in plants)
    assert any(run_data(plant).status is Status.INFEASIBLE for plant in plants)


@pytest.mark.parametrize("name", ["cbc", "highs"])
@pytest.mark.parametrize("leaps", [True, False])
def test_a_horizon_long_enough_for_a_built_basis(name, leaps, monkeypatch):
    monkeypatch.setattr(relaxation._kept, "paths", [], raising=False)
    if not leaps:
        monkeypatch.setattr(fast, "interior_point", lambda *_: None)
    data = random_plant(3, steps=1600) | {"limits": {}}
    data["time"]["step"] = "1 h"
    quick = run_data(data | {"solver": {"name": name}})
    plain = run_data(data | {"solver": {"name": "highs", "method": "plain"}})
    assert quick.lcoh == pytest.approx(plain.lcoh, rel=1e-5)


def swinging_prices(dear):
    grid = GRID | {"price": series("EUR/MWh", *[10, dear] * 60)}
    return scenario_data(
        120, grid=grid, pem=PEM | {"capex": "1000 EUR/kW"}, tank={"type": "tank", "capex": "500 EUR/kg"}
    )


def test_a_sweep_reuses_the_model_but_not_the_answer():
    # Dear: 2000 kW and 20 kg make all in the cheap hour. Mild: 1000 kW run flat at a mean of 15 EUR/MWh.
    dear = run_data(swinging_prices(200))
    path = relaxation._kept.paths[0]
    mild = run_data(swinging_prices(20))
    assert relaxation._kept.paths[0] is path
    assert dear.figures["annual_cost"] == pytest.approx(200_000 + 1000 + 87_600)
    assert mild.figures["annual_cost"] == pytest.approx(100_000 + 131_400)


def test_a_stall_falls_back_to_the_plain_solve_and_says_so(monkeypatch):
    monkeypatch.setattr(fast, "MOST_TRIALS", 0)
    result = run_data(swinging_prices(200))
    assert result.figures["annual_cost"] == pytest.approx(288_600)
    assert any("in one piece" in note and "not converged" in note for note in result.notes)


def test_without_the_clp_library_the_cbc_program_serves(monkeypatch):
    monkeypatch.setattr("h2supply.optimise.solvers.clp.library", lambda: None)
    result = run_data(swinging_prices(200))
    assert result.figures["annual_cost"] == pytest.approx(288_600)
    assert any("no access to cbc" in note for note in result.notes)


@pytest.mark.parametrize("method", ["fast", "plain"])
@pytest.mark.parametrize("name", ["cbc", "highs"])
def test_a_time_out_is_no_solution(name, method):
    result = run_data(
        swinging_prices(200) | {"solver": {"name": name, "method": method, "time_limit": "1e-6 s"}}
    )
    assert result.status is Status.FAILED
    assert "time ran out" in result.message
    assert result.lcoh is None


def test_presolve_leaves_one_balance_and_one_store_row_per_step():
    model = formulate(variant_of(swinging_prices(200)).plant)
    reduced = reduce(model.program, model.protected).apply(model.program)
    joint = np.diff(reduced.matrix[:, reduced.sizes :].indptr) > 1
    assert joint.sum() == 2 * 120


@pytest.mark.parametrize("name", ["cbc", "highs"])
def test_an_engines_false_optimum_is_refused(name):
    from scipy import sparse

    class Careless(warm_lp(name)):
        def _solve(self, program, seconds, second_try):
            return np.array([0.0, 1.0]), np.array([2.0])  # feasible, but the first column is cheaper

    ones = np.ones(1)
    lp = Program(
        np.array([1.0, 2.0]),
        np.zeros(2),
        np.full(2, np.inf),
        sparse.csr_array([[1.0, 1.0]]),
        ones,
        ones,
        np.zeros(2, bool),
    )
    assert Careless(lp).solve(lp, 1.0) is Status.FAILED
    assert warm_lp(name)(lp).solve(lp, 1.0).x.tolist() == [1, 0]
