import sys
from typing import Annotated

import typer

import gbp2w
from gbp2w.cli.commands.options import (
    AsJson,
    NoCapacities,
    NoEvenCounts,
    NoSpread,
    Output,
    Source,
    reads_instance,
)
from gbp2w.cli.process.exit_status import Status
from gbp2w.core.rationals import to_amount
from gbp2w.model.solution import Solution


@reads_instance
def decide(
    source: Source,
    target: Annotated[str, typer.Option(metavar="T", help="The makespan to aim for.")],
    output: Output = None,
    as_json: AsJson = False,
    spread: NoSpread = None,
    even_counts: NoEvenCounts = False,
    capacities: NoCapacities = None,
) -> None:
    """Run GB2W at one target T.

    Gives a makespan of at most 3T/2 (7T/4 with more than two weights), or FAIL with a proof that
    T is impossible, and exit status 1.
    """
    from gbp2w.cli.commands.outputs import Outputs
    from gbp2w.reading.rules import refuse_rules

    refuse_rules("decide", spread, even_counts, capacities)
    aim = to_amount(target, "the target")
    outputs = Outputs(source, output, as_json)
    solution = gbp2w.decide(outputs.read_instance(), aim)
    outputs.write(solution)
    sys.exit(status_of_decision(solution))


def status_of_decision(solution: Solution) -> Status:
    if solution.undecided:
        return Status.INTERNAL
    return Status.NO if solution.status == "fail" else Status.DONE
