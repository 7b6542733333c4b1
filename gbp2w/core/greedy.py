"""A quick orientation with no guarantee: each edge, heaviest first, goes to its lighter end.

Edges of one weight are met in breadth-first order, and a tie goes to the farther end. So a path or
a ring is oriented one way round, and a flow that starts from there has nothing to carry along it.
"""

from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import FloatScale, Ints, largest
from gbp2w.core.clock import Clock
from gbp2w.core.compiling import Cells, Floats, Loops
from gbp2w.core.lists import Lists

WORK_PER_EDGE = 6


class Greedy(NamedTuple):
    heads: Ints
    depth: int  # of the breadth-first search, in the deepest component


class _Walk(NamedTuple):
    first: Cells  # Vertex v has the slots from first[v] up to first[v + 1].
    free: Cells  # For each vertex, its next slot to fill.
    slots: Cells  # An edge and its other end, side by side, which spares a trip to memory.
    rank: Cells  # For each vertex, its place in `queue`, or -1.
    queue: Cells
    edges: Cells  # The result: the edges in order,
    near: Cells  # the end of each that was reached first,
    far: Cells  # and the other.


def greedy(u: Ints, v: Ints, w: Ints, q: Ints, degrees: Ints) -> Greedy:
    n, m, loops = len(q), len(w), Loops(Clock())
    first = np.concatenate([[0], np.cumsum(degrees)])
    slots, queue, edges, near, far = (np.empty(size, np.int32) for size in (4 * m, n, m, m, m))
    walk = _Walk(first, first.copy(), slots, np.full(n, -1, np.int32), queue, edges, near, far)
    depth = loops.run(walk_breadth_first, WORK_PER_EDGE * m, u, v, walk)
    del walk, slots

    scale = FloatScale(max(largest(w), largest(q)))
    order = _heaviest_first(w[edges])
    edges, near, far = edges[order], near[order], far[order]
    loops.run(give_to_lighter_ends, m, near, far, scale(w[edges]), scale(q))
    heads = np.empty(m, np.int64)
    heads[edges] = far
    return Greedy(heads, depth)


def greedy_on_lists(machines: Lists, w: Ints, q: Ints) -> Greedy:
    """Give each job, heaviest first, to the lightest of its machines."""
    scale, heads = FloatScale(max(largest(w), largest(q))), np.empty(len(w), np.int64)
    arguments = _heaviest_first(w), machines.first, machines.items, scale(w), scale(q), heads
    Loops(Clock()).run(give_to_lightest_machines, len(machines.items), *arguments)
    return Greedy(heads, depth=0)


def _heaviest_first(w: Ints) -> Ints:
    lightness = largest(w) - w
    if largest(lightness) < 2**15:
        lightness = lightness.astype(np.int16)  # which NumPy sorts in linear time
    return np.argsort(lightness, kind="stable")


def give_to_lightest_machines(
    order: Cells, first: Cells, machines: Cells, weight: Floats, load: Floats, heads: Cells
) -> None:
    for job in order:
        head = machines[first[job]]
        for place in range(first[job] + 1, first[job + 1]):
            if load[machines[place]] < load[head]:
                head = machines[place]
        heads[job] = head
        load[head] += weight[job]


def walk_breadth_first(u: Cells, v: Cells, walk: _Walk) -> int:
    """List each edge when the search comes to its farther end. Return the greatest depth."""
    first, free, slots, rank, queue, edges, near, far = walk
    at_u, at_v = near, far  # not yet in use; in one pass, each write would wait for a read
    for edge in range(len(u)):
        at_u[edge], at_v[edge] = free[u[edge]], free[v[edge]]
        free[u[edge]] += 1
        free[v[edge]] += 1
    for edge in range(len(u)):
        slots[2 * at_u[edge]], slots[2 * at_u[edge] + 1] = edge, v[edge]
        slots[2 * at_v[edge]], slots[2 * at_v[edge] + 1] = edge, u[edge]
    done = reached = listed = deepest = 0
    for root in range(len(rank)):
        if rank[root] >= 0:
            continue
        rank[root], queue[reached] = reached, root
        reached += 1
        depth, level_ends = 0, reached
        while done < reached:
            if done == level_ends:
                depth, level_ends = depth + 1, reached
            vertex = queue[done]
            for slot in range(first[vertex], first[vertex + 1]):
                other = slots[2 * slot + 1]
                if rank[other] < 0:
                    rank[other], queue[reached] = reached, other
                    reached += 1
                elif rank[other] < done:
                    edges[listed], near[listed], far[listed] = slots[2 * slot], other, vertex
                    listed += 1
            done += 1
        deepest = max(deepest, depth)
    return deepest


def give_to_lighter_ends(near: Cells, far: Cells, weight: Floats, load: Floats) -> None:
    """Leaves each edge's head in `far`."""
    for i in range(len(near)):
        if load[near[i]] < load[far[i]]:
            far[i] = near[i]
        load[far[i]] += weight[i]
