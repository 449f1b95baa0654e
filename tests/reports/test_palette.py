import re

from reports.page_samples import plant, priced

from h2supply.reports.palette import colours
from h2supply.results.results import Results


def test_a_role_has_its_colour_whatever_its_name_and_company():
    alone = priced("a", 1.0, components={"stack": {"type": "electrolyser", "role": "electrolysis"}})
    assert colours(Results((alone,)))["stack"] == colours(Results((plant(),)))["pem"]


def test_many_components_of_one_kind_all_differ():
    tanks = {f"tank {n}": {"type": "tank", "role": "storage"} for n in range(30)}
    chosen = colours(Results((plant(), priced("a", 1.0, components=tanks))))
    assert len(set(chosen.values())) == len(chosen) == 34
    assert all(re.fullmatch("#[0-9A-F]{6}", colour) for colour in chosen.values())
