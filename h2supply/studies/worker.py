"""A worker process: it takes variants on standard input, and answers on standard output.

It is started as a program of its own, not by `multiprocessing`, which would run the user's script again.
"""

import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from typing import IO, Any

import psutil

READY = "ready"
WATCH_INTERVAL = 0.5  # s


def send(stream: IO[bytes], message: Any) -> None:
    stream.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    stream.flush()


def kill_with_children(process: psutil.Process) -> None:
    """A solver may be a program of its own, which would otherwise go on."""
    with suppress(psutil.Error):
        for member in (*process.children(recursive=True), process):
            with suppress(psutil.Error):
                member.kill()


def _end_with(parent_id: int) -> None:
    with suppress(psutil.Error):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(WATCH_INTERVAL)
    kill_with_children(psutil.Process())


def main(parent_id: int) -> None:
    threading.Thread(target=_end_with, args=(parent_id,), daemon=True).start()
    # Solvers inherit the standard streams and print to them, so the talk moves to copies.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    from h2supply.studies.solving import ThisProcess

    with suppress(EOFError, OSError, pickle.UnpicklingError):  # the parent has gone
        send(answers, READY)
        while True:
            variant, with_detail = pickle.load(requests)
            send(answers, ThisProcess().solve(variant, with_detail, lambda text: send(answers, text)))
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
