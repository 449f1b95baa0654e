"""The table and the charts of a sweep. Its runs are the scenario's own."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from h2supply.errors import Fault, InputError
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario.options import Report
from h2supply.scenario.study import Studies
from h2supply.scenario.validation import read_section
from h2supply.studies.axes import Axis, axes_of, grid, key_label
from h2supply.studies.figures import (
    MESSAGE,
    STATUS,
    Indicator,
    cost_of,
    falls_short,
    indicator_fault,
    sizes_of,
)
from h2supply.studies.front import LIMITS, front_chart
from h2supply.studies.job import Job
from h2supply.studies.method import MOST_CHARTED, Bench, Method, Subject, filled, grouped

USUAL_INDICATORS = ("emission_intensity", "grid_share", "delivered_share", "rfnbo_share", "unmet_demand")
MOST_BREAKDOWNS = 6


class Sweep(Method[Studies]):
    kind = "sweep"

    def faults(self) -> Iterator[Fault]:
        written = (subject.job.document.data.get("components") for subject in self.subjects)
        components = {name: None for own in written if isinstance(own, dict) for name in own}
        for subject, *_ in grouped(self.subjects, lambda subject: subject.job.case):
            for place, name in enumerate(subject.settings.indicators):
                if fault := indicator_fault(name, components):
                    yield subject.fault(f"study.indicators: {fault}", "indicators", str(place))

    def count(self) -> int:
        return 0

    def probes(self) -> Iterable[Job]:
        return ()

    def conduct(self, bench: Bench) -> list[Study]:
        cases = grouped(self.subjects, lambda subject: subject.job.case)
        alike = grouped(cases, lambda case: repr((case[0].settings.sweep, case[0].settings.indicators)))
        return [_study(group, bench) for group in alike]


@dataclass(frozen=True)
class _Cell:
    at: tuple[int, ...]
    name: str
    run: Result


def _study(cases: Sequence[Sequence[Subject[Studies]]], bench: Bench) -> Study:
    first = cases[0][0]
    axes = axes_of(first.settings.sweep)
    cells = [
        _Cell(at, bench.names[subject.position], bench.runs[subject.position])
        for case in cases
        for at, subject in zip(grid(axes), case, strict=True)
    ]
    sheet = _Sheet(axes, cells, first.settings.indicators, _emission_threshold(first.job))
    return Study(
        kind=Sweep.kind,
        title=f"Sweep of {' and '.join(key_label(axis.name) for axis in axes)}",
        finding=sheet.finding(),
        **filled(sheet.columns(), [sheet.row(cell) for cell in cells]),
        charts=tuple(
            chart for chart in sheet.charts() if any(y is not None for t in chart.traces for y in t.y)
        ),
    )


def _emission_threshold(job: Job) -> float | None:
    with suppress(InputError):
        report = read_section(Report, job.document.data.get("report") or {}, ("report",), job.document)
        return report.emission_threshold
    return None


class _Sheet:
    """The runs of the cases that share one sweep."""

    def __init__(
        self, axes: list[Axis], cells: list[_Cell], chosen: list[str], threshold: float | None
    ) -> None:
        self.axes, self.cells = axes, cells
        self.runs = [cell.run for cell in cells]
        self.cost = cost_of(self.runs)
        self.sizes = sizes_of(self.runs)
        named = [Indicator.named(key, self.runs) for key in chosen or USUAL_INDICATORS]
        self.indicators = [one for one in named if one != self.cost and (chosen or one.varies(self.runs))]
        self.references = {"emission_intensity": threshold}
        # Charts run along a numeric axis if there is one, and along the longest.
        self.across, *self.others = sorted(
            range(len(axes)),
            key=lambda n: (not (axes[n].numbers and axes[n].values[1:]), -len(axes[n].values)),
        )

    @cached_property
    def figures(self) -> dict[str, Indicator]:
        shown = (self.cost, Indicator.named("annual_cost", self.runs), *self.indicators, *self.sizes)
        return {indicator.key: indicator for indicator in shown}

    def columns(self) -> dict[str, Term]:
        points = {f"point.{axis.name}": axis.term for axis in self.axes}
        figures = {key: indicator.term for key, indicator in self.figures.items()}
        return {"case": Term("Case", "", ""), **points, "status": STATUS, **figures, "message": MESSAGE}

    def row(self, cell: _Cell) -> Row:
        points = {f"point.{axis.name}": axis.cells[n] for axis, n in zip(self.axes, cell.at, strict=True)}
        figures = {key: indicator.of(cell.run) for key, indicator in self.figures.items()}
        run = cell.run
        return {"case": run.case, **points, "status": run.status.value, **figures, "message": run.message}

    def finding(self) -> str:
        costs = [(cost, cell) for cell in self.cells if (cost := self.cost.of(cell.run)) is not None]
        serving = [(cost, cell.name) for cost, cell in costs if not falls_short(cell.run)]
        if not serving:
            return "No point has a result that meets demand."
        (low, cheapest), (high, dearest) = min(serving), max(serving)
        if self.cost.text(low) == self.cost.text(high):
            return f"The cost is {self.cost.text(low)} at every point that meets demand."
        return (
            f"The cost is lowest at {self.cost.text(low)} ({cheapest}), "
            f"and highest at {self.cost.text(high)} ({dearest})."
        )

    def charts(self) -> Iterator[Chart]:
        axis, lines = self.axes[self.across], self._slices(self.across)
        limit = axis.name.removeprefix("limits.")
        if len(lines) <= MOST_CHARTED:
            if limit in LIMITS:
                yield front_chart(limit, {name: [cell.run for cell in line] for name, line in lines.items()})
            yield self._lines(self.cost, lines)
        if len(lines) <= MOST_BREAKDOWNS:
            yield from (self._breakdown(name, line, len(lines) > 1) for name, line in lines.items())
        if self.others and len(planes := self._slices(self.across, self.others[0])) <= MOST_BREAKDOWNS:
            for indicator in (self.cost, *self.indicators):
                yield from (
                    self._map(indicator, name, plane, len(planes) > 1) for name, plane in planes.items()
                )
        if len(lines) <= MOST_CHARTED:
            sizes = (size for size in self.sizes if size.varies(self.runs) and size not in self.indicators)
            yield from (self._lines(indicator, lines) for indicator in (*self.indicators, *sizes))

    def _slices(self, *free: int) -> dict[str, list[_Cell]]:
        """The cells that differ only along the `free` axes, by what they share; numbers rise in each."""
        fixed = [n for n in range(len(self.axes)) if n not in free]
        several_cases = len({run.case for run in self.runs}) > 1
        slices = {}
        for cells in grouped(self.cells, lambda cell: (cell.run.case, *(cell.at[n] for n in fixed))):
            words = [cells[0].run.case] * (several_cases or not fixed)
            name = ", ".join(words + [self.axes[n].phrase(cells[0].at[n]) for n in fixed])
            slices[name] = sorted(cells, key=lambda cell: [self._order(cell, n) for n in reversed(free)])
        return slices

    def _order(self, cell: _Cell, axis: int) -> float:
        numbers = self.axes[axis].numbers
        return numbers[cell.at[axis]] if numbers else cell.at[axis]

    def _trace(self, name: str, line: Sequence[_Cell], values: Iterable[float | None]) -> Trace:
        along = self.axes[self.across].cells
        return Trace(name, [along[cell.at[self.across]] for cell in line], list(values))  # type: ignore[arg-type]

    def _lines(self, indicator: Indicator, lines: dict[str, list[_Cell]]) -> Chart:
        axis = self.axes[self.across]
        traces = (self._trace(n, line, (indicator.of(c.run) for c in line)) for n, line in lines.items())
        title = f"{indicator.term.label} by {axis.term.label}"
        kind, reference = "line" if axis.numbers else "bars", self.references.get(indicator.key)
        return Chart(kind, title, axis.term, indicator.term, tuple(traces), reference)  # type: ignore[arg-type]

    def _breakdown(self, name: str, line: Sequence[_Cell], is_named: bool) -> Chart:
        figure = "cost_per_kg" if self.cost.key == "lcoh" else "annual_cost"
        traces = []
        for component in dict.fromkeys(component for cell in line for component in cell.run.components):
            values = [cell.run.components.get(component, {}).get(figure) for cell in line]
            if any(values):
                traces.append(self._trace(component, line, values))
        title = "Cost by component" + f": {name}" * is_named
        return Chart("stacked", title, self.axes[self.across].term, self.cost.term, tuple(traces))

    def _map(self, indicator: Indicator, name: str, plane: Sequence[_Cell], is_named: bool) -> Chart:
        across, down = self.axes[self.across], self.axes[self.others[0]]
        traces = []
        for line in grouped(plane, lambda cell: cell.at[self.others[0]]):
            value = down.cells[line[0].at[self.others[0]]]
            row = value if isinstance(value, str) else f"{value:.10g}"
            traces.append(self._trace(row, line, (indicator.of(cell.run) for cell in line)))
        title = (
            f"{indicator.term.label} by {across.term.label} and {down.term.label}" + f": {name}" * is_named
        )
        reference = self.references.get(indicator.key)
        return Chart("map", title, across.term, indicator.term, tuple(traces), reference, down.term)
