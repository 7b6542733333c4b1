"""A solution in a few lines, for people: the answer, then its details, then what was read."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import compress
from shlex import quote
from textwrap import TextWrapper

import numpy as np

from gbp2w.assignment.start import own_column
from gbp2w.cli.report.limits import limit_lines
from gbp2w.cli.report.moves import (
    MOST_CHANGES_SHOWN,
    Row,
    as_makespan,
    changes,
    is_uneven,
    looser_gaps,
    moves,
)
from gbp2w.cli.report.why import why
from gbp2w.core.arrays import Mask
from gbp2w.core.rationals import format_ratio, percentage
from gbp2w.core.units import readable
from gbp2w.errors import counted, printable
from gbp2w.model.instance import Instance, job_ids, vocabulary, whole_numbers
from gbp2w.model.loads import total_loads
from gbp2w.model.rules import over_capacity
from gbp2w.model.solution import Solution, head_positions
from gbp2w.model.vocabulary import Say, as_graph
from gbp2w.run.settings import Settings

LABEL_WIDTH = 13
MOST_ROWS_SHOWN = 30
BUSIEST_SHOWN = 5
MOST_WEIGHTS_SHOWN = 4
MOST_MACHINES_SHOWN = 5  # Of one job's machines, this many are named.
MOST_ROWS_TO_BRANCH = 2000  # On more rows than this, branching seldom ends.
GUARANTEED_FOR = {
    Fraction(3, 2): "at most two weights",
    Fraction(7, 4): "more than two weights",
    Fraction(2): "more than two machines a job",
}


def summary(
    solution: Solution, read: list[Row], saved: bool, settings: Settings | None
) -> list[Row]:
    """`read` has a row for each file that was read. `decide` has no settings."""
    instance, start = solution.instance, solution._start
    method = settings.method if settings else "paper"
    say = vocabulary(instance, method)
    rows = list(_answer(solution, say, method))
    if start is not None:
        rows += moves(solution, start, say) + changes(solution, start, say)
    rows += limit_lines(solution)
    if solution.makespan is not None:
        rows += _loads(solution, in_full=start is None and len(instance) <= MOST_ROWS_SHOWN)
    if not solution._rules and (reason := why(solution, say)):
        rows.append(("why", reason))
    rows += read + _size(instance, say)
    if solution.makespan is not None:
        rows += [
            ("" if i else "next", text) for i, text in enumerate(_next(solution, saved, settings))
        ]
    return rows


def as_lines(rows: list[Row], width: int | None) -> str:
    """Line up a summary. A terminal's width is kept to, as it would break lines in mid-word."""
    if width is None:
        return "\n".join(f"{label:<{LABEL_WIDTH}}{text}" for label, text in rows)
    wrapper = TextWrapper(
        width, subsequent_indent=" " * LABEL_WIDTH, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(wrapper.fill(f"{label:<{LABEL_WIDTH}}{text}") for label, text in rows)


def _answer(solution: Solution, say: Say, method: str) -> Iterator[Row]:
    """The lines `makespan` and `lower bound` begin with the exact number, for old scripts."""
    makespan, bound, unit = solution.makespan, solution.lower_bound, solution.instance.unit
    if solution.target is not None:
        result = "FAIL" if solution.status == "fail" else "success"
        yield "target", f"{readable(solution.target, unit)}: {result} in step {solution.step}"
    if solution._start is not None:
        without = say(", without the new edges") if (solution._start < 0).any() else ""
        yield "before", as_makespan(solution, solution.start_makespan or 0, readable) + without
    if makespan is not None:
        yield "makespan", as_makespan(solution, makespan)
    how = "proved and checked"
    if solution.cases is not None:
        leaves = sum(not isinstance(node, int) for node in solution.cases)
        how = f"proved in {counted(leaves, 'case')}, and checked"
    yield "lower bound", f"{as_makespan(solution, bound)} ({how})".replace(") (", "; ")
    if makespan is None:
        return
    if say is as_graph:
        yield (
            "ratio",
            "1: optimal" if makespan == bound else f"at most {format_ratio(makespan, bound)}",
        )
    elif makespan == bound:
        yield "gap", "none: this is optimal"
    else:
        gap = percentage(Fraction(makespan - bound, bound), places=2)
        yield "gap", f"at most {gap} above the best possible"
    if (claimed := solution.solver_bound) is not None:
        so = ", so optimal" if claimed == makespan else ""
        yield "python-mip", f"claims the bound {readable(claimed, unit)}{so} (no proof)"
    if solution.guarantee is not None and method == "paper":
        base = "lower bound" if solution.target is None else "target"
        of = "of" if solution.guarantee.denominator > 1 else "times"
        yield (
            "guarantee",
            f"{solution.guarantee} {of} the {base} ({GUARANTEED_FOR[solution.guarantee]})",
        )


def _next(solution: Solution, saved: bool, settings: Settings | None) -> Iterator[str]:
    """Name the options that would help, so that the user finds them."""
    instance, is_plan = solution.instance, solution._start is not None
    if not saved and not is_plan and len(instance) > MOST_ROWS_SHOWN:
        yield "-o FILE.csv writes the whole answer"
    changed = (head_positions(solution) != solution._start).sum() if is_plan else 0
    if not saved and changed > MOST_CHANGES_SHOWN:
        yield "--moves FILE.csv lists the moves, in a safe order"
    if settings is None:
        return
    if not is_plan and (today := instance.origin.likely_current or own_column(instance)):
        yield f"--current {quote(printable(today))} plans few moves from where the jobs are"
    yield from looser_gaps(solution)
    if solution._rules or settings.max_moves is not None:
        return
    if is_plan and not settings.even and is_uneven(solution):
        yield "--even would also even out the loads below the makespan"
    is_open = solution.status == "bounded" and len(instance) <= MOST_ROWS_TO_BRANCH
    if is_open and settings.method == "auto" and not settings.gap:
        yield "--method branch may close the gap, with a proof by cases"


def _size(instance: Instance, say: Say) -> list[Row]:
    is_edge = instance.u != instance.v
    loops, vertices = int((~is_edge).sum()), counted(len(instance.vertices), "vertex", "vertices")
    if (declared := instance.origin.declared_vertices) > len(instance.vertices):
        vertices += f" ({declared:,} declared; the others have no edges)"
    if say is as_graph:
        parts = [vertices, counted(len(instance) - loops, "edge")]
        parts += [f"{counted(loops, 'loop')} as dedicated load"] if loops else []
    else:
        parts = [
            f"{len(instance):,}",
            f"each with up to {instance.machines.longest:,} of the {say(vertices)}",
        ]
        parts += [f"{loops:,} with only one"] if loops else []
        is_edge = np.ones_like(is_edge)  # In a job list, a job without a choice is still a job.
    if instance.loads:
        parts.append(counted(len(instance.loads), "dedicated load"))
    return [
        ("size" if say is as_graph else "jobs", ", ".join(parts)),
        (say("weights"), say(_weights(instance, is_edge)) or "none"),
    ]


def _weights(instance: Instance, is_edge: Mask) -> str:
    # Whole numbers are far quicker to compare than fractions.
    values, _, denominator = whole_numbers(instance)
    uses = np.bincount(instance.weight_ids[is_edge], minlength=len(values)).tolist()
    used = set(compress(values, uses))  # Two spellings of one weight may each have their id.

    def shown(weight: int) -> str:
        return readable(Fraction(weight, denominator), instance.unit)

    if len(used) > MOST_WEIGHTS_SHOWN:
        return f"{len(used):,} different, from {shown(min(used))} to {shown(max(used))}"
    counts = dict.fromkeys(sorted(used), 0)
    for weight, count in compress(zip(values, uses, strict=True), uses):
        counts[weight] += count
    return ", ".join(f"{shown(weight)} ({counted(n, 'edge')})" for weight, n in counts.items())


def _loads(solution: Solution, in_full: bool) -> list[Row]:
    """Name the busiest machines; or `in_full`, give a line to each machine that takes a job."""
    instance, heads, capacities = (
        solution.instance,
        head_positions(solution),
        solution._rules.capacities,
    )
    loads = total_loads(instance, heads)
    order = np.argsort(-over_capacity(loads, solution._rules).numerators, kind="stable")

    def with_load(v: int) -> str:
        of = f" on a capacity of {readable(capacities[v], capacity_unit)}" if capacities else ""
        load = readable(loads[v], instance.unit)
        return f"{printable(instance.vertices[v])} ({'load ' * in_full}{load}{of})"

    capacity_unit = instance.unit if solution._rules.are_sizes else None
    if not in_full:
        return [("busiest", ", ".join(map(with_load, order[:BUSIEST_SHOWN])))]
    taken: defaultdict[int, list[str]] = defaultdict(list)
    for head, job in zip(heads.tolist(), _jobs(instance), strict=True):
        taken[head].append(job)
    # The busiest machine is named even if all its load is dedicated.
    shown = [v for place, v in enumerate(order.tolist()) if v in taken or place == 0]
    lines = (f"{with_load(v)} takes {', '.join(taken[v]) or 'nothing'}" for v in shown)
    return [("" if i else "assignment", line) for i, line in enumerate(lines)]


def _jobs(instance: Instance) -> Iterator[str]:
    """Name each job by its id, or else by its machines, as a set: a name may have a hyphen."""
    for (machines, weight), job in zip(instance.jobs(), job_ids(instance), strict=True):
        names = [printable(machine) for machine in machines[:MOST_MACHINES_SHOWN]]
        if len(machines) > len(names):
            names.append(f"{len(machines) - len(names):,} more")
        name = "dedicated load" if len(machines) == 1 else f"{{{', '.join(names)}}}"
        yield f"{name if job is None else printable(job)} ({readable(weight, instance.unit)})"
