import re

import numpy as np
import pytest
from flat_site import MAKE_OR_BUY, PRICE, lcoh, prices, write
from manual import ROOT
from pytest import approx

import h2supply


def test_overrides_take_arrays_and_leave_the_original_alone(tmp_path):
    scenario = h2supply.load(write(tmp_path, cases=MAKE_OR_BUY)).with_cases("make")
    changed = scenario.with_overrides({PRICE: {"values": np.array([10, 20, 30, 60]), "unit": "EUR/MWh"}})
    assert [h2supply.run(one).runs[0].lcoh for one in (changed, scenario)] == approx([lcoh(30), lcoh(50)])


def test_results_come_as_tables_and_nothing_is_written_unasked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = h2supply.run(write(tmp_path, study=prices(10, 20)))
    assert results.table().set_index(PRICE)["lcoh"].to_dict() == approx(
        {"10 EUR/MWh": lcoh(10), "20 EUR/MWh": lcoh(20)}
    )
    assert results.components().query("component == 'pem'")["size"].tolist() == approx([1000, 1000])
    assert results.studies[0].table()["lcoh"].tolist() == approx([lcoh(10), lcoh(20)])
    assert results.runs[0].by_step()["site (kg/h)"].tolist() == approx([20] * 4)
    assert [file.name for file in tmp_path.iterdir()] == ["site.yaml"]


def test_the_energy_system_is_solph_s_and_warns_of_what_it_leaves_out(tmp_path):
    from oemof import solph

    path = write(tmp_path, parts={"pem": {"min_load": "20 %"}}, cases=MAKE_OR_BUY)
    with pytest.warns(UserWarning, match="leaves out"):
        assert isinstance(h2supply.energy_system(path, "make"), solph.EnergySystem)
    with pytest.raises(h2supply.InputError, match="make, buy"):
        h2supply.energy_system(path)


def test_a_tilde_is_the_home_folder_but_may_also_start_a_name(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "~old.csv").write_text("price [EUR/MWh]\n" + "10\n" * 4)
    write(tmp_path, parts={"grid": {"price": {"file": "~old.csv"}}})
    assert h2supply.run("~/site.yaml", out="~/out").runs[0].lcoh == approx(lcoh(10))
    assert (tmp_path / "out" / "results.json").is_file()


def test_a_year_of_missing_values_is_not_told_line_by_line(tmp_path):
    gaps = {PRICE: {"values": np.full(8760, np.nan), "unit": "EUR/MWh"}}
    with pytest.raises(h2supply.InputError, match="8,760 items") as raised:
        h2supply.check(h2supply.load(write(tmp_path), gaps))
    assert len(raised.value.faults) == 6


def test_the_manual_lists_every_public_name_and_only_members_that_exist(tmp_path):
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert all(f"`{name}" in page for name in dir(h2supply))
    scenario = h2supply.load(write(tmp_path, study=prices(10)))
    results = h2supply.run(scenario)
    owners = {type(one).__name__: one for one in (scenario, results, *results.runs, *results.studies)}
    listed = re.findall(r"^\| `(\w+)(\..*?) \|", page, re.MULTILINE)
    assert {owner for owner, _ in listed} == set(owners)
    for owner, members in listed:
        assert all(hasattr(owners[owner], member) for member in re.findall(r"\.(\w+)", members)), members


def test_every_public_name_exists_and_no_other():
    assert all(getattr(h2supply, name) for name in dir(h2supply))
    assert not hasattr(h2supply, "run_plans")
