"""The command line. Each command reads, calls and prints, and imports only what it needs."""

import gc
import io
import os
import signal
import sys
import traceback
from typing import Annotated, NoReturn

import typer

from gbp2w.cli import decide, explain, generate, solve, verify
from gbp2w.cli.common import Status
from gbp2w.errors import InputError, printable
from proofs_checks import CheckError

COMMANDS = (solve.solve, decide.decide, verify.verify, explain.explain, generate.generate)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print(f"gbp2w {version('gbp2w')}")
        except PackageNotFoundError:
            print("gbp2w, from a checkout")
        raise typer.Exit


def _about(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Give each job (an edge) to one of its two machines (its ends), so that the busiest machine
    has the least work. Every answer comes with a proof of how good it is.

    An instance is a CSV with the header u,v,weight, or a graph file. To get going:

    \b
      gbp2w generate random --edges 1000 -o jobs.csv
      gbp2w solve jobs.csv -o solution.json
      gbp2w verify jobs.csv solution.json

    Exit status: 0 done; 1 a sound "no"; 2 bad input or usage; 3 an internal check failed.
    """


def make_app(wanted: str = "") -> typer.Typer:
    """Only the wanted command is set up, if it is one: all would take longer than a small solve."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
        callback=_about,
    )
    for command in [c for c in COMMANDS if c.__name__ == wanted] or COMMANDS:
        app.command()(command)
    return app


def main() -> None:
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # a closed pipe ends quietly
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    gc.set_threshold(
        50_000, 50, 100
    )  # millions of rows make no cycles, only work for the collector
    try:
        try:
            make_app(*sys.argv[1:2])(prog_name="gbp2w")
        finally:
            sys.stdout.flush()
            gc.freeze()  # spares the interpreter a last collection on its way out
    except InputError as error:
        _stop(f"error: {error}", Status.BAD_INPUT)
    except MemoryError:
        _stop("error: out of memory", Status.BAD_INPUT)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would try to flush it again
        _stop(f"error: {error}", Status.BAD_INPUT)
    except CheckError as error:
        _stop(f"internal check failed: {type(error).__name__}: {error}", Status.INTERNAL)
    except Exception as error:  # Python's own status for this would be 1, a sound "no"
        frame = traceback.extract_tb(error.__traceback__)[-1]
        _stop(f"internal error: {error!r} in {frame.name}, line {frame.lineno}", Status.INTERNAL)


def _stop(message: str, status: Status) -> NoReturn:
    print(printable(message), file=sys.stderr)
    sys.exit(status)
