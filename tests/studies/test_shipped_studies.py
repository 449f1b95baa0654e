from pathlib import Path

import pytest

import h2supply

CONFIGS = Path(__file__).parents[2] / "configs"


@pytest.mark.parametrize("paper", ["wechner2024", "marocco2024", "stolte2024"])
def test_a_paper_s_studies_have_the_plant_of_its_plain_scenario(paper):
    """The two files repeat the plant, so that each can be copied alone; this keeps them in step."""
    plain, studies = (h2supply.load(CONFIGS / f"{paper}{end}.yaml").document.data for end in ("", "_studies"))
    assert studies["components"].items() <= plain["components"].items()
    assert (studies["time"], studies["finance"]) == (plain["time"], plain["finance"])
