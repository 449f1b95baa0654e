"""A plain table: a head, and a row for each record."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from h2supply.reports.labels import is_number, titled
from h2supply.reports.workbook.book import Sheet, stored, width_for
from h2supply.reports.workbook.styles import number_format
from h2supply.results.glossary import Term


@dataclass(frozen=True)
class Field:
    """One column. `styles` gives single cells, by row, another look."""

    term: Term
    values: Sequence[Any]
    styles: Sequence[str] = ()
    number: str = ""

    @property
    def is_text(self) -> bool:
        return not self.styles and not self.term.unit and not any(is_number(stored(v)) for v in self.values)

    @property
    def width(self) -> int:
        texts = (value for value in map(stored, self.values) if not is_number(value))
        return max(width_for(texts, 14, 50), width_for(self.term.label.split(), 14, 30))


def write_table(sheet: Sheet, row: int, fields: Sequence[Field], currency: str) -> int:
    """Returns the row after the last."""
    heads = [titled(field.term, currency) for field in fields]
    for column, field in enumerate(fields):
        is_text = field.is_text
        inset = is_text and column > 0 and not fields[column - 1].is_text
        sheet.put(row, column, heads[column], "head inset" if inset else "head" if is_text else "head right")
        style = "text inset" if inset else "text" if is_text else "value"
        number = field.number or number_format(field.term.unit, map(stored, field.values))
        for place, value in enumerate(field.values):
            sheet.put(row + 1 + place, column, value, field.styles[place] if field.styles else style, number)
    sheet.fit_height(row, heads, spare=5)
    return row + 1 + max((len(field.values) for field in fields), default=0)


def write_meanings(sheet: Sheet, row: int, terms: Sequence[Term]) -> int:
    return sheet.paragraph(row, " ".join(f"{t.label}: {t.meaning}." for t in terms if t.meaning), "aside")
