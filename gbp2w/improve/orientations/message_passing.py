"""Reinforced belief propagation, for sparse graphs at targets that are only just possible.

Each vertex tells each of its edges how much likelier it is to fit without it. An edge leans towards
the end that minds less, and each sweep adds a little of that leaning to a lasting field, until
every edge is sure. Unlike a flip, this weighs what a choice means far away in the graph.
"""

from functools import partial
from itertools import cycle

import numpy as np

from gbp2w.core.arrays import Ints, largest, share_out
from gbp2w.core.problem import Part
from gbp2w.improve.orientations.as_graph import JobVertices
from gbp2w.improve.orientations.beliefs import Messages, sweep_work
from gbp2w.improve.orientations.local_search import LocalSearch
from gbp2w.improve.orientations.targets import lower_makespan
from gbp2w.improve.reductions import reduce
from gbp2w.improve.search import Search

WORK_PER_EDGE, LEAST_WORK, MOST_WORK = 25_000, 2 * 10**8, 5 * 10**8  # over all targets
MOST_SWEEPS = 4000
FEWEST_SWEEPS = 300  # fewer seldom get anywhere
LEAST_PER_EDGE = 3000  # what those cost, at the very least
# A weak reinforcement is slower, and reaches further. Each search takes the next of these.
REINFORCEMENTS = (0.02, 0.008, 0.003)
RESOLUTION = 8  # targets are this many parts of the gap apart, at the least
MOST_DEGREE = 24  # the work at a vertex doubles with every two edges
MOST_FROZEN = 0.1  # of the edges, to keep degrees within that


def descend(search: Search, local_search: LocalSearch) -> None:
    MessagePassing(search, local_search).descend()


class MessagePassing:
    def __init__(self, search: Search, local_search: LocalSearch) -> None:
        self._search, self._local_search = search, local_search
        allowed = min(max(WORK_PER_EDGE * search.problem.m, LEAST_WORK), MOST_WORK)
        self._allowed, self._spent = search.effort * allowed, 0

    def descend(self) -> None:
        """Bisect over targets, again and again, until the work is spent."""
        search, best = self._search, self._search.best
        for reinforcement in cycle(REINFORCEMENTS):
            before, resolution = self._spent, 1 + (best.makespan - best.floor) // RESOLUTION
            lower_makespan(search, partial(self._fit, reinforcement), resolution)
            if self._spent == before:
                return

    def _fit(self, reinforcement: float, target: int) -> Ints | None:
        search = self._search
        if (
            self._spent >= self._allowed
            or search.problem.end_count // 2 * LEAST_PER_EDGE > self._allowed
        ):
            return None
        heads, part = self._free_part(target, search.best.heads)
        if part is None:
            return None
        if part.m:
            jobs = None if part.is_graph else JobVertices(part, target)
            compact = (jobs.graph if jobs else part).without_idle_vertices()
            work = sweep_work(compact.degrees())
            self._allowed = min(self._allowed, search.effort * MOST_SWEEPS * work)
            if self._allowed < FEWEST_SWEEPS * work:
                return None
            search.loops.expect(FEWEST_SWEEPS * work)
            messages = Messages(compact, jobs.target if jobs else target, search)
            to_u = messages.run(reinforcement) == compact.u
            if jobs:
                heads[part.edges] = jobs.assigned(to_u, otherwise=heads[part.edges])
            else:
                heads[part.edges] = np.where(to_u, part.u, part.v)
            self._spent += messages.work
        return self._local_search.mend(heads, target)

    def _free_part(self, target: int, start: Ints) -> tuple[Ints, Part | None]:
        """Heads for the edges that the target settles, and the others, if they are worth a run.

        A vertex of too high a degree keeps some of its edges as they are, chosen at random.
        """
        problem = self._search.problem
        reduced = reduce(problem, target, start)
        rest = reduced.rest
        excess = rest.degrees() - MOST_DEGREE
        if excess.clip(0).sum() > MOST_FROZEN * rest.m or rest.machines.longest > MOST_DEGREE:
            return reduced.heads, None
        ends, edges = rest.machines.items, rest.machines.owners()
        first_ends_first = np.argsort(
            np.arange(rest.end_count) - rest.machines.first[edges], kind="stable"
        )
        shuffled = first_ends_first[self._search.random.permutation(rest.end_count)]
        is_too_many = share_out(ends[shuffled], np.ones_like(shuffled), excess) > 0
        frozen = edges[shuffled][is_too_many]
        fixed = np.delete(np.arange(problem.m), np.delete(rest.edges, frozen))
        part = problem.after_orienting(fixed, reduced.heads[fixed])
        return reduced.heads, part if largest(part.q) <= target else None
