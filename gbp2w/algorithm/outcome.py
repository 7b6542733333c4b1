"""How one run of GB2W(T) can end before any rounding: a search needs no more than this."""

from collections.abc import Callable
from dataclasses import dataclass

from gbp2w.algorithm.records import FlowFound, Report, Undecided
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Flow, Network, maximum_flow


@dataclass(frozen=True, eq=False)
class Fail:
    prices: Ints


@dataclass(frozen=True, eq=False)
class Success:
    round: Callable[[], Ints]  # gives the head of each edge
    flow: Flow | None = None


Outcome = Fail | Success | Undecided


def by_flow(
    problem: Problem, network: Network, report: Report, rounding: Callable[[Flow], Ints]
) -> Fail | Success:
    """FAIL if a maximum flow leaves an arc out of the source unsaturated."""
    flow = maximum_flow(problem, network)
    report(FlowFound(flow))
    return Success(lambda: rounding(flow), flow) if flow.saturated else Fail(flow.prices())
