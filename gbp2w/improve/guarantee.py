"""`auto`'s use of the paper's algorithm: Theorem 5, from the bound that counting gave."""

import time

import numpy as np

from gbp2w.algorithm.gb2w import gb2w
from gbp2w.algorithm.many_machines import build_network, round_spread
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, Move, Record, Report, StepChosen, ignore
from gbp2w.algorithm.step3 import step3
from gbp2w.algorithm.theorem5 import bisect
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.problem import Problem
from gbp2w.flow.compact import maximum_flow, maximum_flow_from
from gbp2w.flow.network import Engine, Flow, Network
from gbp2w.flow.scipy_flow import SAFE_BITS
from gbp2w.flow.spread import Spread, spread
from gbp2w.improve.bounds.counting import bound_from
from gbp2w.improve.bounds.targets import raise_bound
from gbp2w.improve.search import Search

FLOW_SECONDS = 2e-6  # for each edge, and each machine word of the weights


class Guarantee:
    def __init__(self, search: Search) -> None:
        self._best, self._problem, self._clock = search.best, search.problem, search.clock
        words = 1 + search.problem.s.bit_length() // SAFE_BITS
        self._flow_seconds = FLOW_SECONDS * search.problem.m * words  # until one has been timed
        self._flows: list[Flow] = []  # the latest
        self._success: tuple[int, Success, Flow] | None = None  # at the lowest target

    def search_and_round(self) -> None:
        """With more than two weights, only Step 3's flow: the LP is a last resort."""
        raise_bound(self._best, self._probe)
        if self._success and not self._best.optimal:
            self._round(*self._success)

    def fall_back_on_lp(self) -> None:
        heads, bound = bisect(self._problem, maximum_flow, self._watch)
        self._best.offer_heads(heads)
        self._best.offer_bound(bound)

    def _probe(self, target: int) -> Bound | None:
        problem, best = self._problem, self._best
        best.need_time(self._clock, 3 * self._flow_seconds)  # flips make more of little time
        decide = step3 if problem.many_weights else _one_weight if problem.r == problem.s else gb2w
        began = time.monotonic()
        outcome = decide(problem, target, self._maximum_flow, self._watch)
        self._flow_seconds = time.monotonic() - began
        if isinstance(outcome, Fail):
            priced = np.flatnonzero(outcome.prices)
            return bound_from(problem.only(priced), outcome.prices[priced], target, best.makespan)
        if isinstance(outcome, Success):
            self._success = target, outcome, self._flows[0]
        return None

    def _maximum_flow(self, problem: Problem, network: Network) -> Flow:
        """From the best orientation there is least to move, except on a thin graph: see greedy."""
        if problem is not self._problem or problem.is_thin:
            return maximum_flow(problem, network)
        return maximum_flow_from(problem, network, self._best.heads)

    def _round(self, target: int, success: Success, flow: Flow) -> None:
        problem, best = self._problem, self._best
        if flow.problem.m == problem.m:
            best.offer_heads(_nearest(flow))
        # Flips would undo what the rounding does, so it runs only for the sake of the guarantee.
        if not best.guaranteed and (not problem.many_weights or 2 * problem.s <= target):
            best.offer_heads(success.round())

    def _watch(self, record: Record) -> None:
        if isinstance(record, FlowFound):
            self._flows = [record.flow]
        elif isinstance(record, StepChosen | Move):
            self._best.need_time(self._clock)


class GuaranteeOfTwo:
    """Meets the guarantee for jobs with more than two machines: one flow serves any weights."""

    def __init__(self, search: Search) -> None:
        self._best, self._problem, self._clock = search.best, search.problem, search.clock
        words = 1 + search.problem.s.bit_length() // SAFE_BITS
        self._flow_seconds = FLOW_SECONDS * search.problem.end_count * words
        self._success: tuple[Spread, int] | None = None  # at the lowest target

    def search_and_round(self) -> None:
        raise_bound(self._best, self._probe)
        # Flips undo what a rounding does, unless no job is split.
        if self._success and (self._problem.r == self._problem.s or not self._best.guaranteed):
            self._best.offer_heads(round_spread(*self._success, ignore))

    def _probe(self, target: int) -> Bound | None:
        problem, best = self._problem, self._best
        best.need_time(self._clock, 3 * self._flow_seconds)
        began = time.monotonic()
        flow = spread(problem, build_network(problem, target), best.heads)
        self._flow_seconds = time.monotonic() - began
        if flow.saturated:
            self._success = flow, target
            return None
        priced = np.flatnonzero(flow.blocked)
        return bound_from(problem.only(priced), flow.prices()[priced], target, best.makespan)


def _one_weight(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome:
    """With one weight, a unit of flow is a whole edge, and the flow decides exactly."""
    network = Network(np.ones(problem.m, dtype=np.int64), (target - problem.q) // problem.s)
    flow = maximum_flow(problem, network)
    report(FlowFound(flow))
    return Success(lambda: _nearest(flow)) if flow.saturated else Fail(flow.prices())


def _nearest(flow: Flow) -> Ints:
    """Each edge goes to the end that gets more of it."""
    return np.where(flow.to_u >= flow.to_v, flow.problem.u, flow.problem.v)
