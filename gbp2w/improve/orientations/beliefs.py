"""One run of reinforced belief propagation, at one target."""

import numpy as np

from gbp2w.core.arrays import Ints, largest, subset_sums
from gbp2w.core.problem import Problem
from gbp2w.improve.orientations.messages import Beliefs, Scratch, Vertices, sweep
from gbp2w.improve.search import Search

NOISE = 0.01  # in the fields at the start, to break ties
SETTLED = 3.0  # most edges are sure after this many sweeps, divided by the reinforcement
PATIENCE = 0.5  # and so many more are allowed without progress
LOOK_EVERY = 4  # sweeps


def sweep_work(degrees: Ints) -> int:
    busy = degrees[degrees > 0]
    return int((8 * busy + 3 * _subset_counts(busy)).sum())


class Messages:
    """Belief propagation on one problem, at one target."""

    def __init__(self, problem: Problem, target: int, search: Search) -> None:
        self._problem, self._target, self._search = problem, target, search
        degrees = problem.degrees()
        end_of_slot = np.argsort(np.column_stack([problem.u, problem.v]).ravel(), kind="stable")
        self._slot_u, self._slot_v = np.argsort(end_of_slot).reshape(-1, 2).T
        twin = np.empty(2 * problem.m, dtype=np.int64)
        twin[self._slot_u], twin[self._slot_v] = self._slot_v, self._slot_u
        first, first_subset = (np.cumsum([0, *x]) for x in (degrees, _subset_counts(degrees)))
        subsets = np.empty(first_subset[-1], dtype=np.int16)
        for degree in np.unique(degrees).tolist():
            group = np.flatnonzero(degrees == degree)[:, np.newaxis]
            weights = problem.w[end_of_slot[first[group] + np.arange(degree)] // 2]
            order = _subset_order(weights, target - problem.q[group])
            subsets[first_subset[group] + np.arange(order.shape[1])] = order
        self._vertices = Vertices(first, twin, first_subset, subsets)
        self._beliefs = Beliefs(*np.zeros((3, 2 * problem.m)))
        self._scratch = Scratch(*np.zeros((4, largest(np.diff(first_subset)))))
        self._sweep_work = sweep_work(degrees)
        self.work = 0

    def run(self, reinforcement: float) -> Ints:
        """The orientation with the fewest overloaded vertices."""
        problem, beliefs, search = self._problem, self._beliefs, self._search
        field = search.random.normal(0, NOISE, problem.m)
        beliefs.field[self._slot_u], beliefs.field[self._slot_v] = field, -field
        beliefs.message[:] = 0
        fewest, best = problem.n + 1, problem.u
        sweeps, last = 0, SETTLED / reinforcement
        while fewest and sweeps < last:
            search.clock.require()
            order = search.random.permutation(problem.n)
            arguments = self._vertices, beliefs, self._scratch, order, reinforcement
            search.loops.run(sweep, self._sweep_work, *arguments)
            sweeps += 1
            if sweeps % LOOK_EVERY == 0:
                heads = np.where(beliefs.belief[self._slot_u] > 0, problem.u, problem.v)
                overloaded = np.count_nonzero(problem.loads(heads) > self._target)
                if overloaded < fewest:
                    fewest, best = int(overloaded), heads
                    last = max(last, sweeps + PATIENCE / reinforcement)
        self.work += sweeps * self._sweep_work
        return best


def _subset_counts(degrees: Ints) -> Ints:
    return np.asarray(2 ** (degrees // 2) + 2 ** (degrees - degrees // 2))


def _subset_order(weights: Ints, room: Ints) -> Ints:
    """For vertices of one degree, a row each: the order that `Vertices.subsets` describes."""
    half = weights.shape[1] // 2
    room_left, second = room - subset_sums(weights[:, :half]), subset_sums(weights[:, half:])
    # Doubling and adding 1 puts a subset that just fits before the room that it fits in.
    return np.argsort(np.hstack([2 * room_left + 1, 2 * second]), axis=1, kind="stable")
