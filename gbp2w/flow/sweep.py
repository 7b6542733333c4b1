"""A head start for flows on long thin graphs.

SciPy's routine (Dinic's) makes one pass over the graph for each length of augmenting path. With
large weights on a ring or a road, thousands of small excesses each have their own distance to go,
and that is quadratic. A depth-first sweep gathers them, and carries them along together.
"""

import numpy as np

from gbp2w.core.arrays import Ints

ROUNDS = 16


def sweep(a: Ints, b: Ints, up: Ints, down: Ints, excess: Ints) -> Ints:
    """Net amounts from a to b, within the capacities, that cancel much of the excess."""
    tails = np.column_stack([a, b]).ravel()  # arc 2i is link i, and arc 2i + 1 its reverse
    arcs = np.argsort(tails, kind="stable")
    first = np.searchsorted(tails[arcs], np.arange(len(excess) + 1)).tolist()
    residual, left = np.column_stack([up, down]).ravel().tolist(), excess.tolist()
    graph = tails.tolist(), arcs.tolist(), first
    roots, idle = [node for node, amount in enumerate(left) if amount > 0], 0
    for _ in range(ROUNDS):
        room = sum(amount for amount in left if amount < 0)
        if not roots or not room or idle == 2:
            break
        seen = [False] * len(left)
        started = []
        for root in roots:
            if not seen[root]:
                _carry_from(root, *graph, residual, left, seen)
                started.append(root)
        # Later walks were upstream of earlier ones: next time they go first, and get further.
        roots = [node for node in (*reversed(started), *range(len(left))) if left[node] > 0]
        idle = idle + 1 if room == sum(amount for amount in left if amount < 0) else 0
    return np.asarray(up - np.array(residual[::2], dtype=up.dtype))


def _carry_from(
    root: int,
    tails: list[int],
    arcs: list[int],
    first: list[int],
    residual: list[int],
    left: list[int],
    seen: list[bool],
) -> None:
    """Walk depth first with all the excess that the arcs let through, and bring the rest back."""
    path: list[tuple[int, int]] = []  # the arc taken, and where to go on at its tail
    node, position = root, first[root]
    seen[root] = True
    while True:
        if position < first[node + 1]:
            arc, position = arcs[position], position + 1
            if seen[tails[arc ^ 1]] or not residual[arc]:
                continue
            path.append((arc, position))
            position = first[tails[arc ^ 1]]
        elif path:
            arc, position = path.pop()
            arc ^= 1
        else:
            return
        amount = max(0, min(left[node], residual[arc]))
        residual[arc] -= amount
        residual[arc ^ 1] += amount
        left[node] -= amount
        node = tails[arc ^ 1]
        left[node] += amount
        seen[node] = True
