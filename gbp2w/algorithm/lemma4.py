"""Step 5.3 (Lemma 4), T/2 < s < (k-1)T/k: makespan at most 3T/2.

The paper solves LP1 by the ellipsoid method. Its tree constraints all follow from the stars'
(a vertex holds at most one big edge in all), so here it is one exact maximum flow.
"""

import numpy as np

from gbp2w.algorithm.big_graph import BigGraph, big_edges
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, OrientedAwayFromCycles, Report, Step
from gbp2w.algorithm.rounding import round_fractional
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Buffer, Engine, Network


def lemma4(problem: Problem, target: int, maximum_flow: Engine, report: Report) -> Outcome:
    # FAIL if a component of G_B has more edges than vertices.
    g_b = BigGraph(problem, target)
    if g_b.overfull.any():
        return Fail(g_b.overfull.astype(np.int64))

    # Orient the edges off a cycle away from it. They become dedicated load, and are removed.
    forced, forced_heads = g_b.away_from_cycles()
    rest = problem.after_orienting(forced, forced_heads)
    # Invariant: they lead away from cycles, and the big edges that are left form trees and cycles.
    report(OrientedAwayFromCycles(target, forced, forced_heads, rest))  # cycles.check_removal
    overloaded = np.flatnonzero(rest.q > target)
    if len(overloaded):  # Its component now has room for fewer big edges than it has.
        return Fail(g_b.edges_in_components_of(overloaded[:1]).astype(np.int64))

    # Solve LP1 on the rest, and FAIL if it has no solution.
    flow = maximum_flow(rest, lp1_network(rest, target))
    # Invariant: it is integral, conserved, within the capacities, and maximum.
    report(FlowFound(flow))  # flow.check_saturated or flow.check_blocked
    if not flow.saturated:
        # The cut counts on the room that forced edges took, so the proof must show that they are
        # forced. Add s to the price of each big edge in their components. That adds as much to the
        # prices as to what the vertices can hold: s for each, as edges and vertices are as many.
        prices = np.zeros_like(problem.w)
        prices[rest.edges] = flow.prices()
        in_the_cut = forced_heads[flow.source_side.vertices[forced_heads]]
        prices[g_b.edges_in_components_of(in_the_cut)] += problem.s
        return Fail(prices)

    def round_lp1() -> Ints:
        heads = np.empty_like(problem.u)
        heads[forced] = forced_heads
        heads[rest.edges] = round_fractional(rest, target, Step.LEMMA_4, flow.to_u, report)
        return heads

    return Success(round_lp1)


def lp1_network(problem: Problem, target: int) -> Network:
    """The flow from edge e to vertex v is p_e x_ev. The buffers are the star constraints."""
    stars = Buffer(big_edges(problem, target), np.full_like(problem.q, problem.s))
    return Network(units=problem.w, capacity=target - problem.q, buffer=stars)
