"""The ledger, and the totals, costs per kg and present costs that follow from it as formulas."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_range_abs

from h2supply.economics import Item
from h2supply.reports.workbook.book import Formula, Sheet, width_for
from h2supply.reports.workbook.grid import Grid
from h2supply.reports.workbook.selection import Named
from h2supply.reports.workbook.styles import number_format
from h2supply.results.glossary import RUN, Term


class _Key(NamedTuple):
    """A row of the ledger; also the order of its label columns."""

    component: str
    item: str
    group: str


class Costs:
    """Writes the sheet, and tells other sheets where its figures are."""

    def __init__(self, sheet: Sheet, runs: Sequence[Named]) -> None:
        self._amounts = [
            {_Key(e.component, e.item, e.group): e.amount for e in r.result.ledger} for r in runs
        ]
        names = list(dict.fromkeys(name for run in runs for name in run.result.components))
        keys = dict.fromkeys(key for amounts in self._amounts for key in amounts)
        self._keys = sorted(
            keys, key=lambda key: (names.index(key.component), list(Item).index(Item(key.item)))
        )
        labels = {"Component": width_for(names, 26, 40), "Kind": 13, "Group": 13}
        self.grid = grid = Grid(sheet, runs, labels, remarks=0)
        self._write_ledger()
        self.hydrogen = grid.line(RUN["hydrogen"], self._figures("hydrogen"))
        self.annuity = grid.line(RUN["annuity_factor"], self._figures("annuity_factor"), number="0.000%")
        components = list(dict.fromkeys(key.component for key in self._keys))
        items = [item.value for item in Item if any(key.item == item for key in self._keys)]
        self.per_kg = self._breakdown("Cost per kg by component", "component", components, "lcoh")
        self.lcoh = grid.row - 1
        self._breakdown("Cost per kg by kind", "item", items, "lcoh")
        self._breakdown("Net present cost by component", "component", components, "net_present_cost")
        self._breakdown("Net present cost by kind", "item", items, "net_present_cost")

    def sum_of(self, run: int, field: str, name: str, prefix: str | None = None) -> str:
        """The formula for a run's entries of one component, item or group, by default for other sheets."""
        prefix = f"'{self.grid.sheet.name}'!" if prefix is None else prefix
        rows = [row for row, key in enumerate(self._keys, self._top) if getattr(key, field) == name]
        if not rows:
            return "0"
        if field == "component":  # SUMIF would read a name such as ">5*" as a condition
            return f"SUM({prefix}{self.grid.own(rows[0], run, rows[-1])})"
        column, last = _Key._fields.index(field), self.total - 1
        labels = xl_range_abs(self._top, column, last, column)
        return f'SUMIF({prefix}{labels},"{name}",{prefix}{self.grid.own(self._top, run, last)})'

    def _figures(self, name: str) -> list[float | None]:
        return [result.figures.get(name) for result in self.grid.results]

    def _write_ledger(self) -> None:
        grid, totals = self.grid, self._figures("annual_cost")
        grid.section("Annual cost; revenue is negative")
        self._top, number = grid.row, number_format("¤/a", totals)
        for key in self._keys:
            values = [amounts.get(key) for amounts in self._amounts]
            grid.line(Term(key.component, "¤/a", ""), values, key[1:], number=number)
        self.total = self._total("annual_cost", self._top, number)

    def _total(self, figure: str, top: int, number: str) -> int:
        grid, values = self.grid, self._figures(figure)

        def formula(run: int) -> Formula | float | None:
            if values[run] is None or top == grid.row:
                return values[run]
            return Formula(f"SUM({grid.own(top, run, grid.row - 1)})", values[run])

        return grid.line(RUN[figure], grid.each(formula), total=True, number=number)

    def _breakdown(self, title: str, field: str, names: Sequence[str], figure: str) -> dict[str, int]:
        """The annual cost by `field`, over the hydrogen or the annuity factor. Returns each name's row."""
        grid, unit = self.grid, RUN[figure].unit
        grid.section(title)
        top, number = grid.row, number_format(unit, self._figures(figure))
        rows = {
            name: grid.line(Term(name, unit, ""), grid.each(self._part(field, name, figure)), number=number)
            for name in names
        }
        self._total(figure, top, number)
        return rows

    def _part(self, field: str, name: str, figure: str) -> Callable[[int], Formula | None]:
        row, divisor = (self.hydrogen, "hydrogen") if figure == "lcoh" else (self.annuity, "annuity_factor")

        def formula(run: int) -> Formula | None:
            figures = self.grid.results[run].figures
            amounts = [amount for key, amount in self._amounts[run].items() if getattr(key, field) == name]
            if not amounts or figures.get(figure) is None:
                return None
            text = f"{self.sum_of(run, field, name, prefix='')}/{self.grid.own(row, run)}"
            return Formula(text, sum(amounts) / (figures[divisor] or 1.0))

        return formula
