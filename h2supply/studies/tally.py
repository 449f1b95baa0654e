"""How far the work has come."""

from dataclasses import dataclass, field
from time import monotonic


@dataclass
class Tally:
    """Written by the runner, and read at any time by whoever shows progress."""

    total: int = 0  # an estimate while a study is still searching
    done: int = 0
    solved: int = 0
    reused: int = 0  # from an earlier command; the rest are the same as another run of this one
    activity: str = ""
    started: float = field(default_factory=monotonic)
    _first_solved: float = 0.0
    _last_solved: float = 0.0

    def expect(self, total: int) -> None:
        self.total, self.activity = total, ""

    def count(self, solved: bool, reused: bool) -> None:
        self.done += 1
        self.reused += reused
        self.total = max(self.total, self.done)
        if solved:
            self.solved += 1
            self._last_solved = monotonic()
            self._first_solved = self._first_solved or self._last_solved

    @property
    def elapsed(self) -> float:
        return monotonic() - self.started

    @property
    def remaining(self) -> float | None:
        """Seconds, at the pace so far. The first run is left out, as it also loads the solver."""
        if self.solved < 2 or self.done >= self.total:
            return None
        pace = (self._last_solved - self._first_solved) / (self.solved - 1)
        waited = min(monotonic() - self._last_solved, pace)
        return pace * (self.total - self.done) - waited
