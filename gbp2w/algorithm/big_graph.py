"""G_B, the graph of big edges. No vertex can take two of them, which settles much in advance."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from gbp2w.algorithm.outcome import Fail
from gbp2w.algorithm.records import OrientedAwayFromCycles
from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.graphs import adjacency
from gbp2w.core.problem import Problem


def big_edges(problem: Problem, target: int) -> Mask:
    return 2 * problem.w > target


def overfull_components(problem: Problem, big: Mask) -> Fail | None:
    """FAIL if a component has more edges than vertices: each is worth 1, and a vertex holds 1."""
    overfull = big & (_edges_less_vertices(problem, big)[problem.u] > 0)
    return Fail(overfull.astype(np.int64)) if overfull.any() else None


def away_from_cycles(problem: Problem, big: Mask) -> OrientedAwayFromCycles:
    """A cycle's vertices are taken by its own edges, so the trees on it must point outward."""
    edges = np.flatnonzero(big & (_edges_less_vertices(problem, big)[problem.u] == 0))
    ends = np.concatenate([problem.u[edges], problem.v[edges]])
    degree = np.bincount(ends, minlength=problem.n)
    last_edge = np.zeros(problem.n, dtype=np.int64)  # a leaf's edge is the XOR of those left
    np.bitwise_xor.at(last_edge, ends, np.tile(edges, 2))
    leaves, oriented = np.flatnonzero(degree == 1).tolist(), []
    for leaf in leaves:
        edge = last_edge[leaf]
        inner = problem.u[edge] + problem.v[edge] - leaf
        oriented.append(edge)
        last_edge[inner] ^= edge
        degree[inner] -= 1
        if degree[inner] == 1:
            leaves.append(inner)
    return OrientedAwayFromCycles(np.array(oriented, np.int64), np.array(leaves, np.int64))


def _edges_less_vertices(problem: Problem, big: Mask) -> Ints:
    """For each vertex, in its component: -1 in a tree, 0 with one cycle, more with more."""
    graph = adjacency(problem.u[big], problem.v[big], problem.n)
    count, component = connected_components(graph, directed=False)
    edges = np.bincount(component[problem.u[big]], minlength=count)
    return np.asarray((edges - np.bincount(component, minlength=count))[component])
