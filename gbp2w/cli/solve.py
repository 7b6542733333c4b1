import time
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gbp2w.api.arguments import to_seconds
from gbp2w.cli.common import AsJson, Output, Source, TimeLimit, reads_instance, save, show
from gbp2w.errors import InputError, printable
from gbp2w.formats.output.output_file import whole_file
from gbp2w.formats.output.writing import writer_for

START_AND_EXIT_SECONDS = 0.5  # the interpreter's own, which no clock in here sees


class Method(StrEnum):
    auto = "auto"
    paper = "paper"


@reads_instance
def solve(
    source: Source,
    method: Annotated[
        Method,
        typer.Option(help="paper: GB2W alone, checked at every step. auto: then improve on it."),
    ] = Method.auto,
    exact: Annotated[
        bool, typer.Option("--exact", help="Let python-mip try to close any gap (60 s by default).")
    ] = False,
    time_limit: TimeLimit = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same answer.")] = 0,
    output: Output = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE.svg", help="Draw the loads against the bound.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a good assignment, with a proven lower bound."""
    began = time.monotonic() - START_AND_EXIT_SECONDS
    from gbp2w.cli.terminal import ProgressLine, interruptible
    from gbp2w.core.clock import Clock
    from gbp2w.solving import Settings, solve_instance

    clock = Clock(None if time_limit is None else began + to_seconds(time_limit))
    if output:
        writer_for(output)
    if plot and plot.suffix.lower() != ".svg":
        raise InputError(f"{printable(plot)}: the plot's name must end in .svg")
    with ProgressLine() as progress:
        instance = source.read([output, plot])
        with interruptible(clock):
            solution = solve_instance(instance, Settings(method, exact, seed), clock, progress.show)
            save(solution, output)
    if plot:
        from gbp2w.explain.loads_picture import plot_solution

        with whole_file(plot) as file:
            file.write(plot_solution(solution))
    show(solution, source, output is not None, as_json)
