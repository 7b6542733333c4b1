"""A head start for flows on long thin graphs.

SciPy's routine (Dinic's) makes one pass over the graph for each length of augmenting path. With
large weights on a ring or a road, thousands of small excesses each have their own distance to go,
and that is quadratic. A depth-first sweep gathers them, and carries them along together.
"""

from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, total
from gbp2w.core.budget import Budget
from gbp2w.core.compiled import IntBuffer, run_loop
from gbp2w.core.ragged import RaggedArray


class _Arcs(NamedTuple):
    """Arc 2i is link i, and arc 2i + 1 is its reverse."""

    tail: IntBuffer
    residual: IntBuffer
    by_tail: IntBuffer  # Node x has the arcs in the slots from first[x] up to first[x + 1].
    first: IntBuffer


def sweep(a: Ints, b: Ints, up: Ints, down: Ints, excess: Ints) -> Ints:
    """Return net amounts from a to b, within the capacities, that cancel much of the excess."""
    tail, residual = np.column_stack([a, b]).ravel(), np.column_stack([up, down]).ravel()
    by_tail = RaggedArray.grouping(tail, len(excess))
    arcs = _Arcs(tail, residual, by_tail.items, by_tail.offsets)
    left, path, budget = excess.copy(), np.empty(len(excess), np.int64), Budget()
    roots, idle = np.flatnonzero(left > 0), 0
    for _ in range(16):  # The sweep is only a head start, so a few rounds are enough.
        room = total(-left[left < 0])
        if not len(roots) or not room or idle == 2:
            break
        seen, began = np.zeros(len(left), dtype=bool), np.zeros(len(roots), dtype=bool)
        arguments = roots, began, arcs, left, seen, path
        if object in (left.dtype, residual.dtype):  # Numbers of this length cannot be compiled.
            carry_from_each(*arguments)
        else:
            run_loop(budget, carry_from_each, 8 * len(tail), *arguments)
        # Later walks were upstream of earlier ones: next time they go first, and get further.
        roots = np.concatenate([roots[began][::-1], np.arange(len(left))])
        roots = roots[left[roots] > 0]
        idle = idle + 1 if room == total(-left[left < 0]) else 0
    return np.asarray(up - residual[::2])


def carry_from_each(
    roots: IntBuffer,
    began: IntBuffer,
    arcs: _Arcs,
    left: IntBuffer,
    seen: IntBuffer,
    path: IntBuffer,
) -> None:
    for i in range(len(roots)):
        if not seen[roots[i]]:
            began[i] = True
            carry_from(roots[i], arcs, left, seen, path)


def carry_from(root: int, arcs: _Arcs, left: IntBuffer, seen: IntBuffer, path: IntBuffer) -> None:
    """Walk depth first with all the excess that the arcs let through, and bring the rest back.

    `path` holds the slots of the arcs that lead from the root to the node.
    """
    tail, residual, by_tail, first = arcs
    node, slot, depth = root, first[root], 0
    seen[root] = True
    while slot < first[node + 1] or depth > 0:
        if slot < first[node + 1]:
            arc = by_tail[slot]
            if seen[tail[arc ^ 1]] or not residual[arc]:
                slot += 1
                continue
            path[depth], depth = slot, depth + 1
            slot = first[tail[arc ^ 1]]
        else:
            depth -= 1
            arc, slot = by_tail[path[depth]] ^ 1, path[depth] + 1
        amount = max(0, min(left[node], residual[arc]))
        residual[arc] -= amount
        residual[arc ^ 1] += amount
        left[node] -= amount
        node = tail[arc ^ 1]
        left[node] += amount
        seen[node] = True
