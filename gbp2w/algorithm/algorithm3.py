"""Algorithm 3 (BigSmall) and its network, which Lemmas 1, 2 and 3 share.

A vertex has k = floor(T/r) *slots*. An r-edge takes up one, and an s-edge `units` of them: k in
Lemma 2 (Figure 1), and k - 1 in Lemma 3 (Figure 2). Each slot is one unit of flow.
"""

import numpy as np

from gbp2w.algorithm.big_graph import big_edges
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, Matched, Report
from gbp2w.core.arrays import Ints
from gbp2w.core.graphs import maximum_matching
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Buffer, Engine, Flow, Network


def big_small(
    problem: Problem, target: int, units: int, maximum_flow: Engine, report: Report
) -> Outcome:
    """A vertex that gets an s-edge had at least half of its units, and so is left with at most
    k - beta_v - ceil(units/2) r-edges beside it. That keeps its load within 3T/2.
    """
    # Step 1. Build the network N.
    network = build_network(problem, target, units)

    # Step 2. Compute an integral maximum flow.
    flow = maximum_flow(problem, network)
    # Invariant: it is integral, conserved, within the capacities, and maximum.
    report(FlowFound(flow))  # flow.check_saturated or flow.check_blocked

    # Step 3. FAIL if an arc out of the source is not saturated.
    if not flow.saturated:
        return Fail(flow.prices())

    def steps_4_to_8() -> Ints:
        # Step 4. Build the bipartite graph G'.
        big = np.flatnonzero(big_edges(problem, target))
        g_prime = build_g_prime(flow, big)

        # Step 5. Find a matching in G' that covers the big edge nodes.
        matching = maximum_matching(*g_prime, max(problem.n, len(big)))[: len(big)]
        # Invariant: G' meets Hall's inequalities, and each big edge has a vertex of its own.
        report(Matched(flow, big, matching))  # hall.check_hall and hall.check_matching

        # Step 6. Orient each big edge towards the vertex that it is matched to.
        heads = np.empty_like(problem.u)
        heads[big] = matching

        # Step 7. Orient each small edge where its one unit of flow went.
        small = ~big_edges(problem, target)
        heads[small] = np.where(flow.to_u > 0, problem.u, problem.v)[small]

        # Step 8. Return the orientation. `gb2w` has its makespan checked.
        return heads

    return Success(steps_4_to_8)


def build_network(problem: Problem, target: int, units: int) -> Network:
    """The capacities of Figure 1 if `units` is k, and of Figure 2 if it is k - 1.

    A buffer passes the units of one s-edge. Unlike the paper's, it is shut where no s-edge fits
    beside the dedicated load, as a part of one could otherwise be rounded up to more than 3T/2.
    """
    k = target // problem.r
    s_edges = problem.w == problem.s
    units_of_edge, buffer_capacity = np.ones_like(problem.w), np.zeros_like(problem.q)
    units_of_edge[s_edges] = units
    buffer_capacity[problem.q + problem.s <= target] = units
    return Network(
        units=units_of_edge,
        capacity=k - beta(problem, target, units),
        buffer=Buffer(s_edges, buffer_capacity),
    )


def beta(problem: Problem, target: int, units: int) -> Ints:
    """beta_v: how many of v's k slots its dedicated load q_v takes up.

    The other k - beta_v slots must admit whatever fits at v within T, or a FAIL would be false;
    and no more than that, or the rounding could pass 3T/2. Two things can fit:

    - no s-edge, and a_v = floor((T - q_v)/r) r-edges. That is a_v slots.
    - if q_v + s <= T, an s-edge and b_v = floor((T - q_v - s)/r) r-edges. That is b_v + units.

    So k - beta_v is the larger of these. In the paper q_v is a sum of r's and s's, and this gives:

        q_v       p*r   s       s + r
        Lemma 2   p     k       above T
        Lemma 3   p     k - 1   k
    """
    k, room = target // problem.r, target - problem.q
    a = room // problem.r
    b = (room - problem.s) // problem.r
    return np.asarray(k - np.where(room >= problem.s, np.maximum(a, b + units), a))


def build_g_prime(flow: Flow, big: Ints) -> tuple[Ints, Ints]:
    """G' joins each big edge node to the ends that get at least half of its units.

    Its links are returned as two arrays: i for the edge big[i], and the vertex. Only one edge's
    worth of units passes a buffer. So an edge with one neighbour has it to itself, and an edge that
    is split in halves has two, each shared with at most one other such edge. That gives Hall's
    inequalities.
    """
    problem, units = flow.problem, flow.network.units[big]
    joined_to_u = np.flatnonzero(2 * flow.to_u[big] >= units)
    joined_to_v = np.flatnonzero(2 * flow.to_v[big] >= units)
    vertices = np.concatenate([problem.u[big[joined_to_u]], problem.v[big[joined_to_v]]])
    return np.concatenate([joined_to_u, joined_to_v]), vertices
