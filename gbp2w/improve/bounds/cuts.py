"""Counting's prices on the part of the core that a minimum cut finds.

A small overfull part can hide in a core that has room in all. The ascent would find it, but on a
large graph the ascent is out of reach, and a flow is not.
"""

from functools import partial

from gbp2w.core.bound import Bound
from gbp2w.flow.compact import maximum_flow_from
from gbp2w.flow.network import Network
from gbp2w.improve.bounds.counting import bound_from, by_count, by_weight, capacities
from gbp2w.improve.bounds.targets import raise_bound
from gbp2w.improve.guarantee import FLOW_SECONDS
from gbp2w.improve.search import Search

FULLEST = 2  # of the pairs of prices, so many are tried


def raise_by_cuts(search: Search) -> None:
    raise_bound(search.best, partial(_refute, search))


def _refute(search: Search, target: int) -> Bound | None:
    problem, best = search.problem, search.best
    search.clock.require(FLOW_SECONDS * problem.m)
    pricings = list(by_count(search.cores, target))
    # On a well-connected graph the core is evenly full, and counting has told all about the pairs.
    if problem.is_thin and not problem.many_weights:
        pairs = sorted(by_weight(search.cores, target), key=lambda pricing: -pricing.fullness)
        pricings += pairs[:FULLEST]
    for pricing in pricings:
        part, prices = pricing.part, pricing.prices()
        search.clock.require(FLOW_SECONDS * part.m)
        network = Network(prices, capacities(part, prices)(target))
        flow = maximum_flow_from(part, network, part.restricted(best.heads))
        if not flow.saturated:
            return bound_from(part, flow.prices(), target, best.makespan)
    return None
