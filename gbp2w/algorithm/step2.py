"""Step 2: FAIL if a dedicated load or a single edge is above T."""

import numpy as np

from gbp2w.algorithm.outcome import Fail
from gbp2w.algorithm.records import Report
from gbp2w.core.arrays import largest
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine


def largest_piece(problem: Problem) -> int:
    """Step 2 applies to every target below this."""
    return max(largest(problem.q), problem.s)


def step2(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Fail:
    """An edge that is too heavy is worth 1, and no end can hold it. A load needs no prices."""
    prices = np.zeros(problem.m, dtype=np.int64)
    if problem.s > target and problem.m:
        prices[np.argmax(problem.w)] = 1
    return Fail(prices)
