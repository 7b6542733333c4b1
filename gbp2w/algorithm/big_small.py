"""The buffer network and Algorithm 3 (BigSmall), which Lemmas 1, 2 and 3 share.

An r-edge is one unit of flow, and an s-edge is `units` of them. A vertex that gets an s-edge has
at most (its capacity - ceil(units/2)) r-edges beside it.
"""

import numpy as np
from scipy.sparse.csgraph import maximum_bipartite_matching

from gbp2w.algorithm.outcome import Fail, Success, by_flow
from gbp2w.algorithm.records import Matched, Report
from gbp2w.core.arrays import Ints
from gbp2w.core.graphs import adjacency
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Buffer, Flow, Network


def big_small(problem: Problem, target: int, units: int, report: Report) -> Fail | Success:
    network = buffer_network(problem, target, units)
    return by_flow(problem, network, report, lambda flow: algorithm3(problem, flow, report))


def buffer_network(problem: Problem, target: int, units: int) -> Network:
    """The capacities are the paper's k - beta_v, in a form that holds for any dedicated load."""
    room = target - problem.q
    is_open = room >= problem.s  # otherwise no s-edge fits, and the buffer is shut
    without_s = room // problem.r
    beside_s = (room - problem.s) // problem.r
    s_edges = problem.w == problem.s
    return Network(
        units=s_edges.astype(room.dtype) * (units - 1) + 1,
        capacity=np.where(is_open, np.maximum(without_s, beside_s + units), without_s),
        buffers=(Buffer(s_edges, is_open.astype(room.dtype) * units),),
    )


def algorithm3(problem: Problem, flow: Flow, report: Report) -> Ints:
    """An r-edge goes where its unit went; an s-edge is matched to an end that got half or more."""
    heads = np.where(flow.at_u > 0, problem.u, problem.v)
    s_edges = np.flatnonzero(problem.w == problem.s)
    at_u, units = flow.at_u[s_edges], flow.network.units[s_edges]
    to_u, to_v = np.flatnonzero(2 * at_u >= units), np.flatnonzero(2 * at_u <= units)
    ends = np.concatenate([problem.u[s_edges[to_u]], problem.v[s_edges[to_v]]])
    bipartite = adjacency(np.concatenate([to_u, to_v]), ends, max(problem.n, len(s_edges)))
    heads[s_edges] = maximum_bipartite_matching(bipartite, perm_type="column")[: len(s_edges)]
    report(Matched(flow, s_edges, heads))
    return heads
