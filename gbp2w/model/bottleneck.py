"""The machines and jobs that a solution's certificate speaks of.

The certificate shows that however its jobs are oriented, one of their ends reaches the lower bound,
dedicated load included. No other job is needed for that. It need not be the smallest such set.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.model.instance import Instance
from gbp2w.model.loads import dedicated_loads
from proofs_checks.cases import Node
from proofs_checks.graph import Number


class Proved(Protocol):
    """What a `Solution` knows of its lower bound."""

    @property
    def instance(self) -> Instance: ...
    @property
    def lower_bound(self) -> Number: ...
    @property
    def prices(self) -> list[int]: ...
    @property
    def cases(self) -> list[Node] | None: ...


@dataclass(frozen=True)
class Bottleneck:
    """Positions in the instance. Without rows, each vertex's dedicated load reaches the bound."""

    vertices: Ints
    rows: Ints


def find_bottleneck(solution: Proved) -> Bottleneck:
    instance, bound = solution.instance, solution.lower_bound
    nothing = np.zeros(0, dtype=np.int64)
    if bound <= 0:
        return Bottleneck(nothing, nothing)
    # In this case the checker does not weigh the prices, so nothing may be claimed of them.
    if len(full := dedicated_loads(instance).at_least(bound)):
        return Bottleneck(full, nothing)
    rows = rows_in_proof(solution)
    is_end = np.zeros(len(instance.vertices), dtype=bool)
    is_end[instance.machines.take(rows).items] = True
    return Bottleneck(np.flatnonzero(is_end), rows)


def rows_in_proof(solution: Proved) -> Ints:
    """List the rows that the proof of the lower bound prices, or splits on."""
    if solution.cases is None:
        return np.flatnonzero(np.array(solution.prices, dtype=bool))
    named = ([node] if isinstance(node, int) else node for node in solution.cases)
    return np.array(sorted(set().union(*named)), dtype=np.int64)
