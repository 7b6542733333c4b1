"""A lower bound on the optimum, with its proof. docs/algorithm.md says why prices are a proof."""

from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import Ints, largest, sum_by
from gbp2w.core.problem import Problem
from proofs_checks.cases import Node, size

CHECKING_WORK = 1200  # The checker takes about this much work for each price in its knapsacks.


@dataclass(frozen=True, eq=False)
class Bound:
    """The prices, one for each edge, prove that OPT >= value."""

    value: int
    prices: Ints
    by_weight: bool = False  # Edges of one weight have one price, or none.

    @staticmethod
    def on_edges(value: int, m: int, edges: Ints, prices: Ints, by_weight: bool = False) -> "Bound":
        """Make a bound in which only some of the m edges have a price."""
        return Bound(value, sum_by(edges, prices, m), by_weight)

    def checking_work(self) -> int:
        """Estimate the checker's work. Unrelated prices give it a knapsack at every vertex."""
        return int(np.count_nonzero(self.prices)) * (80 if self.by_weight else CHECKING_WORK)


@dataclass(frozen=True, eq=False)
class BoundByCases:
    """The tree proves that OPT >= value. Its nodes name edges by their rows in the instance."""

    value: int
    nodes: list[Node]

    def checking_work(self) -> int:
        return CHECKING_WORK * size(self.nodes)


def single_edge_bound(problem: Problem) -> Bound:
    """Bound the optimum by a dedicated load, or by one edge on top of the lowest at its ends."""
    prices = np.zeros(problem.m, dtype=np.int64)
    least = problem.w + problem.over_ends(np.minimum, problem.q)
    if largest(least) > largest(problem.q):
        prices[np.argmax(least)] = 1
    return Bound(max(largest(least), largest(problem.q)), prices)
