import json
import sys
from typing import Annotated

import typer

import gbp2w
from gbp2w.api.arguments import to_seconds
from gbp2w.cli.commands.options import AsJson, Source, reads_instance, warn
from gbp2w.cli.process.exit_status import Status
from gbp2w.errors import printable


@reads_instance
def verify(
    source: Source,
    solution: Annotated[
        str, typer.Argument(metavar="SOLUTION", help="JSON, or a CSV with a head column.")
    ],
    max_load: Annotated[
        str | None, typer.Option(metavar="X", help="Reject it if any load is above X.")
    ] = None,
    exact: Annotated[
        bool,
        typer.Option("--exact", help="Also find the optimum, and the true ratio."),
    ] = False,
    time_limit: Annotated[
        str | None, typer.Option(metavar="SECONDS", help="For --exact; 60 by default.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check a solution, trusting nothing in it.

    Says what is proved, or names the first fault and ends with exit status 1.
    """
    seconds = None if time_limit is None else to_seconds(time_limit)
    instance = source.read(other_input=solution)
    verdict = gbp2w.verify(instance, solution, max_load=max_load, exact=exact, time_limit=seconds)
    warn([*instance.origin.warnings, *verdict.warnings])
    if as_json:
        print(json.dumps(verdict.to_dict()))
    else:
        print(f"{'verified' if verdict else 'rejected'}: {printable(verdict.message)}")
    sys.exit(Status.DONE if verdict else Status.NO)
