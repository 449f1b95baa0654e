"""The command line."""

import atexit
import gc
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from h2supply.cli.check import check
from h2supply.cli.compare import compare
from h2supply.cli.convert import convert
from h2supply.cli.new import new
from h2supply.cli.profile import profile
from h2supply.cli.run import run
from h2supply.errors import DEBUG_VARIABLE, InputError

BAD_INPUT = 2

app = typer.Typer(
    help="Make hydrogen or buy it: sizes, operation and cost per kg for an industrial site.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # its boxes show "--json <bool>", as if a flag took a value
)
app.command()(run)
app.command()(check)
app.command()(compare)
app.command()(convert)
app.command()(new)
app.command()(profile)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"h2supply {version('h2supply')}")
        raise typer.Exit


@app.callback()
def _options(
    show_version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks. It may stand anywhere.")] = False,
) -> None:
    pass


def start() -> None:
    """The command's entry point. It owns the process, so it may tune it for a short life."""
    gc.set_threshold(100_000, 20, 20)  # imports make a million objects, and no garbage
    atexit.register(gc.freeze)  # nor need they be searched on the way out
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads spin, and no matrix here is dense
    main()


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 2 on bad input, 3 if a run has no solution, and 1 on anything else."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if "--debug" in arguments:
        os.environ[DEBUG_VARIABLE] = "1"
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks a character must not stop the run
            stream.reconfigure(errors="replace")
    try:
        app(args=[word for word in arguments if word != "--debug"], prog_name="h2supply")
    except Exception as error:
        if "--debug" in arguments:
            raise
        if isinstance(error, InputError):
            print(error, file=sys.stderr)
            sys.exit(BAD_INPUT)
        what = str(error) if isinstance(error, OSError) else f"{type(error).__name__}: {error}"
        print(f"h2supply stopped: {what}\nRun it again with --debug to see where.", file=sys.stderr)
        sys.exit(1)
