"""Reading workbooks in tests, as stored and as LibreOffice calculates them."""

import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def stored(path: Path) -> openpyxl.Workbook:
    return openpyxl.load_workbook(path, data_only=True)


def recalculated(books: list[openpyxl.Workbook], folder: Path) -> list[openpyxl.Workbook]:
    """openpyxl saves formulas without their values, so LibreOffice has to work out every one."""
    paths = [folder / f"bare{number}.xlsx" for number in range(len(books))]
    for book, path in zip(books, paths, strict=True):
        book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "calculated",
        *paths,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [stored(folder / "calculated" / path.name) for path in paths]


def row(sheet, label: str, nth: int = 0) -> tuple:
    """The cells of the nth row that starts with a label."""
    return [cells for cells in sheet.iter_rows() if cells[0].value == label][nth]


def values(sheet, label: str, nth: int = 0) -> list:
    return [cell.value for cell in row(sheet, label, nth)]


def texts(sheet) -> list[str]:
    return [value for cells in sheet.iter_rows(values_only=True) for value in cells if isinstance(value, str)]
