"""Reading a scenario from a workbook, however its rows and columns were rearranged."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from h2supply.errors import InputError, KeyPath
from h2supply.scenario.document import Document
from h2supply.scenario.shapes import Shape, component_shape, folded, in_usual_order, scenario_shape
from h2supply.scenario.tidy import tidied
from h2supply.scenario.workbook import layout
from h2supply.scenario.workbook.grid_reader import read_cases, read_sweep
from h2supply.scenario.workbook.intake import Intake
from h2supply.scenario.workbook.layout import BASE, COMPONENT, DESCRIPTION, KEY, REMARKS, UNIT, VALUE
from h2supply.scenario.workbook.notation import Steps, read_key, read_name
from h2supply.scenario.workbook.series import SeriesSheet
from h2supply.scenario.workbook.sheets import Book, Cells
from h2supply.scenario.workbook.tree import Tree


def read_workbook(file: Path) -> Document:
    book, tree = Book(file), Tree()
    settings = book.table(layout.SETTINGS, (KEY, VALUE, UNIT), (REMARKS,))
    components = book.table(layout.COMPONENTS, (COMPONENT, KEY, VALUE, UNIT), (REMARKS,))
    if not settings or not components:
        raise InputError(
            f"{file.name} is not a scenario: it needs the sheets {layout.SETTINGS} and {layout.COMPONENTS}. "
            '"h2supply new site.xlsx" writes one to start from.'
        )
    shape = _read_components(Intake(components, tree))
    _read_settings(Intake(settings, tree), shape)
    if cases := book.table(layout.CASES, (KEY, UNIT), (BASE, DESCRIPTION, REMARKS)):
        read_cases(Intake(cases, tree), shape)
    if sweep := book.table(layout.SWEEP, (KEY, UNIT), (DESCRIPTION, REMARKS)):
        read_sweep(Intake(sweep, tree), shape)
    data = in_usual_order(tree.data())
    if tree.faults:
        raise InputError(*tree.faults)
    sheets: dict[KeyPath, str] = {(name,): settings.sheet for name in shape.keys}
    places = {**sheets, **tree.places, ("components",): components.sheet}
    document = tidied(Document(data, file, places, tree.remarks))
    return replace(document, data=SeriesSheet(book).filled(document))


def _read_settings(intake: Intake, shape: Shape) -> None:
    for row in intake.table.rows:
        if key := intake.key(row, [intake.table.cell(row, VALUE)]):
            _read_row(intake, row, (), shape, key)


def _read_components(intake: Intake) -> Shape:
    """Gives the scenario's shape, which depends on the components' types."""
    rows = list(_by_component(intake))
    written = ((name, intake.table.cell(row, VALUE).text) for name, row, key in rows if folded(key) == "type")
    types = {name: {"type": kind} for name, kind in written if kind}
    for name, row, key in rows:
        _read_row(intake, row, ("components", name), component_shape(None).narrowed(types.get(name)), key)
    return scenario_shape({"components": types})


def _by_component(intake: Intake) -> Iterator[tuple[str, Cells, str]]:
    """Each row with its component, which is that of the row above where none is named."""
    name = None
    for row in intake.table.rows:
        cell, value = intake.table.cell(row, COMPONENT), intake.table.cell(row, VALUE)
        if not (key := intake.key(row, [value])) and cell.is_empty:
            continue
        name = name if cell.is_empty else read_name(intake.text(cell))
        if name is None and not value.is_empty:
            intake.refuse(cell, f"{key} belongs to no component; name one here.")
        elif name is not None and key:
            yield name, row, key


def _read_row(intake: Intake, row: Cells, above: Steps, shape: Shape, key: str) -> None:
    steps, inner = read_key(key, shape)
    value = intake.table.cell(row, VALUE)
    if not value.is_empty:
        intake.take(above + steps, inner, value, intake.unit(row))
    elif (unit := intake.table.cell(row, UNIT)).text[:1].isdigit() and not unit.text.startswith("1/"):
        intake.refuse(unit, f'{key} has no value, but its unit is "{unit.text}"; move that under {VALUE}.')
    intake.tree.remark(above if above and steps == ("type",) else above + steps, intake.remarks(row))
