"""Opening a workbook that may be huge, damaged or no workbook at all."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from h2supply.errors import InputError
from h2supply.profiles.text import read_bytes, refusal

if TYPE_CHECKING:
    from openpyxl import Workbook

MAX_UNPACKED_BYTES = 200_000_000
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
ZIP = b"PK\x03\x04"


def open_workbook(path: Path, *, formulas: bool = False) -> "Workbook":
    """The workbook with its stored values, or else its formulas. Raises InputError.

    It is read from memory, so it holds no lock on the file. A damaged sheet shows only while its rows
    are read: do that inside `reading_workbook`.
    """
    import openpyxl

    data = read_bytes(path)
    if data.startswith(OLD_EXCEL):
        raise refusal(path, "This is an xls workbook, or one with a password. Save it as plain xlsx.")
    with reading_workbook(path):
        _check_parts(path, data)
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state a wrong extent
        return book


@contextmanager
def reading_workbook(path: Path) -> Iterator[None]:
    """Report what goes wrong inside as a damaged workbook."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except InputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl each raise many kinds of error
        message = "This is not an xlsx workbook, or it is damaged. Open it in Excel and save it as xlsx."
        raise refusal(path, message) from None


def _check_parts(path: Path, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than the size that a part states.
        size = sum(part.file_size for part in archive.infolist())
        if size > (limit := MAX_UNPACKED_BYTES):
            message = f"Unpacked, the workbook has {size / 1e6:.0f} MB, and the limit is {limit / 1e6:g} MB."
            raise refusal(path, f"{message} Remove sheets that are not needed, or save the series as CSV.")
        for part in archive.infolist():
            with archive.open(part) as stream:
                # Entities could blow a small part up, and no spreadsheet program declares any.
                if part.filename.endswith((".xml", ".rels")) and b"<!DOCTYPE" in stream.read(4096):
                    raise ValueError(part.filename)
