"""Two ways to make a graph of jobs with more machines, for the methods that need one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest
from gbp2w.core.problem import Problem
from gbp2w.improve.best import Best
from gbp2w.improve.search import Search

ROUNDS = 4  # in a row without a gain


def on_two_choices(search: Search, method: Callable[[Search], None]) -> None:
    """Run a method on graphs in which each job has its present machine, and one other at random.

    Each holds the best assignment. None has a lower optimum, so the bound holds there too.
    """
    best, idle = search.best, 0
    if search.problem.is_graph:
        method(search)
        return
    while idle < ROUNDS and best.floor < best.makespan:
        graph = _two_choices(search.problem, best.heads, search.random)
        seed = int(search.random.integers(2**31))
        narrowed = Search(Best(graph, best.bound, heads=best.heads), seed, search.clock)
        narrowed.effort, narrowed.loops = search.effort, search.loops
        try:
            method(narrowed)
        finally:  # what was gained counts, even if the time is up
            idle = 0 if narrowed.best.makespan < best.makespan else idle + 1
            best.offer_heads(narrowed.best.heads)


def _two_choices(problem: Problem, heads: Ints, random: np.random.Generator) -> Problem:
    machines = problem.machines
    others = machines.filtered(machines.items != heads[machines.owners()])
    chosen = others.items[others.first[:-1] + random.integers(others.sizes())]
    return replace(problem, u=heads, v=chosen.astype(np.int64), lists=None)


def with_job_vertices(problem: Problem, target: int) -> Problem:
    """Make a graph that can be oriented within the target just if the jobs can be assigned.

    Job j becomes vertex n + j, with an edge to each of its machines and room for all but one.
    The edges are the items of `problem.machines`, and each has its machine as its end u.
    """
    machines, jobs = problem.machines, problem.machines.owners().astype(np.int64)
    w = integers(problem.w, max(target, largest(problem.w) * machines.longest))
    q = np.concatenate([problem.q, target - (machines.sizes() - 1) * w])
    u, v = machines.items.astype(np.int64), problem.n + jobs
    return Problem(range(len(q)), u, v, w[jobs], q, problem.unit, problem.rows[jobs])
