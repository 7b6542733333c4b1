"""The network N of the paper's Figures 1 and 2, by its capacities, and a maximum flow in it.

    source ──> edge node ──> buffer of each end ──> vertex node ──> sink    (a big edge)
    source ──> edge node ─────────────────────────> vertex node ──> sink    (a small edge)

Every step builds a `Network` and hands it to an `Engine`. `explicit` draws the figure as a networkx
graph, and `compact` solves an equivalent, smaller one with SciPy.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.problem import Problem


@dataclass(frozen=True, eq=False)
class Buffer:
    """A node in front of each vertex node, which limits what some of the edges may send to it."""

    edges: Mask  # These edges reach their ends through this buffer.
    capacity: Ints  # For each vertex, the capacity of the arc from its buffer to its vertex node.


@dataclass(frozen=True, eq=False)
class Network:
    units: Ints  # For each edge, the capacity of the arcs into and out of its edge node.
    capacity: Ints  # For each vertex, the capacity of the arc from its vertex node to the sink.
    buffer: Buffer | None = None  # Step 3 has none.


@dataclass(frozen=True, eq=False)
class SourceSide:
    """The nodes that the residual network reaches from the source: one side of a minimum cut."""

    edges: Mask
    buffers: Mask
    vertices: Mask


@dataclass(frozen=True, eq=False)
class Flow:
    """An integral maximum flow. What leaves the edge nodes settles every other arc."""

    problem: Problem
    network: Network
    to_u: Ints  # For each edge, the units that its node sends towards its end u.
    to_v: Ints
    source_side: SourceSide

    @property
    def saturated(self) -> bool:
        """Is every arc out of the source full? If one is not, its edge node is reached."""
        return not self.source_side.edges.any()

    def prices(self) -> Ints:
        """Return the certificate of a FAIL: each edge on the source side is priced at its units.

        Those edges have more units than the cut lets through to the sink.
        """
        return np.where(self.source_side.edges, self.network.units, 0)


Engine = Callable[[Problem, Network], Flow]
