"""The instance as the checks see it."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from fractions import Fraction
from itertools import chain, count
from math import lcm
from typing import Any, Self

from proofs_checks.errors import GraphError
from proofs_checks.exact import Number, exact, integer_ratio, positions

__all__ = ["Graph", "Number"]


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
    `of_jobs` makes an instance in which an edge may have more than two ends, and
    `with_capacities` one whose vertices differ in size.

    `weights` and `loads` are kept as integers: the given numbers times `scale`.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from proofs_checks import Graph
    >>> graph = Graph(["a", "b"], u=[0], v=[1], weights=[Fraction(1, 2)], loads=[3, 0])
    >>> graph.scale, graph.weights, graph.loads
    (2, [1], [6, 0])
    """

    capacities: list[Number] | None = None

    def __init__(
        self,
        names: Sequence[object],
        u: Sequence[int],
        v: Sequence[int],
        weights: Sequence[Number],
        loads: Sequence[Number],
    ) -> None:
        u, v = positions(u, "the ends"), positions(v, "the ends")
        if not len(u) == len(v) == len(weights) or len(names) != len(loads):
            raise GraphError("every edge needs two ends and a weight, and every vertex a load")
        self.names, self.u, self.v = names, u, v
        self.loops, n = [], len(names)
        for edge, first, second in zip(count(), u, v):
            if first < 0 or second < 0 or first >= n or second >= n:
                raise GraphError(f"an edge ends outside the {n} vertices")
            if first == second:
                self.loops.append(edge)
        self.scale, numbers = _on_one_denominator([*weights, *loads])
        if min(numbers, default=0) < 0:
            raise GraphError("weights and loads must not be negative")
        self.weights, self.loads = numbers[: len(u)], numbers[len(u) :]
        self._ends: list[tuple[int, ...]] = []  # only from `of_jobs`

    @classmethod
    def of_jobs(
        cls,
        names: Sequence[object],
        machines: Iterable[Sequence[int]],
        weights: Sequence[Number],
        loads: Sequence[Number],
    ) -> Self:
        """Make an instance whose edges are jobs with any number of machines as their ends.

        Parameters
        ----------
        names, weights, loads : sequence
            As for `Graph`.
        machines : iterable of sequence of int
            For each job, the positions of one or more different vertices. With one, it is a loop.

        Returns
        -------
        Graph
            Its `u` and `v` are each job's first and last machine.

        Examples
        --------
        >>> from proofs_checks import Graph
        >>> Graph.of_jobs("abc", [[0, 1, 2], [2, 0]], weights=[5, 1], loads=[0, 0, 0]).ends(0)
        (0, 1, 2)
        """
        ends = list(map(tuple, machines))
        listed = positions(chain.from_iterable(ends), "the ends")
        if not all(ends) or sum(map(len, map(set, ends))) != len(listed):
            raise GraphError("every job needs one or more machines, and none of them twice")
        if listed and not 0 <= min(listed) <= max(listed) < len(names):
            raise GraphError(f"an edge ends outside the {len(names)} vertices")
        graph = cls(names, [job[0] for job in ends], [job[-1] for job in ends], weights, loads)
        graph._ends = ends
        return graph

    def with_capacities(self, capacities: Sequence[Number]) -> Self:
        """Make a copy whose makespan is the highest load per capacity.

        Parameters
        ----------
        capacities : sequence of int or Fraction
            A number above 0 for each vertex.

        Returns
        -------
        Graph
            It has these `capacities`, where any other graph has None.

        Examples
        --------
        >>> from proofs_checks import Graph, check_orientation
        >>> graph = Graph("ab", u=[0], v=[1], weights=[6], loads=[1, 0])
        >>> check_orientation(graph.with_capacities([1, 4]), [1])
        Fraction(3, 2)
        """
        graph = copy(self)
        graph.capacities = [exact(capacity, "a capacity") for capacity in capacities]
        if len(graph.capacities) != len(self.loads) or min(graph.capacities, default=1) <= 0:
            raise GraphError("every vertex needs a capacity above 0")
        return graph

    def ends(self, edge: int) -> tuple[int, ...]:
        return self._ends[edge] if self._ends else (self.u[edge], self.v[edge])

    def all_ends(self) -> Iterator[tuple[int, ...]]:
        return iter(self._ends) if self._ends else zip(self.u, self.v, strict=True)

    def unscaled(self, amount: int) -> Fraction:
        return Fraction(amount, self.scale)

    def makespan(self, loads: Sequence[int]) -> Fraction:
        """The highest of these scaled loads per capacity, in the given unit."""
        if self.capacities is None:
            return self.unscaled(max(loads, default=0))
        return max(map(Fraction, loads, self.capacities), default=Fraction(0)) / self.scale

    def dedicated_loads(self) -> list[int]:
        """Each vertex's load before any choice is made: its own, and its loops."""
        loads = list(self.loads)
        for edge in self.loops:
            loads[self.u[edge]] += self.weights[edge]
        return loads

    def other_end(self, edge: int, vertex: int) -> int:
        return self.v[edge] if vertex == self.u[edge] else self.u[edge]

    def edge_name(self, edge: int) -> str:
        return f"edge {edge + 1} ({', '.join(repr(self.names[end]) for end in self.ends(edge))})"

    def vertex_name(self, vertex: int) -> str:
        return f"vertex {self.names[vertex]!r}"


def _on_one_denominator(numbers: list[Any]) -> tuple[int, list[int]]:
    """The least common denominator, and the numerators over it."""
    kinds = set(map(type, numbers))
    if kinds <= {int}:
        return 1, numbers
    if not kinds <= {int, Fraction}:
        raise GraphError("weights and loads must be integers or fractions")
    # A Fraction can hold NumPy's integers. Rows mostly share their weights, so convert each once.
    objects = dict(zip(map(id, numbers), numbers, strict=True))
    ratios = {key: integer_ratio(number, "a weight or load") for key, number in objects.items()}
    scale = lcm(*{bottom for _, bottom in ratios.values()})
    whole = {key: top * (scale // bottom) for key, (top, bottom) in ratios.items()}
    return scale, list(map(whole.__getitem__, map(id, numbers)))
