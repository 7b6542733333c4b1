"""G_B, the graph of big edges. No vertex can take two of them, which settles much in advance."""

from collections import defaultdict

import numpy as np

from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.graphs import components
from gbp2w.core.problem import Problem


def big_edges(problem: Problem, target: int) -> Mask:
    return 2 * problem.w > target


class BigGraph:
    """Each component is a tree, has one cycle, or is overfull: it has more edges than vertices."""

    def __init__(self, problem: Problem, target: int) -> None:
        self._problem = problem
        self.edges = big = big_edges(problem, target)
        self._component = components(problem.u[big], problem.v[big], problem.n)
        edges_in = np.bincount(self._component[problem.u[big]], minlength=problem.n)
        vertices_in = np.bincount(self._component, minlength=problem.n)
        self._with_one_cycle = self._edges_in(edges_in == vertices_in)
        # Priced at 1 each, these edges refute T, as a vertex can hold only one.
        self.overfull = self._edges_in(edges_in > vertices_in)

    def edges_in_components_of(self, vertices: Ints) -> Mask:
        return self.edges & np.isin(self._component[self._problem.u], self._component[vertices])

    def away_from_cycles(self) -> tuple[Ints, Ints]:
        """The edges that hang off a cycle, and their heads.

        A cycle's vertices are taken by its own edges, so the trees on it must point outward. Give
        each leaf its edge, and take both away, until only the cycles are left.
        """
        u, v = self._problem.u, self._problem.v
        edges_at: defaultdict[int, set[int]] = defaultdict(set)
        for edge in np.flatnonzero(self._with_one_cycle).tolist():
            edges_at[int(u[edge])].add(edge)
            edges_at[int(v[edge])].add(edge)
        leaves = [vertex for vertex, edges in edges_at.items() if len(edges) == 1]
        oriented = []
        for leaf in leaves:  # The list grows as inner vertices become leaves.
            edge = edges_at[leaf].pop()
            oriented.append(edge)
            inner = int(v[edge] if u[edge] == leaf else u[edge])
            edges_at[inner].remove(edge)
            if len(edges_at[inner]) == 1:
                leaves.append(inner)
        return np.array(oriented, np.int64), np.array(leaves, np.int64)

    def _edges_in(self, components: Mask) -> Mask:
        return np.asarray(self.edges & components[self._component[self._problem.u]])
