"""Workbooks as people edit them."""

import contextlib
import datetime as dt
import io
import random
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from spreadsheets import needs_libreoffice, recalculated

from h2supply.errors import InputError
from h2supply.scenario.document import Document
from h2supply.scenario.files import read_document
from h2supply.scenario.overrides import value_at
from h2supply.scenario.scenario import Scenario
from h2supply.scenario.workbook.writer import workbook_bytes

SITE = {
    "time": {"start": "2024-01-01", "steps": 3, "step": "1 h"},
    "finance": {"discount_rate": "5 %"},
    "components": {
        "grid": {"type": "grid", "price": {"values": [40, 55.5, 120], "unit": "EUR/MWh"}},
        "pv": {"type": "pv", "profile": {"values": [0, 50, 25], "unit": "%"}, "size": "1 MW"},
        "pem": {"type": "electrolyser", "efficiency": "62 %", "capex": "519.16 EUR/kW", "ramp": "90 %/h"},
        "site": {"type": "demand", "rate": "20 kg/h"},
    },
    "cases": {"as is": {}, "5.10": {"components.pv": None, "components.pem.size": {"max": "5 MW"}}},
    "study": {"sweep": {"components.site.rate": ["10 kg/h", "1 t/d"]}},
}


@cache
def site_bytes():
    """Without the list of all keys, which is not read and takes longest to load."""
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(Document(SITE, Path("site.yaml")))))
    del book["All keys"]
    book.save(output := io.BytesIO())
    return output.getvalue()


class Editor:
    def __init__(self, file):
        self.file, self.book = file, openpyxl.load_workbook(io.BytesIO(site_bytes()))

    def cells(self, key):
        """The cells of a key's value and unit."""
        name, _, rest = key.partition(".")
        sheet, lead = ("Components", [name, rest]) if name in SITE["components"] else ("Settings", [key])
        row = next(row for row in self.book[sheet] if [cell.value for cell in row[: len(lead)]] == lead)
        return row[len(lead)], row[len(lead) + 1]

    def enter(self, key, value, number_format="General"):
        cell = self.cells(key)[0]
        cell.value, cell.number_format = value, number_format
        return cell

    def read(self):
        self.book.save(self.file)
        return read_document(self.file)


@pytest.fixture
def editor(tmp_path):
    return Editor(tmp_path / "site.xlsx")


def test_a_value_has_its_unit_description_and_choices_beside_it(editor):
    value, unit = editor.cells("pem.capex")
    assert (value.value, unit.value) == (519.16, "EUR/kW")
    assert unit.offset(0, 2).value.startswith("Investment per unit")
    choice = editor.cells("pem.heating_value")[0]
    lists = choice.parent.data_validations.dataValidation
    assert [own.formula1 for own in lists if choice.coordinate in own.sqref] == ['"lower,higher"']
    assert [cell.value for cell in editor.book["Cases"][4]][3:5] == ["as is", "5.10"]


@pytest.mark.parametrize(
    ("key", "value", "number_format", "meant"),
    [
        ("finance.discount_rate", 0.07, "0.0%", "7 %"),  # not 0.07 %
        ("finance.discount_rate", 7, "General", "7 %"),  # not 700 %
        ("finance.discount_rate", 0.5, '0.0" %"', "0.5 %"),  # a % in quotes does not scale
        ("finance.discount_rate", " 5,5 ", "@", "5,5 %"),
        ("finance.discount_rate", "7%", "@", "7%"),
        ("pem.ramp", 0.1, "0%", "10 %/h"),
        ("pem.capex", "0.5 MEUR/MW", "General", "0.5 MEUR/MW"),
        ("pem.min_load", 10, "General", "10 %"),  # a row that was empty
        ("grid.price.scale", 1.1, "0%", 1.1),
        ("time.steps", "3", "@", 3),
        ("time.step", dt.time(0, 15), "h:mm", "15 min"),
        ("time.start", dt.datetime(2024, 3, 1, 6), "dd.mm.yyyy hh:mm", "2024-03-01 06:00"),
        ("time.start", 45292, "General", "2024-01-01"),
    ],
)
def test_a_cell_means_what_it_shows(editor, key, value, number_format, meant):
    editor.enter(key, value, number_format)
    data = editor.read().data
    assert value_at({**data, **data["components"]}, tuple(key.split("."))) == meant


def test_a_percentage_beside_another_unit_is_refused(editor):
    """Excel makes 53 % of a 53 that is typed into a cell which once held a percentage."""
    editor.enter("pem.efficiency", 0.53, "0%").offset(0, 1).value = "kWh/kg"
    with pytest.raises(InputError, match="shows 53 % beside the unit kWh/kg"):
        editor.read()


