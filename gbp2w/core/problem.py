"""The instance as the solver sees it: coprime whole numbers in arrays, under the paper's letters.

There are n vertices (machines) and m edges (jobs), both numbered from 0. Edge e has the ends u[e]
and v[e], and the weight w[e]. Vertex v has the dedicated load q[v]. The lightest weight is r, and
the heaviest s. An orientation is an array of *heads*: for each edge, the end that takes it.

A job may also have more than two machines. Then the problem is no graph, and `machines` lists all
the ends of each edge. Several methods here have a short branch for graphs, which is much faster.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import isqrt
from typing import Self

import numpy as np

from gbp2w.core.arrays import Ints, index_array, integers, largest, ranks, sum_by
from gbp2w.core.greedy import Greedy, greedy, greedy_on_graph
from gbp2w.core.ragged import RaggedArray
from proofs_checks.graph import Graph


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance in whole multiples of `unit`, without loops and without edges of weight 0."""

    names: Sequence[Hashable]  # For each vertex, its name in the instance.
    u: Ints  # For each edge, its first end.
    v: Ints  # For each edge, its last end.
    w: Ints
    q: Ints  # The dedicated loads include the instance's loops.
    unit: Fraction  # A weight of 1 here is this much in the instance.
    rows: Ints  # For each edge, its row in the instance.
    all_ends: RaggedArray | None = field(default=None, kw_only=True)  # A graph has None.

    @property
    def is_graph(self) -> bool:
        return self.all_ends is None

    @cached_property
    def machines(self) -> RaggedArray:
        """For each edge, the list of its ends."""
        if self.all_ends is not None:
            return self.all_ends
        return RaggedArray.with_width(2, np.column_stack([self.u, self.v]).ravel().astype(np.int32))

    @property
    def n(self) -> int:
        return len(self.q)

    @property
    def m(self) -> int:
        return len(self.w)

    @property
    def end_count(self) -> int:
        """The number of ends of all the edges together."""
        return 2 * self.m if self.all_ends is None else len(self.all_ends.items)

    @property
    def is_small(self) -> bool:
        """Whether the default search does without the methods that need compiled loops."""
        return self.m <= 100 and self.end_count <= 1500

    @cached_property
    def r(self) -> int:
        return int(self.w.min()) if self.m else 0

    @cached_property
    def s(self) -> int:
        return largest(self.w)

    @cached_property
    def many_weights(self) -> bool:
        """Whether there are more than two different weights."""
        return bool(((self.w != self.r) & (self.w != self.s)).any())

    @property
    def is_dense(self) -> bool:
        """Whether the average vertex has so many different edges that most loads can be made."""
        return self.end_count >= 16 * self.n and self.many_weights

    @property
    def guarantee(self) -> Fraction:
        """The ratio to the optimum that the approximation algorithm for such a problem promises."""
        if not self.is_graph:
            return Fraction(2)
        return Fraction(7, 4) if self.many_weights else Fraction(3, 2)

    @cached_property
    def degrees(self) -> Ints:
        """For each vertex, the number of its edges."""
        return self.at_all_ends(np.ones(self.m, np.int64))

    @cached_property
    def class_degrees(self) -> tuple[Ints, Ints]:
        """Each vertex's number of r-edges, and of s-edges. With one weight, all are r-edges."""
        heavy = self.at_all_ends((self.w > self.r).astype(np.int64))
        return self.degrees - heavy, heavy

    @cached_property
    def vertex_kinds(self) -> tuple[Ints, Ints]:
        """For each vertex its kind, and for each kind one of its vertices.

        Vertices are of one kind if they have the same dedicated load and `class_degrees`. A large
        graph has few kinds, so what holds for a whole kind is quick to work out.
        """
        light, heavy = self.class_degrees
        counts = light * (largest(heavy) + 1) + heavy
        span = largest(counts) + 1
        kind = ranks(integers(self.q, (largest(self.q) + 1) * span) * span + counts)
        examples = np.empty(int(kind.max(initial=-1)) + 1, dtype=np.int64)
        examples[kind] = np.arange(self.n)
        return kind, examples

    @cached_property
    def greedy(self) -> Ints:
        """A quick orientation: the upper end of the search, and the start of each flow."""
        return self.own_greedy.heads

    @cached_property
    def own_greedy(self) -> Greedy:
        """The greedy orientation of just this problem, even if it is a `Part` of another."""
        if self.all_ends is not None:
            return greedy(self.all_ends, self.w, self.q)
        return greedy_on_graph(self.u, self.v, self.w, self.q, self.degrees)

    @property
    def is_thin(self) -> bool:
        """Whether the graph is long, like a ring: over twice as deep as a grid of its size."""
        return self.own_greedy.depth > 100 + 3 * isqrt(self.m)

    def resolution(self, load: int) -> int:
        """Return how far apart two targets near this load must be, to be worth telling apart.

        A bisection takes a step for each bit, and a common denominator can have thousands of bits.
        So with many weights of over 128 bits, only 24 bits are searched, unless the edges are few.
        """
        is_long = self.s.bit_length() > 128 and self.many_weights and self.m > 40
        return 1 + (load >> 24) if is_long else 1

    def loads(self, heads: Ints) -> Ints:
        return self.q + sum_by(heads, self.w, self.n)

    def makespan(self, heads: Ints) -> int:
        return largest(self.loads(heads))

    def at_all_ends(self, values: Ints) -> Ints:
        """Given a value for each edge, add up for each vertex the values of its edges."""
        if self.all_ends is not None:
            return sum_by(self.all_ends.items, np.repeat(values, self.all_ends.sizes()), self.n)
        return sum_by(self.u, values, self.n) + sum_by(self.v, values, self.n)

    def over_ends(self, combine: np.ufunc, values: Ints) -> Ints:
        """Given a value for each vertex, combine for each edge those of its ends."""
        if self.all_ends is not None:
            return combine.reduceat(values[self.all_ends.items], self.all_ends.offsets[:-1])
        return np.asarray(combine(values[self.u], values[self.v]))

    def only(self, edges: Ints) -> "Part":
        """Return the same vertices with only some of the edges."""
        u, v, w, rows = (column[edges] for column in (self.u, self.v, self.w, self.rows))
        ends = None if self.all_ends is None else self.all_ends.take(edges)
        return Part(self.names, u, v, w, self.q, self.unit, rows, self, edges, all_ends=ends)

    def after_orienting(self, edges: Ints, heads: Ints) -> "Part":
        """Return the other edges, with these as dedicated load at their heads."""
        others = np.delete(np.arange(self.m), edges)
        return replace(self.only(others), q=self.q + sum_by(heads, self.w[edges], self.n))

    def without_idle_vertices(self) -> Self:
        """Leave out the vertices that have no edge, and number the others anew."""
        is_busy = self.degrees > 0
        number, ends = np.cumsum(is_busy) - 1, self.all_ends
        return replace(
            self,
            names=range(int(is_busy.sum())),
            u=number[self.u],
            v=number[self.v],
            q=self.q[is_busy],
            all_ends=None if ends is None else ends.with_items(number[ends.items].astype(np.int32)),
        )

    def for_checks(self) -> Graph:
        """Return the problem as the plain data that `proofs_checks` takes."""
        numbers = self.w.tolist(), self.q.tolist()
        if self.all_ends is not None:
            return Graph.of_jobs(self.names, self.all_ends.tuples(), *numbers)
        return Graph(self.names, index_array(self.u), index_array(self.v), *numbers)

    def refined(self, factor: int, target: int = 0) -> "Problem":
        """Return the problem in a unit `factor` times smaller. Its arrays can hold `target`."""
        most = max(target, factor, factor * largest(self.q + self.at_all_ends(self.w)))
        w, q = (integers(values, most) * factor for values in (self.w, self.q))
        unit = self.unit / factor
        return Problem(self.names, self.u, self.v, w, q, unit, self.rows, all_ends=self.all_ends)


@dataclass(frozen=True, eq=False)
class Part(Problem):
    """Some of the edges of another problem."""

    whole: Problem
    edges: Ints  # For each edge, its number in `whole`.

    def restricted(self, heads: Ints) -> Ints:
        """Carry an orientation of the whole over to this part, whose vertices may be renumbered."""
        if self.all_ends is not None:
            is_head = self.whole.machines.take(self.edges).matches(heads[self.edges])
            return self.all_ends.items[is_head].astype(np.int64)
        return np.where(heads[self.edges] == self.whole.u[self.edges], self.u, self.v)

    @cached_property
    def greedy(self) -> Ints:
        return self.restricted(self.whole.greedy)
