"""The LP for any weights, in floats. Nothing here is trusted: it only proposes.

    x_eu + x_ev = 1,  x >= 0,  q_v + sum of p_e x_ev <= T,  sum of x_ev over big e <= 1

Loads may overflow at a cost, so there is always an optimum: a point where the cost is 0, and
multipliers that refute T where it is not.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gbp2w.core.arrays import Floats, Mask, sum_by
from gbp2w.core.problem import Problem

TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Proposal:
    share_at_u: Floats
    load_multipliers: Floats  # These are for each vertex's load constraint, divided by T.
    star_multipliers: Floats


def propose(problem: Problem, target: int, big: Mask) -> Proposal | None:
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, eye_array, hstack, vstack

    n, m = problem.n, problem.m
    size = np.asarray(problem.w / target, dtype=np.float64)
    room = np.asarray((target - problem.q) / target, dtype=np.float64)
    ends = (np.concatenate([problem.u, problem.v]), np.tile(np.arange(m), 2))
    rows = [csr_array((np.concatenate([c, -c]), ends), (n, m)) for c in (size, 1.0 * big)]
    limits = [room - sum_by(problem.v, size, n), 1 - sum_by(problem.v, 1.0 * big, n)]
    solver: Any = linprog  # Its type stubs know no sparse matrices.
    result = solver(
        c=np.concatenate([np.zeros(m), np.ones(n)]),
        A_ub=hstack([vstack(rows), -eye_array(2 * n, n)]),
        b_ub=np.concatenate(limits),
        bounds=np.column_stack([np.zeros(m + n), np.concatenate([np.ones(m), np.full(n, np.inf)])]),
        method="highs-ds",
        options={
            "primal_feasibility_tolerance": TOLERANCE,
            "dual_feasibility_tolerance": TOLERANCE,
        },
    )
    if result.status != 0 or result.x is None:
        return None
    multipliers = np.maximum(-result.ineqlin.marginals, 0)
    return Proposal(np.clip(result.x[:m], 0, 1), multipliers[:n], multipliers[n:])
