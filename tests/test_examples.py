"""The examples in configs/."""

from pathlib import Path

import pytest

import h2supply

CONFIGS = Path(__file__).parents[1] / "configs"


@pytest.mark.parametrize("name", ["wechner2024", "make_or_buy"])
def test_a_workbook_twin_equals_its_yaml(name):
    """After a change, run: h2supply convert configs/NAME.yaml configs/NAME.xlsx --force"""
    workbook, text = (h2supply.load(CONFIGS / f"{name}{suffix}") for suffix in (".xlsx", ".yaml"))
    assert workbook.document.data == text.document.data
    assert workbook.cases == text.cases
