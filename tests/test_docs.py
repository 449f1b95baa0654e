"""The manual's commands run, its scenarios are valid, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest
from manual import PAGES, ROOT, blocks

import h2supply
from h2supply.cli import main


def scenarios(page):
    return [block for block in blocks(page, "yaml") if block.startswith("format: 1")]


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def pages_with(content):
    return pytest.mark.parametrize("page", list(filter(content, PAGES)), ids=lambda page: page.name)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with the examples of a clone."""
    for name in ("configs", "inputs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with(commands)
def test_a_page_s_commands_succeed_in_their_order(page, folder):
    for program, *arguments in commands(page):
        assert program == "h2supply", "other programs belong in a console block"
        with pytest.raises(SystemExit) as ended:
            main(arguments)
        assert ended.value.code == 0, shlex.join(arguments)


@pages_with(scenarios)
def test_a_page_s_scenarios_are_valid(page, folder):
    for text in scenarios(page):
        (folder / "site.yaml").write_text(text, encoding="utf-8")
        h2supply.check("site.yaml")


def test_the_api_s_examples_run(folder):
    for code in blocks(ROOT / "docs" / "api.md", "python"):
        exec(code, {})
    assert (folder / "results" / "dearer" / "results.xlsx").is_file()


def prose(page):
    return re.sub(r"^```.*?^```$", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    return re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`\n]*`", "", prose(page)))


@pages_with(links)
def test_a_page_s_links_lead_somewhere(page):
    for name, anchor in links(page):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert {f"docs/{page.name}" for page in others} <= {name for name, _ in links(readme)}
