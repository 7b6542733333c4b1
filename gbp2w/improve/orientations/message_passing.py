"""Message passing (reinforced belief propagation), for sparse graphs at barely possible targets.

Each machine tells each of its jobs how much likelier it is to fit without that job than with it,
given how likely its other jobs are to come. A job leans towards the machine that minds less, and
tells the machines so in turn. Each sweep adds a little of that leaning to a lasting *field*, which
is the reinforcement, until every job is sure. Unlike a flip, this weighs what a choice means far
away in the graph. A few machines usually end overloaded, and flips mend those.
"""

from functools import partial
from itertools import cycle

import numpy as np

from gbp2w.core.arrays import Ints, largest, share_out, subset_sums
from gbp2w.core.compiled import expect_work, run_loop
from gbp2w.core.problem import Part, Problem
from gbp2w.core.ragged import RaggedArray
from gbp2w.improve.orientations.as_graph import with_job_vertices
from gbp2w.improve.orientations.flips import Flips
from gbp2w.improve.orientations.message_loops import Beliefs, Scratch, Vertices, sweep
from gbp2w.improve.reductions import reduce
from gbp2w.improve.search import Search

REINFORCEMENTS = (0.02, 0.008, 0.003)  # A weaker one is slower, but reaches further.
FEWEST_SWEEPS = 300  # Fewer seldom get anywhere,
MOST_SWEEPS = 4000  # and more seldom help.
MOST_DEGREE = 24  # The work at a machine doubles with every two jobs.


def improve(search: Search) -> None:
    """Bisect over targets, with each reinforcement in turn, until the work is spent."""
    turn = _Turn(search)
    if 1500 * search.problem.end_count > turn.allowed:  # The fewest sweeps would cost more.
        return
    for reinforcement in cycle(REINFORCEMENTS):
        before = turn.spent
        search.lower_makespan(partial(turn.fit, reinforcement), 1 + search.best.gap // 8)
        if turn.spent == before:
            return


class _Turn:
    def __init__(self, search: Search) -> None:
        self._search, self.spent = search, 0
        self.allowed = search.effort * min(max(60_000 * search.problem.m, 4 * 10**7), 5 * 10**8)

    def fit(self, reinforcement: float, target: int) -> Ints | None:
        search = self._search
        if self.spent >= self.allowed:
            return None
        heads, part = _free_part(search, target)
        if part is None:
            return None
        if part.m:
            graph, limit = (part, target) if part.is_graph else with_job_vertices(part, target)
            compact = graph.without_idle_vertices()
            work = _sweep_work(compact)
            self.allowed = min(self.allowed, search.effort * MOST_SWEEPS * work)
            if self.allowed < FEWEST_SWEEPS * work:
                return None
            expect_work(search.budget, FEWEST_SWEEPS * work)
            before = search.budget.spent
            goes_to_u = propagate(compact, limit, reinforcement, search) == compact.u
            self.spent += search.budget.spent - before
            if part.is_graph:
                heads[part.edges] = np.where(goes_to_u, part.u, part.v)
            else:  # A job that no machine has taken stays where it is.
                heads[part.edges[graph.rows[goes_to_u]]] = graph.u[goes_to_u]
        return search.state(Flips).mend(heads, target)


def _free_part(search: Search, target: int) -> tuple[Ints, Part | None]:
    """Return heads for the jobs that the target settles, and the others if they are worth a run.

    A machine with too many jobs has some of them, chosen at random, frozen where they are. If that
    would freeze over a tenth of all jobs, the method does not suit the problem.
    """
    problem = search.problem
    heads, rest = reduce(problem, target, search.best.heads)
    excess = rest.degrees - MOST_DEGREE
    if 10 * excess.clip(0).sum() > rest.m or rest.machines.longest > MOST_DEGREE:
        return heads, None
    shuffled = search.random.permutation(rest.end_count)
    is_too_many = share_out(rest.machines.items[shuffled], np.ones_like(shuffled), excess) > 0
    frozen = rest.machines.owners()[shuffled][is_too_many]
    fixed = np.delete(np.arange(problem.m), np.delete(rest.edges, frozen))
    part = problem.after_orienting(fixed, heads[fixed])
    return heads, part if largest(part.q) <= target else None


def propagate(graph: Problem, target: int, reinforcement: float, search: Search) -> Ints:
    """Sweep until the edges are sure. Return the orientation with the fewest overloads."""
    vertices, slot_u = _vertices(graph, target)
    beliefs = Beliefs(*np.zeros((3, 2 * graph.m)))
    scratch = Scratch(*np.zeros((4, largest(np.diff(vertices.first_subset)))))
    field = search.random.normal(0, 0.01, graph.m)  # A little noise breaks the ties.
    beliefs.field[slot_u], beliefs.field[vertices.twin[slot_u]] = field, -field
    # Most edges are sure after 3 / reinforcement sweeps. Progress earns a sixth as many more.
    fewest, best, sweeps, last = graph.n + 1, graph.u, 0, 3 / reinforcement
    while fewest and sweeps < last:
        for _ in range(4):
            arguments = (
                vertices,
                beliefs,
                scratch,
                search.random.permutation(graph.n),
                reinforcement,
            )
            run_loop(search.budget, sweep, _sweep_work(graph), *arguments)
        sweeps, heads = sweeps + 4, np.where(beliefs.belief[slot_u] > 0, graph.u, graph.v)
        if (overloaded := int(np.count_nonzero(graph.loads(heads) > target))) < fewest:
            fewest, best, last = overloaded, heads, max(last, sweeps + 0.5 / reinforcement)
    return best


def _vertices(graph: Problem, target: int) -> tuple[Vertices, Ints]:
    """Lay the graph out for the loops. Also return, for each edge, the slot of its end u."""
    slots = RaggedArray.grouping(graph.machines.items, graph.n)
    slot_of_end, first = np.argsort(slots.items), slots.offsets.astype(np.int64)
    first_subset = np.cumsum([0, *_subset_counts(graph.degrees)])
    subsets = np.empty(first_subset[-1], dtype=np.int16)
    for degree in np.unique(graph.degrees).tolist():
        group = np.flatnonzero(graph.degrees == degree)[:, np.newaxis]
        weights = graph.w[slots.items[first[group] + np.arange(degree)] // 2]
        room_left = target - graph.q[group] - subset_sums(weights[:, : degree // 2])
        # Doubling and adding 1 puts a subset that just fits before the room that it fits in.
        keys = np.hstack([2 * room_left + 1, 2 * subset_sums(weights[:, degree // 2 :])])
        places = first_subset[group] + np.arange(keys.shape[1])
        subsets[places] = np.argsort(keys, axis=1, kind="stable")
    return Vertices(first, slot_of_end[slots.items ^ 1], first_subset, subsets), slot_of_end[::2]


def _sweep_work(graph: Problem) -> int:
    return int((8 * graph.degrees + 3 * _subset_counts(graph.degrees)).sum())


def _subset_counts(degrees: Ints) -> Ints:
    """Count, for each vertex, the subsets of the first half of its edges, and of the second."""
    return np.asarray(2 ** (degrees // 2) + 2 ** (degrees - degrees // 2))
