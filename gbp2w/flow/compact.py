"""The same flow as in Figure 1, on a network without edge nodes, for SciPy.

An edge node only divides its units between two ends. So put the units at one end to begin with,
and join the two ends by a link along which they can move. Then source and sink are not needed
either: a node has an *excess* if it holds more than it can pass on, and a maximum flow moves as
much excess as it can to nodes with room.

| In Figure 1 | Here |
|---|---|
| the flow from edge node e towards u | the units of e that are at u |
| an unsaturated arc out of the source | excess that cannot move |
| an edge node on the source side | an edge both of whose ends that excess can reach |

That leaves 2n nodes in place of m + 2n + 2, and from a good start there is little to move.
"""

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest, share_out, sum_by
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Flow, Network, SourceSide
from gbp2w.flow.scipy_flow import route


def maximum_flow_from(problem: Problem, network: Network, heads: Ints) -> Flow:
    """Begin with all of each edge's units at its head in this orientation."""
    return maximum_flow(problem, network, np.where(heads == problem.u, network.units, 0))


def maximum_flow(problem: Problem, network: Network, start: Ints | None = None) -> Flow:
    """`start` gives each edge's units at u to begin with. Any start ends in a maximum flow."""
    n, m, buffer = problem.n, problem.m, network.buffer
    most = largest(network.units) * (m + 1) * 2
    units = integers(network.units, most)

    def clipped(capacity: Ints) -> Ints:
        return integers(np.minimum(integers(capacity, max(most, largest(capacity))), most), most)

    # Node v is vertex v, and node n + v is its buffer, if the network has buffers.
    buffered = np.arange(n if buffer else 0)
    nodes, offset = n + len(buffered), n * buffer.edges if buffer else 0
    node_u, node_v = problem.u + offset, problem.v + offset

    # Every unit leaves the source, and goes as far towards the sink as it can without a detour.
    if start is None:
        start = np.where(problem.greedy == problem.u, units, 0)
    to_u = integers(start, most)
    excess = sum_by(node_u, to_u, nodes) + sum_by(node_v, units - to_u, nodes)
    limit = clipped(buffer.capacity) if buffer else units[:0]
    through = np.minimum(excess[n:], limit)
    excess[n:] -= through
    excess[buffered] += through
    excess[:n] -= clipped(network.capacity)

    # The residual network has a link for each edge, and one from each buffer to its vertex.
    tails, heads = np.concatenate([node_u, n + buffered]), np.concatenate([node_v, buffered])
    forward = np.concatenate([to_u, limit - through])
    backward = np.concatenate([units - to_u, through])
    # With few units an edge, so few augmenting paths fit through that even a thin graph is quick.
    thin = largest(units) > 16 and problem.is_thin
    moved, reached = route(tails, heads, forward, backward, excess, thin)
    to_u, through = to_u - moved[:m], through + moved[m:]
    to_v = units - to_u

    # Excess that is left goes back to the source, through the buffer if it came that way.
    if reached.any():
        excess = np.maximum(excess + sum_by(heads, moved, nodes) - sum_by(tails, moved, nodes), 0)
        returned = np.minimum(through, excess[buffered])
        excess[buffered] -= returned
        excess[n:] += returned
        sent = np.concatenate([to_u, to_v])
        sent -= share_out(np.concatenate([node_u, node_v]), sent, excess)
        to_u, to_v = sent[:m], sent[m:]
    buffers = reached[n:] if buffer else np.zeros(n, dtype=bool)
    source_side = SourceSide(reached[node_u] & reached[node_v], buffers, reached[:n])
    return Flow(problem, network, to_u, to_v, source_side)
