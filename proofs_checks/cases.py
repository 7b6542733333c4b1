"""A lower bound by cases, where prices alone do not prove it.

The proof is a tree, listed from the root down. An inner node is an edge. After it comes, for each
of that edge's ends in their order, the case in which it goes to that end. In a case, the edges
that have been decided are dedicated load. A leaf gives prices to some of the others, which refute
its case as they would an instance. Every orientation falls in some leaf's case, so OPT >= L.
"""

from collections.abc import Mapping, Sequence

from proofs_checks.certificate import STATES, best_by_vertex, room_below
from proofs_checks.errors import CasesError, CertificateError
from proofs_checks.exact import exact
from proofs_checks.graph import Graph, Number

Node = int | Mapping[int, int]  # an edge to split on, or a leaf's price for each of some edges
LARGEST_PROOF = 2_000_000  # nodes and prices together


def check_cases(graph: Graph, nodes: Sequence[Node], bound: Number) -> None:
    """Raise unless the tree proves that every orientation has makespan at least `bound`."""
    if size(nodes) > LARGEST_PROOF:
        raise CasesError(f"the proof has more than {LARGEST_PROOF:,} nodes and prices")
    bound = exact(bound, "the lower bound")
    case = _Case(graph, bound)
    for number, node in enumerate(nodes, 1):
        if number > 1 and not case.heads:
            raise CasesError(f"node {number} comes after the last case")
        if isinstance(node, Mapping):
            case.refute(dict(node), number)  # some mappings can hold a key twice
            case.go_to_next()
        else:
            case.require_open(node, number)
            case.decide(node, graph.u[node])
    if case.heads or not nodes:
        raise CasesError("the proof ends before its last case")


def size(nodes: Sequence[Node]) -> int:
    return len(nodes) + sum(len(node) for node in nodes if isinstance(node, Mapping))


class _Case:
    """The decisions on the way from the root to one node."""

    def __init__(self, graph: Graph, bound: Number) -> None:
        self.graph, self.bound, self.room = graph, bound, room_below(graph, bound)
        self.heads: dict[int, int] = {}  # in the order in which they were decided
        self.overloaded = {vertex for vertex, room in enumerate(self.room) if room < 0}

    def require_open(self, edge: int, number: int) -> None:
        graph = self.graph
        if type(edge) is not int or not 0 <= edge < len(graph.weights):
            raise CasesError(f"node {number} names an edge that the graph does not have")
        if graph.u[edge] == graph.v[edge]:
            raise CasesError(f"node {number} names {graph.edge_name(edge)}, which is a loop")
        if edge in self.heads:
            raise CasesError(f"node {number} names {graph.edge_name(edge)}, which is decided")

    def decide(self, edge: int, head: int) -> None:
        self.heads[edge] = head
        self.room[head] -= self.graph.weights[edge]
        if self.room[head] < 0:
            self.overloaded.add(head)

    def go_to_next(self) -> None:
        """Take decisions back, up to the last edge that has not yet gone to its last end."""
        while self.heads:
            edge, head = self.heads.popitem()
            self.room[head] += self.graph.weights[edge]
            if self.room[head] >= 0:
                self.overloaded.discard(head)
            ends = self.graph.ends(edge)
            if head != ends[-1]:
                self.decide(edge, ends[ends.index(head) + 1])
                return

    def refute(self, prices: dict[int, int], number: int) -> None:
        graph, edges = self.graph, []
        for edge, price in prices.items():
            self.require_open(edge, number)
            if type(price) is not int or price < 0:
                raise CertificateError(f"node {number} has price {price}, not a whole number >= 0")
            if price:
                edges.append((graph.ends(edge), graph.weights[edge], price))
        if self.overloaded or self.bound <= 0:
            return
        worth = sum(price for _, _, price in edges)
        capacity = sum(best_by_vertex(edges, self.room, STATES).values())
        if worth <= capacity:
            raise CertificateError(
                f"the prices of node {number} do not refute its case: they add up to {worth}, "
                f"which is not more than the {capacity} that the vertices may hold "
                f"below load {self.bound}"
            )
