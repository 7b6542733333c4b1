"""From above: try to fit every load under a target, and bisect over targets."""

from functools import cached_property

import numpy as np

from gbp2w.core.arrays import Ints, largest, sum_by
from gbp2w.core.clock import Clock
from gbp2w.core.problem import Problem
from gbp2w.improve.best import Best
from gbp2w.improve.compiling import Loop
from gbp2w.improve.orientations.flips import flip_edges
from gbp2w.improve.polygons import Polygons, nearby_pairs

FLIPS = Loop(flip_edges)
CHEAP_SIZES = range(200, 100_000)  # edges
WEIGHT_BITS = 28  # a fine times a penalty must fit in 64 bits
SLICE = 200_000  # work between two looks at the clock
CLOSE_ENOUGH = 2000  # with many weights, stop within one part in this many of what seems possible


class LocalSearch:
    def __init__(self, best: Best, seed: int, clock: Clock) -> None:
        self._best, self._clock, self._random = best, clock, seed % 2**31
        self._work = 0

    @cached_property
    def _weights(self) -> "_SmallWeights":
        return _SmallWeights(self._best.problem)

    def descend(self, effort: int = 1) -> None:
        """Lower the makespan as far as a patience of `effort` times the default gets it."""
        best, m = self._best, self._best.problem.m
        slots = _Slots(best.problem, self._weights.of_edges, best.heads)
        patience = effort * max(min(200 * m, 4_000_000), 6 * m, 12_000)
        self._bisect(slots, patience, fine=1, effort=effort)
        # Where more work is cheap beside starting up, try again: other fines suit other graphs.
        if (m in CHEAP_SIZES and not best.problem.many_weights) or effort > 1:
            for fine in (4, 1):
                self._bisect(slots, 2 * patience, fine, effort)

    def _bisect(self, slots: "_Slots", patience: int, fine: int, effort: int) -> None:
        best, floor = self._best, self._best.bound.value
        margin = best.makespan // (CLOSE_ENOUGH * effort) if best.problem.many_weights else 0
        while floor + margin < best.makespan and self._clock.allows():
            middle = (floor + best.makespan - 1) // 2
            capacity, highest_load = self._weights.capacity(middle)
            if highest_load >= floor and self._fit(slots, capacity, patience, fine):
                best.offer_heads(slots.heads.copy())
            else:
                floor = middle + 1

    def _fit(self, slots: "_Slots", capacity: Ints, patience: int, fine: int) -> bool:
        """Give up when the count of overloaded vertices has stopped falling."""
        n = len(capacity)
        overload = sum_by(slots.heads, self._weights.of_edges, n) - capacity
        overloaded = np.flatnonzero(overload > 0)
        queue = np.concatenate([overloaded, np.zeros(n - len(overloaded), dtype=np.int64)])
        fine *= largest(self._weights.of_edges)
        registers = np.array([0, len(overloaded), self._random, 0, fine], dtype=np.int64)
        arrays = (*slots.arrays, overload, np.ones(n, dtype=np.int64), queue, registers)
        budget = min(patience // 4, SLICE)
        work = last_progress = 0
        mark = len(overloaded)
        while registers[1] and self._clock.allows():
            if work - last_progress >= max(patience, last_progress):
                break
            fewest = FLIPS.run(arrays, budget, self._work, self._clock)
            work, self._work = work + budget, self._work + budget
            if 5 * fewest < 4 * mark or fewest < mark <= 10:
                mark, last_progress = fewest, work
        self._random = int(registers[2])
        return not registers[1]


class _Slots:
    """Each vertex has a slot for every edge at it, and those that it holds come first."""

    def __init__(self, problem: Problem, weights: Ints, heads: Ints) -> None:
        self.heads = heads.astype(np.int64)
        degree, count = problem.degrees(), np.bincount(heads, minlength=problem.n)
        first, by_head = np.cumsum(degree) - degree, np.argsort(heads, kind="stable")
        slot = (first - np.cumsum(count) + count)[heads[by_head]] + np.arange(problem.m)
        other, weight, edge = np.zeros((3, 2 * problem.m), dtype=np.int64)
        other[slot] = (problem.u + problem.v - heads)[by_head]
        weight[slot], edge[slot] = weights[by_head], by_head
        self.arrays = first, count, other, weight, edge, self.heads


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

    def capacity(self, target: int) -> tuple[Ints, int]:
        """What each vertex may hold, and the highest load that this allows."""
        if self._problem.many_weights:
            room = (target - self._problem.q) >> self._shift
            return np.minimum(room, 2**60).astype(np.int64), target
        polygons = Polygons(self._problem, target)
        return polygons.capacity(self._pair), polygons.highest_load()
