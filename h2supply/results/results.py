"""All that one command produced."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from h2supply.results.result import Result
from h2supply.results.study import Study

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1


@dataclass(frozen=True)
class Results:
    """A run per case and sweep point, in the scenario's order. Of many runs, only some hold a `detail`."""

    runs: tuple[Result, ...]
    studies: tuple[Study, ...] = ()

    def table(self) -> "pd.DataFrame":
        """A row per run, with the keys of results.json as columns."""
        return _frame(
            _name(run) | {"status": run.status.value, "gap": run.gap, **run.figures, "message": run.message}
            for run in self.runs
        )

    def components(self) -> "pd.DataFrame":
        """A row per run and component."""
        return _frame(
            _name(run) | {"component": name, **figures}
            for run in self.runs
            for name, figures in run.components.items()
        )


def _name(run: Result) -> dict[str, Any]:
    return {"scenario": run.scenario, "case": run.case, **run.point, "currency": run.currency}


def _frame(rows: Iterable[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(list(rows))
