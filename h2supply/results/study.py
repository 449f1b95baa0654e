"""What a study found, as a table and charts that the reports draw without knowing the study."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from h2supply.results.glossary import Term
from h2supply.results.result import Row

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Trace:
    """Values over `x`, which holds numbers, or text for categories. None is a run without figures."""

    name: str
    x: list[float] | list[str]
    y: list[float | None]


@dataclass(frozen=True)
class Chart:
    """How each kind reads its traces:

    - line, scatter: one line or cloud each.
    - bars, stacked: side by side or on top of each other. Stacked traces are named after components.
    - tornado: two traces, down and up, over the inputs in `x`; horizontal bars from `reference` to `y`.
    - map: one trace per row, named after its value of `rows`; `y` colours the cells.
    """

    kind: Literal["line", "scatter", "bars", "stacked", "tornado", "map"]
    title: str
    x: Term
    y: Term
    traces: tuple[Trace, ...]
    reference: float | None = None  # a value of y that is marked, such as the base cost or a threshold
    rows: Term | None = None


@dataclass(frozen=True, kw_only=True)
class Study:
    kind: str  # its key under `study`
    title: str
    finding: str = ""  # the answer, in a sentence or two
    columns: Mapping[str, Term]
    rows: list[Row]
    charts: tuple[Chart, ...] = ()
    ranges: Mapping[int, tuple[float, float]] = field(default_factory=dict)  # by run: error bars on its LCOH
    notes: tuple[str, ...] = ()
    unsolved: int = 0  # runs behind it that have no figures

    def table(self) -> "pd.DataFrame":
        """Its rows, with a column for each of `columns`."""
        import pandas as pd

        return pd.DataFrame([dict(row) for row in self.rows], columns=list(self.columns))
