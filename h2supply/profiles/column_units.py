"""The unit that a file states for a column, wherever it does so."""

import re

from h2supply import units
from h2supply.profiles.headers import described, is_unit, unit_of, units_in
from h2supply.profiles.publishers import Publisher
from h2supply.profiles.table import Table

_UNIT_LINE = re.compile(
    r"^\W*(?:units?|(?:ma(?:ß|ss))?einheit|unité|unità|unidad)\b[\s:=,]+(.+)", re.IGNORECASE
)


def stated_unit(table: Table, place: int, publisher: Publisher) -> str | None:
    """From the header, a legend, a column of units, a line of metadata, or the publisher."""
    name = table.names[place]
    unit = unit_of(name) or described(name, table.around, unit_of)
    beside = _units_beside(table, place)
    if unit and unit.casefold().startswith("currency"):
        unit = beside + unit[len("currency") :] if beside else None
    elif beside and (not unit or (units.fits(unit, "EUR") and "/" in beside)):
        unit = beside
    elif unit and beside and units.fits(beside, "EUR") and units.currency_of(unit) not in (None, beside):
        raise table.refusal(f'"{name}" says {unit}, but the column of currencies says {beside}. Correct one.')
    if not unit or units.fits(unit, "EUR"):
        lines = (
            unit_of(match[1])
            for line in table.around
            if (match := _UNIT_LINE.match(line)) and is_unit(match[1])
        )
        unit = next(lines, None) or unit or publisher.unit
    return f"{unit}/{publisher.per}" if unit and publisher.per and units.fits(unit, "EUR") else unit


def _units_beside(table: Table, place: int) -> str | None:
    """The unit in a column of units: the next one to the right, or else any."""
    for other in (*range(place + 1, len(table.columns)), *range(place)):
        if len(table.examples[other]) <= 5 and table.holds(other, is_unit, 1):
            found = sorted({unit_of(f"[{cell}]") or cell for cell in table.examples[other]})
            if len({unit.casefold() for unit in found}) > 1:
                raise table.refusal(
                    f"The rows are in different units: {', '.join(found)}. Keep those of one."
                )
            return found[0]
    return None


def title_unit(table: Table) -> str | None:
    """The only unit that the lines around the table name."""
    lines = [
        re.sub(r"\d[\d.,]*\W*\w+(/\w+)?$|^.*[)\]]:?\W+\d.*", "", line) if ":" in line else line
        for line in table.around
    ]
    found = {unit for line in lines for unit in units_in(line)[:1] if not unit.endswith("p")}
    return found.pop() if len(found) == 1 else None
