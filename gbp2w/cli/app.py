"""The commands, as one typer application."""

from typing import Annotated

import typer

import gbp2w
from gbp2w.cli.commands import convert, decide, explain, generate, solve, verify
from gbp2w.cli.help import GroupedCommand
from gbp2w.cli.process.exit_status import errors_as_statuses

COMMANDS = (
    solve.solve,
    decide.decide,
    verify.verify,
    explain.explain,
    generate.generate,
    convert.convert,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"gbp2w {gbp2w.__version__}")
        raise typer.Exit


def _about(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Give each job to one of its machines, so that the busiest machine has the least work. Every
    answer comes with a proof of how good it is.

    An instance is a table with each job's size and machines, or a graph, whose edges are the jobs.
    To get going:

    \b
      gbp2w generate random --edges 1000 -o graph.csv
      gbp2w solve graph.csv -o solution.json
      gbp2w verify graph.csv solution.json

    Exit status: 0 done; 1 a sound "no"; 2 bad input, or a fault of the system;
    3 an internal check failed.
    """


def make_app(wanted: str = "") -> typer.Typer:
    """Set up only the wanted command, if it is one: all would take longer than a small solve."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
        callback=_about,
    )
    for command in [c for c in COMMANDS if c.__name__ == wanted] or COMMANDS:
        # Caught before typer sees them: it would end an EOFError or a broken pipe with status 1.
        app.command(cls=GroupedCommand)(errors_as_statuses()(command))
    return app
