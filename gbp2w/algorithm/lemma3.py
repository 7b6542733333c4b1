"""Step 5.2 (Lemma 3), r <= T/2 < s and (k-1)T/k <= s < kT/(k+1): makespan at most 3T/2.

At most one r-edge fits beside an s-edge. If one does, an s-edge takes up k - 1 of the k slots, and
the network is the paper's Figure 2. If none does, Lemma 2's argument holds as it is.
"""

from gbp2w.algorithm.algorithm3 import big_small
from gbp2w.algorithm.lemma2 import lemma2
from gbp2w.algorithm.outcome import Outcome
from gbp2w.algorithm.records import Report
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine


def lemma3(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome:
    if problem.r + problem.s > target:
        return lemma2(problem, target, maximum_flow, report)
    k = target // problem.r
    return big_small(problem, target, k - 1, maximum_flow, report)
