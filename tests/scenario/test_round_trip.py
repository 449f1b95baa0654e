"""Whatever a scenario holds comes back from either format."""

import pytest
import yaml
from hypothesis import HealthCheck, Phase, given, reject, settings
from hypothesis import strategies as st

from h2supply.cli.examples import examples
from h2supply.errors import InputError
from h2supply.scenario.document import Document
from h2supply.scenario.files import read_document, write_document
from h2supply.scenario.overrides import value_at
from h2supply.scenario.scenario import Scenario
from h2supply.scenario.tidy import tidied
from h2supply.scenario.workbook import rows, writer

AWKWARD = [
    *("=1+1", "+49", "@a", "5.10", "010", "1e3", "no", "null", "(none)", "(as below)", "(remarks)", "true"),
    *(
        "Key",
        "Unit",
        "Remarks",
        "Value 1",
        "Step",
        "a: b",
        "a # b",
        "{a}",
        "[€/MWh]",
        '"a"',
        "'5",
        "<<",
        "---",
    ),
    *(
        "two\nlines",
        "_x000D_",
        "<r>a</r>",
        "C:\\new\\t.csv",
        "../a",
        "5 kW",
        "Röhre m³",
        "😀",
        "#REF!",
        "\x07",
    ),
]
names = st.sampled_from(AWKWARD) | st.text("ab5 .:\"'\\,#{é\t", min_size=1, max_size=5)
numbers = st.integers(-9999, 10**12) | st.floats(allow_nan=False, allow_infinity=False)
quantities = st.sampled_from(["5 MW", "0.20 EUR/kg", "-3.5 ct/kWh", "62 %", "0.00001 %/h", 0, 0.62])
series = st.fixed_dictionaries(
    {"values": st.lists(numbers, min_size=1, max_size=4)},
    optional={"unit": st.sampled_from(["%", "EUR/MWh"]), "repeat": st.booleans()},
)
anything = st.recursive(
    st.none() | st.booleans() | numbers | names | quantities,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(names, inner, max_size=2),
    max_leaves=4,
)
values = st.none() | quantities | series | st.fixed_dictionaries({"file": names, "column": names})
components = st.fixed_dictionaries(
    {"type": st.sampled_from(["grid", "electrolyser", "demand"])},
    optional={
        "variable_cost": values,
        "size": quantities | st.dictionaries(st.sampled_from(["min", "max"]), quantities),
        "efficiency": st.dictionaries(st.sampled_from(["12.5 %", "0.5", "1"]), quantities),
        "shutdowns": st.lists(st.fixed_dictionaries({"from": st.just("08-01"), "to": st.just("08-15")})),
        "buses": st.dictionaries(names, names, max_size=2),
        "misspelt": anything,
    },
)
overrides = st.lists(
    st.tuples(st.sampled_from(["components.a", "components.=b"]), st.none() | components)
    | st.tuples(st.just("components.a.variable_cost"), values)
    | st.tuples(st.sampled_from(["components.=b.size", "components.a.size.max"]), st.none() | quantities)
    | st.tuples(st.just("description"), names),
    max_size=4,
).map(dict)
sets = st.dictionaries(names, overrides, max_size=3)
ranges = st.fixed_dictionaries({"from": quantities, "to": quantities}, optional={"points": st.just(3)})
swept = st.sampled_from(["components.a.variable_cost", "components.=b.variable_cost", "finance.co2_price"])
scenarios = st.fixed_dictionaries(
    {"components": st.dictionaries(st.just("a") | names, components, max_size=3)},
    optional={
        "name": names,
        "cases": sets,
        "study": st.fixed_dictionaries(
            {"sweep": st.dictionaries(swept, st.lists(values, max_size=3) | ranges | sets)}
        ),
        "misspelt": anything,
    },
)


def saved(document, file):
    write_document(document, file)
    return read_document(file)


def outcome(document, case):
    """What a case's overrides make of the components, in their order."""
    try:
        return list((Scenario(document).written(case)[0].data.get("components") or {}).items())
    except InputError:
        return None


