"""Step 4 (Lemma 1), r > T/2: makespan at most T.

No vertex can take two edges, so the flow is a matching of edges to vertices where they fit. It is
Algorithm 3 with one slot at each vertex, where G' is that matching already.
"""

from gbp2w.algorithm.algorithm3 import big_small
from gbp2w.algorithm.outcome import Outcome
from gbp2w.algorithm.records import Report
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine


def lemma1(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome:
    return big_small(problem, target, 1, maximum_flow, report)
