"""Lemma 4's first move: big edges off a cycle are oriented away from it, and removed."""

from collections import Counter
from collections.abc import Sequence

from proofs_checks.errors import CycleError
from proofs_checks.graph import Graph


def check_removal(
    graph: Graph, target: int, edges: Sequence[int], heads: Sequence[int], rest: Graph
) -> None:
    """`edges` are all the big edges off cycles, leaves first, and `rest` is what they leave."""
    if len(heads) != len(edges):
        raise CycleError(f"there are {len(heads)} heads for {len(edges)} edges off cycles")
    big = {edge for edge, weight in enumerate(graph.weights) if 2 * weight > target}
    degree = Counter(end for edge in big for end in (graph.u[edge], graph.v[edge]))
    loads, tails = list(graph.loads), set()
    for edge, head in zip(edges, heads, strict=True):
        if edge not in big or head not in (graph.u[edge], graph.v[edge]) or degree[head] != 1:
            raise CycleError(f"{graph.edge_name(edge)} is not a big edge that goes to a leaf")
        tail = graph.other_end(edge, head)
        big.remove(edge)
        degree.subtract([head, tail])
        loads[head] += graph.weights[edge]
        tails.add(tail)
    on_cycles = _vertices_on_cycles(graph, big, degree)
    if not tails <= on_cycles | set(heads):
        raise CycleError("big edges were oriented in a component without a cycle")
    kept = sorted(set(range(len(graph.weights))) - set(edges))
    expected = [(graph.u[edge], graph.v[edge], graph.weights[edge]) for edge in kept]
    if list(zip(rest.u, rest.v, rest.weights, strict=True)) != expected or rest.loads != loads:
        raise CycleError("what is left is not the other edges, with these as dedicated load")


def _vertices_on_cycles(graph: Graph, edges: set[int], degree: Counter[int]) -> set[int]:
    """Each component of these edges must be a tree or a bare cycle."""
    neighbours: dict[int, list[int]] = {vertex: [] for vertex in degree}
    for edge in edges:
        neighbours[graph.u[edge]].append(graph.v[edge])
        neighbours[graph.v[edge]].append(graph.u[edge])
    on_cycles: set[int] = set()
    while neighbours:
        root, pending = neighbours.popitem()
        component = [root]
        for vertex in pending:
            if vertex in neighbours:
                component.append(vertex)
                pending += neighbours.pop(vertex)
        degrees = [degree[vertex] for vertex in component]
        if set(degrees) == {2}:
            on_cycles.update(component)
        elif sum(degrees) != 2 * (len(component) - 1):
            raise CycleError(
                f"the big edges left around {graph.vertex_name(root)} "
                "are neither a tree nor a cycle"
            )
    return on_cycles
