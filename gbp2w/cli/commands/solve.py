import time
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TextIO

import typer

from gbp2w.api.arguments import doubts_about_gap, to_gap, to_max_moves, to_seconds
from gbp2w.cli.commands.options import AsJson, Output, Source, TimeLimit, reads_instance
from gbp2w.cli.process.native_output import native_output_to_stderr
from gbp2w.cli.process.signals import interruptible
from gbp2w.model.solution import Solution

START_AND_EXIT_SECONDS = 0.5  # the interpreter's own, which no clock in here sees


class Method(StrEnum):
    auto = "auto"
    paper = "paper"
    branch = "branch"


@reads_instance
def solve(
    source: Source,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Move few jobs from where they are: an earlier answer, or a table with a head or "
            "current column, which may be the instance.",
        ),
    ] = None,
    gap: Annotated[
        str | None,
        typer.Option(
            metavar="P",
            help="A makespan within P of the bound, such as 1% or 0.01, is good enough: "
            "move fewer jobs, or without a start, stop early.",
        ),
    ] = None,
    max_moves: Annotated[
        int | None,
        typer.Option(metavar="N", help="Find the lowest makespan within N moves from the start."),
    ] = None,
    even: Annotated[
        bool, typer.Option("--even", help="Also even out the machines below the makespan.")
    ] = False,
    method: Annotated[
        Method,
        typer.Option(
            help="paper: GB2W alone, checked at every step. auto: then improve on it. "
            "branch: then prove the optimum by cases (60 s by default)."
        ),
    ] = Method.auto,
    exact: Annotated[
        bool, typer.Option("--exact", help="Let python-mip try to close any gap (60 s by default).")
    ] = False,
    time_limit: TimeLimit = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same answer.")] = 0,
    output: Output = None,
    vertex_table: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Write a row for each machine: .csv or .xlsx."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE.svg", help="Draw the loads against the bound.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a good assignment, with a proven lower bound."""
    began = time.monotonic() - START_AND_EXIT_SECONDS
    from gbp2w.cli.commands.outputs import Outputs
    from gbp2w.cli.commands.writers import VERTEX_TABLE_WRITERS, Writer
    from gbp2w.cli.report.progress_line import ProgressLine
    from gbp2w.core.clock import Clock
    from gbp2w.run.settings import Settings
    from gbp2w.run.solve import solve_instance

    clock = Clock(None if time_limit is None else began + to_seconds(time_limit))
    settings = Settings(
        method,
        exact,
        seed,
        gap=to_gap(gap),
        max_moves=to_max_moves(max_moves),
        even=even,
        estimates_gaps=not as_json,
    )
    outputs = Outputs(source, output, as_json, settings)
    outputs.add(vertex_table, VERTEX_TABLE_WRITERS)
    outputs.add(plot, {".svg": Writer(_write_plot)})
    with ProgressLine() as progress:
        instance = outputs.read_instance(start)
        today = source.read_start(instance, start)
        warnings = (*today.warnings, *doubts_about_gap(gap))
        settings = replace(settings, start=today.heads, warnings=warnings)
        with interruptible(clock):
            with native_output_to_stderr():
                solution = solve_instance(instance, settings, clock, progress.show)
            progress.close()
            outputs.write(solution, today.description)


def _write_plot(solution: Solution, file: TextIO) -> None:
    from gbp2w.explanation.pictures.loads import plot_solution

    file.write(plot_solution(solution))
