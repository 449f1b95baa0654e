"""`run`, `check` and `compare`, through the command's entry point."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from flat_site import CAPEX, MAKE_OR_BUY, PRICE, lcoh, prices, solve, write
from pytest import approx

import h2supply
from h2supply.cli import main
from h2supply.cli.progress import status_line
from h2supply.reports.json_file import json_text, read_json, write_json
from h2supply.studies import tally as tallies

FILES = {"results.json", "results.xlsx", "report.html"}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Gives the exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        with pytest.raises(SystemExit) as ended:
            main([str(word) for word in words])
        return ended.value.code, *capsys.readouterr()

    return call


def visible(folder):
    return {file.name for file in Path(folder).iterdir() if not file.name.startswith(".")}


def test_json_is_alone_on_standard_output_and_set_follows_the_case(tmp_path, command):
    write(tmp_path, name="Süd.yaml", cases={"a": {}, "[b]€\x1b": {PRICE: "1 EUR/MWh", CAPEX: "2000 EUR/kW"}})
    status, out, err = command(
        "run", "Süd.yaml", "--case", "[b]€\x1b", "--set", f"{PRICE}=90 EUR/MWh", "--json"
    )
    assert (status, out.isascii(), visible("results/Süd")) == (0, True, FILES)
    assert json.loads(out) == json.loads(Path("results/Süd/results.json").read_text(encoding="utf-8"))
    assert [run["lcoh"] for run in json.loads(out)["runs"]] == approx([lcoh(90, 2000)])
    assert "[b]€" in err and "\x1b" not in err


def test_a_note_on_a_studys_own_runs_names_the_study(tmp_path, command):
    write(tmp_path, study={"stress_test": {"operation": ["rolling"]}})
    assert "- Stress test: The plant decides" in command("run", "site.yaml", "--jobs", 1)[1]


def test_a_bare_efficiency_is_not_steered_towards_per_cent_alone(tmp_path, command):
    write(tmp_path, parts={"pem": {"efficiency": 53}})
    status, _, err = command("check", "site.yaml")
    assert status == 2 and "energy per amount" in " ".join(err.split())


def test_a_run_without_a_solution_exits_with_3_and_says_why(tmp_path, command):
    status, out, err = command(
        "run", write(tmp_path, study={"sweep": {"components.pem.size": ["0.5 MW", "1 MW"]}})
    )
    assert (status, "3.081" in out, "short" in err) == (3, True, True)


@pytest.mark.parametrize("word", ["run", "check"])
def test_the_faults_of_all_files_and_options_come_at_once(tmp_path, command, word):
    write(tmp_path, parts={"pem": {"capex": "1 EUR"}})
    write(tmp_path, name="good.yaml")
    status, out, err = command(
        word, "site.yaml", "gone.yaml", "good.yaml", "--set", "oops", "--solver", "nope"
    )
    assert (status, out, Path("results").exists()) == (2, "", False)
    assert all(
        words in err for words in ("pem.capex", "gone.yaml", "KEY=VALUE", '--solver: The solver "nope"')
    )


def test_several_scenarios_get_a_folder_each_and_a_joint_summary(tmp_path, command):
    for price in (10, 20):
        write(tmp_path / str(price), study=prices(price))
    (tmp_path / "10" / "~$site.yaml").touch()
    assert command("run", "*/*.yaml", "--out", "out")[0] == 0
    assert (visible("out"), visible("out/site-2")) == (FILES | {"site", "site-2"}, FILES)
    joint = read_json(Path("out/results.json"))
    assert [(run.scenario, run.lcoh) for run in joint.runs] == [
        ("site", approx(lcoh(10))),
        ("site-2", approx(lcoh(20))),
    ]


def test_results_never_replace_the_scenario_and_need_a_folder(tmp_path, command):
    path = write(tmp_path)
    command("convert", path, "results.xlsx")
    assert "would replace the scenario" in command("run", "results.xlsx", "--out", ".")[2]
    assert command("run", path, "--out", path)[::2] == (
        2,
        f"Results cannot be saved in {path}: it is a file. Choose another folder.\n",
    )


@pytest.mark.parametrize("mark", ["~$results.xlsx", ".~lock.results.xlsx#", None])
def test_an_open_workbook_is_left_alone(tmp_path, monkeypatch, mark):
    def locked(path, target, real=Path.replace):
        if target.name == "results.xlsx":
            raise PermissionError
        return real(path, target)

    results = solve(tmp_path)
    (tmp_path / "results.xlsx").write_text("open")
    if mark:
        (tmp_path / mark).touch()
    else:
        monkeypatch.setattr(Path, "replace", locked)
    with pytest.warns(UserWarning, match="results-2.xlsx"):
        saved = h2supply.save(results, tmp_path)
    assert (saved[1].read_bytes()[:2], (tmp_path / "results.xlsx").read_text()) == (b"PK", "open")
    assert not list(tmp_path.glob(".*.part*"))


def test_compare_joins_folders_and_keeps_each_error_bar_with_its_run(tmp_path, command):
    for name, keys in (
        ("old", {"cases": MAKE_OR_BUY}),
        ("new", {"study": {"sensitivity": {"inputs": [PRICE]}}}),
    ):
        (tmp_path / name).mkdir()
        write_json(solve(tmp_path, **keys), tmp_path / name / "results.json")
    assert (command("compare", "old", "new")[0], visible("results/comparison")) == (0, FILES)
    joint = read_json(Path("results/comparison/results.json"))
    assert [run.scenario for run in joint.runs] == ["site (old)", "site (old)", "site (new)"]
    assert joint.studies[0].ranges == {2: approx((lcoh(40), lcoh(60)))}

    assert command("compare", "old", "new", "--out", "old")[0] == 2
    (tmp_path / "new" / "results.json").write_text("[1]")
    status, _, err = command("compare", "new", "gone")
    assert (status, "damaged" in err, "gone: it holds no results.json" in err) == (2, True, True)


def test_results_json_reads_back_whole_and_holds_no_nan(tmp_path):
    results = solve(tmp_path, study=prices(10, 20) | {"sensitivity": {"inputs": [CAPEX]}})
    write_json(results, tmp_path / "results.json")
    assert read_json(tmp_path / "results.json") == results
    results.runs[0].figures["lcoh"] = float("nan")
    assert json.loads(json_text(results))["runs"][0]["lcoh"] is None


def test_check_summarises_without_loading_a_solver_or_a_plotter(tmp_path):
    words = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "h2supply",
        "check",
        write(tmp_path, study=prices(10, 20)),
    ]
    done = subprocess.run(words, capture_output=True, text=True, errors="replace")
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "2 runs" in done.stdout and "175,200 kg/a" in done.stdout
    assert "pandas" in loaded and not loaded & {"pyomo", "numba", "pvlib", "plotly", "distributed"}


def test_the_time_left_goes_by_solved_runs_alone(monkeypatch):
    """Counting the stored runs, or the first run's start-up, would give 9 s or 132 s."""
    tally = tallies.Tally(total=50, started=0.0)
    for now, solved in [(1, False)] * 41 + [(60, True), (63, True), (66, True)]:
        monkeypatch.setattr(tallies, "monotonic", lambda now=now: now)
        tally.count(solved, reused=not solved)
    assert status_line(tally) == "44 of 50 runs, 66 s, about 18 s left"
