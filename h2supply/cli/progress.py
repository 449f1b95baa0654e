"""Progress on standard error: one live line on a terminal, and now and then a plain one in a log."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from h2supply.cli.terminal import console, printable
from h2supply.studies.tally import Tally

FIRST_LOG_LINE = 5.0  # s
LOG_INTERVAL = 20.0  # s
BAR_WIDTH = 20


@contextmanager
def progress_shown() -> Iterator[Tally]:
    tally, screen = Tally(), console(sys.stderr)
    try:
        with _live(tally, screen) if screen.is_interactive else _logged(tally, screen):
            yield tally
    except KeyboardInterrupt:
        kept = " Finished runs are stored; the same command does only what is missing." * bool(tally.done)
        screen.print(f"Stopped.{kept}", soft_wrap=True)
        raise


def status_line(tally: Tally) -> str:
    parts = [f"{tally.done:,} of {tally.total:,} runs"] * (tally.total > 1) + [duration(tally.elapsed)]
    if (remaining := tally.remaining) is not None:
        parts.append(f"about {duration(remaining)} left")
    return printable(" - ".join(filter(None, [", ".join(parts), tally.activity])))


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def _live(tally: Tally, screen: Console) -> Live:
    def line() -> Table:
        row = Table.grid(padding=(0, 1))
        row.add_column(min_width=BAR_WIDTH)
        bar = ProgressBar(tally.total if tally.total > 1 else None, tally.done, BAR_WIDTH)
        row.add_row(bar, Text(status_line(tally), no_wrap=True, overflow="crop"))
        return row

    return Live(console=screen, get_renderable=line, transient=True, redirect_stdout=False)


@contextmanager
def _logged(tally: Tally, screen: Console) -> Iterator[None]:
    def log() -> None:
        pause = FIRST_LOG_LINE
        while not ended.wait(pause):
            screen.print(status_line(tally), soft_wrap=True)
            pause = LOG_INTERVAL

    ended = threading.Event()
    logger = threading.Thread(target=log, daemon=True)
    logger.start()
    try:
        yield
    finally:
        ended.set()
        logger.join()
