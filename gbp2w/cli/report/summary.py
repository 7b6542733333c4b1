"""A solution in a few lines, for people."""

from collections import defaultdict
from collections.abc import Hashable
from fractions import Fraction
from itertools import compress
from shlex import quote
from textwrap import TextWrapper

import numpy as np

from gbp2w.assignment.start import own_column
from gbp2w.cli.commands.options import shown_name
from gbp2w.cli.report.limits import limit_lines
from gbp2w.cli.report.moves import as_makespan, changes, gaps, is_uneven, totals
from gbp2w.cli.report.why import why
from gbp2w.core.arrays import Mask
from gbp2w.core.rationals import format_number, format_ratio
from gbp2w.errors import counted, printable
from gbp2w.model.instance import Instance, job_ids, whole_numbers
from gbp2w.model.loads import total_loads
from gbp2w.model.rules import over_capacity
from gbp2w.model.solution import Solution, head_positions
from gbp2w.run.settings import Settings
from proofs_checks.graph import Number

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
    solution: Solution, path: str, saved: bool, settings: Settings | None, start_read: str
) -> list[tuple[str, str]]:
    instance, start = solution.instance, solution._start
    rows = [("read", f"{shown_name(path)} ({instance.origin.description})")]
    if start is not None:
        rows.append(("start", start_read))
    rows += _size(instance)
    if solution.target is not None:
        result = "FAIL" if solution.status == "fail" else "success"
        rows.append(
            ("target", f"{format_number(solution.target)}: {result} in step {solution.step}")
        )
    if solution.makespan is not None:
        rows.append(("makespan", as_makespan(solution, solution.makespan)))
    how = "proved and checked"
    if solution.cases is not None:
        leaves = sum(not isinstance(node, int) for node in solution.cases)
        how = f"proved in {counted(leaves, 'case')}, and checked"
    rows.append(("lower bound", f"{format_number(solution.lower_bound)} ({how})"))
    if not solution._rules and (reason := why(solution)):
        rows.append(("why", reason))
    if solution.makespan is not None:
        rows += _quality(solution)
        if settings and _may_gain_by_branching(solution, settings):
            rows.append(("next", "--method branch may close the gap, with a proof by cases"))
        if start is None and solution.target is None and (today := _likely_current(instance)):
            rows.append(("next", f"--current {today} plans few moves from where the jobs are"))
        rows += _busiest(solution) + limit_lines(solution)
        if start is not None:
            rows += totals(solution, start) + gaps(solution)
            is_free = settings and not settings.even and settings.max_moves is None
            if is_free and not solution._rules and is_uneven(solution):
                rows.append(("next", "--even would also relieve machines below the makespan"))
            rows += changes(solution, start)
        if len(instance) <= MOST_ROWS_SHOWN:
            rows += _assignment(solution)
        elif not saved:
            rows.append(("assignment", "too long to show; -o FILE.csv or -o FILE.json writes it"))
    return rows


