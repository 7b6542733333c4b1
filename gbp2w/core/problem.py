"""The instance as the solver sees it: whole numbers in arrays."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import isqrt

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, sum_by
from gbp2w.core.graphs import spanning_order
from gbp2w.core.greedy import greedy


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance in whole multiples of `unit`, without loops or edges of weight 0."""

    names: Sequence[Hashable]
    u: Ints
    v: Ints
    w: Ints
    q: Ints  # dedicated loads, loops included
    unit: Fraction
    rows: Ints  # each edge's row in the instance

    @property
    def n(self) -> int:
        return len(self.q)

    @property
    def m(self) -> int:
        return len(self.w)

    @cached_property
    def r(self) -> int:
        return int(self.w.min()) if self.m else 0

    @cached_property
    def s(self) -> int:
        return largest(self.w)

    @cached_property
    def many_weights(self) -> bool:
        return bool(((self.w != self.r) & (self.w != self.s)).any())

    @cached_property
    def class_degrees(self) -> tuple[Ints, Ints]:
        """Each vertex's count of r-edges and of s-edges. With one weight, all are r-edges."""
        light = self.w == self.r
        return self.degrees(light), self.degrees(~light)

    @cached_property
    def greedy(self) -> Ints:
        """A quick orientation: the top of the search, and where each flow starts."""
        return greedy(self.u, self.v, self.w, self.q, self._spanning_order[0])

    @property
    def is_thin(self) -> bool:
        """Is the graph much longer than a square grid of its size?"""
        return self._spanning_order[1] > 100 + 3 * isqrt(self.m)

    @cached_property
    def _spanning_order(self) -> tuple[Ints, int]:
        return spanning_order(self.u, self.v, self.n)

    def loads(self, heads: Ints) -> Ints:
        return self.q + sum_by(heads, self.w, self.n)

    def makespan(self, heads: Ints) -> int:
        return largest(self.loads(heads))

    def at_both_ends(self, values: Ints) -> Ints:
        """For each vertex, the sum of a value over its edges."""
        return sum_by(self.u, values, self.n) + sum_by(self.v, values, self.n)

    def degrees(self, edges: Mask | slice = slice(None)) -> Ints:
        ends = np.concatenate([self.u[edges], self.v[edges]])
        return np.bincount(ends, minlength=self.n)

    def only(self, edges: Ints) -> "Problem":
        """The same vertices with some of the edges. Its `rows` are positions in this problem."""
        u, v, w = self.u[edges], self.v[edges], self.w[edges]
        return Problem(self.names, u, v, w, self.q, self.unit, edges)

    def without_idle_vertices(self) -> "Problem":
        """Vertices without edges are left out, and the others are numbered anew."""
        busy = self.degrees() > 0
        number = np.cumsum(busy) - 1
        names = range(int(busy.sum()))
        return replace(self, names=names, u=number[self.u], v=number[self.v], q=self.q[busy])

    def refined(self, factor: int, target: int = 0) -> "Problem":
        """The same problem in a unit `factor` times smaller, with room for numbers to `target`."""
        most = max(target, factor, factor * largest(self.q + self.at_both_ends(self.w)))
        w, q = (integers(values, most) * factor for values in (self.w, self.q))
        return Problem(self.names, self.u, self.v, w, q, self.unit / factor, self.rows)
