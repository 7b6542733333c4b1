"""G_x: the edges that are still split between their ends. Each operation is amortised O(1)."""

from collections import Counter, defaultdict
from itertools import takewhile

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem


class SplitGraph:
    def __init__(self, problem: Problem, target: int, at_u: Ints) -> None:
        self.target = target
        self._heads = np.where(at_u > 0, problem.u, problem.v)
        split = np.flatnonzero((at_u > 0) & (at_u < problem.w))
        edges, u, v, w, parts = (
            x.tolist()
            for x in (split, problem.u[split], problem.v[split], problem.w[split], at_u[split])
        )
        self._ends = dict(zip(edges, zip(u, v, w, strict=True), strict=True))
        self.at_u: dict[int, int] = dict(zip(edges, parts, strict=True))  # Only split edges stay.
        self.degree = Counter(u + v)
        self.leaves = [vertex for vertex, degree in self.degree.items() if degree == 1]
        # Small edges come first and big ones last. Whole edges are dropped when they are met.
        self._edges_at: defaultdict[int, list[int]] = defaultdict(list)
        for edge in sorted(edges, key=self.is_big):
            for end in self._ends[edge][:2]:
                self._edges_at[end].append(edge)

    def is_big(self, edge: int) -> bool:
        return 2 * self._ends[edge][2] > self.target

    def other_end(self, edge: int, vertex: int) -> int:
        u, v, _ = self._ends[edge]
        return v if vertex == u else u

    def weight_at(self, edge: int, end: int) -> int:
        """p_e x_ev: the weight of a split edge that lies at one end."""
        u, _, weight = self._ends[edge]
        return self.at_u[edge] if end == u else weight - self.at_u[edge]

    def edge_at(self, vertex: int, other_than: int | None = None) -> int | None:
        """A split edge at the vertex: a big one whenever there is one."""
        edges = self._edges_at[vertex]
        while edges and edges[-1] not in self.at_u:
            edges.pop()
        if not edges or edges[-1] != other_than:
            return edges[-1] if edges else None
        while len(edges) > 1 and edges[-2] not in self.at_u:
            del edges[-2]
        return edges[-2] if len(edges) > 1 else None

    def big_edges_at(self, vertex: int) -> list[int]:
        """Costs the vertex's big edges, whole ones too: a tree assignment asks this only once."""
        big = takewhile(self.is_big, reversed(self._edges_at[vertex]))
        return [edge for edge in big if edge in self.at_u]

    def shift(self, edge: int, gainer: int, amount: int) -> None:
        """Move weight of an edge to one end. If that makes the edge whole, it leaves G_x."""
        u, v, weight = self._ends[edge]
        at_u = self.at_u[edge] = self.at_u[edge] + (amount if gainer == u else -amount)
        if at_u in (0, weight):
            del self.at_u[edge]
            self._heads[edge] = gainer
            for end in (u, v):
                self.degree[end] -= 1
                if self.degree[end] == 1:
                    self.leaves.append(end)

    def heads(self) -> Ints:
        """The orientation, once no edge is split."""
        return self._heads
