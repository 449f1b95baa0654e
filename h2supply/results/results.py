"""All that one command produced."""

from dataclasses import dataclass

from h2supply.results.result import Result
from h2supply.results.study import Study

FORMAT = 1


@dataclass(frozen=True)
class Results:
    """A run per case and sweep point, in the scenario's order. Of many runs, only some hold a `detail`."""

    runs: tuple[Result, ...]
    studies: tuple[Study, ...] = ()
