from typing import Annotated

import typer

import gbp2w
from gbp2w.cli.common import AsJson, Output, Source, Status, reads_instance, save, show
from gbp2w.core.rationals import to_amount
from gbp2w.formats.output.writing import writer_for
from gbp2w.solution import Solution


@reads_instance
def decide(
    source: Source,
    target: Annotated[str, typer.Option(metavar="T", help="The makespan to aim for.")],
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Run GB2W at one target T.

    Gives a makespan of at most 3T/2 (7T/4 with more than two weights), or FAIL with a proof that
    T is impossible, and exit status 1.
    """
    aim = to_amount(target, "the target")
    if output:
        writer_for(output)
    solution = gbp2w.decide(source.read([output]), aim)
    save(solution, output)
    show(solution, source, output is not None, as_json)
    raise typer.Exit(status_of_decision(solution))


def status_of_decision(solution: Solution) -> Status:
    if solution.undecided:
        return Status.INTERNAL
    return Status.NO if solution.status == "fail" else Status.DONE
