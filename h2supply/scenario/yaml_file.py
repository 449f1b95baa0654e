"""Reading scenarios in YAML, as editors and people save them."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from h2supply.errors import Fault, InputError
from h2supply.profiles.text import read_text
from h2supply.scenario.document import Document
from h2supply.scenario.yaml_parser import Parsed, parse

MAX_YAML_BYTES = 16_000_000
TAB_WIDTHS = (2, 4, 8)

_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # copied along from a manual
_INDENT = re.compile(r"^ *+\t[ \t]*+(?=[^\s#])", re.MULTILINE)
_QUOTED_PATH = re.compile(r'"[^"\n]{1,500}\.(?:csv|tsv|txt|json|xls[xm]?|epw)"', re.IGNORECASE)
_ESCAPE = re.compile(r'\\(?:[\\/"]|x[0-9A-F]{2}|u[0-9a-fA-F]{4})')


def read_yaml(file: Path) -> Document:
    text, doubt = read_text(file, MAX_YAML_BYTES)
    parsed = _parse_text(_FENCE.sub("", text), file.name)
    if not isinstance(parsed.data, dict):
        found = "is empty" if parsed.data is None else "is not a scenario"
        raise InputError(
            f"{file.name} {found}: it needs keys with values, such as time and components. "
            '"h2supply new" writes one to start from.'
        )
    places = {path: f"{file.name}, line {line}" for path, line in parsed.lines.items()}
    return Document(parsed.data, file, places, parsed.remarks, (f"{file.name}: {doubt}",) if doubt else ())


def read_value(text: str) -> Any:
    """One value written in YAML, as `--set` takes it. Raises InputError, whose faults have no place."""
    try:
        return _parse_text(text, "").data
    except InputError as error:
        raise InputError(*(replace(fault, place="") for fault in error.faults)) from None


def _parse_text(text: str, name: str) -> Parsed:
    text = re.sub("\r\n?|[\x85\u2028\u2029]", "\n", text)
    text = _QUOTED_PATH.sub(_with_plain_backslashes, re.sub("[\u00a0\u202f]", " ", text))
    if tabbed := _INDENT.search(text):
        return _parse_tabbed(text, name, text.count("\n", 0, tabbed.start()) + 1)
    return parse(text.replace("\t", " "), name)


def _with_plain_backslashes(quoted: re.Match[str]) -> str:
    r"""In double quotes YAML would read the Windows path "data\new.csv" as holding a line break."""
    return quoted[0].replace("\\", "\\\\") if "\\" in _ESCAPE.sub("", quoted[0]) else quoted[0]


def _parse_tabbed(text: str, name: str, line: int) -> Parsed:
    """Tabs may indent, as long as the meaning does not depend on how wide they are."""
    readings, errors = [], []
    for width in TAB_WIDTHS:
        try:
            readings.append(parse(_expanded(text, width), name))
        except InputError as error:
            errors.append(error)
    if readings and all(other.data == readings[0].data for other in readings):
        return readings[0]
    mixed = Fault(
        "Tabs and spaces both indent this file; indent with spaces only.", (), f"{name}, line {line}"
    )
    if readings:
        raise InputError(mixed)
    raise InputError(*errors[0].faults, *([mixed] if re.search(r"^ +[^\s#]", text, re.MULTILINE) else []))


def _expanded(text: str, width: int) -> str:
    return _INDENT.sub(lambda indent: indent[0].expandtabs(width), text).replace("\t", " ")
