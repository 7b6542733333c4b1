"""With two weights, what fits at a vertex is a polygon in the counts (i r-edges, j s-edges)."""

from collections.abc import Iterator

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest
from gbp2w.core.problem import Problem

Pair = tuple[int, int]  # a value for an r-edge, and one for an s-edge
RUN_ENDS = 3  # of a long run of pairs in one direction, only so many at each end are worth trying


class Polygons:
    """For each kind of vertex, and each count j of s-edges that fits: the most r-edges i beside."""

    def __init__(self, problem: Problem, target: int) -> None:
        self._problem, (self._kind, examples) = problem, problem.vertex_kinds
        self._q = problem.q[examples]
        room, (light, heavy) = target - self._q, (d[examples] for d in problem.class_degrees)
        rows = np.minimum(room // problem.s, heavy).astype(np.int64) + 1
        self._first = np.cumsum(rows) - rows
        kind = np.repeat(np.arange(len(rows)), rows)
        self._j = np.arange(len(kind)) - self._first[kind]
        left = room[kind] - self._j.astype(problem.w.dtype) * problem.s
        self._i = np.minimum(left // problem.r, light[kind]).astype(np.int64)

    def capacity(self, pair: Pair) -> Ints:
        """The most value that each vertex can hold."""
        return np.asarray(self._capacity_by_kind(pair)[self._kind])

    def most_of_each(self) -> tuple[int, int]:
        """The most r-edges that fit at any vertex, and the most s-edges."""
        return largest(self._i), largest(self._j)

    def highest_load(self) -> int:
        """The highest load that some vertex can have within the target."""
        return largest(self._q + self._capacity_by_kind((self._problem.r, self._problem.s)))

    def _capacity_by_kind(self, pair: Pair) -> Ints:
        most = max(pair) * (largest(self._i) + largest(self._j) + 1)
        value = pair[0] * integers(self._i, most) + pair[1] * integers(self._j, most)
        return np.maximum.reduceat(value, self._first)

    def corners(self, vertex: int) -> list[Pair]:
        """The convex hull of one vertex's counts (i, j), by rising j."""
        kind = self._kind[vertex]
        first = self._first[kind]
        last = self._first[kind + 1] if kind + 1 < len(self._first) else len(self._i)
        hull: list[Pair] = []
        for j, i in enumerate(self._i[first:last].tolist()):
            while len(hull) > 1:
                (i0, j0), (i1, j1) = hull[-2:]
                if (i1 - i0) * (j - j0) > (i - i0) * (j1 - j0):
                    break
                hull.pop()
            hull.append((i, j))
        return hull


def stand_in_pair(problem: Problem) -> Pair:
    """Small weights with which just the same counts fit at each vertex, given its capacity."""
    *_, pair = nearby_pairs(problem.r, problem.s, *map(largest, problem.class_degrees))
    return pair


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
