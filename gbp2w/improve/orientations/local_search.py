"""Local search: flip edges away from overloaded vertices, until every load is within a target."""

from functools import cached_property

import numpy as np

from gbp2w.core.arrays import Ints, largest, sum_by
from gbp2w.core.problem import Problem
from gbp2w.improve.orientations.flips import Loads, Registers, Slots, flip_edges
from gbp2w.improve.orientations.targets import lower_makespan
from gbp2w.improve.polygons import Polygons, nearby_pairs
from gbp2w.improve.search import Search

WEIGHT_BITS = 28  # a weight times a penalty must fit in 64 bits
SLICE = 200_000  # work between two looks at the clock
# The work that may pass without progress: so much for each edge, within limits, but on a large
# instance still enough to visit every vertex a few times.
PATIENCE_PER_EDGE, LEAST_PATIENCE, MOST_PATIENCE, LEAST_PER_EDGE = 200, 12_000, 4_000_000, 6
FEW_OVERLOADED = 10  # up to here one vertex fewer is progress; above, it takes a fifth fewer
AFFORDABLE_EDGES = 20_000  # past this, the last part in CLOSE_ENOUGH costs more than all the rest
CLOSE_ENOUGH = 2000


class LocalSearch:
    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, search.problem
        self._random = search.seed

    @cached_property
    def _weights(self) -> "_SmallWeights":
        return _SmallWeights(self._problem)

    def descend(self, patience: int = 1, surcharge: int = 1) -> None:
        """Lower the makespan, with this many times the usual patience at each target."""
        search, problem = self._search, self._problem
        slots, heads = _slots(problem, self._weights.of_edges, search.best.heads)

        def fit(target: int) -> Ints | None:
            fits = self._fit(slots, heads, target, patience * search.effort, surcharge)
            return heads.copy() if fits else None

        resolution = search.best.makespan >> WEIGHT_BITS - 4
        if problem.many_weights and problem.m > AFFORDABLE_EDGES:
            resolution = search.best.makespan // (CLOSE_ENOUGH * search.effort)
        lower_makespan(search, fit, resolution + 1 if problem.many_weights else 1)

    def mend(self, start: Ints, target: int, patience: int = 1) -> Ints | None:
        """An orientation within the target that is reached from `start`, if one is."""
        slots, heads = _slots(self._problem, self._weights.of_edges, start)
        return heads if self._fit(slots, heads, target, patience, surcharge=1) else None

    def _fit(self, slots: Slots, heads: Ints, target: int, patience: int, surcharge: int) -> bool:
        """Give up when the count of overloaded vertices has stopped falling."""
        search, n, m = self._search, self._problem.n, self._problem.m
        overload = sum_by(heads, self._weights.of_edges, n) - self._weights.capacity(target)
        overloaded = np.flatnonzero(overload > 0)
        queue = np.concatenate([overloaded, np.zeros(n - len(overloaded), dtype=np.int64)])
        loads = Loads(heads, overload, np.ones(n, dtype=np.int64), queue)
        registers = Registers(*(np.array([x]) for x in (0, len(overloaded), self._random, 0)))
        surcharge *= largest(self._weights.of_edges)
        usual = min(max(PATIENCE_PER_EDGE * m, LEAST_PATIENCE), MOST_PATIENCE)
        patience *= max(usual, LEAST_PER_EDGE * m)
        budget = min(patience // 4, SLICE)
        work = last_progress = 0
        mark = len(overloaded)
        while registers.length[0] and work - last_progress < max(patience, last_progress):
            search.clock.require()
            fewest = search.loops.run(
                flip_edges, budget, slots, loads, registers, surcharge, budget
            )
            work += budget
            if 5 * fewest < 4 * mark or fewest < mark <= FEW_OVERLOADED:
                mark, last_progress = fewest, work
        self._random = int(registers.random[0])
        return not registers.length[0]


def _slots(problem: Problem, weights: Ints, heads: Ints) -> tuple[Slots, Ints]:
    """An orientation in the form that `flip_edges` changes, and a copy of its heads."""
    degree, count = problem.degrees(), np.bincount(heads, minlength=problem.n)
    first, by_head = np.cumsum(degree) - degree, np.argsort(heads, kind="stable")
    slot = (first - np.cumsum(count) + count)[heads[by_head]] + np.arange(problem.m)
    other, weight, edge = np.zeros((3, 2 * problem.m), dtype=np.int64)
    other[slot] = (problem.u + problem.v - heads)[by_head]
    weight[slot], edge[slot] = weights[by_head], by_head
    return Slots(first, count, other, weight, edge), heads.astype(np.int64)


class _SmallWeights:
    """Stand-ins for weights of any size: exact for two weights, and rounded up for more."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        if problem.many_weights:
            self._shift = max(0, problem.s.bit_length() - WEIGHT_BITS)
            self.of_edges: Ints = (-(-problem.w >> self._shift)).astype(np.int64)
        else:
            degrees = map(largest, problem.class_degrees)
            *_, self._pair = nearby_pairs(problem.r, problem.s, *degrees)
            self.of_edges = np.where(problem.w > problem.r, self._pair[1], self._pair[0])

    def capacity(self, target: int) -> Ints:
        """What each vertex may hold."""
        if self._problem.many_weights:
            room = (target - self._problem.q) >> self._shift
            return np.asarray(np.minimum(room, 2**60).astype(np.int64))
        return Polygons(self._problem, target).capacity(self._pair)
