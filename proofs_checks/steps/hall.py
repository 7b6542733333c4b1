"""Hall's inequalities, |N(A)| >= |A| for every set A of big edges, and their matching."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations

from proofs_checks.errors import HallError
from proofs_checks.graph import Graph

Neighbours = Mapping[int, Sequence[int]]  # big edge -> the ends that it may be matched to
FEW_EDGES = 10


def neighbours_in_flow(
    graph: Graph, edges: Sequence[int], to_u: Sequence[int], to_v: Sequence[int]
) -> Neighbours:
    """Join each edge to every end that got at least half of its units."""
    return {
        e: [
            end
            for end, got in ((graph.u[e], to_u[e]), (graph.v[e], to_v[e]))
            if 2 * got >= to_u[e] + to_v[e]
        ]
        for e in edges
    }


def check_hall(graph: Graph, neighbours: Neighbours) -> None:
    check_degrees(graph, neighbours)
    if len(neighbours) <= FEW_EDGES:
        check_every_subset(neighbours)


def check_degrees(graph: Graph, neighbours: Neighbours) -> None:
    """The lemma's argument: no edge has a neighbour of higher degree than its own.

    Let each edge spread 1 evenly over its neighbours. Then no vertex gets more than 1, so a set A
    of edges, which spreads |A|, needs |A| vertices.
    """
    degree = Counter(vertex for ends in neighbours.values() for vertex in ends)
    for edge, ends in neighbours.items():
        if not ends:
            raise HallError(f"{graph.edge_name(edge)} has no neighbour")
        for vertex in ends:
            if degree[vertex] > len(ends):
                raise HallError(
                    f"{graph.edge_name(edge)} has {len(ends)} neighbour(s), "
                    f"but {graph.vertex_name(vertex)} is the neighbour of {degree[vertex]} edges"
                )


def check_every_subset(neighbours: Neighbours) -> None:
    for size in range(1, len(neighbours) + 1):
        for edges in combinations(neighbours, size):
            reach = len({vertex for edge in edges for vertex in neighbours[edge]})
            if reach < size:
                raise HallError(f"edges {[e + 1 for e in edges]} have only {reach} neighbour(s)")


def check_matching(graph: Graph, neighbours: Neighbours, heads: Mapping[int, int]) -> None:
    """Each big edge goes to a neighbour of its own."""
    taken: set[int] = set()
    for edge, ends in neighbours.items():
        if heads[edge] not in ends:
            raise HallError(f"{graph.edge_name(edge)} is matched to none of its neighbours")
        if heads[edge] in taken:
            raise HallError(f"{graph.vertex_name(heads[edge])} is matched to two edges")
        taken.add(heads[edge])
