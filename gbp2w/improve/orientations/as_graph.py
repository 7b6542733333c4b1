"""Two ways to make a graph of jobs with more machines, for the methods that need one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest
from gbp2w.core.problem import Problem
from gbp2w.improve.best import Best
from gbp2w.improve.search import Search

ROUNDS = 4  # in a row without a gain
MOST_JOBS = 200_000  # added up over those rounds, so a large instance gets fewer, or none
SECONDS_PER_JOB = 3e-7  # to make one graph


def on_two_choices(search: Search, method: Callable[[Search], None]) -> None:
    """Run a method on graphs in which each job has its present machine, and one other at random.

    Each holds the best assignment. None has a lower optimum, so the bound holds there too.
    """
    best, idle = search.best, 0
    if search.problem.is_graph:
        method(search)
        return
    rounds = min(ROUNDS, search.effort * MOST_JOBS // search.problem.m)
    while idle < rounds and best.floor < best.makespan:
        search.clock.require(SECONDS_PER_JOB * search.problem.m)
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


class JobVertices:
    """A graph that can be oriented within its `target` just if the jobs can be within theirs.

    Job j becomes vertex n + j, with an edge to each of its machines and room for all but one.
    The edges are the items of `problem.machines`, and each has its machine as its end u.
    """

    def __init__(self, problem: Problem, target: int) -> None:
        machines = problem.machines
        self._jobs = machines.owners().astype(np.int64)
        lift = problem.s * machines.longest  # of the target and all loads, so that none is negative
        self.target = target + lift
        w, q = (integers(x, self.target + largest(problem.q)) for x in (problem.w, problem.q))
        q = np.concatenate([q + lift, self.target - (machines.sizes() - 1) * w])
        u, v = machines.items.astype(np.int64), problem.n + self._jobs
        self.graph = Problem(range(len(q)), u, v, w[self._jobs], q, problem.unit, self._jobs)

    def oriented(self, heads: Ints) -> Ints:
        """Orient the graph as the jobs are assigned."""
        return np.where(self.graph.u == heads[self._jobs], self.graph.u, self.graph.v)

    def assigned(self, is_taken: Mask, otherwise: Ints) -> Ints:
        """Give each job to a machine that takes its edge, if one does."""
        heads = otherwise.copy()
        heads[self._jobs[is_taken]] = self.graph.u[is_taken]
        return heads
