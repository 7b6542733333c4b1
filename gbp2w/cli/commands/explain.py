import json
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from gbp2w.cli.commands.decide import status_of_decision
from gbp2w.cli.commands.options import (
    AsJson,
    NoCapacities,
    NoEvenCounts,
    NoSpread,
    Source,
    TimeLimit,
    reads_instance,
    warn,
)
from gbp2w.cli.commands.solve import Method
from gbp2w.cli.process.signals import interruptible
from gbp2w.errors import InputError
from gbp2w.write.output_file import whole_file


@reads_instance
def explain(
    source: Source,
    target: Annotated[
        str | None,
        typer.Option(metavar="T", help="Tell one run at T, instead of the whole search."),
    ] = None,
    method: Annotated[
        Method,
        typer.Option(
            help="paper: each step of GB2W. auto, branch: the answer of solve, and its proof."
        ),
    ] = Method.paper,
    time_limit: TimeLimit = None,
    seed: Annotated[int, typer.Option(help="The seed of auto and branch, as for solve.")] = 0,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a page to step through offline.")
    ] = None,
    trace: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Also write every choice of the run, for gbp2w-check --trace."
        ),
    ] = None,
    as_json: AsJson = False,
    spread: NoSpread = None,
    even_counts: NoEvenCounts = False,
    capacities: NoCapacities = None,
) -> None:
    """Watch the algorithm work, step by step, and see why it works."""
    from gbp2w.cli.report.progress_line import ProgressLine
    from gbp2w.explanation.explanation import Explanation
    from gbp2w.explanation.story.story import checked_target, record_story
    from gbp2w.explanation.story.trace import Trace
    from gbp2w.reading.rules import refuse_rules
    from gbp2w.run.settings import Settings, start_budget

    refuse_rules("explain", spread, even_counts, capacities)
    aim, budget = checked_target(target, method, time_limit), start_budget(time_limit)
    if trace and method != Method.paper:
        raise InputError(f"a trace is of the paper's algorithm, and not of the method {method}")
    traced = Trace("search" if aim is None else "decision") if trace else None
    with ProgressLine() as progress:
        instance = source.read([html, trace])
        # A search that is stopped has an answer to tell. Half of the paper's algorithm has none.
        with nullcontext() if method == Method.paper else interruptible(budget):
            story = record_story(
                instance, aim, Settings(method, seed=seed), budget, progress.show, traced
            )
    explanation = Explanation(story)
    warn(story.solution.warnings)
    if trace and traced:
        with whole_file(trace) as file:
            print(json.dumps(traced.document), file=file)
    if html:
        with whole_file(html) as file:
            file.write(explanation.to_html(Path(source.path).name))
    print(json.dumps(explanation.to_dict()) if as_json else explanation)
    if aim is not None:
        sys.exit(status_of_decision(story.solution))
