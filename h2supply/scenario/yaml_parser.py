"""From YAML's events to plain data, with the line and the comment of each key.

PyYAML only scans. Nothing is constructed from a tag, and none of YAML 1.1's guesses apply: a key is
always text, and a value is a number only if that number prints as it was written. So `08:00`, `010`,
`NO` and `5.10` reach tidying as they are, and the key that they belong to decides.
"""

import math
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NoReturn

import yaml

from h2supply.errors import Fault, InputError, KeyPath
from h2supply.scenario.document import MAX_DEPTH

MAX_VALUES = 1_500_000  # with every alias written out; four series of ten years in quarter hours
MAX_KEYS = 100_000  # values other than the numbers of a list

_CHARACTERS_PER_VALUE = 25  # a long text counts as many, or aliases could multiply it
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_TAGS = {None, "!", *(f"tag:yaml.org,2002:{tag}" for tag in ("str", "int", "float", "bool", "map", "seq"))}
_CURES = {
    "mapping values": "check the indentation and the colon on the line above, or put the text in quotes",
    "expected ','": 'close the bracket, or put text that holds any of , [ ] { } : in "quotes"',
    "expected ':'": "write key: value, with a space after the colon",
    "cannot start any token": 'put the text in "quotes"',
    "escape": "write a path with / or in 'single quotes'",
    "hexdecimal": "write a path with / or in 'single quotes'",
    "nesting depth": "check the brackets",
    "end of stream": "close the quotes",
}


@dataclass
class Parsed:
    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    remarks: dict[KeyPath, str] = field(default_factory=dict)


@dataclass(slots=True)
class _Node:
    content: Any  # text, a list of nodes, or for a mapping a dict of (key, value) nodes
    line: int
    plain: bool = False  # text without quotes
    tight: bool = False  # a digit, a comma and no space stand before it
    size: int = 1
    height: int = 0


def parse(text: str, name: str) -> Parsed:
    """Raises InputError, with places in the file `name`."""
    composer = _Composer(text, name)
    try:
        root = composer.document()
    except yaml.MarkedYAMLError as error:
        composer.refuse(*_explained(error))
    except (yaml.YAMLError, UnicodeError):
        stray = re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text)
        line = text.count("\n", 0, stray.start()) + 1 if stray else 1
        composer.refuse(line, "This holds a character that is not text; save the file as plain UTF-8")
    parsed = Parsed()
    parsed.data = None if root is None else composer.plain(root, (), parsed.lines)
    if composer.faults:
        raise InputError(*composer.faults)
    parsed.remarks = _remarks(composer.comments(), composer.own_lines)
    return parsed


def plain_value(text: str) -> Any:
    """What text without quotes stands for."""
    if len(text) > 5 or text.lower() not in _WORDS:
        try:
            number = int(text) if text.lstrip("-").isdigit() and len(text) < 17 else float(text)
        except ValueError:
            return text[1:-1] if re.fullmatch("[“„].*[”“]|[‘‚].*[’‘]", text) else text
        return number if repr(number) == text and math.isfinite(number) else text
    return _WORDS[text.lower()]


def _explained(error: yaml.MarkedYAMLError) -> tuple[int, str]:
    problem = error.problem or "it cannot be read"
    opened = any(word in (error.context or "") for word in ("flow", "quoted", "simple key"))
    mark = error.context_mark if opened else error.problem_mark
    cure = next((cure for sign, cure in _CURES.items() if sign in problem), "check the indentation")
    return (mark.line + 1 if mark else 1), f"This is not valid YAML ({problem}); {cure}"


