"""The default method: the guarantee first, then close the gap from both sides until they meet."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from operator import attrgetter

import numpy as np

from gbp2w.algorithm.gb2w import gb2w
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, Move, Record, Report, StepChosen
from gbp2w.algorithm.step3 import step3
from gbp2w.algorithm.theorem5 import bisect
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.problem import Problem
from gbp2w.flow.compact import maximum_flow
from gbp2w.flow.network import Engine, Flow, Network
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.ascent import ascend
from gbp2w.improve.bounds.pricings import bound_from, by_count, by_weight
from gbp2w.improve.bounds.targets import climb
from gbp2w.improve.complete.enumeration import FEW_EDGES, best_orientation
from gbp2w.improve.orientations.local_search import LocalSearch

MANY_SPLIT_EDGES = 20_000
MOST_EFFORT = 4**10
FLOW_WORK = 2_000_000  # edges, over all the pricings that are tried by flow at one target


class Auto:
    def __init__(self, best: Best, seed: int, clock: Clock) -> None:
        self.best, self.problem, self.clock = best, best.problem, clock
        self._search = LocalSearch(best, seed, clock)
        self._flow_seconds = 2e-6 * self.problem.m  # a guess, until one has been timed

    def run(self, until_deadline: bool) -> None:
        self._phase("counting", partial(climb, self.best, self._refute_by_counting))
        self._phase("GB2W", self._search_and_round)
        self._improve(effort := 1)
        if not self.best.guaranteed:
            self._phase("LP", self._fall_back_on_lp)
            self._improve(effort)
        searching = until_deadline and self.problem.m > FEW_EDGES
        while searching and not self.best.optimal and self.clock.allows():
            self._improve(effort := min(4 * effort, MOST_EFFORT))

    def _phase(self, name: str, action: Callable[[], None]) -> None:
        if not self.best.optimal:
            self.best.enter(name)
            with suppress(OutOfTimeError):
                action()

    def _improve(self, effort: int) -> None:
        self._phase("local search", partial(self._lower_makespan, effort))
        self._phase("bounds", partial(self._raise_bound, effort))

    def _lower_makespan(self, effort: int) -> None:
        if self.problem.m <= FEW_EDGES:
            self.best.offer_heads(best_orientation(self.problem, self.best.makespan))
        else:
            self._search.descend(effort)

    def _need_time(self, seconds: float) -> None:
        self.best.need_time(self.clock, seconds)

    def _watch_clock(self, record: Record) -> None:
        if isinstance(record, FlowFound):
            self._flow = record.flow
        if isinstance(record, StepChosen | Move):
            self._need_time(0)

    def _bound(self, edges: Ints, prices: Ints, refuted: int) -> Bound:
        return bound_from(self.problem, edges, prices, refuted, self.best.makespan)

    def _refute_by_counting(self, target: int) -> Bound | None:
        self._need_time(self._flow_seconds / 8)
        pricings = [*by_weight(self.problem, target), *by_count(self.problem, target)]
        refuting = [pricing for pricing in pricings if pricing.refutes]
        if not refuting:
            return None
        fullest = max(refuting, key=attrgetter("fullness"))
        return self._bound(fullest.part.edges, fullest.network.units, target)

    def _refute_by_flow(self, target: int, effort: int) -> Bound | None:
        self._need_time(self._flow_seconds)
        problem, work = self.problem, 0
        pricings = list(by_count(problem, target))
        if not problem.many_weights:  # with many, the search for the guarantee has tried that
            pricings += sorted(by_weight(problem, target), key=attrgetter("fullness"), reverse=True)
        for pricing in pricings:
            work += pricing.part.m
            if work > effort * max(FLOW_WORK, problem.m * 3 // 2):
                break
            self._need_time(self._flow_seconds)
            flow = pricing.flow(self.best.heads)
            if not flow.saturated:
                return self._bound(pricing.part.edges, flow.prices(), target)
        return None

    def _raise_bound(self, effort: int) -> None:
        best = self.best
        climb(best, lambda target: self._refute_by_flow(target, effort))
        if not self.problem.many_weights:
            climb(best, lambda t: ascend(self.problem, t, best.makespan, effort, self.clock))

    def _search_and_round(self) -> None:
        """Theorem 5, from the bound that counting gave. With many weights, the flow alone."""
        problem = self.problem
        successes: list[tuple[int, Success, Flow]] = []
        decide = step3 if problem.many_weights else _one_weight if problem.r == problem.s else gb2w

        def refute(target: int) -> Bound | None:
            self._need_time(3 * self._flow_seconds)  # the local search makes more of little time
            began = time.monotonic()
            outcome = decide(problem, target, maximum_flow, self._watch_clock)
            self._flow_seconds = time.monotonic() - began
            if isinstance(outcome, Fail):
                return self._bound(np.arange(problem.m), outcome.prices, target)
            if isinstance(outcome, Success):
                successes[:] = [(target, outcome, self._flow)]
            return None

        climb(self.best, refute)
        if successes and not self.best.optimal:
            self._round(*successes[0])

    def _round(self, target: int, success: Success, flow: Flow) -> None:
        """The rounding loop is slow in Python; at scale it runs only if the guarantee needs it."""
        problem = self.problem
        if flow.problem.m == problem.m:
            self.best.offer_heads(_nearest(problem, flow))
        split = np.count_nonzero((flow.to_u > 0) & (flow.to_v > 0))
        if self.best.guaranteed and split > MANY_SPLIT_EDGES:
            return
        if not problem.many_weights or 2 * problem.s <= target:
            self.best.offer_heads(success.round())

    def _fall_back_on_lp(self) -> None:
        heads, bound = bisect(self.problem, maximum_flow, self._watch_clock)
        self.best.offer_heads(heads)
        self.best.offer_bound(bound)


def _one_weight(problem: Problem, target: int, engine: Engine, report: Report) -> Outcome:
    """With one weight, a unit of flow is a whole edge, and the flow decides exactly."""
    network = Network(np.ones(problem.m, dtype=np.int64), (target - problem.q) // problem.s)
    flow = engine(problem, network)
    report(FlowFound(flow))
    return Success(lambda: _nearest(problem, flow)) if flow.saturated else Fail(flow.prices())


def _nearest(problem: Problem, flow: Flow) -> Ints:
    return np.where(2 * flow.to_u >= flow.network.units, problem.u, problem.v)
