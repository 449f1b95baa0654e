"""Files saved by release 1.0.0 open whole and give the same figures. Never rewrite them to pass."""

import json
from pathlib import Path

import pytest
from pytest import approx

import h2supply
from h2supply.reports.json_file import json_text, read_json

SAVED = Path(__file__).parent / "fixtures" / "format1"
RESULTS = json.loads((SAVED / "results.json").read_bytes())
FIGURES = ("lcoh", "annual_cost", "emission_intensity", "npv")


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for name, inner in items for place, leaf in leaves(inner, (*path, name)).items()}


def sizes(run):
    return {name: figures.get("size") or 0 for name, figures in run["components"].items()}


def test_the_workbook_holds_all_that_the_yaml_file_does():
    workbook, text = (h2supply.load(SAVED / name).document.data for name in ("site.xlsx", "site.yaml"))
    assert workbook == text


@pytest.mark.parametrize("name", ["site.yaml", "site.xlsx"])
def test_a_saved_scenario_gives_its_saved_figures_under_the_same_keys(name):
    fresh = json.loads(json_text(h2supply.run(SAVED / name, jobs=1)))
    for saved, run in zip(RESULTS["runs"], fresh["runs"], strict=True):
        assert (run["case"], run["point"], run["status"]) == (saved["case"], saved["point"], "optimal")
        assert saved.keys() <= run.keys()
        headline = {key: saved[key] for key in FIGURES if key in saved}
        assert {key: run[key] for key in headline} == approx(headline, rel=1e-4)
        for component, figures in saved["components"].items():
            assert figures.keys() <= run["components"][component].keys()
        assert sizes(run) == approx(sizes(saved), rel=1e-3, abs=1e-3)
    assert [study["kind"] for study in fresh["studies"]] == [study["kind"] for study in RESULTS["studies"]]


def test_saved_results_open_whole_and_make_reports_again(tmp_path):
    h2supply.save(read_json(SAVED / "results.json"), tmp_path)
    again = json.loads((tmp_path / "results.json").read_bytes())
    assert leaves(RESULTS).items() <= leaves(again).items()
