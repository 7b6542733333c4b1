"""Local search: flip edges away from overloaded vertices, until every load is within a target."""

from functools import cached_property

import numpy as np

from gbp2w.core.arrays import Ints, largest, sum_by
from gbp2w.core.problem import Problem
from gbp2w.improve.orientations.flips import (
    Loads,
    Machines,
    Registers,
    Slots,
    fill_slots,
    flip_edges,
)
from gbp2w.improve.orientations.targets import lower_makespan
from gbp2w.improve.polygons import Polygons, stand_in_pair
from gbp2w.improve.search import Search

WEIGHT_BITS = 28  # a weight must fit in 32 bits, and times a penalty in 64
SLICE = 200_000  # work between two looks at the clock
# The work that may pass without progress: so much for each edge, within limits, but on a large
# instance still enough to visit every vertex a few times.
PATIENCE_PER_EDGE, LEAST_PATIENCE, MOST_PATIENCE, LEAST_PER_EDGE = 200, 12_000, 4_000_000, 6
BRIEF = 4000  # the patience of a first try, on a small instance
FEW_OVERLOADED = 10  # up to here one vertex fewer is progress; above, it takes a fifth fewer
AFFORDABLE_EDGES = 20_000  # past this, the last part in CLOSE_ENOUGH costs more than all the rest
CLOSE_ENOUGH = 2000
WITHIN_REACH = 250  # and there, a round with more effort seldom gains more than one part in this
LONGEST_TRY = 4  # in patiences, there, if it is no graph: slow progress could go on for minutes


class LocalSearch:
    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, search.problem
        self._random, m = search.seed, search.problem.m
        usual = min(max(PATIENCE_PER_EDGE * m, LEAST_PATIENCE), MOST_PATIENCE)
        self._patience = max(usual, LEAST_PER_EDGE * m)

    @cached_property
    def _weights(self) -> "_SmallWeights":
        return _SmallWeights(self._problem)

    @cached_property
    def _machines(self) -> Machines:
        lists = self._problem.lists
        return (
            Machines(*np.zeros((2, 0), np.int32))
            if lists is None
            else Machines(lists.first, lists.items)
        )

    def descend(self) -> None:
        search = self._search
        slots, heads = self._slots(search.best.heads)
        patience = search.effort * self._patience

        def fit(target: int) -> Ints | None:
            return heads.copy() if self._fit(slots, heads, target, patience) else None

        lower_makespan(search, fit, *self._resolution_and_lowest_target())

    def _resolution_and_lowest_target(self) -> tuple[int, int]:
        problem, makespan, effort = self._problem, self._search.best.makespan, self._search.effort
        if not problem.many_weights:
            return 1, 0
        resolution = 1 + (makespan >> WEIGHT_BITS - 4)  # rounded weights tell no finer ones apart
        if problem.m <= AFFORDABLE_EDGES:
            return resolution, 0
        resolution += makespan // (CLOSE_ENOUGH * effort)
        return resolution, 0 if effort == 1 else makespan - makespan // WITHIN_REACH - resolution

    def try_the_bound(self) -> None:
        """One short try, which on many instances leaves nothing else to do."""
        best = self._search.best
        slots, heads = self._slots(best.heads)
        self._fit(slots, heads, best.floor, max(LEAST_PER_EDGE * len(heads), BRIEF))
        best.offer_heads(heads)

    def mend(self, start: Ints, target: int) -> Ints | None:
        """An orientation within the target that is reached from `start`, if one is."""
        slots, heads = self._slots(start)
        return heads if self._fit(slots, heads, target, self._patience) else None

    def _slots(self, start: Ints) -> tuple[Slots, Ints]:
        """An orientation in the form that `flip_edges` changes, and a copy of its heads."""
        problem, heads = self._problem, start.astype(np.int64)
        degrees = problem.degrees()
        # What is read together lies side by side: on a large graph, the time goes on cache misses.
        first, size = np.zeros((problem.n, 2), dtype=np.int32).T
        first[:] = np.cumsum(degrees) - degrees
        slots = Slots(first, size, *np.zeros((problem.end_count, 3), dtype=np.int32).T)
        places = np.empty(problem.m, dtype=np.int32)
        arguments = slots, problem.u, problem.v, self._weights.of_edges, heads, places
        self._search.loops.run(fill_slots, 2 * problem.m, *arguments)
        return slots, heads

    def _fit(self, slots: Slots, heads: Ints, target: int, patience: int) -> bool:
        """Give up when the count of overloaded vertices has stopped falling."""
        search, n = self._search, self._problem.n
        overload, penalty = np.ones((n, 2), dtype=np.int64).T  # side by side, for the cache's sake
        overload[:] = sum_by(heads, self._weights.of_edges, n) - self._weights.capacity(target)
        overloaded = np.flatnonzero(overload > 0)
        queue = np.concatenate([overloaded, np.zeros(n - len(overloaded), dtype=np.int64)])
        loads = Loads(heads, overload, penalty, queue)
        registers = Registers(*(np.array([x]) for x in (0, len(overloaded), self._random, 0, 0)))
        surcharge = largest(self._weights.of_edges)
        budget = min(patience // 4, SLICE)
        work = last_progress = 0
        mark = len(overloaded)
        is_capped = not self._problem.is_graph and self._problem.m > AFFORDABLE_EDGES
        while registers.length[0] and work - last_progress < max(patience, last_progress):
            if is_capped and work > LONGEST_TRY * patience:
                break
            search.clock.require()
            fewest = search.loops.run(
                flip_edges, budget, slots, self._machines, loads, registers, surcharge, budget
            )
            work += budget
            if 5 * fewest < 4 * mark or fewest < mark <= FEW_OVERLOADED:
                mark, last_progress = fewest, work
        self._random = int(registers.random[0])
        if registers.length[0]:
            stuck = np.flatnonzero(overload > 0)
            search.stuck = stuck[np.argsort(-penalty[stuck], kind="stable")]
        return not registers.length[0]


class _SmallWeights:
    """Stand-ins for weights of any size: exact for two weights, and rounded up for more."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        if problem.many_weights:
            self._shift = max(0, problem.s.bit_length() - WEIGHT_BITS)
            self.of_edges: Ints = (-(-problem.w >> self._shift)).astype(np.int64)
        else:
            self._pair = stand_in_pair(problem)
            self.of_edges = np.where(problem.w > problem.r, self._pair[1], self._pair[0])

    def capacity(self, target: int) -> Ints:
        """What each vertex may hold."""
        if self._problem.many_weights:
            room = (target - self._problem.q) >> self._shift
            return np.asarray(np.minimum(room, 2**60).astype(np.int64))
        return Polygons(self._problem, target).capacity(self._pair)
