"""The instance as the checks see it."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from proofs_checks.errors import GraphError

Number = int | Fraction


class Graph:
    """Edge e joins vertices u[e] and v[e], which are positions in `names`.

    `weights` and `loads` are kept as integers: the given numbers times `scale`.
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
