"""Writing a scenario as YAML, with its remarks as comments."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from h2supply.errors import KeyPath
from h2supply.scenario.document import Document
from h2supply.scenario.tidy import is_number
from h2supply.scenario.yaml_parser import plain_value

WIDTH = 100
INDENT = "  "
_BLOCK_DEPTH = 2  # components, their keys and cases get a line each; what lies deeper may share one
_PLAIN = re.compile(r"(?:[\w./(€$£]|[-+]\d)(?:[\w ./()%€$£°+=&*'<>~^;\\-]|:(?=\S))*(?<! )")


def yaml_text(document: Document) -> str:
    blocks = [list(_entry(name, value, (name,), document.remarks)) for name, value in document.data.items()]
    lines: list[str] = []
    for above, block in zip([[], *blocks], blocks, strict=False):
        lines += [""] * (bool(above) and any(line.startswith(" ") for line in (*above, *block))) + block
    return "\n".join(lines or ["{}"]) + "\n"


def inline(value: Any) -> str:
    """A value as YAML on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_text(name)}: {inline(inner)}" for name, inner in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    return _text(value) if isinstance(value, str) else json.dumps(value)


def quoted(text: str) -> str:
    """Text in double quotes, with all that cannot be seen escaped. Both YAML and JSON read it."""
    escaped = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() or ord(c) > 0xFFFF else f"\\u{ord(c):04x}" for c in escaped)


def _text(text: str) -> str:
    """Without quotes only where every YAML reader takes it for text, or for the date that it is."""
    if not _PLAIN.fullmatch(text) or plain_value(text) != text:
        return quoted(text)
    tag = yaml.resolver.Resolver().resolve(yaml.ScalarNode, text, (True, False))
    return text if tag.endswith(("str", "timestamp")) and not text.startswith("...") else quoted(text)


def _entry(name: str, value: Any, path: KeyPath, remarks: Mapping[KeyPath, str]) -> Iterator[str]:
    indent = INDENT * (len(path) - 1)
    lines = list(_lines(f"{indent}{_text(name)}:", value, path, remarks))
    yield from _remarked(lines, remarks.get(path, ""), indent)


def _lines(head: str, value: Any, path: KeyPath, remarks: Mapping[KeyPath, str]) -> Iterator[str]:
    indent = INDENT * len(path)
    if not value or not isinstance(value, dict | list) or _fits_a_line(head, value, path, remarks):
        yield f"{head} {inline(value)}"
    elif isinstance(value, dict):
        yield head
        for name, inner in value.items():
            yield from _entry(name, inner, (*path, name), remarks)
    elif all(map(is_number, value)):
        yield f"{head} ["
        yield from _wrapped(value, indent)
        yield f"{indent}]"
    else:
        yield head
        for place, item in enumerate(value):
            own = (*path, str(place))
            inner = "\n".join(text for at, text in remarks.items() if at[: len(own)] == own)
            yield from _remarked([f"{indent}- {inline(item)}"], inner, indent)


def _fits_a_line(head: str, value: Any, path: KeyPath, remarks: Mapping[KeyPath, str]) -> bool:
    if len(path) <= _BLOCK_DEPTH and isinstance(value, dict):
        return False
    has_remarks = any(at[: len(path)] == path and at != path for at in remarks)
    return not has_remarks and len(value) < WIDTH and len(head) + len(inline(value)) < WIDTH


def _wrapped(numbers: list[float], indent: str) -> Iterator[str]:
    per_line = 12 if max(len(repr(number)) for number in numbers) < 8 else 4
    for start in range(0, len(numbers), per_line):
        yield indent + ", ".join(map(repr, numbers[start : start + per_line])) + ","


def _remarked(lines: list[str], remark: str, indent: str) -> list[str]:
    remarks = ["".join(c if c.isprintable() else " " for c in line) for line in remark.splitlines()]
    if len(remarks) == 1 and indent and len(lines[0]) + len(remarks[0]) < WIDTH:
        return [f"{lines[0]}  # {remarks[0]}", *lines[1:]]
    return [*(f"{indent}# {line}".rstrip() for line in remarks), *lines]
