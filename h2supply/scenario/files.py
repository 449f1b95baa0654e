"""Reading and writing a scenario in the format that its file name says."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from h2supply.errors import InputError
from h2supply.profiles.text import checked_size
from h2supply.scenario.document import Document
from h2supply.scenario.tidy import tidied
from h2supply.scenario.yaml_file import read_yaml
from h2supply.scenario.yaml_writer import yaml_text

YAML_SUFFIXES = (".yaml", ".yml")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xls")  # the last only to be told how to save it
OTHER_SPREADSHEETS = (".ods", ".xlsb", ".numbers", ".csv")


def read_document(file: Path) -> Document:
    """A scenario in the schema's spelling, not yet validated. Raises InputError."""
    checked_size(file)
    if file.suffix.lower() in OTHER_SPREADSHEETS:
        raise InputError(
            f"{file.name}: a scenario is a YAML file or an xlsx workbook; save it as one of them."
        )
    if file.suffix.lower() in WORKBOOK_SUFFIXES:
        from h2supply.scenario.workbook.reader import read_workbook

        return read_workbook(file)
    return tidied(read_yaml(file))


def check_target(file: Path, overwrite: bool = False, cure: str = "choose another name") -> None:
    """Raise InputError unless a scenario may be saved under this name."""
    if file.suffix.lower() not in (*YAML_SUFFIXES, ".xlsx"):
        raise InputError(f"{file} must end in .yaml or .xlsx, which tells the format.")
    if os.path.lexists(file) and not overwrite:
        raise InputError(f"{file} exists already; {cure}.")


def write_document(document: Document, file: Path) -> None:
    """Save a scenario, whole or not at all. The files that it names stay the same ones."""
    moved = _relocated(document, file.absolute().parent)
    if file.suffix.lower() in YAML_SUFFIXES:
        content = yaml_text(moved).encode("utf-8")
    else:
        from h2supply.scenario.workbook.writer import workbook_bytes

        content = workbook_bytes(moved)
    write_whole(file, content)


def write_whole(file: Path, content: bytes) -> None:
    draft = file.with_name(f".h2supply-{os.getpid()}.tmp")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cure = "If it is open in Excel, close it; or else choose another place."
        raise InputError(f"{file} cannot be written: {error.strerror}. {cure}") from None


def with_files(value: Any, change: Callable[[str], str], name: str = "") -> Any:
    """A copy with each file name changed, also in cases and studies."""
    if isinstance(value, dict):
        return {key: with_files(inner, change, key.rpartition(".")[2]) for key, inner in value.items()}
    if isinstance(value, list):
        return [with_files(item, change, name) for item in value]
    return change(value) if name == "file" and isinstance(value, str) else value


def _relocated(document: Document, folder: Path) -> Document:
    old, new = document.file.absolute().parent.resolve(), folder.resolve()

    def from_new_folder(name: str) -> str:
        if not name or name.startswith(("~", "/", "\\")) or name[1:2] == ":":
            return name
        target = old / name.replace("\\", "/")
        try:
            return Path(os.path.relpath(target, new)).as_posix()
        except ValueError:  # on another drive
            return target.as_posix()

    return document if old == new else replace(document, data=with_files(document.data, from_new_folder))
