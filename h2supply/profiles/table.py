"""Finding the table in a sheet: its header, its rows, and the lines around it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest

from h2supply.errors import InputError
from h2supply.profiles.clocks import is_clock, read_period
from h2supply.profiles.dates import read_stamp
from h2supply.profiles.headers import is_unit, unit_of
from h2supply.profiles.numbers import Unstored, is_blank, is_number
from h2supply.profiles.sheets import MAX_CELLS, Rows, Sheet, sample

_SUMMARY = re.compile(
    r"\W*(sub|grand |tages|monats)?"
    r"(total|sum|gesamt|mean|average|avg|mittel|durchschn|min|max|base|peak|off)",
    re.I,
)
_TIME_HEADER = re.compile(r"time|dat[eu]|zeit", re.IGNORECASE)
_MOST_HEADER_ROWS = 4
_MOST_AROUND = 300  # lines above and below the table that are searched for metadata


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    names: list[str]
    columns: Rows
    lines: Sequence[int]  # of each row, in the file
    dated: int | None  # the column whose dates mark the rows
    around: list[str]  # titles, comments and footers
    notes: tuple[str, ...] = ()

    def refusal(self, message: str, row: int | None = None) -> InputError:
        return self.sheet.refusal(message, None if row is None else self.lines[row])

    @cached_property
    def examples(self) -> Rows:
        """Some different cells of each column that are not blank."""
        return [
            list(islice((c for c in dict.fromkeys(cells) if not is_blank(c)), 120)) for cells in self.columns
        ]

    def holds(self, column: int, test: Callable[[str], object], share: float = 0.5) -> bool:
        cells = self.examples[column]
        return bool(cells) and sum(bool(test(cell)) for cell in cells) >= share * len(cells)

    def take(self, rows: Sequence[int]) -> "Table":
        columns = [[cells[row] for row in rows] for cells in self.columns]
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows])


def is_value(cell: str) -> bool:
    return is_number(cell) or isinstance(cell, Unstored)


def find_table(sheet: Sheet) -> Table | None:
    """None where the sheet holds no column of numbers."""
    rows = sheet.rows
    some = sample([row for row in rows if any(row)])
    dated = _date_column(some)
    kept = _numeric_rows(rows, some) if dated is None else _dated_rows(sheet, dated)
    if not kept:
        return None
    if len(kept) * max(len(rows[row]) for row in kept) > MAX_CELLS:
        raise sheet.refusal(
            f"The table has more than the limit of {MAX_CELLS} cells. Keep only what is needed."
        )
    columns = [list(cells) for cells in zip_longest(*(rows[row] for row in kept), fillvalue="")]
    head = _header_rows(rows, kept[0], dated)
    _refuse_split_numbers(sheet, head, kept)
    outside = [*range(kept[0])[-_MOST_AROUND:], *range(kept[-1] + 1, len(rows))[:_MOST_AROUND]]
    around = [line for row in outside if row not in head and (line := _as_line(rows[row], sheet.separator))]
    names = _names([rows[row] for row in head], len(columns))
    notes = tuple(filter(None, (sheet.doubt, _skipped(sheet, kept))))
    return Table(sheet, names, columns, [sheet.lines[row] for row in kept], dated, around, notes)


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _as_line(row: list[str], separator: str) -> str:
    return " ".join((" " if separator == " " else ", ").join(filter(None, row))[:2000].split())


def _is_comment(row: list[str]) -> bool:
    return bool(row) and row[0].startswith(("#", "//")) and not is_blank(row[0])


def _date_column(some: Sequence[list[str]]) -> int | None:
    """The first column with about the most dates, if they mark rows and are not only metadata."""
    counts = Counter(place for row in some for place, cell in enumerate(row[:30]) if read_stamp(cell))
    if not counts:
        return None
    column = min(place for place, count in counts.items() if count >= 0.8 * max(counts.values()))
    numeric = [row for row in some if any(map(is_value, row))]
    marked = sum(bool(read_stamp(_cell(row, column))) for row in numeric)
    # A date may stand only in the first row of its day.
    following = sum(_continues_day(row, column) for row in numeric)
    return (
        column if marked and (marked + following) * 2 >= len(numeric) - _metadata(numeric, column) else None
    )


def _metadata(rows: Sequence[list[str]], column: int) -> int:
    """How many of the rows start with a label instead of a date."""
    return sum(
        bool(re.match(r"[^\W\d]|#", _cell(row, column))) and not read_stamp(row[column]) for row in rows[:40]
    )


def _continues_day(row: list[str], column: int) -> bool:
    after = _cell(row, column + 1)
    return not _cell(row, column) and bool(is_clock(after) or read_period(after)) and any(row[column + 2 :])


def _dated_rows(sheet: Sheet, column: int) -> list[int]:
    rows = sheet.rows
    is_stamp = {cell: bool(read_stamp(cell)) for cell in {_cell(row, column) for row in rows}}
    stamped = [place for place, row in enumerate(rows) if is_stamp[_cell(row, column)]]
    if not any(_has_value(rows[place], column) for place in stamped):
        return []
    first, last = _main_block(rows, stamped, column)
    while last + 1 < len(rows) and _continues_day(rows[last + 1], column):
        last += 1
    header = [row for row in rows[max(first - 5, 0) : first] if any(row)]
    above = {cell for row in header for cell in row}
    kept = []
    for place in range(first, last + 1):
        row, cell = rows[place], _cell(rows[place], column)
        if is_stamp[cell] or _continues_day(row, column):
            kept.append(place)
        elif row in header or _is_comment(row) or any(map(_SUMMARY.match, row[: column + 2])):
            continue
        elif any(map(is_value, row)):
            found = (
                f'"{cell[:40]}" is not a date like the others' if cell else "There are values, but no date"
            )
            raise sheet.refusal(f"{found}. Correct the row, or remove it.", sheet.lines[place])
        elif any(unit_of(c) and c not in above for c in row[column + 1 :]):
            message = "A second table with another header starts here. Give each table a file or sheet."
            raise sheet.refusal(message, sheet.lines[place])
    return kept


def _has_value(row: list[str], date_column: int) -> bool:
    return any(is_value(cell) for place, cell in enumerate(row) if place != date_column)


def _main_block(rows: Rows, stamped: list[int], column: int) -> tuple[int, int]:
    """The first and last row of the table. Lines of metadata above and below it may hold dates too."""

    def is_header(place: int) -> bool:
        return place not in marked and sum(bool(c) and not is_blank(c) for c in rows[place]) > 1

    marked = set(stamped)
    valued = (place for place in stamped if _has_value(rows[place], column))
    first, second = next(valued), next(valued, None)
    if second and any(is_header(p) and not _has_value(rows[p], column) for p in range(first, second)):
        first = second
    while first > 0 and not is_header(first - 1) and first > stamped[0]:
        first -= 1
    last = next(place for place in reversed(stamped) if _has_value(rows[place], column))
    while last + 1 in marked:
        last += 1
    return next(place for place in stamped if place >= first), last


def _numeric_rows(rows: Rows, some: Sequence[list[str]]) -> list[int]:
    """The rows of a table without dates. A blank in its only column is a missing value."""
    counts = Counter(place for row in some for place, cell in enumerate(row) if is_value(cell))
    if not counts:
        return []
    columns = [place for place, count in counts.items() if count > 0.6 * max(counts.values())]

    def is_data(row: list[str]) -> bool:
        cells = [_cell(row, column) for column in columns]
        labelled = _is_comment(row) or any(map(_SUMMARY.match, row[: min(columns)]))
        filled = any(cells) if len(columns) == 1 else any(map(is_value, cells))
        return filled and not labelled and all(is_value(cell) or is_blank(cell) for cell in cells)

    first = next((place for place, row in enumerate(rows) if is_data(row)), None)
    if first is None:
        return []
    last = next(place for place in reversed(range(len(rows))) if is_data(rows[place]))
    lone = all(sum(map(bool, row)) == 1 for row in sample(rows[first : last + 1]) if any(row))
    return [p for p in range(first, last + 1) if (lone or any(rows[p])) and not _is_comment(rows[p])]


def _header_rows(rows: Rows, first: int, dated: int | None) -> list[int]:
    """The nearest row of text above the values, and those above it that name what it leaves open."""
    filled = [place for place, cell in enumerate(rows[first]) if cell] or [0]
    start = filled[0] + (len(filled) > 1)
    head: list[int] = []
    for place in reversed(range(first)[-12:]):
        row = rows[place]
        texts = [cell for cell in row[start:] if re.search(r"\w|[%€]", cell)]
        if not texts or (_is_comment(row) and (head or ":" in row[0])):
            if head:
                break
            continue
        if head and (len(head) == _MOST_HEADER_ROWS or not _belongs_above(row, rows[head[0]], start, dated)):
            break
        head.insert(0, place)
    return head


def _belongs_above(row: list[str], below: list[str], start: int, dated: int | None) -> bool:
    """Whether `row` adds to the header that begins with `below`. The values start in column `start`."""
    named = [cell for cell in below[start:] if cell]
    if len(set(named)) < len(named) or (
        dated is not None and not (_cell(row, dated) and _cell(below, dated))
    ):
        return True
    nameless = all(is_unit(cell) or not re.search(r"[^\W\d]", cell) for cell in named)
    return nameless and not (dated is not None and _TIME_HEADER.match(below[dated]))


def _names(head: Rows, width: int) -> list[str]:
    padded = [[" ".join(_cell(row, place).lstrip("#").split()) for place in range(width)] for row in head]
    for upper in padded[:-1]:
        for place in range(2, width):
            if not upper[place] and padded[-1][place]:  # a merged cell
                upper[place] = upper[place - 1]
    for lower in padded[1:]:
        lower[:] = [f"[{cell}]" if is_unit(cell) and cell[0] not in "([" else cell for cell in lower]
    names = [" ".join(dict.fromkeys(row[place] for row in padded if row[place])) for place in range(width)]
    return [name[:300] for name in names]


def _refuse_split_numbers(sheet: Sheet, head: list[int], kept: list[int]) -> None:
    """An unquoted 40,5 in a file separated by commas would pass for 40."""
    if sheet.separator != "," or not head:
        return
    width = max(place + 1 for row in head for place, cell in enumerate(sheet.rows[row]) if cell)
    for place in kept:
        row = sheet.rows[place]
        if (
            len(row) > width
            and re.fullmatch(r"\d+(\.\d+)?", row[width])
            and row[width - 1].lstrip("-").isdigit()
        ):
            raise sheet.refusal(
                "The row has more cells than the header, as when commas stand both between and within "
                "numbers. Save the file with semicolons, or give each column a header.",
                sheet.lines[place],
            )


def _skipped(sheet: Sheet, kept: list[int]) -> str:
    """A note on rows right below the table that hold numbers."""
    below = range(kept[-1] + 1, len(sheet.rows))[:_MOST_AROUND]
    skipped = [place for place in below if any(map(is_value, sheet.rows[place]))]
    if not skipped:
        return ""
    shown = _as_line(sheet.rows[skipped[0]], sheet.separator)[:40]
    return f'the rows from {sheet.lines[skipped[0]]} on ("{shown}") are taken as a footer and not read.'
