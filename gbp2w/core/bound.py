"""A lower bound with its proof."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gbp2w.core.arrays import Ints
from proofs_checks.cases import Node


@dataclass(frozen=True, eq=False)
class Bound:
    """The prices prove that OPT >= value."""

    value: int
    prices: Ints

    @classmethod
    def on_edges(cls, value: int, m: int, edges: Ints, prices: Ints) -> Self:
        """Only these of the m edges have a price."""
        spread = np.zeros(m, dtype=prices.dtype)
        spread[edges] = prices
        return cls(value, spread)


class BoundByWeight(Bound):
    """Its prices come from counting or from a flow, and so go by the edges' weights."""


@dataclass(frozen=True, eq=False)
class BoundByCases:
    """The tree proves that OPT >= value. Its nodes name edges by their rows in the instance."""

    value: int
    nodes: list[Node]
