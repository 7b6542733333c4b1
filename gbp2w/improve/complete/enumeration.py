"""A handful of edges is quicker to solve outright than to search."""

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem

FEW_EDGES = 16


def best_orientation(problem: Problem, makespan: int) -> Ints:
    """Try both ends of each edge, and drop what passes a makespan that is known to be possible."""
    part = problem.without_idle_vertices()
    loads, choices = part.q[np.newaxis], np.zeros(1, dtype=np.int64)
    for edge in np.argsort(-part.w, kind="stable").tolist():
        to_u, to_v = (loads[:, end[edge]] + part.w[edge] <= makespan for end in (part.u, part.v))
        loads = np.concatenate([loads[to_u], loads[to_v]])
        loads[: to_u.sum(), part.u[edge]] += part.w[edge]
        loads[to_u.sum() :, part.v[edge]] += part.w[edge]
        choices = np.concatenate([choices[to_u] | 1 << edge, choices[to_v]])
    chosen = choices[np.argmin(loads.max(axis=1))]
    return np.where(chosen >> np.arange(part.m) & 1, problem.u, problem.v)
