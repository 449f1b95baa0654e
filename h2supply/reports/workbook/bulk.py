"""Long tables of numbers, written straight into the file.

XlsxWriter keeps an object for each cell and is slow to write it. Here it writes only a table's first
and last row, which fixes the sheet's extent and each column's style. The rows between them are added
as XML, a chunk at a time, while its archive is copied to the real file.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from h2supply.reports.workbook.book import Sheet
from h2supply.timeline import Array

CHUNK = 100_000  # cells
VALUE_DIGITS, TIME_DIGITS = 9, 15
BYTES_PER_CELL = 48  # at most
_STYLE = re.compile(r'<c r="[A-Z]+\d+"( s="\d+")?')


@dataclass(frozen=True)
class Numbers:
    values: Array
    number: str  # the format
    digits: int = VALUE_DIGITS


@dataclass(frozen=True)
class LongTable:
    """Columns from A on, and rows from `top` on. They must be the last rows of their sheet."""

    sheet: Sheet
    top: int
    columns: Sequence[Numbers]

    @property
    def length(self) -> int:
        return len(self.columns[0].values)

    def write_ends(self) -> None:
        for place in {0, self.length - 1}:
            for column, numbers in enumerate(self.columns):
                value = float(f"{numbers.values[place]:.{numbers.digits}g}")
                self.sheet.put(self.top + place, column, value, "plain", numbers.number)

    def completed(self, xml: str) -> Iterator[str]:
        """The sheet's XML with all rows."""
        cut = xml.index(f'<row r="{self.top + self.length}"')
        styles = _STYLE.findall(xml, cut)
        pairs = zip(styles, self.columns, strict=True)
        template = '<row r="%d">' + "".join(f"<c{s}><v>%.{c.digits}g</v></c>" for s, c in pairs) + "</row>"
        yield xml[:cut]
        rows = max(CHUNK // len(self.columns), 1)
        for start in range(1, self.length - 1, rows):
            end = min(start + rows, self.length - 1)
            numbers = np.arange(start, end) + self.top + 1
            block = np.column_stack([numbers, *(column.values[start:end] for column in self.columns)])
            block[np.isinf(block)] = np.nan
            text = template * (end - start) % tuple(block.ravel().tolist())
            yield text.replace("<v>nan</v>", "") if np.isnan(block).any() else text
        yield xml[cut:]


def copy_with_rows(draft: IO[bytes], tables: Sequence[LongTable], file: IO[bytes]) -> None:
    """Copy XlsxWriter's archive, and complete the tables on the way."""
    by_member = {f"xl/worksheets/sheet{table.sheet.raw.index + 1}.xml": table for table in tables}
    with ZipFile(draft) as source, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=2) as target:
        for name in source.namelist():
            if (table := by_member.get(name)) is None:
                target.writestr(name, source.read(name))
                continue
            huge = table.length * len(table.columns) * BYTES_PER_CELL > 2**31
            with target.open(name, "w", force_zip64=huge) as member:
                for text in table.completed(source.read(name).decode()):
                    member.write(text.encode())
