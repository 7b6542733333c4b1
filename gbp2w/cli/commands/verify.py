import json
import sys
from typing import Annotated

import typer

from gbp2w.cli.commands.options import (
    AsJson,
    Capacities,
    EvenCounts,
    Source,
    SpreadBy,
    reads_instance,
    warn,
)
from gbp2w.cli.process.exit_status import Status
from gbp2w.errors import printable


@reads_instance
def verify(
    source: Source,
    solution: Annotated[
        str | None,
        typer.Argument(
            metavar="[SOLUTION]",
            help="JSON, or a table with a head column. Without one, today's loads are judged.",
        ),
    ] = None,
    applied: Annotated[
        bool, typer.Option("--applied", help="Pass only if every job is now where the plan put it.")
    ] = False,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Where the jobs were: also check the moves and their bound."
        ),
    ] = None,
    max_load: Annotated[
        str | None, typer.Option(metavar="X", help="Reject it if any load is above X.")
    ] = None,
    spread: SpreadBy = None,
    even_counts: EvenCounts = False,
    capacities: Capacities = None,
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
    from gbp2w.reading.rules import read_rules
    from gbp2w.run.settings import start_budget
    from gbp2w.run.verify import verify_solution

    start_budget(time_limit)  # This refuses a bad limit before any work is done.
    instance = source.with_groups(spread).read(other_inputs=[solution, start, capacities])
    rules, doubts = read_rules(instance, spread, even_counts, capacities, source.options)
    today, budget = source.read_start(instance, start), start_budget(time_limit) if exact else None
    verdict = verify_solution(instance, solution, today, max_load, applied, rules, budget)
    warn([*instance.origin.warnings, *doubts, *verdict.warnings])
    if as_json:
        print(json.dumps(verdict.to_dict()))
    else:
        print(f"{'verified' if verdict else 'rejected'}: {printable(verdict.message)}")
    sys.exit(Status.DONE if verdict else Status.NO)
