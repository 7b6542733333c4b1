"""Theorem 5: bisection over whole targets gives a makespan of at most 3/2 of the optimum.

The search ends at a T that succeeds while T - 1 FAILs. Then OPT >= T, as loads are whole numbers,
and the orientation at T has a makespan of at most 3T/2. Success is not monotone in T, and need not
be. It takes O(log of the total weight) probes of one flow each, and one rounding at the end.
"""

from collections.abc import Callable

from gbp2w.algorithm.outcome import Outcome, Success
from gbp2w.algorithm.step2 import largest_piece
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from proofs_checks.errors import CheckError


def bisect(problem: Problem, decide: Callable[[int], Outcome]) -> tuple[Ints, int]:
    """Return the orientation and its T. `decide` is GB2W on this problem, at a given target.

    The search keeps "low FAILs, high succeeds" until they are neighbours. At first, low is just
    below the largest weight or dedicated load, where Step 2 FAILs. High is the makespan of a greedy
    orientation, which is possible and so cannot FAIL: it is probed only if the search ends there.
    """
    low, high = largest_piece(problem) - 1, problem.makespan(problem.greedy)
    success, target = None, low if low >= 0 else high
    while True:
        outcome = decide(target)
        if isinstance(outcome, Success):
            high, success = target, outcome
        elif target < high:
            low = target
        else:
            raise CheckError(f"FAIL at {target}, where an orientation is known")
        if high - low <= 1 and success:
            return success.round(), high
        target = (low + high + 1) // 2
