"""The instance as the solver sees it: whole numbers in arrays."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import isqrt
from typing import Self

import numpy as np

from gbp2w.core.arrays import Ints, index_array, integers, largest, ranks, sum_by
from gbp2w.core.greedy import Greedy, greedy, greedy_on_lists
from gbp2w.core.lists import Lists
from proofs_checks.graph import Graph

LONG_BITS, SEARCHED_BITS = 128, 24  # of longer weights than the first, so many are searched
FEW_EDGES = 40  # up to here, any number of steps is quick
SHORT = 100  # a graph of this depth is not thin, however few its edges
THIN = 3  # a square grid's depth is less than half this many times the root of its size


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance in whole multiples of `unit`, without loops or edges of weight 0.

    Vertices are numbered from 0 to n - 1, and edges from 0 to m - 1. Unless the problem `is_graph`,
    an edge is a job with two or more machines as its ends, and u and v are its first and last.
    """

    names: Sequence[Hashable]  # For each vertex, its name in the instance.
    u: Ints  # Edge e joins the vertices u[e] and v[e], and has weight w[e].
    v: Ints
    w: Ints
    q: Ints  # For each vertex, its dedicated load, which includes the instance's loops.
    unit: Fraction  # A weight of 1 here is this much in the instance.
    rows: Ints  # For each edge, its row in the instance.
    lists: Lists | None = field(default=None, kw_only=True)  # Each edge's ends, if it is no graph.

    @property
    def is_graph(self) -> bool:
        return self.lists is None

    @cached_property
    def machines(self) -> Lists:
        """Each edge's ends."""
        if self.lists is not None:
            return self.lists
        return Lists.with_width(2, np.column_stack([self.u, self.v]).ravel().astype(np.int32))

    @property
    def n(self) -> int:
        return len(self.q)

    @property
    def m(self) -> int:
        return len(self.w)

    @property
    def end_count(self) -> int:
        """How many ends the edges have in all."""
        return 2 * self.m if self.lists is None else len(self.lists.items)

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
        heavy = self.degrees(np.flatnonzero(self.w > self.r))
        return self.degrees() - heavy, heavy

    @cached_property
    def vertex_kinds(self) -> tuple[Ints, Ints]:
        """For each vertex its kind, and for each kind one vertex. A large graph has few kinds.

        Vertices of one kind have the same dedicated load and the same `class_degrees`.
        """
        light, heavy = self.class_degrees
        counts = light * (largest(heavy) + 1) + heavy
        span = largest(counts) + 1
        key = integers(self.q, (largest(self.q) + 1) * span) * span + counts
        kind = ranks(key)
        examples = np.empty(int(kind.max(initial=-1)) + 1, dtype=np.int64)
        examples[kind] = np.arange(self.n)
        return kind, examples

    @cached_property
    def greedy(self) -> Ints:
        """A quick orientation: the top of the search, and where each flow starts."""
        return self.own_greedy.heads

    @cached_property
    def own_greedy(self) -> Greedy:
        if self.lists is not None:
            return greedy_on_lists(self.lists, self.w, self.q)
        return greedy(self.u, self.v, self.w, self.q, self.degrees())

    @property
    def is_thin(self) -> bool:
        """Is the graph much longer than a square grid of its size?"""
        return self.own_greedy.depth > SHORT + THIN * isqrt(self.m)

    def resolution(self, load: int) -> int:
        """How far apart two targets near this load must be, to be worth telling apart.

        A bisection takes a step for each bit, and a common denominator can have thousands of bits.
        """
        is_long = self.s.bit_length() > LONG_BITS and self.many_weights and self.m > FEW_EDGES
        return 1 + (load >> SEARCHED_BITS) if is_long else 1

    def loads(self, heads: Ints) -> Ints:
        return self.q + sum_by(heads, self.w, self.n)

    def makespan(self, heads: Ints) -> int:
        return largest(self.loads(heads))

    def at_all_ends(self, values: Ints) -> Ints:
        """For each vertex, the sum of a value over its edges."""
        if self.lists is not None:
            return sum_by(self.lists.items, np.repeat(values, self.lists.sizes()), self.n)
        return sum_by(self.u, values, self.n) + sum_by(self.v, values, self.n)

    def over_ends(self, combine: np.ufunc, values: Ints) -> Ints:
        """For each edge, combine a value over its ends, as with `np.minimum`."""
        if self.lists is not None:
            return combine.reduceat(values[self.lists.items], self.lists.first[:-1])
        return np.asarray(combine(values[self.u], values[self.v]))

    def degrees(self, edges: Ints | None = None) -> Ints:
        if edges is None:
            return self._degrees
        if self.lists is not None:
            return np.bincount(self.lists.take(edges).items, minlength=self.n)
        at_u = np.bincount(self.u[edges], minlength=self.n)
        return at_u + np.bincount(self.v[edges], minlength=self.n)

    @cached_property
    def _degrees(self) -> Ints:
        if self.lists is not None:
            return np.bincount(self.lists.items, minlength=self.n)
        return np.bincount(self.u, minlength=self.n) + np.bincount(self.v, minlength=self.n)

    def only(self, edges: Ints) -> "Part":
        """The same vertices with some of the edges."""
        u, v, w, rows = (column[edges] for column in (self.u, self.v, self.w, self.rows))
        lists = None if self.lists is None else self.lists.take(edges)
        return Part(self.names, u, v, w, self.q, self.unit, rows, self, edges, lists=lists)

    def after_orienting(self, edges: Ints, heads: Ints) -> "Part":
        """The other edges, with these as dedicated load at their heads."""
        others = np.delete(np.arange(self.m), edges)
        return replace(self.only(others), q=self.q + sum_by(heads, self.w[edges], self.n))

    def without_idle_vertices(self) -> Self:
        """Vertices without edges are left out, and the others are numbered anew."""
        busy = self.degrees() > 0
        number = np.cumsum(busy) - 1
        names = range(int(busy.sum()))
        u, v, lists = number[self.u], number[self.v], self.lists
        if lists is not None:
            lists = Lists(lists.first, number[lists.items].astype(np.int32))
        return replace(self, names=names, u=u, v=v, q=self.q[busy], lists=lists)

    def for_checks(self) -> Graph:
        if self.lists is not None:
            return Graph.of_jobs(self.names, self.lists.tuples(), self.w.tolist(), self.q.tolist())
        return Graph(
            self.names, index_array(self.u), index_array(self.v), self.w.tolist(), self.q.tolist()
        )

    def refined(self, factor: int, target: int = 0) -> "Problem":
        """The same problem in a unit `factor` times smaller, with room for numbers to `target`."""
        most = max(target, factor, factor * largest(self.q + self.at_all_ends(self.w)))
        w, q = (integers(values, most) * factor for values in (self.w, self.q))
        return Problem(
            self.names, self.u, self.v, w, q, self.unit / factor, self.rows, lists=self.lists
        )


@dataclass(frozen=True, eq=False)
class Part(Problem):
    """Some of the edges of another problem."""

    whole: Problem
    edges: Ints  # For each edge, its number in `whole`.

    def restricted(self, heads: Ints) -> Ints:
        """An orientation of the whole, on this part."""
        if self.lists is not None:
            chosen = self.whole.machines.take(self.edges).places_of(heads[self.edges])
            return self.lists.items[chosen].astype(np.int64)
        return np.where(heads[self.edges] == self.whole.u[self.edges], self.u, self.v)

    @cached_property
    def greedy(self) -> Ints:
        return self.restricted(self.whole.greedy)
