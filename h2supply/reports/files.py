"""Saving results into a folder, so that no file is ever half written and no result is lost."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

from h2supply.errors import InputError
from h2supply.reports.json_file import write_json
from h2supply.results.results import Results

JSON_FILE = "results.json"
WORKBOOK_FILE = "results.xlsx"
PAGE_FILE = "report.html"
FILES = (JSON_FILE, WORKBOOK_FILE, PAGE_FILE)
MOST_OTHER_NAMES = 100


@dataclass(frozen=True)
class Saved:
    path: Path
    wanted: Path

    @property
    def warning(self) -> str | None:
        if self.path == self.wanted:
            return None
        return (
            f"{self.wanted.name} is open in another program or write-protected, and still holds the older "
            f"results. The new ones are in {self.path.name}."
        )


def prepare_folder(folder: Path) -> None:
    """Make sure that results can be saved, before time is spent on them. Raises InputError."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe = folder / f".{uuid4().hex}.part"
        probe.touch()
        probe.unlink()
    except OSError as error:
        reason = "it is a file" if os.path.isfile(folder) else error.strerror  # noqa: PTH113, never raises
        raise InputError(f"Results cannot be saved in {folder}: {reason}. Choose another folder.") from None


def save_results(results: Results, folder: Path) -> list[Saved]:
    # Slow to import, and `check` needs neither.
    from h2supply.reports.page import write_page
    from h2supply.reports.workbook import write_workbook

    writers: dict[str, Callable[[Results, Path], None]] = {
        JSON_FILE: write_json,
        WORKBOOK_FILE: write_workbook,
        PAGE_FILE: write_page,
    }
    prepare_folder(folder)
    saved = []
    for name, write in writers.items():
        with draft_of(folder / name) as draft:
            write(results, draft)
            saved.append(Saved(_put_in_place(draft, folder / name), folder / name))
    return saved


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A path beside `path` to write to and then rename. What is left there is removed."""
    draft = path.with_name(f".{uuid4().hex[:12]}.part{path.suffix}")
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _put_in_place(draft: Path, wanted: Path) -> Path:
    for number in range(1, MOST_OTHER_NAMES):
        path = wanted if number == 1 else wanted.with_stem(f"{wanted.stem}-{number}")
        if not _is_open(path):
            with suppress(PermissionError, IsADirectoryError):
                return draft.replace(path)
    raise PermissionError(f"{wanted} cannot be written, under that name or another.")


def _is_open(path: Path) -> bool:
    """Excel and LibreOffice mark an open file with a small one beside it; only Windows also locks it."""
    marks = (f"~${path.name}", f".~lock.{path.name}#")
    return path.exists() and any(path.with_name(mark).exists() for mark in marks)
