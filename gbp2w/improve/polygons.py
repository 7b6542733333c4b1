"""With two weights, what fits at a vertex is a set of counts: i r-edges beside j s-edges.

Those points (i, j) fill a polygon. With r = 2, s = 5 and a room of 11, its top has (5, 0), (3, 1)
and (0, 2). If an r-edge is worth a and an s-edge b, the vertex can hold at most the largest
a * i + b * j among them. That is its `capacity` at the *pair* (a, b). Counting uses it for lower
bounds, and the searches use it to replace weights of any length by small ones that act the same.
"""

from collections.abc import Iterator

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest
from gbp2w.core.problem import Problem

Pair = tuple[int, int]  # The value of an r-edge, and that of an s-edge.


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
        """Return the most value that each vertex can hold."""
        return np.asarray(self._capacity_by_kind(pair)[self._kind])

    def most_of_each(self) -> tuple[int, int]:
        """Return the most r-edges that fit at any vertex, and the most s-edges."""
        return largest(self._i), largest(self._j)

    def highest_load(self) -> int:
        """Return the highest load that some vertex can have within the target."""
        return largest(self._q + self._capacity_by_kind((self._problem.r, self._problem.s)))

    def _capacity_by_kind(self, pair: Pair) -> Ints:
        most = max(pair) * (largest(self._i) + largest(self._j) + 1)
        value = pair[0] * integers(self._i, most) + pair[1] * integers(self._j, most)
        return np.maximum.reduceat(value, self._first)


def highest_load_within(problem: Problem, target: int) -> int:
    """Round a target down to a load that can occur. With two weights, few loads can."""
    return target if problem.many_weights else Polygons(problem, target).highest_load()


def stand_in_pair(problem: Problem) -> Pair:
    """Return small weights with which just the same counts fit in the capacity of each vertex."""
    *_, pair = nearby_pairs(problem.r, problem.s, *map(largest, problem.class_degrees))
    return pair


def nearby_pairs(r: int, s: int, most_light: int, most_heavy: int) -> Iterator[Pair]:
    """Yield small pairs that close in on r : s from both sides, down the Stern-Brocot tree.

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
        # Of a long run of pairs in one direction, only the three at each end are worth trying.
        for step in sorted({1, 2, 3, steps - 2, steps - 1, steps}):
            if 1 <= step <= steps:
                yield moving[0] + step * fixed[0], moving[1] + step * fixed[1]
        if steps >= leaves_box or not rest:
            return
        fixed, moving = (moving[0] + run * fixed[0], moving[1] + run * fixed[1]), fixed
        r, s = rest, r
