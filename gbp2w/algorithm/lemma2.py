"""Step 5.1 (Lemma 2), r <= T/2 < s and s >= kT/(k+1): makespan at most 3T/2.

With k = floor(T/r), an s-edge counts as k units: it leaves no room for an r-edge.
"""

from gbp2w.algorithm.big_small import big_small
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.records import Report
from gbp2w.core.problem import Problem


def lemma2(problem: Problem, target: int, report: Report) -> Fail | Success:
    k = target // problem.r
    return big_small(problem, target, k, report)
