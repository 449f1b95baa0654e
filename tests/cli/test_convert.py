from pathlib import Path

import pytest

from h2supply.cli.convert import convert
from h2supply.errors import InputError
from h2supply.scenario.files import read_document

SITE = """\
components:
  grid: {type: grid, price: {file: data/a.csv}, fees: {file: 'C:\\b.csv'}}
cases:
  other: {components.grid.price.file: ../c.csv}
study:
  sweep: {components.grid.price.file: [d.csv]}
"""


@pytest.fixture
def site(tmp_path):
    (file := tmp_path / "site.yaml").write_text(SITE, encoding="utf-8")
    return file


def test_relative_paths_lead_to_the_same_files_from_another_folder(site):
    convert(site, target := site.parent / "sub" / "site.xlsx")
    data = read_document(target).data
    assert data["components"]["grid"]["price"] == {"file": "../data/a.csv"}
    assert data["components"]["grid"]["fees"] == {"file": "C:\\b.csv"}
    assert data["cases"]["other"] == {"components.grid.price.file": "../../c.csv"}
    assert data["study"]["sweep"] == {"components.grid.price.file": ["../d.csv"]}


def test_a_file_is_replaced_only_when_asked(site):
    (target := site.with_name("other.yaml")).write_text("mine")
    with pytest.raises(InputError, match="--force"):
        convert(site, target)
    assert target.read_text() == "mine"
    convert(site, target, force=True)
    assert read_document(target).data == read_document(site).data


@pytest.mark.parametrize(
    ("name", "message"), [("site.yaml", "the scenario itself"), ("site.csv", "must end in")]
)
def test_a_target_that_cannot_be_meant_is_refused(site, name, message):
    with pytest.raises(InputError, match=message):
        convert(site, site.with_name(name), force=True)


def test_a_locked_target_stays_whole_and_no_draft_is_left(site, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    (target := site.with_name("other.yaml")).write_text("mine")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="If it is open in Excel"):
        convert(site, target, force=True)
    assert target.read_text() == "mine"
    assert sorted(file.name for file in site.parent.iterdir()) == ["other.yaml", "site.yaml"]
