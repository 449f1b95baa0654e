"""Every figure of the runs, side by side. Totals and figures per kg are formulas."""

from collections.abc import Iterable, Sequence
from typing import Any

from h2supply.economics import Item
from h2supply.reports.labels import terms_for
from h2supply.reports.workbook.book import Formula, Sheet
from h2supply.reports.workbook.components import Components
from h2supply.reports.workbook.costs import Costs
from h2supply.reports.workbook.grid import Grid
from h2supply.reports.workbook.selection import Named
from h2supply.results.glossary import RUN, Term
from h2supply.results.result import Result

# The figure with which each section starts, in the glossary's order.
SECTIONS = {
    "lcoh": "Cost of hydrogen",
    "levelised_electrolyser": "Levelised costs, which add up to the LCOH",
    "capex": "Investment",
    "emissions": "Emissions and supply",
    "electricity": "Electricity, water and oxygen",
    "grid_share": "Own electricity",
    "pv_ratio": "Design",
    "cash_flow_lcoh": "Cash flow",
}
_ALWAYS_SHOWN = ("lcoh", "annual_cost", "hydrogen", "capex", "opex", "emissions", "emission_intensity")


def run_terms(results: Iterable[Result]) -> dict[str, Term]:
    """The figures that are worth a row or column: those that are not 0 or empty in every run."""
    wanted: dict[str, None] = {}
    for result in results:
        for name, value in result.figures.items():
            if value or value is False or (value is not None and name in _ALWAYS_SHOWN):
                wanted[name] = None
    return terms_for(wanted, RUN)


class Comparison:
    """Writes the sheet, and tells other sheets where its figures are."""

    def __init__(self, sheet: Sheet, runs: Sequence[Named], costs: Costs, components: Components) -> None:
        self.grid, self._costs, self._components = Grid(sheet, runs, {"Figure": 34}), costs, components
        self.rows: dict[str, int] = {}
        terms, section = run_terms(self.grid.results), None
        for name in dict.fromkeys((*RUN, *terms)):
            section = SECTIONS.get(name, section)
            if name in terms:
                if section:
                    self.grid.section(section)
                section = None
                self._line(name, terms[name])

    def _line(self, name: str, term: Term) -> None:
        def cell(run: int) -> Any:
            value = self.grid.results[run].figures.get(name)
            text = None if value is None else self._formula(run, name)
            return Formula(text, value) if text else value

        self.rows[name] = self.grid.line(term, self.grid.each(cell), total=name == "lcoh")

    def _formula(self, run: int, name: str) -> str | None:
        costs, parts = self._costs, self._components
        total, hydrogen, annuity = (
            costs.grid.cell(r, run) for r in (costs.total, costs.hydrogen, costs.annuity)
        )
        if name.startswith("levelised_"):
            return f"{costs.sum_of(run, 'group', name.removeprefix('levelised_'))}/{hydrogen}"
        if name in ("capex", "emissions"):
            return "+".join(parts.grid.cell(row, run) for row in parts.rows[name])
        if name == "emission_intensity":
            return f"{self.grid.own(self.rows['emissions'], run)}/{hydrogen}"
        return {
            "annual_cost": total,
            "hydrogen": hydrogen,
            "annuity_factor": annuity,
            "lcoh": f"{total}/{hydrogen}",
            "lcoh_before_power_sales": f"({total}-{costs.sum_of(run, 'item', Item.POWER_SALES)})/{hydrogen}",
            "lcoh_before_revenue": f"({total}-{costs.sum_of(run, 'group', 'revenue')})/{hydrogen}",
            "opex": costs.sum_of(run, "item", Item.OPEX),
            "net_present_cost": f"{total}/{annuity}",
        }.get(name)
