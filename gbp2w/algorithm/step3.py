"""Step 3, s <= T/2: makespan at most T + s, after Lenstra, Shmoys and Tardos.

One maximum flow, and a rounding with leaf assignments and rotations only. It serves any number
of weights.
"""

from gbp2w.algorithm.outcome import Fail, Success, by_flow
from gbp2w.algorithm.records import Report
from gbp2w.algorithm.rounding import round_fractional
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Network


def fractional_network(problem: Problem, target: int) -> Network:
    return Network(units=problem.w, capacity=target - problem.q)


def step3(problem: Problem, target: int, report: Report) -> Fail | Success:
    return by_flow(
        problem,
        fractional_network(problem, target),
        report,
        lambda flow: round_fractional(problem, target, "3", flow.at_u, report),
    )
