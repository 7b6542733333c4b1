"""Step 4 (Lemma 1), r > T/2: makespan at most T.

No vertex can take two edges, so the flow is a matching of edges to vertices where they fit.
"""

from gbp2w.algorithm.big_small import big_small
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.records import Report
from gbp2w.core.problem import Problem


def lemma1(problem: Problem, target: int, report: Report) -> Fail | Success:
    return big_small(problem, target, 1, report)
