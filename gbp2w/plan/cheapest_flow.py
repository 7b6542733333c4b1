"""A flow of least cost, by the primal-dual method. Few different costs mean few rounds."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from gbp2w.core.arrays import Ints, sum_by
from gbp2w.core.budget import Budget
from gbp2w.core.graphs import adjacency
from gbp2w.flow.scipy_flow import route


class Arcs(NamedTuple):
    """No two join the same nodes."""

    tail: Ints
    head: Ints
    capacity: Ints
    cost: Ints  # Costs are small, and not negative.


def cheapest_flow(arcs: Arcs, supply: Ints, budget: Budget) -> tuple[Ints, Ints]:
    """Carry all supply to the nodes where it is negative. The caller knows that this can be done.

    Return each arc's flow, and each node's potential. No arc that has room costs less than the
    rise in potential along it, and no arc that is used costs more. That proves the flow cheapest.
    """
    tail, head, capacity, cost = arcs
    nodes = len(supply)
    flow, potential, excess = np.zeros_like(capacity), np.zeros(nodes, np.int64), supply
    while True:
        budget.spend(0)
        reduced = cost + potential[tail] - potential[head]
        free = np.flatnonzero(reduced == 0)
        flow[free] += route(tail[free], head[free], (capacity - flow)[free], flow[free], excess)[0]
        excess = supply + sum_by(head, flow, nodes) - sum_by(tail, flow, nodes)
        if not excess.any():
            return flow, potential
        ahead, back = flow < capacity, flow > 0
        residual = adjacency(
            np.concatenate([tail[ahead], head[back]]),
            np.concatenate([head[ahead], tail[back]]),
            nodes,
            np.concatenate([reduced[ahead], -reduced[back]]),
        )
        distance = dijkstra(residual, indices=np.flatnonzero(excess > 0), min_only=True)
        farthest = distance[(excess < 0) & np.isfinite(distance)].max()
        potential += np.minimum(distance, farthest).astype(np.int64)