def as_lines(rows: list[tuple[str, str]], width: int | None) -> str:
    """Line up a summary. A terminal's width is kept to, as it would break lines in mid-word."""
    if width is None:
        return "\n".join(f"{label:<{LABEL_WIDTH}}{text}" for label, text in rows)
    wrapper = TextWrapper(
        width, subsequent_indent=" " * LABEL_WIDTH, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(wrapper.fill(f"{label:<{LABEL_WIDTH}}{text}") for label, text in rows)


def _likely_current(instance: Instance) -> str | None:
    likely = instance.origin.likely_current or own_column(instance)
    return likely and quote(printable(likely))


def _may_gain_by_branching(solution: Solution, settings: Settings) -> bool:
    wants_optimum = not settings.gap and settings.max_moves is None
    is_open = solution.status == "bounded" and len(solution.instance) <= MOST_ROWS_TO_BRANCH
    return settings.method == "auto" and not solution._rules and wants_optimum and is_open


def _size(instance: Instance) -> list[tuple[str, str]]:
    is_edge = instance.u != instance.v
    edges, loops = int(is_edge.sum()), int((~is_edge).sum())
    parts = [counted(len(instance.vertices), "vertex", "vertices"), counted(edges, "edge")]
    if (most := instance.machines.longest) > 2:
        parts = [counted(len(instance.vertices), "machine")]
        parts.append(f"{counted(edges, 'job')} with up to {most:,} machines each")
    if (declared := instance.origin.declared_vertices) > len(instance.vertices):
        parts[0] += f" ({declared:,} declared; the others have no edges)"
    if loops:
        fixed = counted(loops, "loop") if most <= 2 else f"{counted(loops, 'job')} with one machine"
        parts.append(f"{fixed} as dedicated load")
    if instance.loads:
        parts.append(counted(len(instance.loads), "dedicated load"))
    return [("size", ", ".join(parts)), ("weights", _weights(instance, is_edge) or "none")]


def _weights(instance: Instance, is_edge: Mask) -> str:
    # Whole numbers are far quicker to compare than fractions.
    values, _, denominator = whole_numbers(instance)
    uses = np.bincount(instance.weight_ids[is_edge], minlength=len(values)).tolist()
    used = set(compress(values, uses))  # Two spellings of one weight may each have their id.

    def shown(weight: int) -> str:
        return format_number(Fraction(weight, denominator))

    if len(used) > MOST_WEIGHTS_SHOWN:
        return f"{len(used):,} different, from {shown(min(used))} to {shown(max(used))}"
    counts = dict.fromkeys(sorted(used), 0)
    for weight, count in compress(zip(values, uses, strict=True), uses):
        counts[weight] += count
    noun = "edge" if instance.machines.longest <= 2 else "job"
    return ", ".join(f"{shown(weight)} ({counted(n, noun)})" for weight, n in counts.items())


def _quality(solution: Solution) -> list[tuple[str, str]]:
    if solution.status == "optimal":
        rows = [("ratio", "1: optimal")]
    else:
        rows = [("ratio", f"at most {format_ratio(solution.makespan or 0, solution.lower_bound)}")]
    if solution.solver_bound is not None:
        so = ", so optimal" if solution.solver_bound == solution.makespan else ""
        rows.append(
            (
                "python-mip",
                f"claims the bound {format_number(solution.solver_bound)}{so} (no proof)",
            )
        )
    if solution.guarantee is not None:
        base = "lower bound" if solution.target is None else "target"
        kind = GUARANTEED_FOR[solution.guarantee]
        of = "of" if solution.guarantee.denominator > 1 else "times"
        rows.append(("guarantee", f"{solution.guarantee} {of} the {base} ({kind})"))
    return rows


def _busiest(solution: Solution) -> list[tuple[str, str]]:
    loads = total_loads(solution.instance, head_positions(solution))
    vertices = np.argsort(-over_capacity(loads, solution._rules).numerators, kind="stable")[
        :BUSIEST_SHOWN
    ]

    def of(vertex: int) -> str:
        capacities = solution._rules.capacities
        return f" on a capacity of {format_number(capacities[vertex])}" if capacities else ""

    shown = [
        f"{printable(solution.instance.vertices[vertex])} "
        f"({format_number(loads[vertex])}{of(vertex)})"
        for vertex in vertices
    ]
    return [("busiest", ", ".join(shown))] if shown else []


def _assignment(solution: Solution) -> list[tuple[str, str]]:
    taken: defaultdict[Hashable, list[str]] = defaultdict(list)
    instance, ids = solution.instance, job_ids(solution.instance)
    for (machines, weight), head, job in zip(
        instance.jobs(), solution.heads or (), ids, strict=True
    ):
        taken[head].append(_job(job, machines, weight))
    return [
        ("" if i else "assignment", f"{printable(vertex)} takes {', '.join(edges)}")
        for i, (vertex, edges) in enumerate(taken.items())
    ]


def _job(job: object, machines: tuple[Hashable, ...], weight: Number) -> str:
    """Name a job by its id, or else by its machines, as a set: a name may have its own hyphen."""
    is_loop = len(machines) == 1
    if job is not None:
        return f"{printable(job)} ({format_number(weight)}{', dedicated' if is_loop else ''})"
    names = [printable(machine) for machine in machines[:MOST_MACHINES_SHOWN]]
    if len(machines) > len(names):
        names.append(f"{len(machines) - len(names):,} more")
    name = "dedicated load" if is_loop else f"{{{', '.join(names)}}}"
    return f"{name} ({format_number(weight)})"
