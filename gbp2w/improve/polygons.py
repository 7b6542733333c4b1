"""With two weights, what fits at a vertex is a polygon in the counts (i r-edges, j s-edges)."""

from collections.abc import Iterator

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest
from gbp2w.core.problem import Problem

Pair = tuple[int, int]  # a value for an r-edge, and one for an s-edge
RUN_ENDS = 3


class Polygons:
    """For each vertex, and each count j of s-edges that fits: the most r-edges i beside them."""

    def __init__(self, problem: Problem, target: int) -> None:
        self._problem, self._room = problem, target - problem.q
        self._light, heavy = problem.class_degrees
        rows = np.minimum(self._room // problem.s, heavy).astype(np.int64) + 1
        self._first = np.cumsum(rows) - rows
        self.vertex = np.repeat(np.arange(problem.n), rows)
        self.j = np.arange(len(self.vertex)) - self._first[self.vertex]
        left = self._room[self.vertex] - self.j.astype(problem.w.dtype) * problem.s
        self.i = np.minimum(left // problem.r, self._light[self.vertex]).astype(np.int64)

    def capacity(self, pair: Pair) -> Ints:
        """The most value that each vertex can hold."""
        most = max(pair) * (largest(self.i) + largest(self.j) + 1)
        value = pair[0] * integers(self.i, most) + pair[1] * integers(self.j, most)
        return np.maximum.reduceat(value, self._first)

    def best_rows(self, value: Ints) -> Ints:
        """For each vertex, the position of its (i, j) with the highest value."""
        is_best = value == np.maximum.reduceat(value, self._first)[self.vertex]
        return np.maximum.reduceat(np.where(is_best, np.arange(len(value)), 0), self._first)

    def most_of_each(self) -> tuple[Ints, Ints]:
        return self.i[self._first], np.maximum.reduceat(self.j, self._first)

    def highest_load(self) -> int:
        """The highest load that some vertex can have within the target."""
        return largest(self._problem.q + self.capacity((self._problem.r, self._problem.s)))

    def corners(self, vertex: int) -> list[Pair]:
        """The convex hull of one vertex's counts (i, j), by rising j."""
        first = self._first[vertex]
        last = self._first[vertex + 1] if vertex + 1 < len(self._first) else len(self.i)
        hull: list[Pair] = []
        for j, i in enumerate(self.i[first:last].tolist()):
            while len(hull) > 1:
                (i0, j0), (i1, j1) = hull[-2:]
                if (i1 - i0) * (j - j0) > (i - i0) * (j1 - j0):
                    break
                hull.pop()
            hull.append((i, j))
        return hull


def nearby_pairs(r: int, s: int, most_light: int, most_heavy: int) -> Iterator[Pair]:
    """Small pairs that close in on r : s from both sides, down the Stern-Brocot tree.

    The polygons' sides have these slopes. The last pair orders all counts up to the given ones
    exactly as (r, s) does, so it can stand in for weights of any size.
    """
    fixed, moving = (0, 1), (1, 0)
    while True:
        run, rest = divmod(s, r)
        leaves_box = min(
            (most - start) // step + 1
            for most, start, step in zip((most_heavy, most_light), moving, fixed, strict=True)
            if step
        )
        steps = min(run, max(leaves_box, 1))
        for step in sorted({*range(1, RUN_ENDS + 1), *range(steps - RUN_ENDS + 1, steps + 1)}):
            if 1 <= step <= steps:
                yield moving[0] + step * fixed[0], moving[1] + step * fixed[1]
        if steps >= leaves_box or not rest:
            return
        fixed, moving = (moving[0] + run * fixed[0], moving[1] + run * fixed[1]), fixed
        r, s = rest, r
