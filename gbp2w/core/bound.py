"""A lower bound with its proof."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import Ints
from proofs_checks.cases import Node


@dataclass(frozen=True, eq=False)
class Bound:
    """The prices prove that OPT >= value."""

    value: int
    prices: Ints

    @classmethod
    def on_edges(cls, value: int, m: int, edges: Ints, prices: Iterable[int]) -> "Bound":
        """Only these of the m edges have a price."""
        spread = np.zeros(m, dtype=np.int64)
        spread[edges] = list(prices)
        return cls(value, spread)


class BoundByWeight(Bound):
    """Its prices come from counting or from a flow, and so go by the edges' weights."""


@dataclass(frozen=True, eq=False)
class BoundByCases:
    """The tree proves that OPT >= value. Its nodes name edges by their rows in the instance."""

    value: int
    nodes: list[Node]
