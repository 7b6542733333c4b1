"""The walk that finds each rotation's cycle. It is kept between rotations, and not begun anew."""

from collections import deque

from gbp2w.algorithm.split_graph import SplitGraph
from proofs_checks.errors import ConditionError

Arc = tuple[int, int]  # An edge, and the end at which the walk enters it.


class Walk:
    """A path in G_x that never turns back, and takes a big edge whenever there is one."""

    def __init__(self, graph: SplitGraph) -> None:
        self._graph = graph
        self._starts = list(graph.degree)
        self._arcs: deque[Arc] = deque()
        self._tails: set[int] = set()
        self._edges: set[int] = set()

    def cycle(self, start: int | None = None) -> list[Arc]:
        """Walk on until a cycle closes. G_x must have edges, and no leaf."""
        graph, arcs = self._graph, self._arcs
        last: int | None = None
        if arcs:
            last, vertex = arcs[-1][0], graph.other_end(*arcs[-1])
        else:
            vertex = self._any_vertex() if start is None else start
        while vertex not in self._tails:
            last = graph.edge_at(vertex, other_than=last)
            if last is None:
                raise ConditionError(f"the rotation's walk has met a leaf at vertex {vertex}")
            arcs.append((last, vertex))
            self._tails.add(vertex)
            self._edges.add(last)
            vertex = graph.other_end(last, vertex)
        cycle = []
        for arc in reversed(arcs):
            cycle.append(arc)
            if arc[1] == vertex:
                break
        return cycle[::-1]

    def forget(self, edge: int) -> None:
        """An edge has become whole: keep the part of the walk that does not need it."""
        while edge in self._edges:
            dropped, tail = self._arcs.popleft() if self._arcs[0][0] == edge else self._arcs.pop()
            self._edges.remove(dropped)
            self._tails.remove(tail)

    def _any_vertex(self) -> int:
        while not self._graph.degree[self._starts[-1]]:
            self._starts.pop()
        return self._starts[-1]
