"""Graph routines on arcs in arrays. SciPy is slow to import, so it loads only when one runs."""

from typing import TYPE_CHECKING

import numpy as np

from gbp2w.core.arrays import Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def adjacency(
    tails: Ints, heads: Ints, nodes: int, values: Ints | None = None
) -> "csr_array[np.int32]":
    """Make the sparse matrix that SciPy's routines take. It adds up the values of parallel arcs."""
    from scipy.sparse import csr_array

    data = np.ones(len(tails), np.int32) if values is None else values.astype(np.int32)
    return csr_array((data, (tails.astype(np.int32), heads.astype(np.int32))), (nodes, nodes))


def reachable(tails: Ints, heads: Ints, nodes: int, roots: Ints) -> Ints:
    """List the roots, and the nodes that arcs lead to from any of them."""
    from scipy.sparse.csgraph import breadth_first_order

    tails = np.concatenate([tails, np.full(len(roots), nodes)])
    graph = adjacency(tails, np.concatenate([heads, roots]), nodes + 1)
    return np.asarray(breadth_first_order(graph, nodes, return_predecessors=False)[1:])


def maximum_matching(left: Ints, right: Ints, nodes: int) -> Ints:
    """Match a bipartite graph with these links. Return each left node's partner, or -1."""
    from scipy.sparse.csgraph import maximum_bipartite_matching

    return maximum_bipartite_matching(adjacency(left, right, nodes), perm_type="column")


def components(u: Ints, v: Ints, n: int) -> Ints:
    """Return, for each of n vertices, the lowest vertex in its connected component.

    Each round hangs the higher root of every edge under the lower, and then shortens the paths.
    """
    root = np.arange(n)
    while (root[u] != root[v]).any():
        np.minimum.at(root, np.maximum(root[u], root[v]), np.minimum(root[u], root[v]))
        while (root[root] != root).any():
            root = root[root]
    return root
