"""The worst subtree of a component of big edges, found without listing subtrees.

A subtree's *inward weight* adds up, over its leaves, the part of the leaf's edge that the edge's
other end holds. Every tree constraint says that this is at most a limit. Leaves may coincide, so
two parallel edges, or a whole cycle opened at a vertex, count as a path.
"""

from collections.abc import Callable, Collection, Mapping

from proofs_checks.errors import ConditionError
from proofs_checks.graph import Graph

WeightAt = Callable[[int, int], int]  # (edge, one of its ends) -> the weight that this end holds
Incidence = Mapping[int, Collection[int]]  # vertex -> its edges


def most_inward_weight(
    graph: Graph, edges_at: Incidence, weight_at: WeightAt, root: int
) -> tuple[int, list[int]]:
    """The largest inward weight in the component of `root`, and the component's vertices."""
    order, parent_edge = [root], {root: -1}
    for vertex in order:
        for edge in edges_at[vertex]:
            other = graph.other_end(edge, vertex)
            if other not in parent_edge:
                parent_edge[other] = edge
                order.append(other)
    degrees = [len(edges_at[vertex]) for vertex in order]
    if sum(degrees) == 2 * (len(order) - 1):
        return _in_tree(graph, weight_at, order, parent_edge), order
    if set(degrees) == {2}:
        return _in_cycle(graph, edges_at, weight_at, root), order
    raise ConditionError(
        f"condition 4: the big split edges around {graph.vertex_name(root)} "
        "are neither a tree nor a cycle"
    )


def _in_tree(
    graph: Graph, weight_at: WeightAt, order: list[int], parent_edge: dict[int, int]
) -> int:
    below = dict.fromkeys(order, 0)  # the most that branches under a vertex can add
    most = 0
    for vertex in reversed(order[1:]):
        edge = parent_edge[vertex]
        parent = graph.other_end(edge, vertex)
        branch = max(
            weight_at(edge, parent), below[vertex]
        )  # stop at the vertex, or go on through it
        below[parent] += branch
        # The parent tops the subtree: as a leaf, or with all the branches seen so far.
        most = max(most, weight_at(edge, vertex) + branch, below[parent])
    return most


def _in_cycle(graph: Graph, edges_at: Incidence, weight_at: WeightAt, start: int) -> int:
    """A path along the cycle is given by its first and its last edge."""
    as_first, as_last = [], []
    vertex, edge = start, -1
    while edge < 0 or vertex != start:
        edge = next(e for e in edges_at[vertex] if e != edge)
        as_last.append(weight_at(edge, vertex))
        vertex = graph.other_end(edge, vertex)
        as_first.append(weight_at(edge, vertex))
    return max(as_first) + max(as_last)
