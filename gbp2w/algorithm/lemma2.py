"""Step 5.1 (Lemma 2), r <= T/2 < s and s >= kT/(k+1): makespan at most 3T/2.

With k = floor(T/r), r > T/(k+1), so r + s > T: an s-edge leaves no room for an r-edge, and takes
up all k slots. The network is the paper's Figure 1.
"""

from gbp2w.algorithm.algorithm3 import big_small
from gbp2w.algorithm.outcome import Outcome
from gbp2w.algorithm.records import Report
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine


def lemma2(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome:
    k = target // problem.r
    return big_small(problem, target, k, maximum_flow, report)
