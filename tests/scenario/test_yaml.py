"""YAML as editors and people save it."""

import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from h2supply.errors import InputError
from h2supply.scenario.files import read_document
from h2supply.scenario.scenario import Scenario
from h2supply.scenario.yaml_file import read_value

SITE = """\
name: Röhrenofen
time:
  start: 2024-01-01
  steps: 2
components:
  grid:
    type: grid
    price: 50 €/MWh
  pem: {type: electrolyser, efficiency: 62 %}
  site: {type: demand, rate: 20 kg/h}
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        file = tmp_path / "site.yaml"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_document(file)

    return read


@pytest.mark.parametrize(
    "content",
    [
        SITE.encode("utf-8-sig"),
        SITE.encode("utf-16"),
        SITE.encode("cp1252"),
        SITE.replace("\n", "\r\n"),
        SITE.replace("  ", "\t"),
        SITE.replace(": ", ":\t"),
        SITE.replace(" ", "\u00a0"),
        f"```yaml\n{SITE}```\n",
        f"---\n{SITE}---\n",
        SITE.replace("Röhrenofen", "“Röhrenofen”"),
    ],
)
def test_other_ways_of_saving_give_the_same_scenario(read, content):
    assert read(content).data == read(SITE).data


def test_a_guessed_code_page_is_noted_in_the_run_and_beside_faults_in_names(read):
    scenario = Scenario(read(f"{SITE}cases: {{Rīga: {{}}}}".encode("cp1257")))
    assert any('"Rîga"' in note and "UTF-8" in note for note in scenario.variant("Rîga").plant.notes)
    with pytest.raises(InputError, match="Save it as UTF-8"):
        _ = scenario.with_cases("Rīga").cases
    assert not any("UTF-8" in note for note in Scenario(read(SITE)).variant("base").plant.notes)


@pytest.mark.parametrize("text", ["08:00", "010", "NO", "5.10", "1e3", "on", "0x1F", "1_000", "2024-01-01"])
def test_names_stay_as_they_were_written(read, text):
    data = read(f"name: {text}\ncases:\n  {text}: {{}}").data
    assert (data["name"], list(data["cases"])) == (text, [text])


def test_numbers_are_decimal(read):
    """YAML 1.1 would make 8 of 010, and text of 1e3."""
    data = read("time: {steps: 010}\nfinance: {co2_price: {values: [1e3, 0.50, -.5]}}").data
    assert data["time"]["steps"] == 10
    assert data["finance"]["co2_price"]["values"] == [1000, 0.5, -0.5]


def test_a_decimal_comma_in_braces_is_not_split():
    assert read_value("{a: 5,5 %, 12,5 %: 68,25 %, b: 1,5}") == {
        "a": "5,5 %",
        "12,5 %": "68,25 %",
        "b": "1,5",
    }


@pytest.mark.parametrize("text", ["[40,5, 50,5]", "[5,5 %]", "[1,05]", "[10, 20,5, 30]"])
def test_a_doubtful_comma_in_a_list_is_refused(text):
    with pytest.raises(InputError, match="could be one value or two"):
        read_value(text)


def test_a_list_without_spaces_is_read():
    assert read_value("[0,0,1, 1,1,0]") == [0, 0, 1, 1, 1, 0]
    assert read_value("[1,2.5,3]") == [1, 2.5, 3]


@pytest.mark.parametrize(
    "written", [r"C:\new\t.csv", r'"C:\new\t.csv"', r"'C:\new\t.csv'", r'"C:\\new\\t.csv"']
)
def test_a_windows_path_keeps_its_backslashes(written):
    assert read_value(f"{{file: {written}}}") == {"file": r"C:\new\t.csv"}


def test_own_keys_win_over_merged_ones_and_earlier_merges_over_later():
    data = read_value("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}")
    assert data["c"] == {"x": 3, "y": 1, "z": 2}


_BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(28))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SITE + "  pem: {type: tank}\n", 'line 11: "pem" is given twice, first on line 9'),
        (SITE + "Name: Other\n", 'line 11: name is given twice, here as "Name"'),
        (SITE + "---\nname: Other\n", "line 12: A second document"),
        ("name: a\ntime: {year: 2024\nfinance: {}\n", "line 2: This is not valid YAML"),
        ("time:\n  year: 2024\nfinance:\n  a:\n\tb: 1\n", "line 5: Tabs and spaces"),
        ("name: !!python/object/apply:os.getcwd []", "tag"),
        ("name: &a [*a]", "No &a is complete"),
        (_BOMB, "more than 1500000 values"),
        ("name: " + "[" * 31 + "]" * 31, "nested more than 30 deep"),
        ("name: " + "[" * 100_000, "check the brackets"),
        ("name: a\nb: \x07", "line 2: This holds a character"),
        ("# nothing\n", "is empty"),
        ("time,price\n1,2\n", "is not a scenario"),
    ],
    ids=lambda text: text[-20:],
)
def test_refusals_name_line_and_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_fault_names_the_line_of_a_key_in_other_capitals(read):
    document = read(SITE.replace("price: 50 €/MWh", "Price: 50 kg"))
    with pytest.raises(InputError, match=r'site\.yaml, line 8: grid\.price is "50 kg"'):
        Scenario(document).variant("base")


def test_comments_go_to_their_keys_but_a_hash_in_text_is_none(read):
    document = read("# Top\nname: 'a # b'  # beside\ntime:\n  # above\n  year: 2024\n")
    assert document.remarks == {("name",): "Top\nbeside", ("time", "year"): "above"}


_PIECES = [*"{}[],:&*!|>'\"#-?%\t\n\\0", "<<: ", ": ", "\n  ", "1,5", "null", "type", "cases", "study", "é"]


@settings(derandomize=True, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck))
@given(
    st.binary(max_size=30) | st.lists(st.sampled_from(_PIECES), max_size=6).map("".join).map(str.encode),
    st.integers(0, len(SITE)),
    st.integers(0, 30),
)
def test_any_bytes_give_a_scenario_or_an_input_error(read, inserted, at, dropped):
    content = SITE.encode()
    with contextlib.suppress(InputError):
        scenario = Scenario(read(content[:at] + inserted + content[at + dropped :]))
        assert all(scenario.variant(case).plant.timeline.steps > 0 for case in scenario.cases)
