"""Arcs in arrays, as SciPy's graph routines want them."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from gbp2w.core.arrays import Ints


def adjacency(
    tails: Ints, heads: Ints, nodes: int, values: Ints | None = None
) -> "csr_array[np.int32]":
    """Parallel arcs are added up."""
    data = np.ones(len(tails), np.int32) if values is None else values.astype(np.int32)
    return csr_array((data, (tails.astype(np.int32), heads.astype(np.int32))), (nodes, nodes))


def breadth_first(tails: Ints, heads: Ints, nodes: int, roots: Ints) -> tuple[Ints, int]:
    """The nodes that arcs lead to from any root, nearest first, and the distance to the last."""
    tails = np.concatenate([tails, np.full(len(roots), nodes)])
    graph = adjacency(tails, np.concatenate([heads, roots]), nodes + 1)
    order, parent = breadth_first_order(graph, nodes)
    node, depth = order[-1], -1
    while node != nodes:
        node, depth = parent[node], depth + 1
    return order[1:], depth


def spanning_order(u: Ints, v: Ints, n: int) -> tuple[Ints, int]:
    """A breadth-first order of an undirected graph's vertices, and its depth."""
    _, component = connected_components(adjacency(u, v, n), directed=False)
    roots = np.unique(component, return_index=True)[1]
    return breadth_first(np.concatenate([u, v]), np.concatenate([v, u]), n, roots)
