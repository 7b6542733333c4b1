"""Two weights on a few machines: HiGHS chooses each vertex's count of s-edges.

Only the counts are whole numbers in its model. How the edges between two neighbours are shared out
can stay fractional, as flows in whole numbers then exist too. Its floats only propose.
"""

from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, largest
from gbp2w.core.problem import Problem
from gbp2w.improve.polygons import Polygons, stand_in_pair

NODES = 1500  # of HiGHS's search: a limit in work, so that the answer does not depend on the clock


def propose_counts(problem: Problem, target: int, effort: int, seconds: float) -> Ints | None:
    from scipy.optimize import Bounds, LinearConstraint, milp  # slow to import

    n, pair = problem.n, stand_in_pair(problem)
    # A variable for each pair of neighbours and weight: how many such edges go to the lower end.
    low, high = np.minimum(problem.u, problem.v), np.maximum(problem.u, problem.v)
    kinds = np.column_stack([low, high, problem.w > problem.r])
    kinds, sizes = np.unique(kinds, axis=0, return_counts=True)
    (low, high, is_heavy), columns = kinds.T, np.arange(len(sizes))
    # Row v counts the r-edges at v, and row n + v its s-edges. Each count is a variable too.
    taken = np.zeros((2 * n, len(sizes)))
    taken[n * is_heavy + low, columns], taken[n * is_heavy + high, columns] = 1, -1
    at_high = np.bincount(n * is_heavy + high, sizes, 2 * n)
    counting = np.hstack([taken, -np.eye(2 * n)])
    loads = np.hstack([np.zeros((n, len(sizes))), pair[0] * np.eye(n), pair[1] * np.eye(n)])
    capacity = Polygons(problem, target).capacity(pair).astype(np.float64)
    solver: Any = milp  # its type stubs know few of these forms
    result = solver(
        c=np.zeros(len(sizes) + 2 * n),
        integrality=np.concatenate([np.zeros(len(sizes)), np.ones(2 * n)]),
        bounds=Bounds(0, np.concatenate([sizes, np.full(2 * n, largest(problem.degrees()))])),
        constraints=[
            LinearConstraint(counting, ub=-at_high),
            LinearConstraint(loads, ub=capacity),
        ],
        options={"node_limit": NODES * effort, "time_limit": max(seconds, 0)},
    )
    return None if result.x is None else np.rint(result.x[-n:]).astype(np.int64)
