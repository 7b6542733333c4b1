"""Step 3, s <= T/2: makespan at most T + s, after Lenstra, Shmoys and Tardos.

One maximum flow, and a rounding with leaf assignments and rotations only. It serves any number
of weights.
"""

from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, Report, Step
from gbp2w.algorithm.rounding import round_fractional
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Engine, Network


def step3(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome:
    flow = maximum_flow(problem, fractional_network(problem, target))
    # Invariant: it is integral, conserved, within the capacities, and maximum.
    report(FlowFound(flow))  # flow.check_saturated or flow.check_blocked
    if not flow.saturated:
        return Fail(flow.prices())
    return Success(lambda: round_fractional(problem, target, Step.ALL_SMALL, flow.to_u, report))


def fractional_network(problem: Problem, target: int) -> Network:
    """An edge sends its weight, in any parts, and a vertex takes what T leaves room for."""
    return Network(units=problem.w, capacity=target - problem.q)