@pytest.fixture
def quick(monkeypatch):
    """Leave out the rows without a value, which take most of the time."""
    monkeypatch.setattr(writer, "by_type", dict)
    monkeypatch.setattr(rows, "_unused", lambda *_: ())


@pytest.mark.parametrize(("suffix", "count"), [(".yaml", 40), (".xlsx", 20)])
def test_any_scenario_comes_back(tmp_path, quick, suffix, count):
    @settings(
        derandomize=True,
        deadline=None,
        max_examples=count,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    @given(scenarios)
    def check(data):
        try:
            before = tidied(Document(data, tmp_path / "site.yaml"))
        except InputError:
            reject()
        after = saved(before, tmp_path / f"site{suffix}")
        assert after.data == before.data
        for path in (("components",), ("cases",), ("study", "sweep")):
            assert list(value_at(after.data, path) or ()) == list(value_at(before.data, path) or ())
        for case in before.data.get("cases", ()):
            assert outcome(after, case) == outcome(before, case)

    check()


def test_cases_may_set_the_same_keys_in_opposite_order(tmp_path, quick):
    """With one row for each key, one of the two would get the other's size."""
    whole, part = ("components.a", {"type": "tank", "size": "1 kg"}), ("components.a.size", "2 kg")
    data = {
        "components": {"a": {"type": "tank"}},
        "cases": {"2": dict([whole, part]), "1": dict([part, whole])},
    }
    after = saved(Document(data, tmp_path / "site.yaml"), tmp_path / "site.xlsx")
    assert [outcome(after, case)[0][1]["size"] for case in "12"] == ["1 kg", "2 kg"]


def test_studies_come_back(tmp_path, quick):
    study = {
        "sweep": {"time.step": ["1 h"], "site": {"north": {"time.year": 2023}, "south": {}}},
        "monte_carlo": {"inputs": {"components.a.capex": {"from": "1 EUR/kg", "to": "2 EUR/kg"}}},
        "stress_test": {"sweep": {"time.step": ["2 h"], "site": [{"file": "a.csv"}], "b": {"Step": {}}}},
        "sensitivity": {"inputs": ["finance.lifetime", {"key": "finance.co2_price", "up": "50 %"}]},
    }
    data = {"components": {"a": {"type": "tank"}}, "study": study}
    assert saved(Document(data, tmp_path / "site.yaml"), tmp_path / "site.xlsx").data == data


COMMENTED = """\
# Where it is from
name: Site

time:
  year: 2024  # the last full one

components:
  tank:  # leased
    type: tank
    capex: 500 EUR/kg  # a quote

cases:
  cheap:  # if all goes well
    components.tank.capex: 400 EUR/kg  # hoped for
  dear:
    components.tank.capex: 600 EUR/kg  # feared

study:
  sweep:
    time.year: [2023, 2024]  # both
"""


def test_comments_come_back_to_their_keys(tmp_path, quick):
    (tmp_path / "site.yaml").write_text(COMMENTED, encoding="utf-8")
    workbook = saved(read_document(tmp_path / "site.yaml"), tmp_path / "site.xlsx")
    write_document(workbook, tmp_path / "back.yaml")
    assert (tmp_path / "back.yaml").read_text(encoding="utf-8") == COMMENTED


def test_other_yaml_readers_take_names_for_text_too(tmp_path):
    data = {"cases": {name: {"description": name} for name in (*AWKWARD, "08:00", "1_000", "~")}}
    write_document(Document(data, tmp_path / "site.yaml"), tmp_path / "site.yaml")
    assert yaml.safe_load((tmp_path / "site.yaml").read_text(encoding="utf-8")) == data


@pytest.mark.parametrize("example", examples())
def test_each_example_comes_back(tmp_path, quick, example):
    before = Document(read_document(examples()[example]).data, tmp_path / "site.yaml")
    assert saved(saved(before, tmp_path / "site.xlsx"), tmp_path / "back.yaml").data == before.data
