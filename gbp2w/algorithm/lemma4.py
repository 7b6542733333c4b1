"""Step 5.3 (Lemma 4), T/2 < s < (k-1)T/k: makespan at most 3T/2.

The paper solves LP1 by the ellipsoid method. Its tree constraints all follow from the stars'
(a vertex holds at most one big edge in all), so here it is one exact maximum flow.
"""

import numpy as np

from gbp2w.algorithm.big_graph import away_from_cycles, big_edges, overfull_components
from gbp2w.algorithm.outcome import Fail, Success, by_flow
from gbp2w.algorithm.records import Report
from gbp2w.algorithm.rounding import round_fractional
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Buffer, Flow, Network


def lemma4(problem: Problem, target: int, report: Report) -> Fail | Success:
    big = big_edges(problem, target)

    def rounding(flow: Flow) -> Ints:
        # The stars force this orientation, so the flow has it already: the audit confirms that.
        report(away_from_cycles(problem, big))
        return round_fractional(problem, target, "5.3", flow.at_u, report)

    return overfull_components(problem, big) or by_flow(
        problem, lp1_network(problem, target), report, rounding
    )


def lp1_network(problem: Problem, target: int) -> Network:
    """The flow from edge e to vertex v is p_e x_ev. The buffers are the star constraints."""
    stars = Buffer(big_edges(problem, target), np.full_like(problem.q, problem.s))
    return Network(units=problem.w, capacity=target - problem.q, buffers=(stars,))