class _Composer:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.faults: list[Fault] = []
        self.own_lines: dict[int, KeyPath] = {}  # the first key on each line
        self._anchors: dict[str, _Node] = {}
        self._values = 0
        self._after_digit = (-1, -1)  # where the last value ended, if in a digit
        self._hashes: dict[int, int] = {}  # by line, the column up to which a # is part of a value

    def refuse(self, line: int, message: str) -> NoReturn:
        raise InputError(*self.faults, self._fault(line, message))

    def _fault(self, line: int, message: str) -> Fault:
        return Fault(f"{message}.", (), f"{self.name}, line {line}")

    def document(self) -> _Node | None:
        self._events: Iterator[Any] = yaml.parse(self.text, _LOADER)
        starts = (event for event in self._events if isinstance(event, yaml.DocumentStartEvent))
        found = None
        for _ in starts:
            node = self._node(next(self._events), 0)
            if node.content == "" and node.plain:
                continue
            if found:
                self.refuse(node.line, "A second document starts here; remove the ---")
            found = node
        return found

    def _node(self, event: Any, depth: int) -> _Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                self.refuse(line, f"No &{event.anchor} is complete above *{event.anchor}; put text in quotes")
            node = self._anchors[event.anchor]
            self._count(node.size, depth + node.height, line)
            return node
        if event.tag not in _TAGS:
            self.refuse(line, f"The tag {event.tag} is not allowed; remove it, or put the text in quotes")
        scalar = self._scalar(event) if isinstance(event, yaml.ScalarEvent) else None
        self._count(scalar.size if scalar else 1, depth, line)
        node = scalar or self._collection(event, depth)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _count(self, values: int, depth: int, line: int) -> None:
        self._values += values
        if depth > MAX_DEPTH:
            self.refuse(line, f"Keys and lists are nested more than {MAX_DEPTH} deep; check the brackets")
        if self._values > MAX_VALUES:
            self.refuse(
                line,
                f"The scenario has more than {MAX_VALUES} values, counting aliases in full; "
                "put long series into files of their own",
            )

    def _scalar(self, event: Any) -> _Node:
        start, end, text = event.start_mark, event.end_mark, event.value
        plain = not event.style and not (event.tag or "").endswith("str")
        tight = plain and text[:1].isdigit() and (start.line, start.column - 1) == self._after_digit
        if text:
            self._after_digit = (end.line, end.column) if plain and text[-1].isdigit() else (-1, -1)
        if "#" in text:
            self._hashes |= dict.fromkeys(range(start.line, end.line), len(self.text)) | {
                end.line: end.column
            }
        return _Node(text, start.line + 1, plain, tight, size=1 + len(text) // _CHARACTERS_PER_VALUE)

    def _collection(self, start: Any, depth: int) -> _Node:
        before, items = self._values, []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            items.append(self._node(event, depth + 1))
        content: Any = items
        if isinstance(start, yaml.MappingStartEvent):
            pairs = list(zip(items[::2], items[1::2], strict=True))
            content = self._mapping(_with_decimal_commas(pairs) if start.flow_style else pairs)
        elif start.flow_style:
            self._check_commas(items)
        height = 1 + max((item.height for item in items), default=0)
        return _Node(content, start.start_mark.line + 1, size=self._values - before + 1, height=height)

    def _mapping(self, pairs: list[tuple[_Node, _Node]]) -> dict[str, tuple[_Node, _Node]]:
        mapping: dict[str, tuple[_Node, _Node]] = {}
        own: dict[str, int] = {}
        for key, value in pairs:
            if not isinstance(key.content, str):
                self.refuse(key.line, "A key must be text; put it in quotes")
            if key.plain and key.content == "<<":
                mapping |= {name: pair for name, pair in self._merged(value).items() if name not in mapping}
                continue
            if key.content in own:
                message = f'"{key.content}" is given twice, first on line {own[key.content]}; keep one'
                self.faults.append(self._fault(key.line, message))
            own[key.content], mapping[key.content] = key.line, (key, value)
        return mapping

    def _merged(self, node: _Node) -> dict[str, tuple[_Node, _Node]]:
        merged: dict[str, tuple[_Node, _Node]] = {}
        for source in node.content if isinstance(node.content, list) else [node]:
            if not isinstance(source.content, dict):
                self.refuse(node.line, "<< needs keys with values, such as <<: *name")
            merged |= {name: pair for name, pair in source.content.items() if name not in merged}
        return merged

    def _check_commas(self, items: list[_Node]) -> None:
        """`[1,2,3]` is three numbers, but `[1,5, 2,5]` and `[5,5 %]` may hold decimal commas."""
        neighbours = [(a, b) for a, b in pairwise(items) if a.line == b.line]
        spaced = any(not b.tight for _, b in neighbours)
        in_runs = any(a.tight and b.tight for a, b in neighbours)
        for a, b in neighbours:
            if not b.tight or not re.fullmatch(r"[-+]?[\d.]+", str(a.content)):
                continue
            is_bare = re.fullmatch(r"(?!0\d)[\d.]+(e[-+]?\d+)?", b.content)
            if not is_bare or (spaced and not in_runs and "." not in a.content + b.content):
                self.refuse(
                    a.line,
                    f'"{a.content},{b.content}" could be one value or two; in [...] write a decimal point, '
                    "and a space after each comma",
                )

    def plain(self, node: _Node, path: KeyPath, lines: dict[KeyPath, int]) -> Any:
        """A node's data, noting the line of all in it but the numbers of a list."""
        if len(lines) > MAX_KEYS:
            self.refuse(node.line, f"The scenario has more than {MAX_KEYS} keys; split it into several")
        if isinstance(node.content, str):
            return plain_value(node.content) if node.plain else node.content
        if isinstance(node.content, list):
            return [self._item(item, path, place, lines) for place, item in enumerate(node.content)]
        for name, (key, _) in node.content.items():
            lines[(*path, name)] = key.line
            self.own_lines.setdefault(key.line, (*path, name))
        return {name: self.plain(value, (*path, name), lines) for name, (_, value) in node.content.items()}

    def _item(self, node: _Node, path: KeyPath, place: int, lines: dict[KeyPath, int]) -> Any:
        if node.plain and re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", node.content):
            return plain_value(node.content)
        lines[(*path, str(place))] = node.line
        return self.plain(node, (*path, str(place)), lines)

    def comments(self) -> Iterator[tuple[int, str, bool]]:
        """Each comment with its line, and whether it has that line to itself."""
        for number, line in enumerate(self.text.split("\n") if "#" in self.text else ()):
            if found := re.compile(r"(?<!\S)#+ ?(.*)").search(line, self._hashes.get(number, 0)):
                yield number + 1, found[1].rstrip(), line.lstrip().startswith("#")


def _with_decimal_commas(pairs: list[tuple[_Node, _Node]]) -> list[tuple[_Node, _Node]]:
    """In `{opex: 1,5 %}` the comma splits off a key without a value, which can only be the decimals."""

    def is_blank(node: _Node) -> bool:
        return node.plain and not node.content

    def joined(first: _Node, second: _Node) -> _Node:
        return _Node(f"{first.content},{second.content}", first.line, plain=True)

    mended: list[tuple[_Node, _Node]] = []
    for key, value in pairs:
        if mended and key.tight and is_blank(mended[-1][1]):
            mended[-1] = (joined(mended[-1][0], key), value)
        elif mended and key.tight and is_blank(value):
            mended[-1] = (mended[-1][0], joined(mended[-1][1], key))
        else:
            mended.append((key, value))
    return mended


def _remarks(comments: Iterator[tuple[int, str, bool]], keys: dict[int, KeyPath]) -> dict[KeyPath, str]:
    """A comment belongs to the key on its line or, with a line to itself, to the next key."""
    lines = sorted(keys)
    remarks = defaultdict(list)
    for line, text, alone in comments if lines else ():
        place = bisect_left(lines, line) if alone else bisect_right(lines, line) - 1
        remarks[keys[lines[min(max(place, 0), len(lines) - 1)]]].append(text)
    return {path: text for path, texts in remarks.items() if (text := "\n".join(texts).strip())}
