"""Two ways to make a graph of jobs with more than two machines, for the methods that need one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest
from gbp2w.core.incumbent import Incumbent
from gbp2w.core.problem import Problem
from gbp2w.improve.search import Search


def on_two_choices(search: Search, method: Callable[[Search], None]) -> None:
    """Run a method on graphs in which each job has its present machine, and one other at random.

    Each such graph holds the best assignment, and none has a lower optimum, so the bound holds
    there too. This ends after four graphs in a row without a gain, or after fewer large ones.
    """
    best, problem, idle = search.best, search.problem, 0
    if problem.is_graph:
        method(search)
        return
    while idle < min(4, search.effort * 200_000 // problem.m) and best.gap:
        search.budget.spend(30 * problem.m)
        others = problem.machines.filtered(~problem.machines.matches(best.heads))
        chosen = others.items[others.offsets[:-1] + search.random.integers(others.sizes())]
        graph = replace(problem, u=best.heads, v=chosen.astype(np.int64), all_ends=None)
        narrowed = Incumbent(graph, best.heads, best.bound)
        try:
            method(Search(narrowed, search.new_seed(), search.budget, search.effort))
        finally:  # What was gained counts, even if the time is up.
            idle = 0 if narrowed.makespan < best.makespan else idle + 1
            best.offer_heads(narrowed.heads)


def with_job_vertices(problem: Problem, target: int) -> tuple[Problem, int]:
    """Make a graph and a target that can be met just if the jobs can meet theirs.

    Job j becomes vertex n + j. It has an edge of its weight to each of its machines, and room for
    all of those but one, so some machine must take one. The edges are the items of
    `problem.machines`, each with its machine as its end u, and its job as its row.
    """
    machines, jobs = problem.machines, problem.machines.owners().astype(np.int64)
    lift = problem.s * machines.longest  # All loads rise by this, so that none is negative.
    w, q = (integers(x, target + lift + largest(problem.q)) for x in (problem.w, problem.q))
    q = np.concatenate([q + lift, target + lift - (machines.sizes() - 1) * w])
    u: Ints = machines.items.astype(np.int64)
    return Problem(
        range(len(q)), u, problem.n + jobs, w[jobs], q, problem.unit, jobs
    ), target + lift
