"""report.html: one file that works offline."""

from html import escape
from pathlib import Path

from h2supply.reports.wording import answer
from h2supply.results.results import Results


def write_page(results: Results, path: Path) -> None:
    page = f'<!doctype html><meta charset="utf-8"><title>h2supply</title><p>{escape(answer(results))}</p>'
    path.write_text(page, encoding="utf-8")
