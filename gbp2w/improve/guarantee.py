"""Meets the guarantee by the approximation algorithms, starting from what the search has already.

This is Theorem 5 with two savings. The targets go upward from the bound that counting gave, so one
or two flows are usually enough. And as flips would undo most of what a rounding does, the last flow
is rounded only if the guarantee is not met without that.
"""

import numpy as np

from gbp2w.algorithm.gb2w import gb2w
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, Move, Refuted, StepChosen
from gbp2w.algorithm.step3 import step3
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.problem import Problem
from gbp2w.flow.compact import maximum_flow, maximum_flow_from
from gbp2w.flow.network import Flow, Network
from gbp2w.guarantees.choice import approximate
from gbp2w.guarantees.many_machines import build_network, many_machines
from gbp2w.improve.bounds.counting import strongest_bound
from gbp2w.improve.orientations.flips import MANY_JOBS
from gbp2w.improve.search import Search

FEW_JOBS = 2000  # So many are often solved before SciPy, which the flows need, would have loaded.


def improve(search: Search) -> None:
    """Raise the bound by flows, if they were put off. With many weights, prices usually do more."""
    problem, best = search.problem, search.best
    is_worth_it = not problem.many_weights or (problem.is_dense and 2000 * best.gap > best.makespan)
    if "flow" not in search.methods_tried and (is_worth_it or search.budget.has_deadline):
        _Flows(search).run()


def by_flows(search: Search, has_time: bool) -> None:
    """Use the flows alone. With more than two weights in a graph, that is only Step 3's."""
    best, problem = search.best, search.problem
    # Without the paper's buffers, a flow splits jobs freely, and seldom closes a gap of less than
    # one job. Then it is not worth its time on a large instance.
    is_close = best.is_guaranteed and best.gap < problem.s and problem.r < problem.s
    if problem.is_graph or has_time or problem.m < MANY_JOBS or not is_close:
        _Flows(search).run()


def by_linear_program(search: Search) -> None:
    """Run the whole 7/4 algorithm. Its LP is slow, so this is the last resort."""
    flows = _Flows(search)
    search.best.offer_heads(approximate(search.problem, maximum_flow, flows.watch_with_bounds))


class _Flows:
    def __init__(self, search: Search) -> None:
        self._search, self._best, self._problem = search, search.best, search.problem
        self._last_flow: Flow | None = None
        self._lowest: tuple[int, Success, Flow | None] | None = None  # The lowest success so far.

    def run(self) -> None:
        problem, best = self._problem, self._best
        self._search.raise_bound(self._refute)
        if self._lowest is None or best.is_optimal:
            return
        target, success, flow = self._lowest
        if flow and flow.problem.m == problem.m:
            best.offer_heads(_nearest_ends(flow))
        # With big edges of many weights, Step 3's rounding would promise nothing.
        can_round = not (problem.is_graph and problem.many_weights and 2 * problem.s > target)
        if problem.r == problem.s or (can_round and not best.is_guaranteed):
            best.offer_heads(success.round())

    def watch(self, record: object) -> None:
        if isinstance(record, FlowFound):
            self._last_flow = record.flow
        elif isinstance(record, StepChosen | Move):
            self._best.spend_for_guarantee(self._search.budget)

    def watch_with_bounds(self, record: object) -> None:
        self.watch(record)
        if isinstance(record, Refuted):
            self._best.offer_bound(Bound(record.target + 1, record.prices))

    def _refute(self, target: int) -> Bound | None:
        problem, words = self._problem, 1 + self._problem.s.bit_length() // 30
        # A flow takes about 100 units for each end and each word of the weights. Three times that
        # is asked for, as the flips make better use of the last seconds.
        self._best.spend_for_guarantee(self._search.budget, 300 * words * problem.end_count)
        outcome = self._decide(target)
        if isinstance(outcome, Success):
            self._lowest = target, outcome, self._last_flow
            return None
        priced = np.flatnonzero(outcome.prices)
        prices = outcome.prices[priced]
        return strongest_bound(problem.only(priced), prices, target, self._best.makespan)

    def _decide(self, target: int) -> Outcome:
        problem = self._problem
        if not problem.is_graph:
            return many_machines(problem, target, self._best.heads, self.watch)
        if problem.r < problem.s:
            decide = step3 if problem.many_weights else gb2w
            return decide(problem, target, self._maximum_flow, self.watch)
        # With one weight, a unit of flow is a whole edge, and the flow decides exactly.
        flow = self._maximum_flow(problem, build_network(problem, target))
        return Success(lambda: _nearest_ends(flow)) if flow.saturated else Fail(flow.prices())

    def _maximum_flow(self, problem: Problem, network: Network) -> Flow:
        """Start from the best orientation; but on a thin graph, greedy's leaves less to move."""
        if problem is not self._problem or problem.is_thin:
            return maximum_flow(problem, network)
        return maximum_flow_from(problem, network, self._best.heads)


def _nearest_ends(flow: Flow) -> Ints:
    """Give each edge to the end that gets more of it."""
    return np.where(flow.to_u >= flow.to_v, flow.problem.u, flow.problem.v)
