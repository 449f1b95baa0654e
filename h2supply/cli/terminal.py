"""Printing users' text as text: no markup, and no control characters."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import IO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

MOST_NOTES = 12
LOG_WIDTH = 200  # where no terminal sets one


def console(stream: IO[str]) -> Console:
    width = None if stream.isatty() else LOG_WIDTH
    return Console(file=stream, markup=False, highlight=False, emoji=False, width=width)


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text)


def say(screen: Console, text: str, style: str = "") -> None:
    """A paragraph. In a log it stays on one line, to be searched."""
    screen.print(Text(printable(text), style), soft_wrap=not screen.is_terminal)


def show_table(screen: Console, rows: Sequence[Mapping[str, str]], numeric: Iterable[str] = ()) -> None:
    """Columns that are empty throughout are left out."""
    headers = [
        name for name in dict.fromkeys(n for row in rows for n in row) if any(r.get(name) for r in rows)
    ]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in headers:
        is_number = name in numeric
        table.add_column(
            Text(name), justify="right" if is_number else "left", overflow="fold", no_wrap=is_number
        )
    for row in rows:
        table.add_row(*(Text(printable(row.get(name, ""))) for name in headers))
    screen.print(table)


def show_notes(screen: Console, notes: Iterable[str], most: int | None = MOST_NOTES) -> None:
    if distinct := list(dict.fromkeys(notes)):
        screen.print()
        say(screen, "Notes", "bold")
    for note in distinct[:most]:
        say(screen, f"- {note}")
    if most is not None and len(distinct) > most:
        say(screen, f"- The reports hold {len(distinct) - most:,} more.")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{round(value, 3) + 0.0:.3g}"
