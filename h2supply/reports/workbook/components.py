"""Each component's size, costs, use and design figures, and the annual flows between components."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from h2supply.reports.labels import component_term
from h2supply.reports.workbook.book import Formula, Sheet, width_for
from h2supply.reports.workbook.costs import Costs
from h2supply.reports.workbook.grid import Grid
from h2supply.reports.workbook.selection import Named
from h2supply.results.design_terms import design_term
from h2supply.results.glossary import COMPONENT, Term
from h2supply.results.result import Row

_NOT_FIGURES = ("type", "role", "unit", "throughput_unit", "other_sizes", "design")
_LEFT_OUT_IF_ZERO = ("capex", "opex", "annual_cost", "cost_per_kg", "emissions", "replacements")


def figures_of(component: Row) -> Iterator[tuple[str, Term, Any]]:
    """Each figure of a component, with its own units filled in."""
    for name in dict.fromkeys((*COMPONENT, *component)):
        if name in component and name not in _NOT_FIGURES:
            yield name, component_term(component, name), component[name]
        if name == "size":
            for other, size in component.get("other_sizes", {}).items():
                yield (
                    f"size.{other}",
                    Term(f"Size: {other.replace('_', ' ')}", size["unit"], ""),
                    size["size"],
                )
    for name, value in component.get("design", {}).items():
        yield f"design.{name}", design_term(name), value


class Components:
    """Writes the sheet, and tells other sheets where its figures are."""

    def __init__(self, sheet: Sheet, runs: Sequence[Named], costs: Costs) -> None:
        self.grid, self._costs = Grid(sheet, runs, {"Figure": 34}), costs
        self.rows: dict[str, list[int]] = defaultdict(list)  # by figure
        # One name may stand for another technology, or another unit, in another run.
        found: dict[tuple[str, str], dict[tuple[str, Term], dict[int, Any]]] = defaultdict(dict)
        for run, result in enumerate(self.grid.results):
            for name, component in result.components.items():
                for figure, term, value in figures_of(component):
                    found[name, component["type"]].setdefault((figure, term), {})[run] = value
        for (name, kind), figures in found.items():
            self.grid.section(name if name == kind else f"{name} ({kind})")
            for (figure, term), values in figures.items():
                self._line(name, figure, term, values)

    def _line(self, name: str, figure: str, term: Term, values: dict[int, Any]) -> None:
        given = [value for value in values.values() if value is not None]
        if given and (any(given) or figure not in _LEFT_OUT_IF_ZERO):
            cells = self.grid.each(lambda run: self._live(run, name, figure, values.get(run)))
            self.rows[figure].append(self.grid.line(term, cells))

    def _live(self, run: int, name: str, figure: str, value: Any) -> Any:
        if value is None or figure not in ("annual_cost", "cost_per_kg"):
            return value
        text = self._costs.sum_of(run, "component", name)
        if figure == "cost_per_kg":
            text += f"/{self._costs.grid.cell(self._costs.hydrogen, run)}"
        return Formula(text, value)


def write_flows(sheet: Sheet, runs: Sequence[Named]) -> None:
    buses: dict[str, dict[tuple[bool, str, str, str], dict[int, float]]] = defaultdict(dict)
    for run, named in enumerate(runs):
        for flow in named.result.flows:
            key = (flow.direction == "in", flow.key, flow.component, flow.unit)
            buses[flow.bus].setdefault(key, {})[run] = flow.amount
    keys = (key[1] for flows in buses.values() for key in flows)
    grid = Grid(sheet, runs, {"Flow": width_for(keys, 26, 44), "Direction": 14}, remarks=0)
    for bus, flows in buses.items():
        grid.section(f"Bus {bus}")
        for (leaves, key_name, _, unit), amounts in sorted(flows.items(), key=lambda item: item[0][0]):
            direction = "from the bus" if leaves else "into the bus"
            grid.line(Term(key_name, unit, ""), grid.each(amounts.get), [direction])
