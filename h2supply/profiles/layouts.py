"""Bringing tables of other shapes to one row per interval and one series per column."""

import re
from dataclasses import replace
from itertools import zip_longest

from h2supply.profiles.clocks import is_clock, is_zone, read_period, spans_set_apart
from h2supply.profiles.dates import read_stamp
from h2supply.profiles.headers import unit_of
from h2supply.profiles.numbers import is_number
from h2supply.profiles.sheets import MAX_CELLS, MAX_ROWS, Sheet, sample
from h2supply.profiles.table import Table, find_table, is_value

MOST_GROUPS = 300
_FEWEST_HOUR_COLUMNS = 12
_LABEL = re.compile(r"sequen[cz]|area|zone|\bid\b|code|meter|zähl|obis", re.IGNORECASE)


def table_of(sheet: Sheet) -> Table | None:
    table = find_table(_with_day_titles(_upright(sheet)))
    return table and _one_row_per_hour(table)


def _upright(sheet: Sheet) -> Sheet:
    """Turn a sheet whose dates run along a row."""
    across = max((sum(bool(read_stamp(cell)) for cell in row) for row in sheet.rows[:20]), default=0)
    if across < 2 or len(sheet.rows) * max(map(len, sheet.rows)) > MAX_CELLS:
        return sheet
    top = next(p for p, row in enumerate(sheet.rows) if sum(bool(read_stamp(cell)) for cell in row) == across)
    dated_rows = sum(any(map(read_stamp, row[:30])) for row in sample(sheet.rows[top:]))
    if dated_rows > 1 or any(is_value(cell) and not read_stamp(cell) for cell in sheet.rows[top]):
        return sheet
    first = next(place for place, cell in enumerate(sheet.rows[top]) if read_stamp(cell))
    below = next((row for row in sheet.rows[top + 1 :] if any(row)), [])
    if not any(map(is_value, below[first:])):
        return sheet
    titles = [[" ".join(filter(None, row))] for row in sheet.rows[:top]]
    rows = [*titles, [], *(list(cells) for cells in zip_longest(*sheet.rows[top:], fillvalue=""))]
    return replace(sheet, rows=rows, lines=[0] * len(rows))


def _with_day_titles(sheet: Sheet) -> Sheet:
    """Where each day is a block of times below a line with its date, give each row that date."""
    some = [row for row in sample(sheet.rows) if any(map(is_value, row))]
    timed = [row for row in some if is_clock(row[0]) and not any(map(read_stamp, row))]
    if len(timed) * 2 <= len(some):
        return sheet
    rows, day = [], ""
    for row in sheet.rows:
        dates = [cell for cell in row if read_stamp(cell)]
        if len(dates) == 1 and not any(map(is_value, row)):
            day, row = dates[0], []
        rows.append([day if row and is_clock(row[0]) else "", *row])
    return replace(sheet, rows=rows) if day else sheet


def _hour_label(name: str) -> str | None:
    label = re.sub(r" ?[(\[].*| \S*[^\W\d]/\w+$| [kM]Wh?$", "", name)
    label = spans_set_apart([label])[0]
    return label if is_clock(label) or read_period(label) else None


def _one_row_per_hour(table: Table) -> Table:
    """Unfold a table with a row for each day and a column for each of its hours."""
    hours = {place: label for place, name in enumerate(table.names) if (label := _hour_label(name))}
    if len(hours) < _FEWEST_HOUR_COLUMNS:
        return table
    if len(hours) * len(table.lines) > MAX_ROWS:
        raise table.refusal(f"The table has more than the limit of {MAX_ROWS} values in time.")
    kept = [
        p
        for p in range(min(hours))
        if p == table.dated or table.dated is None or not table.holds(p, is_number)
    ]
    units = {unit_of(table.names[place]) for place in [*kept, *hours]} - {None}
    columns = [[cell for cell in table.columns[place] for _ in hours] for place in kept]
    labels = list(hours.values()) * len(table.lines)
    values = [cell for row in zip(*(table.columns[place] for place in hours), strict=True) for cell in row]
    return replace(
        table,
        names=[
            *(table.names[p] for p in kept),
            "hour",
            f"value [{units.pop()}]" if len(units) == 1 else "value",
        ],
        columns=[*columns, labels, values],
        lines=[line for line in table.lines for _ in hours],
        dated=kept.index(table.dated) if table.dated in kept else None,
        around=[*table.around, " ".join(table.names)[:2000]],
    )


def groups(table: Table, time_columns: list[int]) -> tuple[dict[str, list[int]], list[int]]:
    """The rows of each area, sequence or meter that shares the stamps, and the columns that name them."""
    keys: list[object] = list(zip(*(table.columns[place] for place in time_columns), strict=True))
    distinct, used = len(set(keys)), []
    if len(keys) - distinct < max(2, len(keys) / 100):
        return {}, []
    for place, cells in enumerate(table.columns):
        naming = _LABEL.search(table.names[place]) and not unit_of(table.names[place])
        if (
            place in time_columns
            or table.holds(place, is_zone)
            or (table.holds(place, is_value) and not naming)
        ):
            continue
        finer: list[object] = list(zip(keys, cells, strict=True))
        if 1 < len(set(cells)) <= MOST_GROUPS and len(set(finer)) - distinct >= max(2, len(keys) / 100):
            keys, distinct = finer, len(set(finer))
            used.append(place)
    parts = [[f"{table.names[p]} {c}" if c.isdigit() else c for c in table.columns[p]] for p in used]
    labels = [" ".join(label) for label in zip(*parts, strict=True)]
    if len(set(labels)) > MOST_GROUPS:
        return {}, []
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(label, []).append(row)
    return rows, used
