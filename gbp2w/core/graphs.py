"""Arcs in arrays, for SciPy's graph routines. SciPy is slow to import, and often not needed."""

from typing import TYPE_CHECKING

import numpy as np

from gbp2w.core.arrays import Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def adjacency(
    tails: Ints, heads: Ints, nodes: int, values: Ints | None = None
) -> "csr_array[np.int32]":
    """Parallel arcs are added up."""
    from scipy.sparse import csr_array

    data = np.ones(len(tails), np.int32) if values is None else values.astype(np.int32)
    return csr_array((data, (tails.astype(np.int32), heads.astype(np.int32))), (nodes, nodes))


def reachable(tails: Ints, heads: Ints, nodes: int, roots: Ints) -> Ints:
    """The nodes that arcs lead to from any root, and the roots."""
    from scipy.sparse.csgraph import breadth_first_order

    tails = np.concatenate([tails, np.full(len(roots), nodes)])
    graph = adjacency(tails, np.concatenate([heads, roots]), nodes + 1)
    return np.asarray(breadth_first_order(graph, nodes, return_predecessors=False)[1:])


def components(u: Ints, v: Ints, n: int) -> Ints:
    """For each vertex, the lowest vertex in its component. It spares a small run SciPy's import."""
    root = np.arange(n)
    while (root[u] != root[v]).any():
        np.minimum.at(root, np.maximum(root[u], root[v]), np.minimum(root[u], root[v]))
        while (root[root] != root).any():
            root = root[root]
    return root
