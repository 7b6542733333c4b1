"""A quick orientation with no guarantee: each edge, heaviest first, goes to its lighter end."""

import numpy as np

from gbp2w.core.arrays import Ints

CHUNK = 1 << 16


def greedy(u: Ints, v: Ints, w: Ints, q: Ints, breadth_first: Ints) -> Ints:
    """Edges are met in breadth-first order, and a tie goes to the farther end.

    So a path or a ring is oriented one way round, and the flows that start from this orientation
    have nothing to carry along it.
    """
    rank = np.empty(len(q), dtype=np.int64)
    rank[breadth_first] = np.arange(len(q))
    near, far = np.where(rank[u] < rank[v], u, v), np.where(rank[u] < rank[v], v, u)
    order = np.argsort(rank[far], kind="stable")
    order = order[np.argsort(-w[order], kind="stable")]
    heads, loads = np.empty_like(u), q.tolist()
    for start in range(0, len(order), CHUNK):
        edges, chosen = order[start : start + CHUNK], []
        for a, b, weight in zip(*(x[edges].tolist() for x in (near, far, w)), strict=True):
            head = a if loads[a] < loads[b] else b
            loads[head] += weight
            chosen.append(head)
        heads[edges] = chosen
    return heads
