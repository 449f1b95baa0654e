from pathlib import Path

from h2supply.scenario.reference import reference_text


def test_the_reference_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "reference.md"
    is_current = page.read_text(encoding="utf-8") == reference_text()
    assert is_current, "run: python -m h2supply.scenario.reference"


def test_a_shared_key_is_shown_with_each_technologys_own_unit():
    tank = reference_text().partition("### tank")[2].partition("###")[0]
    assert "| `capex` | money per amount (`500 EUR/kg`)" in tank
