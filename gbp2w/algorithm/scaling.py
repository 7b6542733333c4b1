"""Step 1, in integers: scale once, and multiply every inequality out instead of dividing by T."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import gcd, isqrt

import numpy as np

from gbp2w.algorithm.graphs import spanning_order
from gbp2w.algorithm.greedy import greedy
from gbp2w.arrays import Ints, Mask, integers, largest, sum_by
from gbp2w.instance import Instance, whole_numbers
from proofs_checks.graph import Number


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


def scale_target(problem: Problem, target: Number) -> tuple[Problem, int]:
    """The problem and the target in a unit that makes both whole."""
    scaled = target / problem.unit
    return problem.refined(scaled.denominator, scaled.numerator), scaled.numerator


def scale(instance: Instance) -> Problem:
    """Make all weights and loads coprime integers, and loops dedicated load."""
    table, own, denominator = whole_numbers(instance)
    degree = largest(np.bincount(np.concatenate([instance.u, instance.v])))
    most = max(own, default=0) + max(table, default=0) * max(degree, 1)
    w, loop = integers(table, most)[instance.weight_ids], instance.u == instance.v
    q = integers(own, most) + sum_by(instance.u[loop], w[loop], len(own))
    rows = np.flatnonzero(~loop & (w > 0))
    divisor = gcd(int(np.gcd.reduce(w[rows], initial=0)), int(np.gcd.reduce(q, initial=0))) or 1
    w, q = (integers(part // divisor, most // divisor) for part in (w[rows], q))
    u, v = instance.u[rows].astype(np.int64), instance.v[rows].astype(np.int64)
    return Problem(instance.vertices, u, v, w, q, Fraction(divisor, denominator), rows)
