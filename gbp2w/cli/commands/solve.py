from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, TextIO

import typer

from gbp2w.cli.commands.options import (
    AsJson,
    Capacities,
    EvenCounts,
    Output,
    Source,
    SpreadBy,
    TimeLimit,
    reads_instance,
)
from gbp2w.cli.process.signals import interruptible
from gbp2w.errors import InputError
from gbp2w.model.instance import vocabulary
from gbp2w.model.solution import Solution

START_AND_EXIT_SECONDS = 0.2  # Python takes this long to start and to end, unseen by our clock.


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
    spread: SpreadBy = None,
    even_counts: EvenCounts = False,
    capacities: Capacities = None,
    method: Annotated[
        Method,
        typer.Option(
            help="paper: GB2W alone, checked at every step. auto: then improve on it. "
            "branch: then prove the optimum by cases (60 s by default)."
        ),
    ] = Method.auto,
    exact: Annotated[
        bool,
        typer.Option(
            "--exact",
            help="Then let python-mip try to close any gap (60 s by default). "
            "With any method, a better assignment replaces the one found.",
        ),
    ] = False,
    time_limit: TimeLimit = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same answer.")] = 0,
    output: Output = None,
    moves: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write the moves alone, in a safe order: .csv, .xlsx or .json."
        ),
    ] = None,
    vertex_table: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Write a row for each machine: .csv or .xlsx."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE.svg", help="Draw the loads against the bound.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Give each job to one of its machines, so that the highest load (the makespan) is low.

    With --current or --start, do so by few moves. The answer has a proved lower bound.
    """
    from gbp2w.cli.commands.outputs import Outputs
    from gbp2w.cli.report.progress_line import ProgressLine
    from gbp2w.reading.rules import read_rules
    from gbp2w.run.settings import checked_settings, start_budget
    from gbp2w.run.solve import solve_instance
    from gbp2w.write.writers import MOVE_WRITERS, VERTEX_TABLE_WRITERS, Writer

    budget = start_budget(time_limit, START_AND_EXIT_SECONDS)
    settings = checked_settings(
        method, seed, gap, max_moves, exact=exact, even=even, estimates_gaps=not as_json
    )
    outputs = Outputs(source.with_groups(spread), output, as_json, settings)
    if moves and start is None and source.options.current is None:
        raise InputError("--moves needs --current or --start, to say where the jobs are today")
    outputs.add(moves, MOVE_WRITERS)
    outputs.add(vertex_table, VERTEX_TABLE_WRITERS)
    outputs.add(plot, {".svg": Writer(partial(_write_plot, method))})
    with ProgressLine() as progress:
        instance = outputs.read_instance(start, capacities)
        settings = settings.under(
            *read_rules(instance, spread, even_counts, capacities, source.options)
        )
        today = source.read_start(instance, start)
        with interruptible(budget):
            solution = solve_instance(
                instance, settings.starting_from(today), budget, progress.show
            )
            progress.close()
            outputs.write(solution, today.description)


def _write_plot(method: str, solution: Solution, file: TextIO) -> None:
    from gbp2w.explanation.pictures.loads import plot_solution

    file.write(plot_solution(solution, vocabulary(solution.instance, method)))
