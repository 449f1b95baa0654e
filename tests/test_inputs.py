"""The shipped example series are what their script makes, and what their README says."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

INPUTS = Path(__file__).parents[1] / "inputs"


def read(name, folder=INPUTS):
    return pd.read_csv(folder / f"synthetic_{name}.csv", comment="#", index_col="time")


def test_the_files_are_those_that_the_script_writes(tmp_path):
    runpy.run_path(str(INPUTS / "generate.py"))["write"](tmp_path)
    names = [file.stem.removeprefix("synthetic_") for file in tmp_path.iterdir()]
    assert len(names) == 10
    for name in names:
        shipped, fresh = read(name), read(name, tmp_path)
        assert shipped.index.equals(fresh.index) and shipped.columns.equals(fresh.columns)
        for column in shipped:
            last_digit = next(10.0**-n for n in range(5) if shipped[column].round(n).equals(shipped[column]))
            assert (shipped[column] - fresh[column]).abs().max() <= 1.01 * last_digit, (name, column)


def test_every_series_says_that_it_is_synthetic():
    assert {file.read_bytes()[:11] for file in INPUTS.glob("*.csv")} == {b"# synthetic"}


def test_wechners_prices_meet_what_he_published():
    price = read("prices_wechner").iloc[:, 0].to_numpy()
    assert np.sort(price)[5000] == 149
    assert np.delete(price, range(24, 24 + 1415)).mean() == pytest.approx(190.057, abs=5e-4)
    assert (price[-92 * 24 :] > 149).mean() > 0.95


@pytest.mark.parametrize(
    ("name", "hours"),
    {
        "italy": 1354,
        "pv_trapani": 1429,
        "pv_lardaioli": 1591,
        "site_south1": 1563,
        "site_east1": 1320,
        "site_east2": 1106,
        "site_north1": 924,
        "site_north2": 965,
    }.items(),
)
def test_pv_has_its_full_load_hours_and_none_at_midnight(name, hours):
    pv = read(name)["pv (share)"].to_numpy()
    assert pv.sum() == pytest.approx(hours, abs=0.1)
    assert not pv[23::24].any()
