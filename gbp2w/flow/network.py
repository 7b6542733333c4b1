"""The one network that serves every step.

    source -> edge node -> (buffer of an end ->) vertex node of an end -> sink

Edge nodes are elided: an edge's units start at one end, and a link to the other end lets them
move. That leaves a node for each vertex and buffer, and the same flows.
"""

from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, share_out, sum_by
from gbp2w.core.problem import Problem
from gbp2w.flow.scipy_flow import route

FEW_UNITS = 16  # so few augmenting paths fit through a thin graph that it needs no sweep


@dataclass(frozen=True, eq=False)
class Buffer:
    edges: Mask  # these edges reach their ends through this buffer
    capacity: Ints  # for each vertex


@dataclass(frozen=True, eq=False)
class Network:
    units: Ints  # for each edge: the capacity of its arc from the source
    capacity: Ints  # for each vertex: the capacity of its arc to the sink
    buffers: tuple[Buffer, ...] = ()


@dataclass(frozen=True, eq=False)
class Flow:
    """A maximum preflow: all units have left the source, and some may be stuck on the way."""

    network: Network
    at_u: Ints  # for each edge: the units sent towards u. The others went towards v.
    ends: tuple[Ints, Ints]  # for each edge: the nodes that it feeds
    through: Ints  # buffer -> vertex node, buffer after buffer
    stuck: Ints  # for each node: the vertex nodes, then each buffer's
    reached: Mask  # for each node: can stuck units get there?

    @property
    def saturated(self) -> bool:
        return not self.stuck.any()

    @property
    def trapped(self) -> Mask:
        """The edges on the source's side of the minimum cut."""
        return self.reached[self.ends[0]] & self.reached[self.ends[1]]

    def prices(self) -> Ints:
        """The certificate of a FAIL: the trapped edges, each priced at its units."""
        return np.where(self.trapped, self.network.units, 0)

    def without_stuck_units(self) -> tuple[Ints, Ints, Ints]:
        """The flow proper: (to u, to v, through each buffer), with stuck units sent back."""
        n, m = len(self.network.capacity), len(self.at_u)
        vertex_of_buffer = np.arange(len(self.through)) % max(n, 1)
        returned = share_out(vertex_of_buffer, self.through, self.stuck[:n])
        left = np.concatenate([self.stuck[:n] - sum_by(vertex_of_buffer, returned, n), returned])
        left[n:] += self.stuck[n:]
        sent = np.concatenate([self.at_u, self.network.units - self.at_u]).astype(left.dtype)
        sent -= share_out(np.concatenate(self.ends), sent, left)
        return sent[:m], sent[m:], self.through - returned


def maximum_flow(problem: Problem, network: Network, start: Ints | None = None) -> Flow:
    """`start` gives each edge's units at u to begin with. Any start ends in a maximum flow."""
    n, layers = problem.n, len(network.buffers)
    most = largest(network.units) * (problem.m + 1) * 2
    units = integers(network.units, most)

    def clipped(capacity: Ints) -> Ints:
        return integers(np.minimum(integers(capacity, max(most, largest(capacity))), most), most)

    offset = np.zeros(problem.m, dtype=np.int64)
    for layer, buffer in enumerate(network.buffers, 1):
        offset[buffer.edges] = layer * n
    a, b = problem.u + offset, problem.v + offset
    at_u = integers(
        np.where(problem.greedy == problem.u, units, 0) if start is None else start, most
    )
    excess = sum_by(a, at_u, (layers + 1) * n) + sum_by(b, units - at_u, (layers + 1) * n)

    buffer_nodes = np.arange(n, (layers + 1) * n)
    vertex_nodes = np.tile(np.arange(n), layers)
    limit = np.concatenate([units[:0], *(clipped(buffer.capacity) for buffer in network.buffers)])
    through = np.minimum(excess[n:], limit)
    excess[n:] -= through
    excess[:n] += sum_by(vertex_nodes, through, n) - clipped(network.capacity)

    tails, heads = np.concatenate([a, buffer_nodes]), np.concatenate([b, vertex_nodes])
    forward = np.concatenate([at_u, limit - through])
    backward = np.concatenate([units - at_u, through])
    thin = largest(units) > FEW_UNITS and problem.is_thin
    moved, reached = route(tails, heads, forward, backward, excess, thin)
    excess += sum_by(heads, moved, len(excess)) - sum_by(tails, moved, len(excess))
    at_u, through = at_u - moved[: problem.m], through + moved[problem.m :]
    return Flow(network, at_u, (a, b), through, np.maximum(excess, 0), reached)
