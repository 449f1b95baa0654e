import io
from importlib import import_module
from pathlib import Path

import pytest
import typer

from h2supply.cli import examples
from h2supply.cli.new import new
from h2supply.errors import InputError
from h2supply.scenario.files import read_document, with_files
from h2supply.scenario.scenario import Scenario

SITE_ANSWERS = [""] * 6


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def answered(monkeypatch):
    def answered(*answers, target="site.yaml"):
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{answer}\n" for answer in answers)))
        new(Path(target))
        return read_document(Path(target))

    return answered


def test_without_answers_the_defaults_make_a_valid_scenario(answered, capsys):
    scenario = Scenario(answered(target="site.xlsx"))
    assert [scenario.variant(case).case for case in scenario.cases] == ["make", "buy", "best mix"]
    assert "remaining questions take their defaults" in capsys.readouterr().out


def test_a_wrong_answer_is_explained_and_asked_again(answered, capsys):
    data = answered(
        "2023", "Europe/Viena", "?", "Europe/Vienna", "chf", "0.07", "7,5", "", "2 t/d", "no"
    ).data
    assert data["time"] == {"year": 2023, "timezone": "Europe/Vienna"}
    assert data["finance"]["discount_rate"] == "7.5 %"
    assert list(data["components"]) == ["demand", "delivery"]
    assert data["components"]["delivery"]["price"] == "8 CHF/kg"
    said = capsys.readouterr().out
    assert 'Did you mean "Europe/Vienna"?' in said
    assert 'Write "7 %" or "0.07 %"' in said


def test_a_file_with_several_columns_leads_to_a_question_for_one(answered):
    hours = "".join(f"{hour % 24},9\n" for hour in range(8760))
    Path("prices.csv").write_text(f"North (EUR/MWh),South (EUR/MWh)\n{hours}")
    data = answered("2023", *SITE_ANSWERS[1:], "yes", "prices.csv", "South", target="sub/site.yaml").data
    assert data["components"]["grid"]["price"] == {"file": "../prices.csv", "column": "South"}


def test_any_technology_can_be_added(answered):
    data = answered(*SITE_ANSWERS, "no", "yes", "", "", "Battery", "300", "min level", "10").data
    battery = data["components"]["battery"]
    assert battery == {"type": "battery", "capex": "300 EUR/kWh", "min_level": "10 %"}


def test_it_offers_to_run(answered, monkeypatch):
    runs = []
    monkeypatch.setattr(import_module("h2supply.cli.run"), "run_files", lambda paths: runs.append(paths) or 3)
    with pytest.raises(typer.Exit) as ended:
        answered(*SITE_ANSWERS, "no", "yes", "", "", "", "yes")
    assert (runs, ended.value.exit_code) == ([[Path("site.yaml")]], 3)


def test_a_pipe_of_wrong_answers_ends(answered):
    with pytest.raises(InputError, match="nothing was saved"):
        answered(*["y"] * 100)


@pytest.mark.parametrize("example", examples.examples())
def test_each_example_comes_with_its_inputs(example):
    new(Path("sub/site.yaml"), example)
    named = set()
    with_files(read_document(Path("sub/site.yaml")).data, named.add)
    assert named == {f"inputs/{file.name}" for file in Path("sub").glob("inputs/*")}


def test_an_example_replaces_neither_a_scenario_nor_an_edited_input(tmp_path, monkeypatch):
    for name, text in {"configs/one.yaml": "a: {file: ../inputs/a.csv}", "inputs/a.csv": "shipped"}.items():
        (file := tmp_path / "package" / name).parent.mkdir(parents=True)
        file.write_text(text)
    monkeypatch.setattr(examples, "_FOLDERS", [tmp_path / "package" / "configs"])
    new(None, "one")
    Path("inputs/a.csv").write_text("edited")
    with pytest.raises(InputError, match=r"one\.yaml exists already"):
        new(None, "one")
    new(Path("two.yaml"), "One")
    assert read_document(Path("two.yaml")).data == {"a": {"file": "inputs/a-2.csv"}}
    assert [Path("inputs", name).read_text() for name in ("a.csv", "a-2.csv")] == ["edited", "shipped"]
    with pytest.raises(InputError, match='Did you mean "one"'):
        new(None, "onee")
