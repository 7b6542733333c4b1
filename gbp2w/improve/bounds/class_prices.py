"""The search for a higher bound by the prices of `pricings`: by counting, and by flows."""

from functools import partial
from operator import attrgetter

from gbp2w.core.bound import Bound
from gbp2w.core.problem import Problem
from gbp2w.improve.bounds.pricings import bound_from, by_count, by_weight
from gbp2w.improve.bounds.targets import raise_bound
from gbp2w.improve.search import Search

FLOW_WORK = 2_000_000  # edges, over all the pricings that are tried by flow at one target
WORD_BITS = 30
COUNTING_SECONDS, FLOW_SECONDS = 2.5e-7, 2e-6  # for each edge


def flow_seconds(problem: Problem) -> float:
    """A guess. Long weights take a flow for each machine word."""
    return FLOW_SECONDS * problem.m * (1 + problem.s.bit_length() // WORD_BITS)


def raise_by_counting(search: Search) -> None:
    raise_bound(search.best, partial(_refute_by_counting, search))


def raise_by_flows(search: Search) -> None:
    raise_bound(search.best, partial(_refute_by_flow, search))


def _refute_by_counting(search: Search, target: int) -> Bound | None:
    problem, best = search.problem, search.best
    best.need_time(search.clock, COUNTING_SECONDS * problem.m)
    pricings = [*by_weight(search.cores, target), *by_count(search.cores, target)]
    refuting = [pricing for pricing in pricings if pricing.refutes]
    if not refuting:
        return None
    fullest = max(refuting, key=attrgetter("fullness"))
    return bound_from(problem, fullest.part.edges, fullest.network.units, target, best.makespan)


def _refute_by_flow(search: Search, target: int) -> Bound | None:
    problem, best, work = search.problem, search.best, 0
    best.need_time(search.clock, FLOW_SECONDS * problem.m)
    pricings = list(by_count(search.cores, target))
    if not problem.many_weights:  # with many, the search for the guarantee has tried that
        pricings += sorted(
            by_weight(search.cores, target), key=attrgetter("fullness"), reverse=True
        )
    for pricing in pricings:
        work += pricing.part.m
        if work > search.effort * max(FLOW_WORK, problem.m * 3 // 2):
            break
        best.need_time(search.clock, FLOW_SECONDS * pricing.part.m)
        flow = pricing.flow(best.heads)
        if not flow.saturated:
            return bound_from(problem, pricing.part.edges, flow.prices(), target, best.makespan)
    return None
