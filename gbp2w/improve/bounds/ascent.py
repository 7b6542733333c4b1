"""Lower bounds from a price for each single edge, for two weights.

Let every vertex take its most valuable edges. An edge that nobody takes gets dearer, and one
that both ends take gets cheaper. The prices gather on the part that does not fit, if the dual of
the configuration LP can show one.
"""

from fractions import Fraction
from math import isqrt

import numpy as np

from gbp2w.core.arrays import Ints, total
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock
from gbp2w.core.problem import Problem
from gbp2w.improve.bounds.targets import stretch
from gbp2w.improve.polygons import Polygons
from gbp2w.improve.reductions import core

WORK = 2_000_000  # edges times rounds
FEWEST_ROUNDS, ROUNDS = 16, 256  # a larger instance may take more rounds over a small core
START_PRICE, TOP_PRICE = 2**16, 2**30


def ascend(problem: Problem, target: int, high: int, effort: int, clock: Clock) -> Bound | None:
    if not clock.allows(1e-6 * problem.m):
        return None
    part = problem.only(core(problem, target, np.arange(problem.m))).without_idle_vertices()
    rounds = effort * min(ROUNDS + problem.m // 16, WORK // max(part.m, 1))
    if not part.m or rounds < FEWEST_ROUNDS:
        return None
    market, polygons = _Market(part), Polygons(part, target)
    prices = np.where(part.w > part.r, START_PRICE, max(START_PRICE * part.r // part.s, 256))
    drift = np.zeros(part.m, dtype=np.int64)
    fullest = checkpoint = Fraction(0)
    for number in range(1, rounds + 1):
        market.rank(prices)
        held, takers = market.choose(polygons)
        if held < total(prices):
            return stretch(
                problem,
                part.edges,
                prices,
                lambda t: market.choose(Polygons(part, t))[0],
                target,
                high,
            )
        fullest = max(fullest, Fraction(total(prices), held))
        if number.bit_count() == 1:
            if number >= 2 * FEWEST_ROUNDS and fullest + 16 * effort * (fullest - checkpoint) < 1:
                break  # at this pace it never gets there
            checkpoint = fullest
        if not clock.allows(5e-7 * part.m):
            break
        drift += (64 * (1 - takers) - drift) // 3
        prices = np.clip(prices + prices * drift // (64 * isqrt(64 * number)), 1, TOP_PRICE)
    return None


class _Market:
    """Each vertex's r-edges and its s-edges, dearest first."""

    def __init__(self, part: Problem) -> None:
        self._m = part.m
        self._edge = np.tile(np.arange(part.m), 2)
        self._group = 2 * np.concatenate([part.u, part.v]) + np.tile(part.w > part.r, 2)
        sizes = np.bincount(self._group, minlength=2 * part.n)
        self._first = np.cumsum(sizes) - sizes

    def rank(self, prices: Ints) -> None:
        order = np.argsort(self._group * 2 * TOP_PRICE - prices[self._edge], kind="stable")
        self._edge, self._group = self._edge[order], self._group[order]
        self._running = np.concatenate([[0], np.cumsum(prices[self._edge])])

    def choose(self, polygons: Polygons) -> tuple[int, Ints]:
        """The sum of best(v), and how many of its ends take each edge."""
        light, heavy = self._first[2 * polygons.vertex], self._first[2 * polygons.vertex + 1]
        value = self._running[light + polygons.i] - self._running[light]
        value += self._running[heavy + polygons.j] - self._running[heavy]
        rows = polygons.best_rows(value)
        counts = np.column_stack([polygons.i[rows], polygons.j[rows]]).ravel()
        taken = np.arange(2 * self._m) < (self._first + counts)[self._group]
        return total(value[rows]), np.bincount(self._edge[taken], minlength=self._m)
