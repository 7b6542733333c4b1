"""A problem at one target, as the flat arrays that inner loops walk through."""

from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import FloatScale, Ints, largest
from gbp2w.core.compiling import Cells, Floats
from gbp2w.core.problem import Problem


class Incidence(NamedTuple):
    """Vertex v has the slots from first[v] up to first[v + 1], one for each edge at it."""

    first: Cells
    edge: Cells  # For each slot. A loop may reorder the slots of a vertex.
    first_end: Cells  # Edge e has the ends from first_end[e] up to first_end[e + 1].
    ends: Cells
    weight: Floats  # For each edge.
    room: Floats  # For each vertex, the most weight that it can take within the target.


def rooms(problem: Problem, target: int) -> Ints:
    """What each vertex may take. More room than its edges can fill is of no use."""
    return np.asarray(np.minimum(target - problem.q, problem.at_all_ends(problem.w)))


def incidence(problem: Problem, target: int) -> tuple[Incidence, FloatScale]:
    room = rooms(problem, target)
    scale = FloatScale(max(largest(room), problem.s))
    first = np.concatenate([[0], np.cumsum(problem.degrees())])
    ends = problem.machines
    edge = ends.owners()[np.argsort(ends.items, kind="stable")].astype(np.int64)
    weight = np.maximum(scale(problem.w), 1)
    return Incidence(first, edge, ends.first, ends.items, weight, scale(room)), scale
