"""Workers on a dask.distributed cluster. Variants and results travel whole, so they need no shared disk."""

import logging
import pickle
import threading
import time
from concurrent.futures import CancelledError
from dataclasses import dataclass

from h2supply.errors import Fault, InputError
from h2supply.results.evaluate import versions
from h2supply.results.result import Result
from h2supply.scenario.scenario import Variant
from h2supply.studies.fingerprint import source_version
from h2supply.studies.solving import Listener, ThisProcess, failure

CONNECT_TIMEOUT = 10  # s
WORKER_TIMEOUT = 300  # s without any worker
POLL_INTERVAL = 1.0  # s
_RESUME = "Finished runs are stored, so the same command goes on from here."

# A worker may have several threads, but the optimiser keeps one model per process.
_one_at_a_time = threading.Lock()


class Cluster:
    """Raises InputError if the scheduler cannot be reached."""

    def __init__(self, address: str) -> None:
        if not address.strip():
            raise _fault("it needs an address, such as tcp://host:8786")
        try:
            from distributed import Client
        except ImportError:
            raise _fault('it needs Dask; install it with: pip install "h2supply[cluster]"') from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its tracebacks; faults are raised too
        try:
            self.client = Client(address, timeout=CONNECT_TIMEOUT, set_as_default=False)
        except (OSError, ValueError, TypeError):
            cure = "Start one with `dask scheduler`, and give the address that it prints"
            raise _fault(f"no scheduler answers at {address}. {cure}") from None
        self._lanes: dict[str, ClusterLane] = {}
        self._asked = self._last_seen = time.monotonic() - POLL_INTERVAL

    def lanes(self) -> list["ClusterLane"]:
        """One for each worker there is now; they may come and go."""
        if (now := time.monotonic()) - self._asked >= POLL_INTERVAL:
            try:
                workers = self.client.nthreads()
            except Exception as error:  # Dask has no one type for a closed connection
                raise ConnectionError(f"The scheduler was lost. {_RESUME}") from error
            self._lanes = {name: self._lanes.get(name) or ClusterLane(self, name) for name in workers}
            self._asked, self._last_seen = now, now if workers else self._last_seen
        if now - self._last_seen > WORKER_TIMEOUT:
            raise ConnectionError(f"The cluster has had no worker for {WORKER_TIMEOUT} s. {_RESUME}")
        return list(self._lanes.values())

    def close(self) -> None:
        self.client.close()


@dataclass(frozen=True)
class ClusterLane:
    """Prefers one worker. If that is lost, the scheduler gives its run to another."""

    cluster: Cluster
    address: str

    def solve(self, variant: Variant, with_detail: bool, listener: Listener) -> Result:
        from distributed import KilledWorker

        # As bytes, since Dask would take the variant apart to look for tasks in it.
        task = (_solve, _installed(), pickle.dumps(variant), with_detail)
        future = self.cluster.client.submit(*task, workers=self.address, allow_other_workers=True, pure=False)
        try:
            return future.result()
        except KilledWorker:
            return failure(variant, "Every worker that tried this run died. It may need more memory.")
        except (CancelledError, OSError) as error:
            raise ConnectionError(f"The scheduler was lost. {_RESUME}") from error
        finally:
            future.release()


def _solve(expected: dict[str, str], variant: bytes, with_detail: bool) -> Result:
    found = _installed()
    if differing := [
        f"{name} {found.get(name)}, not {v}" for name, v in expected.items() if found.get(name) != v
    ]:
        raise _fault(f"a worker has {'; '.join(differing)}. Install the same versions on all machines")
    with _one_at_a_time:
        return ThisProcess().solve(pickle.loads(variant), with_detail, lambda activity: None)


def _installed() -> dict[str, str]:
    packages = {name: number for name, number in versions().items() if name != "python"}
    return packages | {"h2supply's code": source_version()}


def _fault(message: str) -> InputError:
    return InputError(Fault(f"{message}.", (), "--scheduler"))
