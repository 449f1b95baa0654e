"""Keys and choices as people type them."""

from pathlib import Path

import pytest

from h2supply.errors import InputError
from h2supply.scenario.document import Document
from h2supply.scenario.overrides import Override, apply_overrides
from h2supply.scenario.shapes import component_shape, folded, scenario_shape, walk
from h2supply.scenario.tidy import tidied
from h2supply.scenario.validation import validate
from h2supply.technologies.catalogue import by_type


def tidy(data):
    return tidied(Document(data, Path("site.yaml"))).data


def test_keys_and_choices_are_tidied_and_names_are_not():
    written = {
        "Finance ": {"Life time": "20 a", "DISCOUNT-RATE": "0,05"},
        "Components": {
            "My PEM": {"Type": " Electrolyzer\u00a0", "min load": "5 %", "Heating value": "Higher"},
            "Grid": {
                "type": "GRID",
                "sale in sizing": "No",
                "price": {"Values": ["5,5", 2], "Repeat": "yes"},
            },
            "Truck": {"type": "delivery", "arrivals": {"weekdays": "Monday; FRI"}},
            "Use": {"type": "demand", "Bus": "Low Pressure"},
            "Mains": {"type": "source", "bus": "Water"},
        },
    }
    assert tidy(written) == {
        "finance": {"lifetime": "20 a", "discount_rate": 0.05},
        "components": {
            "My PEM": {"type": "electrolyser", "min_load": "5 %", "heating_value": "higher"},
            "Grid": {"type": "grid", "sale_in_sizing": False, "price": {"values": [5.5, 2], "repeat": True}},
            "Truck": {"type": "delivery", "arrivals": {"weekdays": ["mon", "fri"]}},
            "Use": {"type": "demand", "bus": "Low Pressure"},
            "Mains": {"type": "source", "bus": "water"},
        },
    }


def test_cases_and_studies_are_tidied_by_the_keys_that_they_set():
    written = {
        "cases": {"Big One": {"Components.Store": {"Type": "Tank", "State": "Liquid"}}, "Empty": None},
        "Study": {
            "Sweep": {"Operation": ["Rules"], "Site": {"Step": {"Time.Year": "2023"}}},
            "Sensitivity": {"Inputs": ["Finance.Discount rate"]},
        },
    }
    assert tidy(written) == {
        "cases": {"Big One": {"components.Store": {"type": "tank", "state": "liquid"}}, "Empty": {}},
        "study": {
            "sweep": {"operation": ["rules"], "Site": {"Step": {"time.year": 2023}}},
            "sensitivity": {"inputs": ["finance.discount_rate"]},
        },
    }


def test_an_override_from_outside_is_tidied():
    override = Override.from_outside("Components.PEM.Heating value", "Higher", "--set")
    assert (override.key, override.value) == ("components.PEM.heating_value", "higher")


def test_an_override_finds_a_component_in_other_capitals():
    """Otherwise the case "no tank" would keep its tank."""
    document = Document({"components": {"tank": {"type": "tank"}}}, Path("site.yaml"))
    changed, notes = apply_overrides(document, [Override("components.Tank", None)])
    assert changed.data == {"components": {}}
    assert notes == ["components.Tank is taken to mean the component tank."]


def test_a_key_of_very_many_parts_does_not_exhaust_the_stack():
    override = Override.from_outside("a." * 5000 + "b", 1, "--set")
    assert "a" in apply_overrides(Document({}, Path("site.yaml")), [override])[0].data


def test_two_spellings_of_one_key_are_refused():
    with pytest.raises(InputError, match=r"time\.year is given twice"):
        tidy({"cases": {"a": {"time.year": 2023, "Time.Year": 2024}}})


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2024/3/1 06:00", "2024-03-01 06:00"),
        ("1 Mar 2024", "2024-03-01"),
        ("13/03/2024", "2024-03-13"),
        ("01/03/2024", "01/03/2024"),
    ],
)
def test_a_date_is_rewritten_only_if_it_is_unambiguous(written, meant):
    assert tidy({"time": {"start": written}}) == {"time": {"start": meant}}


def test_a_point_that_may_group_thousands_gets_a_note():
    data = {
        "time": {"start": "2024-01-01", "steps": 1},
        "components": {"a": {"type": "tank", "size": "1.500 kg"}},
    }
    notes = validate(Document(data, Path("site.yaml")))[1].notes
    assert 'a.size is "1.500 kg", read as 1.5; if 1500 is meant, leave out the point.' in notes


def test_every_key_is_described_and_none_is_mistaken_for_another():
    for shape in (scenario_shape(), *map(component_shape, by_type())):
        keys = {".".join(path): inner for path, inner in walk(shape)}
        assert [key for key, inner in keys.items() if not inner.description] == []
        assert len(set(map(folded, keys))) == len(keys)
