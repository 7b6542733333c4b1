"""Exact maximum flow for integers of any size, on SciPy's 32-bit routine.

SciPy cuts capacities to 32 bits without a word, and adds parallel arcs up. So parallel links are
merged here, and larger capacities are met by scaling: route the top 30 bits, then what is left.
"""

import numpy as np

from gbp2w.core.arrays import Ints, Mask, largest, share_out, sum_by, total
from gbp2w.core.graphs import adjacency, reachable
from gbp2w.flow.sweep import sweep

SAFE_BITS = 30  # A residual capacity is the sum of two opposite ones, and must fit in 31 bits.


def route(
    a: Ints, b: Ints, forward: Ints, backward: Ints, excess: Ints, thin: bool = False
) -> tuple[Ints, Mask]:
    """Move as much as possible from nodes with excess > 0 to nodes with excess < 0.

    Link i can carry forward[i] from a[i] to b[i], or backward[i] the other way. Returns the net
    amount that each link carries forward, and the nodes that the remaining excess still reaches.
    The arrays' type must hold the sum of all capacities.
    """
    nodes = len(excess)
    flipped = a > b
    up, down = np.where(flipped, backward, forward), np.where(flipped, forward, backward)
    keys, pair = np.unique(np.minimum(a, b) * nodes + np.maximum(a, b), return_inverse=True)
    pair_up, pair_down = sum_by(pair, up, len(keys)), sum_by(pair, down, len(keys))
    low, high = keys // nodes, keys % nodes
    net = np.zeros_like(pair_up)
    if thin:
        net = sweep(low, high, pair_up, pair_down, excess)
        excess = excess + sum_by(high, net, nodes) - sum_by(low, net, nodes)
    rest, reached = _route_pairs(low, high, pair_up - net, pair_down + net, excess)
    net += rest
    moved = share_out(pair, up, net) - share_out(pair, down, -net)
    return np.where(flipped, -moved, moved), reached


def _route_pairs(a: Ints, b: Ints, up: Ints, down: Ints, excess: Ints) -> tuple[Ints, Mask]:
    nodes = len(excess)
    source, sink = nodes, nodes + 1
    givers, takers = np.flatnonzero(excess > 0), np.flatnonzero(excess < 0)
    tails = np.concatenate([np.full(len(givers), source), takers, a])
    heads = np.concatenate([givers, np.full(len(takers), sink), b])
    ahead = np.concatenate([excess[givers], -excess[takers], up])
    back = np.concatenate([np.zeros(len(givers) + len(takers), down.dtype), down])

    bound = total(ahead[: len(givers)])  # No more than this can still flow.
    while bound:
        capacity = np.minimum(np.concatenate([ahead, back]), bound)
        shift = max(0, largest(capacity).bit_length() - SAFE_BITS)
        flow = _flow_32(tails, heads, capacity >> shift, source, sink).astype(ahead.dtype) << shift
        ahead, back = ahead - flow, back + flow
        # Some cut is now full but for the bits that were dropped.
        bound = min(bound - total(flow[: len(givers)]), total(capacity & ((1 << shift) - 1)))

    reached = np.zeros(nodes, dtype=bool)
    unsaturated = givers[ahead[: len(givers)] > 0]
    up_left, down_left = ahead[len(ahead) - len(a) :], back[len(back) - len(a) :]
    if len(unsaturated):
        open_tails = np.concatenate([a[up_left > 0], b[down_left > 0]])
        open_heads = np.concatenate([b[up_left > 0], a[down_left > 0]])
        reached[reachable(open_tails, open_heads, nodes, unsaturated)] = True
    return up - up_left, reached


def _flow_32(tails: Ints, heads: Ints, capacity: Ints, source: int, sink: int) -> Ints:
    """Return the net flow from tails to heads. `capacity` lists these arcs, then their reverses."""
    from scipy.sparse.csgraph import maximum_flow

    used = capacity > 0
    both_tails, both_heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    graph = adjacency(both_tails[used], both_heads[used], sink + 1, capacity[used])
    return np.asarray(maximum_flow(graph, source, sink).flow[tails, heads])