def test_rows_and_columns_may_be_inserted_and_moved(editor):
    for name in ("Settings", "Components", "Cases", "Sweep", "Series"):
        rows = [list(row) for row in editor.book[name].iter_rows(min_row=4, values_only=True)]
        body = [[None if str(value).startswith("=") else value for value in row] for row in rows[1:]]
        random.Random(1).shuffle(body)
        del editor.book[name]
        sheet = editor.book.create_sheet(name.upper(), 0)
        for row in (["Checked in May"], [], rows[0], [], *body):
            sheet.append([None, *reversed(row)])
    editor.book.create_sheet("Sums", 0).append(["Key", "Value", "=1/0"])
    assert editor.read().data == SITE


def test_a_renamed_sheet_is_found_by_its_title(editor):
    editor.book["Cases"].title = "Fälle"
    assert editor.read().data == SITE


def test_a_file_name_may_be_typed_in_place_of_a_constant(editor):
    editor.enter("site.rate", "demand 2024.csv")
    editor.enter("site.rate.column", 2024)
    rate = editor.read().data["components"]["site"]["rate"]
    assert rate == {"file": "demand 2024.csv", "unit": "kg/h", "column": "2024"}


def test_a_series_in_per_cent_may_be_formatted_as_such(editor):
    cell = editor.book["Series"]["C6"]
    cell.value, cell.number_format = 0.5, "0%"
    assert editor.read().data == SITE


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=2*3", "This formula has no stored value"),
        ("#REF!", "The cell shows #REF!"),
        ("{max: 5", "This is not"),
    ],
)
def test_a_cell_without_a_usable_value_is_named(editor, value, message):
    cell = editor.enter("pem.capex", value)
    with pytest.raises(InputError, match=f"site.xlsx, sheet Components, cell {cell.coordinate}: {message}"):
        editor.read()


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        ("Components", {"A900": "pem", "B900": "Capex", "C900": 1}, r"C900: pem\.capex is given twice"),
        ("Components", {"A900": "pem", "B900": "capex.at", "C900": 1}, r"C900: pem\.capex is given twice"),
        ("Components", {"C900": 1}, "C900: This value has no key"),
        ("Components", {"D4": None}, "No row has the headers"),
        ("Cases", {"F4": "as is"}, r"F4: cases\.as is is given twice"),
        ("Cases", {"F5": 3}, "F5: This column has no header"),
        ("Cases", {"D5": "(as below)"}, "D5: Nothing follows"),
        ("Series", {"B6": None}, "B6: The series grid.price has a gap"),
        ("Series", {"B6": "n/a"}, 'B6: The series grid.price holds "n/a"'),
        ("Series", {"B4": "grid.prices"}, 'no column "grid.price". Did you mean "grid.prices"'),
    ],
)
def test_what_would_be_lost_or_misread_is_refused(editor, sheet, cells, message):
    for coordinate, value in cells.items():
        editor.book[sheet][coordinate] = value
    with pytest.raises(InputError, match=message):
        editor.read()


def test_faults_in_values_name_sheet_and_cell(editor):
    value, unit = editor.cells("pem.capex")
    unit.value, editor.book["Cases"]["C7"] = "EUR/kg", "km"
    with pytest.raises(InputError) as refusal:
        Scenario(editor.read()).variant("5.10")
    assert f'sheet Components, cell {value.coordinate}: pem.capex is "519.16 EUR/kg"' in str(refusal.value)
    unit.value = "EUR/kW"
    with pytest.raises(InputError, match=r'sheet Cases, cell E7: pem\.size\.max is "5 km"'):
        Scenario(editor.read()).variant("5.10")


def test_a_remark_on_an_empty_row_is_kept(editor):
    editor.cells("pem.standby")[1].offset(0, 3).value = "ask the vendor"
    assert editor.read().remarks == {("components", "pem"): "standby: ask the vendor"}


@needs_libreoffice
def test_formulas_are_read_once_libreoffice_has_saved_them(editor, tmp_path):
    editor.enter("site.rate", "=4*5")
    editor.enter("pem.standby", '=IF(1,"",2)')
    recalculated([editor.book], tmp_path)
    assert read_document(next(tmp_path.glob("calculated/*.xlsx"))).data == SITE


def test_a_damaged_workbook_gives_a_scenario_or_an_input_error(tmp_path):
    source, draw, file = zipfile.ZipFile(io.BytesIO(site_bytes())), random.Random(2), tmp_path / "site.xlsx"
    for damaged in (name for name in source.namelist() if name.startswith("xl/")):
        with zipfile.ZipFile(file, "w") as archive:
            for name in source.namelist():
                content = bytearray(source.read(name))
                if name == damaged:
                    content[draw.randrange(len(content))] = draw.choice(b'<>"A19 ')
                archive.writestr(name, bytes(content))
        with contextlib.suppress(InputError):
            assert "components" in read_document(file).data
