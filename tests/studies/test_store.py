import os

import numpy as np
import pytest
from flat_site import MAKE_OR_BUY, PRICE, lcoh, prices, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import h2supply
from h2supply import pipeline
from h2supply.plant import Status
from h2supply.studies import batch, store
from h2supply.studies.backlog import Backlog
from h2supply.studies.batch import run_plans
from h2supply.studies.plan import checked_plans
from h2supply.studies.solving import failure
from h2supply.studies.tally import Tally


@pytest.fixture
def again(tmp_path):
    """Runs a scenario into one folder; gives the results, and how many runs had to be solved."""

    def run(path, detail=()):
        tally = Tally()
        (results,) = run_plans(checked_plans([h2supply.load(path)]), tmp_path / "out", tally, 1, None, detail)
        return results, tally.solved

    return run


def test_stored_runs_come_back_as_they_were_and_only_new_points_are_solved(tmp_path, again):
    first, _ = again(write(tmp_path, study=prices(10, 20)))
    second, solved = again(write(tmp_path, study=prices(10, 20, 30)))
    assert solved == 1
    assert second.runs[:2] == first.runs
    assert second.runs[1].by_step().equals(first.runs[1].by_step())


def test_a_stored_run_takes_the_names_it_has_now(tmp_path, again):
    again(write(tmp_path, cases={"old": {}}))
    results, solved = again(write(tmp_path, name="other.yaml", cases={"new": {}}))
    assert (solved, results.runs[0].scenario, results.runs[0].case) == (0, "other", "new")


def test_a_case_that_skips_a_key_is_not_solved_again_and_keeps_its_own_notes(tmp_path, again):
    path = write(tmp_path, cases=MAKE_OR_BUY, study={"sweep": {"components.trailer.price": ["3 EUR/kg"]}})
    skipping, _ = again(path)
    plain, solved = again(write(tmp_path))
    assert solved == 0
    (note,) = set(skipping.runs[0].notes) - set(plain.runs[0].notes)
    assert "is skipped" in note


def test_a_changed_input_file_is_never_served_stale(tmp_path, again):
    path = write(tmp_path, parts={"grid": {"price": {"file": "p.csv", "unit": "EUR/MWh"}}})
    for moment, price in enumerate((10, 90), start=1):
        (tmp_path / "p.csv").write_text("price\n" + f"{price}\n" * 4)
        os.utime(tmp_path / "p.csv", (moment, moment))
        assert again(path)[0].runs[0].lcoh == approx(lcoh(price))


def test_other_options_or_other_code_solve_again(tmp_path, again, monkeypatch):
    again(write(tmp_path))
    path = write(tmp_path, solver={"gap": "1 %"})
    assert again(path)[1] == 1
    monkeypatch.setattr(store, "code_version", lambda: "00000000")
    assert again(path)[1] == 1
    assert len(list((tmp_path / "out" / store.FOLDER).iterdir())) == 1


def test_a_damaged_file_is_solved_again(tmp_path, again):
    path = write(tmp_path)
    again(path)
    (file,) = (tmp_path / "out" / store.FOLDER).iterdir()
    whole = file.read_bytes()
    for damaged in (b"", whole[: len(whole) // 2], whole[:200] + bytes(50) + whole[250:]):
        file.write_bytes(damaged)
        results, solved = again(path)
        assert (solved, results.runs[0].lcoh) == (1, approx(lcoh()))


@pytest.mark.parametrize(("solver", "unproven"), [({"time_limit": "1 h"}, "optimal"), ({}, "feasible")])
def test_failed_runs_get_another_try_and_unproven_ones_only_under_a_time_limit(
    tmp_path, again, monkeypatch, solver, unproven
):
    def poorly(variant, real=pipeline.run_variant):
        if variant.point[PRICE] == "10 EUR/MWh":
            return failure(variant, "Out of memory.")
        return h2supply.Result(**vars(real(variant)) | {"status": Status.FEASIBLE})

    path = write(tmp_path, study=prices(10, 20), solver=solver)
    with monkeypatch.context() as patch:
        patch.setattr(pipeline, "run_variant", poorly)
        assert again(path)[0].runs[1].detail is not None
    assert [run.status for run in again(path)[0].runs] == ["optimal", unproven]


def test_after_ctrl_c_the_same_command_does_what_is_missing(tmp_path, again, monkeypatch):
    def interrupted(variant, real=pipeline.run_variant):
        if variant.point[PRICE] == "30 EUR/MWh":
            raise KeyboardInterrupt
        return real(variant)

    path = write(tmp_path, study=prices(10, 20, 30))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(pipeline, "run_variant", interrupted)
        again(path)
    assert again(path)[1] == 1


def test_of_many_runs_only_the_cheapest_and_those_asked_for_hold_their_steps(tmp_path, again, monkeypatch):
    monkeypatch.setattr(batch, "MOST_DETAILED", 2)
    path = write(tmp_path, study=prices(40, 10, 30, 20))
    assert [run.detail is not None for run in again(path)[0].runs] == [False, True, False, False]
    results, solved = again(path, detail=["3"])
    assert (solved, results.runs[2].by_step()["grid.price (EUR/MWh)"].tolist()) == (0, approx([30] * 4))
    with pytest.raises(h2supply.InputError, match="1 to 4"):
        again(path, detail=["5"])


@settings(derandomize=True, deadline=None, max_examples=50)
@given(count=st.integers(0, 200), takers=st.integers(1, 5), seed=st.integers(0, 99))
def test_every_run_is_taken_once_and_mostly_after_its_neighbour(count, takers, seed):
    backlog, taken = Backlog(count), {taker: [] for taker in range(takers)}
    for taker in np.random.default_rng(seed).integers(takers, size=count).tolist():
        taken[taker].append(backlog.take(taker))
    assert sorted(position for own in taken.values() for position in own) == list(range(count))
    assert backlog.take(0) is None
    assert sum(np.count_nonzero(np.diff(own) != 1) for own in taken.values()) <= 8 * (takers - 1)
