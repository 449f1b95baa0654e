"""Sharing runs out, so that each worker gets neighbours and none stands idle."""

import threading
from collections.abc import Hashable

from h2supply.results.result import Result


class Backlog:
    """Each taker works through a stretch of positions, and then takes half of the longest one left."""

    def __init__(self, count: int) -> None:
        self.results: dict[int, Result] = {}
        self.error: BaseException | None = None
        self.finished = threading.Event()
        self._count = count
        self._stretches: dict[Hashable, range] = {None: range(count)}
        self._lock = threading.Lock()
        if not count:
            self.finished.set()

    @property
    def waiting(self) -> int:
        with self._lock:
            return 0 if self.finished.is_set() else sum(map(len, self._stretches.values()))

    def take(self, taker: Hashable) -> int | None:
        with self._lock:
            own = self._stretches.get(taker) or self._stretches.pop(None, None) or self._half_of_the_longest()
            if not own or self.finished.is_set():
                return None
            self._stretches[taker] = own[1:]
            return own[0]

    def finish(self, position: int, result: Result) -> None:
        with self._lock:
            self.results[position] = result
            if len(self.results) == self._count:
                self.finished.set()

    def abandon(self, error: BaseException | None = None) -> None:
        self.error = self.error or error
        self.finished.set()

    def _half_of_the_longest(self) -> range:
        owner, stretch = max(self._stretches.items(), key=lambda item: len(item[1]), default=(None, range(0)))
        self._stretches[owner] = stretch[: len(stretch) // 2]
        return stretch[len(stretch) // 2 :]
