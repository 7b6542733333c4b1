"""Small parts of a large instance, around the vertices that flips could not relieve.

An overfull part can hide in a core that has room in all, and an ascent on all of it would miss it.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Part, Problem

SPOTS = 3
SIZES = (100, 2000)  # of a part, in ends of edges at its vertices
EVERYWHERE = 100  # if over one vertex in this many is stuck, the trouble is not in a spot


def hot_spots(problem: Problem, stuck: Ints) -> Iterator[Part]:
    """Yield the edges among the nearest vertices to each of the first few of `stuck`."""
    if not 0 < len(stuck) <= problem.n // EVERYWHERE:
        return
    ends = problem.machines
    is_end = np.ones(problem.end_count, dtype=bool), ends.items, ends.first
    edges_at = csr_array(is_end, shape=(problem.m, problem.n)).T.tocsr()
    for size in SIZES:
        for centre in stuck[:SPOTS].tolist():
            is_near = np.zeros(problem.n, dtype=bool)
            is_near[_nearest(problem, edges_at, centre, size)] = True
            yield problem.only(np.flatnonzero(problem.over_ends(np.logical_and, is_near)))


def _nearest(problem: Problem, edges_at: csr_array, centre: int, size: int) -> list[int]:
    """Search breadth first, until the vertices have so many edges."""
    queue, seen, visited = [centre], {centre}, 0
    while visited < len(queue) and size > 0:
        vertex = queue[visited]
        edges = edges_at.indices[edges_at.indptr[vertex] : edges_at.indptr[vertex + 1]][:size]
        new = set(problem.machines.take(edges).items.tolist()) - seen
        queue += sorted(new)
        seen |= new
        visited, size = visited + 1, size - len(edges)
    return queue[:visited]
