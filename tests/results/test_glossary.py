"""docs/results.md says what the glossary says."""

from pathlib import Path

import pytest

from h2supply.results.design_terms import design_term
from h2supply.results.glossary import COMPONENT, RUN, TABLES

PAGE = Path(__file__).parents[2] / "docs" / "results.md"
UNITS = {"size": "its `unit`", "throughput": "its `throughput_unit`", "rate": "the same per hour"}


@pytest.mark.parametrize(
    ("heading", "terms"),
    [
        ("Figures of a run", RUN),
        ("Figures of a component", COMPONENT),
        ("The table `rfnbo`", TABLES["rfnbo"]),
    ],
)
def test_the_manual_lists_every_figure(heading, terms):
    section = PAGE.read_text(encoding="utf-8").split(f"### {heading}\n")[1].split("\n#")[0]
    assert [line for line in section.splitlines() if line.startswith("| `")] == [
        f"| `{name}` | {label} | {UNITS.get(unit, unit.replace('¤', 'money'))} | {meaning} |"
        for name, (label, unit, meaning) in terms.items()
    ]


@pytest.mark.parametrize(
    ("name", "label", "unit"),
    [
        ("stream_feed_ch4", "Stream feed CH4", "share"),
        ("stream_feed_pressure", "Stream feed pressure", "bar"),
        ("cost_power_control", "Cost power control", "¤"),
        ("rated_stack_efficiency_lhv", "Rated stack efficiency LHV", "share"),
        ("membranes", "Membranes", ""),
    ],
)
def test_design_figures_get_their_units(name, label, unit):
    assert design_term(name)[:2] == (label, unit)
