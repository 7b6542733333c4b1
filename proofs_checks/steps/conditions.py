"""Conditions 1 to 4 on a fractional orientation, followed through the rounding.

The checker keeps its own copy of the fractional orientation. After a move it rechecks only the
vertices that the move touched.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from proofs_checks.errors import ConditionError
from proofs_checks.graph import Graph, Number
from proofs_checks.orientation import check_orientation
from proofs_checks.steps.subtrees import most_inward_weight

Shift = tuple[int, int, int]  # an edge, the end that gains, and the weight that moves


@dataclass(frozen=True)
class Limits:
    """The right-hand sides of the four conditions."""

    load: Number  # 1: at every vertex
    load_if_split: Number  # 2: at a vertex with a split edge
    load_if_big_split: Number  # 3: at a vertex with a big split edge
    inward_weight: Number  # 4: in a subtree of big edges; see `subtrees`
    one_big_weight: bool = True

    @classmethod
    def of_step(cls, step: str, target: int, s: int) -> "Limits":
        t = Fraction(target)
        return {
            "3": cls(t + s, t, t, s),
            "5.3": cls(3 * t / 2, t / 2 + s, t, s),
            "LP": cls(7 * t / 4, 5 * t / 4, t, t, one_big_weight=False),
        }[step]


class Conditions:
    """Holds only while conditions 1 to 4 do: making one checks them, and so does `apply`."""

    def __init__(self, graph: Graph, at_u: Sequence[int], target: int, limits: Limits) -> None:
        self.graph, self.target, self.limits = graph, target, limits
        self._most = {
            1: limits.load,
            2: limits.load_if_split,
            3: limits.load_if_big_split,
            4: limits.inward_weight,
        }
        self._most_whole = {number: floor(limit) for number, limit in self._most.items()}
        self.at_u = list(at_u)
        self.loads = list(graph.loads)
        self.big_weight = [0] * len(graph.names)
        self.split_edges = [0] * len(graph.names)
        self.big_split: defaultdict[int, set[int]] = defaultdict(set)
        for edge in range(len(graph.weights)):
            self._count(edge, +1)
        self._check(range(len(graph.names)), subtrees=True)

    def apply(self, shifts: Sequence[Shift]) -> None:
        """Follow one move, which must make an edge whole and leave whole edges alone."""
        graph = self.graph
        for edge, gainer, amount in shifts:
            if not self.is_split(edge) or gainer not in (graph.u[edge], graph.v[edge]):
                raise ConditionError(f"{graph.edge_name(edge)} is whole, or moves off its ends")
            self._count(edge, -1)
            self.at_u[edge] += amount if gainer == graph.u[edge] else -amount
            self._count(edge, +1)
        still_split = sum(self.is_split(edge) for edge, _, _ in shifts)
        if still_split == len(shifts):
            raise ConditionError(f"a move on {len(shifts)} edges made none of them whole")
        touched = {end for edge, _, _ in shifts for end in (graph.u[edge], graph.v[edge])}
        # Making edges whole only takes subtrees of split edges away.
        self._check(touched, subtrees=still_split > 0)

    def check_finished(self, heads: Sequence[int]) -> None:
        check_orientation(self.graph, heads)
        for edge, head in enumerate(heads):
            if self.weight_at(edge, head) != self.graph.weights[edge]:
                raise ConditionError(f"{self.graph.edge_name(edge)} is not whole at its head")

    def slack(self) -> list[Number | None]:
        """How far each condition is from breaking; None where it speaks of nothing."""
        worst: dict[int, int] = {}
        for number, _, value in self._cases(range(len(self.loads)), subtrees=True):
            worst[number] = max(worst.get(number, 0), value)
        return [most - worst[n] if n in worst else None for n, most in self._most.items()]

    def weight_at(self, edge: int, end: int) -> int:
        at_u = self.at_u[edge]
        return at_u if end == self.graph.u[edge] else self.graph.weights[edge] - at_u

    def is_split(self, edge: int) -> bool:
        return 0 < self.at_u[edge] < self.graph.weights[edge]

    def _count(self, edge: int, sign: int) -> None:
        """Add an edge to the totals at its ends, or take it out."""
        weight, at_u = self.graph.weights[edge], self.at_u[edge]
        if not 0 <= at_u <= weight:
            raise ConditionError(f"{self.graph.edge_name(edge)} has {at_u} of {weight} at one end")
        big, split = 2 * weight > self.target, 0 < at_u < weight
        for end, part in ((self.graph.u[edge], at_u), (self.graph.v[edge], weight - at_u)):
            self.loads[end] += sign * part
            self.split_edges[end] += sign * split
            if big:
                self.big_weight[end] += sign * part
                if split:
                    self.big_split[end] ^= {edge}

    def _check(self, vertices: Iterable[int], subtrees: bool) -> None:
        for number, vertex, value in self._cases(vertices, subtrees):
            if value > self._most_whole[number]:
                what = (
                    "load",
                    "a split edge and load",
                    "a big split edge and load",
                    "a subtree of big edges with inward weight",
                )[number - 1]
                raise ConditionError(
                    f"condition {number}: {self.graph.vertex_name(vertex)} has {what} {value}, "
                    f"above {self._most[number]}"
                )

    def _cases(self, vertices: Iterable[int], subtrees: bool) -> Iterable[tuple[int, int, int]]:
        """Every inequality at these vertices: (condition, vertex, left-hand side)."""
        seen: set[int] = set()
        for v in vertices:
            yield 1, v, self.loads[v]
            if self.split_edges[v]:
                yield 2, v, self.loads[v]
            if self.big_split.get(v):
                yield 3, v, self.loads[v]
            if self.limits.one_big_weight:
                # Stars are subtrees, and a subtree's constraint is the sum of its inner stars'.
                if self.big_weight[v]:
                    yield 4, v, self.big_weight[v]
            elif subtrees and self.big_split.get(v) and v not in seen:
                most, component = most_inward_weight(self.graph, self.big_split, self.weight_at, v)
                seen.update(component)
                yield 4, v, most
