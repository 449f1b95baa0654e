"""Worker processes on this machine."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

import psutil

from h2supply.results.result import Result
from h2supply.scenario.scenario import Variant
from h2supply.studies import worker
from h2supply.studies.solving import Listener, failure

MEMORY_PER_WORKER = 700e6  # bytes; a year in hours, with its solver
ATTEMPTS = 2
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
_LOST = (EOFError, OSError, ValueError, pickle.UnpicklingError)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def affordable_workers() -> int:
    return max(1, min(cores(), int(psutil.virtual_memory().available / MEMORY_PER_WORKER)))


class WorkerProcess:
    """Started when it is first needed, and again after a crash."""

    def __init__(self, threads: int) -> None:
        self.is_ready = False
        self._threads = threads
        self._process: psutil.Popen | None = None
        self._is_closed = False
        self._starting = threading.Lock()

    def start(self) -> bool:
        """Whether it is ready now."""
        with self._starting:
            if not (self.is_ready or self._is_closed):
                try:
                    self._process = self._spawn()
                    self.is_ready = self._receive() == worker.READY
                except _LOST:
                    self._stop()
            if self._is_closed:
                self._stop()
        return self.is_ready

    def solve(self, variant: Variant, with_detail: bool, listener: Listener) -> Result:
        for _ in range(ATTEMPTS):
            with suppress(*_LOST):
                if self.start() and self._process:
                    worker.send(self._process.stdin, (variant, with_detail))
                    while isinstance(answer := self._receive(), str):
                        listener(answer)
                    return answer
            self._stop()
        if self._is_closed:
            raise InterruptedError("The workers were stopped.")
        cure = "It may have run out of memory; try fewer --jobs, or another --solver."
        return failure(variant, f"The worker process ended without a result, {ATTEMPTS} times. {cure}")

    def close(self) -> None:
        self._is_closed = True
        self._stop()

    def _spawn(self) -> psutil.Popen:
        threads = dict.fromkeys(THREAD_VARIABLES, str(self._threads))
        return psutil.Popen(
            [sys.executable, "-P", "-m", worker.__name__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**threads, **os.environ, "PYTHONPATH": os.pathsep.join(map(os.fspath, sys.path))},
            # Ctrl-C goes to this process alone, which then ends its workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def _receive(self) -> Any:
        if (process := self._process) is None:
            raise EOFError
        return pickle.load(process.stdout)

    def _stop(self) -> None:
        process, self._process, self.is_ready = self._process, None, False
        if process:
            worker.kill_with_children(process)
            with suppress(OSError), process:  # closes its pipes, and waits for it
                pass
