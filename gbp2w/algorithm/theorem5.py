"""Theorem 5: bisection over integer targets gives makespan at most 3/2 of a proven lower bound.

O(log of the total weight) probes of one flow each, and one rounding at the end. Success is not
monotone in T, and need not be: the search ends at some T that succeeds while T - 1 FAILs.
"""

import numpy as np

from gbp2w.algorithm.gb2w import gb2w
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.records import Report, ignore
from gbp2w.algorithm.step2 import largest_piece
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine
from proofs_checks.errors import CheckError


def bisect(problem: Problem, maximum_flow: Engine, report: Report = ignore) -> tuple[Ints, Bound]:
    """Keep "low FAILs, high succeeds" until they are neighbours.

    At first, low is just below the largest weight or dedicated load, where Step 2 FAILs, and high
    is the makespan of a greedy orientation, which is possible and so cannot FAIL.
    """
    low, high = largest_piece(problem) - 1, problem.makespan(problem.greedy)
    bound = Bound(0, np.zeros(problem.m, dtype=np.int64))
    success = None  # at `high`, which is at least OPT, and so needs no probe unless it is the end
    target = low if low >= 0 else high
    while True:
        outcome = gb2w(problem, target, maximum_flow, report)
        if isinstance(outcome, Success):
            high, success = target, outcome
        elif isinstance(outcome, Fail):
            low, bound = target, Bound(target + 1, outcome.prices)
            if low >= high:
                raise CheckError(f"FAIL at {target}, where an orientation is known")
        elif target == high:
            return problem.greedy, bound
        else:
            low = target  # undecided: move on, with the bound that was last proved
        if high - low <= 1 and success:
            return success.round(), bound
        target = (low + high + 1) // 2
