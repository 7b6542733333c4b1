"""A quick orientation with no guarantee: each job, heaviest first, goes to its lightest machine.

It is the upper end of every search, and the start of every flow. In a graph, the edges of one
weight are met in breadth-first order, and a tie goes to the end that the search reached later. So a
path or a ring is oriented one way round, and a flow from there has nothing to carry along it.
"""

from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, as_floats, largest
from gbp2w.core.budget import Budget
from gbp2w.core.compiled import FloatBuffer, IntBuffer, run_loop
from gbp2w.core.ragged import RaggedArray


class Greedy(NamedTuple):
    heads: Ints
    depth: int  # The breadth-first search had this many levels, in the deepest component.


class _BreadthFirst(NamedTuple):
    """The arrays of a breadth-first search. A *slot* is one end of one edge."""

    offsets: IntBuffer  # Vertex v has the slots from offsets[v] up to offsets[v + 1].
    next_slot: IntBuffer  # For each vertex, its first slot that is not yet filled.
    slots: IntBuffer  # For each slot, its edge and then that edge's other end.
    rank: IntBuffer  # For each vertex, its place in `queue`, or -1 until it is reached.
    queue: IntBuffer
    edges: IntBuffer  # The result: the edges in the order in which they were met.
    ends: IntBuffer  # For each of those, the end that was reached later, and then the other.


def greedy_on_graph(u: Ints, v: Ints, w: Ints, q: Ints, degrees: Ints) -> Greedy:
    n, m = len(q), len(w)
    offsets = np.concatenate([[0], np.cumsum(degrees)])
    slots, queue, edges, ends = (np.empty(size, np.int32) for size in (4 * m, n, m, 2 * m))
    rank = np.full(n, -1, np.int32)
    search = _BreadthFirst(offsets, offsets.copy(), slots, rank, queue, edges, ends)
    depth = run_loop(Budget(), list_breadth_first, 6 * m, u, v, search)
    heads = np.empty(m, np.int64)
    heads[edges] = greedy(RaggedArray.with_width(2, ends), w[edges], q).heads
    return Greedy(heads, depth)


def greedy(machines: RaggedArray, w: Ints, q: Ints) -> Greedy:
    """Place the jobs on top of the loads q. A tie goes to the machine that a job lists first."""
    lightness = largest(w) - w
    if largest(lightness) < 2**15:
        lightness = lightness.astype(np.int16)  # NumPy sorts short integers in linear time.
    order, heads = np.argsort(lightness, kind="stable"), np.empty(len(w), np.int64)
    weights, loads = (as_floats(x, max(largest(w), largest(q))) for x in (w, q))
    arguments = order, machines.offsets, machines.items, weights, loads, heads
    run_loop(Budget(), give_to_lightest_machines, len(machines.items), *arguments)
    return Greedy(heads, depth=0)


def give_to_lightest_machines(
    order: IntBuffer,
    offsets: IntBuffer,
    machines: IntBuffer,
    weight: FloatBuffer,
    load: FloatBuffer,
    heads: IntBuffer,
) -> None:
    for job in order:
        head = machines[offsets[job]]
        for place in range(offsets[job] + 1, offsets[job + 1]):
            if load[machines[place]] < load[head]:
                head = machines[place]
        heads[job] = head
        load[head] += weight[job]


def list_breadth_first(u: IntBuffer, v: IntBuffer, search: _BreadthFirst) -> int:
    """List each edge when the search comes to its farther end. Return the greatest depth."""
    offsets, next_slot, slots, rank, queue, edges, ends = search
    for edge in range(len(u)):
        for end, other in (u[edge], v[edge]), (v[edge], u[edge]):
            slots[2 * next_slot[end]], slots[2 * next_slot[end] + 1] = edge, other
            next_slot[end] += 1
    done = reached = listed = deepest = 0
    for root in range(len(rank)):
        if rank[root] >= 0:
            continue
        rank[root], queue[reached] = reached, root
        reached += 1
        depth, end_of_level = 0, reached
        while done < reached:
            if done == end_of_level:
                depth, end_of_level = depth + 1, reached
            vertex = queue[done]
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                other = slots[2 * slot + 1]
                if rank[other] < 0:
                    rank[other], queue[reached] = reached, other
                    reached += 1
                elif rank[other] < done:
                    edges[listed] = slots[2 * slot]
                    ends[2 * listed], ends[2 * listed + 1] = vertex, other
                    listed += 1
            done += 1
        deepest = max(deepest, depth)
    return deepest
