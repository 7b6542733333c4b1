"""The instance as the checks see it."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from proofs_checks.errors import GraphError

Number = int | Fraction


class Graph:
    """An instance, as plain data.

    Parameters
    ----------
    names : sequence
        The vertices' names, which only messages use.
    u, v : sequence of int
        Edge e joins the vertices at positions u[e] and v[e]. If they are equal, it is a loop.
    weights : sequence of int or Fraction
        For each edge.
    loads : sequence of int or Fraction
        For each vertex, its dedicated load apart from loops.

    Raises
    ------
    CheckError
        If the lengths differ, an end is no vertex, or a number is negative or inexact.

    Notes
    -----
    `weights` and `loads` are kept as integers: the given numbers times `scale`.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from proofs_checks import Graph
    >>> graph = Graph(["a", "b"], u=[0], v=[1], weights=[Fraction(1, 2)], loads=[3, 0])
    >>> graph.scale, graph.weights, graph.loads
    (2, [1], [6, 0])
    """

    def __init__(
        self,
        names: Sequence[object],
        u: Sequence[int],
        v: Sequence[int],
        weights: Sequence[Number],
        loads: Sequence[Number],
    ) -> None:
        if not len(u) == len(v) == len(weights) or len(names) != len(loads):
            raise GraphError("every edge needs two ends and a weight, and every vertex a load")
        if u and not 0 <= min(min(u), min(v)) <= max(max(u), max(v)) < len(names):
            raise GraphError(f"an edge ends outside the {len(names)} vertices")
        if not {*map(type, weights), *map(type, loads)} <= {int, Fraction}:
            raise GraphError("weights and loads must be integers or fractions")
        self.names, self.u, self.v = names, u, v
        self.scale = lcm(*{x.denominator for x in weights}, *{x.denominator for x in loads})
        self.weights = [x.numerator * (self.scale // x.denominator) for x in weights]
        self.loads = [x.numerator * (self.scale // x.denominator) for x in loads]
        if min(self.weights, default=0) < 0 or min(self.loads, default=0) < 0:
            raise GraphError("weights and loads must not be negative")

    def unscaled(self, amount: int) -> Fraction:
        return Fraction(amount, self.scale)

    def dedicated_loads(self) -> list[int]:
        """Each vertex's load before any choice is made: its own, and its loops."""
        loads = list(self.loads)
        for u, v, weight in zip(self.u, self.v, self.weights, strict=True):
            if u == v:
                loads[u] += weight
        return loads

    def other_end(self, edge: int, vertex: int) -> int:
        return self.u[edge] + self.v[edge] - vertex

    def edge_name(self, edge: int) -> str:
        return f"edge {edge + 1} ({self.names[self.u[edge]]!r}, {self.names[self.v[edge]]!r})"

    def vertex_name(self, vertex: int) -> str:
        return f"vertex {self.names[vertex]!r}"
