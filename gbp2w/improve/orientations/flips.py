"""Flips: a local search that moves single jobs off overloaded machines, until all fit a target.

Each overloaded machine costs its *penalty* times its overload plus a *surcharge*. The surcharge
gathers the overload in few places, where it would otherwise spread thin. A visit to such a machine
moves the job that lowers the total cost most. If no move does, the machine's penalty rises, so that
in time even a move that overloads a neighbour pays. That is how the search leaves a local optimum.

It is the quickest method for each unit of gain, so it comes first, and other methods end with it.
"""

from functools import cached_property

import numpy as np

from gbp2w.core.arrays import Ints, largest, sum_by
from gbp2w.core.compiled import run_loop
from gbp2w.core.ragged import RaggedArray
from gbp2w.improve.orientations.flip_loops import Slots, State, fill_slots, flip_jobs
from gbp2w.improve.polygons import Polygons, stand_in_pair
from gbp2w.improve.search import Search

MANY_JOBS = 100_000  # From here on, one flow costs more than all the flips.
WEIGHT_BITS = 28  # In the loops a weight must fit in 32 bits, and its product with a penalty in 64.
SLICE = 200_000  # An inner loop returns after this much work, so that the budget is asked again.


def improve(search: Search) -> None:
    search.state(Flips).descend()


def first_try(search: Search) -> None:
    """Try briefly for the bound, which often ends the search. On many jobs, try hard."""
    if search.problem.m >= MANY_JOBS:
        improve(search)
        return
    flips, heads = search.state(Flips), search.best.heads.copy()
    flips.fit(flips.slots(heads), heads, search.best.lowest_possible, max(6 * len(heads), 4000))
    search.best.offer_heads(heads)


def is_progress(overloaded: int, before: int) -> bool:
    """Tell whether fewer machines are overloaded: by a fifth, or by one of the last ten."""
    return 5 * overloaded < 4 * before or overloaded < before <= 10


class Flips:
    def __init__(self, search: Search) -> None:
        self._search, self._problem, m = search, search.problem, search.problem.m
        self._random = np.array([search.new_seed()])
        # A try ends after this much work without progress. On a large problem, that is still enough
        # to visit every machine a few times.
        self._patience = max(min(max(200 * m, 12_000), 4_000_000), 6 * m)
        self._is_large = m > 20_000
        self._ended_at: Ints | None = None  # This is the best orientation after the last descent.
        # These machines were overloaded when a try last gave up. The most stubborn come first.
        self.stuck: Ints = np.zeros(0, dtype=np.int64)

    def descend(self) -> None:
        """Lower the makespan by bisection, unless that would only repeat the last descent."""
        search, best = self._search, self._search.best
        if best.heads is self._ended_at and search.effort == 1:
            return
        heads, resolution, lowest = best.heads.copy(), 1, 0
        if self._problem.many_weights:
            resolution += best.makespan >> WEIGHT_BITS - 4  # Rounded weights tell no finer apart.
        if self._problem.many_weights and self._is_large:
            # The last 0.05% would cost more than all the rest, and a later turn seldom gains 0.4%.
            resolution += best.makespan // (2000 * search.effort)
            lowest = 0 if search.effort == 1 else best.makespan - best.makespan // 250 - resolution
        slots, patience = self.slots(heads), search.effort * self._patience

        def fit(target: int) -> Ints | None:
            return heads.copy() if self.fit(slots, heads, target, patience) else None

        search.lower_makespan(fit, resolution, lowest)
        self._ended_at = best.heads

    def mend(self, start: Ints, target: int) -> Ints | None:
        """Return an orientation within the target, if flips reach one from `start`."""
        heads = start.astype(np.int64)
        return heads if self.fit(self.slots(heads), heads, target, self._patience) else None

    def slots(self, heads: Ints) -> Slots:
        """Sort the jobs by their machines, in the form that `fit` keeps up to date."""
        problem = self._problem
        # What is read together lies side by side, as a large graph's time goes on cache misses.
        first, size = np.zeros((problem.n, 2), dtype=np.int32).T
        first[:] = np.cumsum(problem.degrees) - problem.degrees
        slots = Slots(first, size, *np.zeros((problem.end_count, 3), dtype=np.int32).T)
        arguments = slots, problem.u, problem.v, self._weights, heads
        run_loop(self._search.budget, fill_slots, 2 * problem.m, *arguments)
        return slots

    def fit(self, slots: Slots, heads: Ints, target: int, patience: int) -> bool:
        """Change `heads` until all fit the target, or until `patience` work brings no progress."""
        n = self._problem.n
        overload, penalty = np.ones((n, 2), dtype=np.int64).T
        overload[:] = sum_by(heads, self._weights, n) - self._capacities(target)
        queue = np.argsort(overload <= 0, kind="stable")
        counters = np.array([0, np.count_nonzero(overload > 0), 0])
        ends = self._problem.all_ends or RaggedArray(*np.zeros((2, 0), np.int32))
        state = State(
            heads, ends.offsets, ends.items, overload, penalty, queue, counters, self._random
        )
        # With long lists of machines, slow progress on a large problem could go on for minutes.
        most_work = 4 * patience if self._is_large and not self._problem.is_graph else np.inf
        step, surcharge = min(patience // 4, SLICE), largest(self._weights)
        work, last_progress, mark = 0, 0, counters[1]
        while (
            counters[1]
            and work - last_progress < max(patience, last_progress)
            and work <= most_work
        ):
            fewest = run_loop(self._search.budget, flip_jobs, step, slots, state, surcharge, step)
            work += step
            if is_progress(fewest, mark):
                mark, last_progress = fewest, work
        if len(stuck := np.flatnonzero(overload > 0)):
            self.stuck = stuck[np.argsort(-penalty[stuck], kind="stable")]
        return not len(stuck)

    @cached_property
    def _weights(self) -> Ints:
        """Short stand-ins for weights of any length: exact for two, and rounded up for more."""
        problem = self._problem
        if problem.many_weights:
            return np.asarray(-(-problem.w >> self._dropped_bits), np.int64)
        light, heavy = stand_in_pair(problem)
        return np.where(problem.w > problem.r, heavy, light)

    @property
    def _dropped_bits(self) -> int:
        return max(0, self._problem.s.bit_length() - WEIGHT_BITS)

    def _capacities(self, target: int) -> Ints:
        """Return how much of the stand-in weights each machine may hold."""
        problem = self._problem
        if problem.many_weights:
            return np.asarray(
                np.minimum((target - problem.q) >> self._dropped_bits, 2**60), np.int64
            )
        return Polygons(problem, target).capacity(stand_in_pair(problem))
