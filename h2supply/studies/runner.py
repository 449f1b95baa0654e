"""From jobs to results: from the store where they are in it, or else in this process or on workers."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from types import TracebackType

from h2supply.plant import Status
from h2supply.results.result import Result
from h2supply.scenario.scenario import Variant
from h2supply.studies.backlog import Backlog
from h2supply.studies.cluster import Cluster
from h2supply.studies.fingerprint import fingerprint, labels, without_notes
from h2supply.studies.job import Job
from h2supply.studies.processes import WorkerProcess, affordable_workers, cores
from h2supply.studies.solving import Lane, ThisProcess
from h2supply.studies.store import Store
from h2supply.studies.tally import Tally

WORKER_START = 2.0  # s; this process takes as long to load the solver for its first run
WORTH_WORKERS = 3 * WORKER_START  # of waiting work
POLL_INTERVAL = 0.1  # s


class Runner:
    """Without a number of `workers`, it begins in this process and starts some once they would pay."""

    def __init__(
        self, store: Store, tally: Tally, workers: int | None = None, scheduler: str | None = None
    ) -> None:
        self._store, self._tally, self._workers = store, tally, workers
        self._cluster = None if scheduler is None else Cluster(scheduler)
        count = 0 if self._cluster else workers or affordable_workers()
        self._processes = [WorkerProcess(max(1, cores() // count)) for _ in range(count if count > 1 else 0)]
        self._here = ThisProcess()
        self._solved: set[str] = set()
        self._busy_since: float | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        for process in self._processes:
            process.close()
        if self._cluster:
            self._cluster.close()

    def run(self, jobs: Sequence[Job]) -> list[Result]:
        """The results in the order of the jobs, without their values by step."""
        backlog = Backlog(len(jobs))
        work = partial(self._work, jobs, backlog)
        try:
            if self._cluster:
                self._run_on_cluster(self._cluster, backlog, work)
            else:
                self._run_on_machine(backlog, work)
            while not backlog.finished.wait(POLL_INTERVAL):  # Windows hears Ctrl-C only between waits
                pass
        finally:
            backlog.abandon()
        if backlog.error:
            raise backlog.error
        return [backlog.results[position] for position in range(len(jobs))]

    def with_detail(self, job: Job, result: Result) -> Result:
        stored = self._store.load(fingerprint(job.variant()), with_detail=True)
        # If an input file has changed since the run, the store knows nothing of it.
        return replace(result, detail=stored.detail) if stored else result

    def _run_on_machine(self, backlog: Backlog, work: Callable[..., None]) -> None:
        def join_when_it_pays(process: WorkerProcess, rank: int) -> None:
            while not (self._workers or process.is_ready or self._workers_would_pay(backlog, rank)):
                if backlog.finished.wait(POLL_INTERVAL):
                    return
            if self._workers or process.start():
                work(process)

        for rank, process in enumerate(self._processes[: backlog.waiting]):
            _in_background(partial(join_when_it_pays, process, rank), backlog)
        if not (self._workers and self._processes):
            # Once workers run, this process only feeds them.
            first = self._processes[:1]
            work(self._here, until=lambda: any(process.is_ready for process in first))

    def _workers_would_pay(self, backlog: Backlog, rank: int) -> bool:
        since, tally = self._busy_since, self._tally
        current = 0.0 if since is None else time.monotonic() - since - WORKER_START * (not tally.solved)
        waiting = backlog.waiting
        return waiting > rank and max(current * waiting, tally.remaining or 0.0) > WORTH_WORKERS

    def _run_on_cluster(self, cluster: Cluster, backlog: Backlog, work: Callable[..., None]) -> None:
        def feed(lane: Lane) -> None:
            work(lane, until=lambda: lane not in lanes)

        threads: dict[Lane, threading.Thread] = {}
        while not backlog.finished.is_set():
            lanes: Sequence[Lane] = cluster.lanes()[: self._workers]
            if not lanes:
                self._tally.activity = "waiting for a worker"
            for lane in lanes:
                if backlog.waiting and not (lane in threads and threads[lane].is_alive()):
                    threads[lane] = _in_background(partial(feed, lane), backlog)
            backlog.finished.wait(POLL_INTERVAL)

    def _work(
        self, jobs: Sequence[Job], backlog: Backlog, lane: Lane, until: Callable[[], bool] = lambda: False
    ) -> None:
        while not until() and (position := backlog.take(id(lane))) is not None:
            backlog.finish(position, self._result(jobs[position], lane))

    def _result(self, job: Job, lane: Lane) -> Result:
        with self._lock:  # reading units and files is not made for threads
            variant = job.variant()
        key, with_detail = fingerprint(variant), not job.is_trial
        result = self._store.load(key, with_detail)
        is_stored = result is not None and (_is_final(result, variant) or key in self._solved)
        if result is None or not is_stored:
            self._tally.activity = job.case
            self._busy_since = time.monotonic()
            result = lane.solve(without_notes(variant), with_detail, partial(self._announce, job))
            self._busy_since = None
            if result.status is not Status.FAILED:  # another try, with more memory, may end better
                self._store.save(key, result)
                self._solved.add(key)
        with self._lock:
            self._tally.count(solved=not is_stored, reused=is_stored and key not in self._solved)
        notes = tuple(dict.fromkeys((*variant.plant.notes, *result.notes)))
        result = replace(result, detail=None, notes=notes, **labels(variant))
        if job.is_trial:
            return replace(result, ledger=(), flows=(), audit=(), tables={}, inputs={}, defaults={})
        return result

    def _announce(self, job: Job, activity: str) -> None:
        self._tally.activity = f"{job.case}: {activity}"


def _is_final(result: Result, variant: Variant) -> bool:
    """A search that the clock cut short may get further on a machine that is less busy."""
    return result.status is not Status.FEASIBLE or variant.options.solver.time_limit is None


def _in_background(task: Callable[[], None], backlog: Backlog) -> threading.Thread:
    def guarded() -> None:
        try:
            task()
        except BaseException as error:
            backlog.abandon(error)

    thread = threading.Thread(target=guarded, daemon=True)
    thread.start()
    return thread
