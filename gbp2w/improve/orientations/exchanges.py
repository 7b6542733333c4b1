"""Exchanges: for few machines with many jobs, two neighbours share out their common jobs anew.

A single flip cannot trade one heavy job for several light ones. But 24 jobs that two machines have
in common can be shared out in 16 million ways, so almost any amount of load can pass from the one
to the other. Finding the way is a subset-sum problem. An overloaded machine passes its excess along
a path of such exchanges, to a machine that has room.
"""

from heapq import heappop, heappush

import numpy as np

from gbp2w.core.arrays import Ints, integers, subset_sums, total
from gbp2w.core.problem import Problem
from gbp2w.improve.orientations.as_graph import on_two_choices
from gbp2w.improve.search import Search

PARALLEL = 4  # Exchanges are tried if neighbours have this many jobs between them, on average.
SAMPLE = 24  # This many of a pair's jobs take part. The work doubles with every two.
LOOKUPS = 4000  # One turn may search for this many subset sums.
LOOKUP_WORK = 10_000
TRIES = 12  # This many samples in a row may bring no progress.


def improve(search: Search) -> None:
    on_two_choices(search, lambda on_graph: Exchanges(on_graph).descend())


class Exchanges:
    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, search.problem
        self._lookups_left = LOOKUPS * search.effort
        self._neighbours = _edges_between_neighbours(search.problem, self._lookups_left)

    def descend(self) -> None:
        best = self._search.best
        if self._neighbours:
            best.offer_heads(self.fit(best.lowest_possible, best.heads))
            self._search.lower_makespan(lambda target: self.fit(target, best.heads))

    def fit(self, target: int, start: Ints) -> Ints:
        """Lower the loads above the target for as long as that succeeds. None rises past it."""
        heads, tries = start.copy(), TRIES
        loads = self._problem.loads(heads).tolist()
        while max(loads) > target and tries and self._lookups_left > 0:
            pairs: dict[tuple[int, int], _Pair] = {}
            tries -= 1
            for vertex in sorted(self._neighbours, key=loads.__getitem__, reverse=True):
                amount = loads[vertex] - target
                while amount > 0 and self._lookups_left > 0:
                    if self._pass_on(vertex, amount, target, loads, heads, pairs):
                        amount, tries = min(amount, loads[vertex] - target), TRIES
                    else:
                        amount //= 2
        return heads

    def _pass_on(
        self,
        start: int,
        amount: int,
        target: int,
        loads: list[int],
        heads: Ints,
        pairs: dict[tuple[int, int], "_Pair"],
    ) -> bool:
        """Pass an amount from a machine along a path of exchanges, and tell whether there was one.

        This is Dijkstra's search, by the amount that each machine on the path must pass on.
        """
        queue, passes_on = [(amount, start)], {start: amount}
        reached_by: dict[int, tuple[int, _Pair, int]] = {}
        done = set()
        while queue and self._lookups_left > 0:
            amount, giver = heappop(queue)
            if amount <= 0:
                while giver != start:
                    taker, (giver, pair, moved) = giver, reached_by[giver]
                    pair.move(giver, moved, heads)
                    loads[giver], loads[taker] = loads[giver] - moved, loads[taker] + moved
                return True
            if giver in done:
                continue
            done.add(giver)
            for taker, edges in self._neighbours[giver].items():
                if taker in done:
                    continue
                key = min(giver, taker), max(giver, taker)
                if key not in pairs:
                    sample = _sample(self._search.random.permutation(edges), heads, giver)
                    pairs[key] = _Pair(*key, sample, self._problem.w[sample])
                    self._lookups_left -= 8 * pairs[key].lookup_cost  # Its sums had to be listed.
                self._lookups_left -= pairs[key].lookup_cost
                self._search.budget.spend(LOOKUP_WORK * pairs[key].lookup_cost)
                if moved := pairs[key].least_move(giver, amount, heads):
                    left = moved - max(target - loads[taker], 0)
                    if left < passes_on.get(taker, left + 1):
                        passes_on[taker], reached_by[taker] = left, (giver, pairs[key], moved)
                        heappush(queue, (left, taker))
                        if left <= 0:
                            break
        return False


def _sample(edges: Ints, heads: Ints, giver: int) -> Ints:
    """Take edges from both ends in turn: with half at each, the most sums lie near today's."""
    if len(edges) <= SAMPLE:
        return edges
    is_givers = heads[edges] == giver
    turns = np.where(is_givers, np.cumsum(is_givers), np.cumsum(~is_givers))
    return np.asarray(edges[np.argsort(turns, kind="stable")[:SAMPLE]])


def _edges_between_neighbours(problem: Problem, most_pairs: int) -> dict[int, dict[int, Ints]]:
    """List the edges from each vertex to each neighbour, or none if exchanges are of no use."""
    if problem.n > 2 * most_pairs:  # This spares a large graph the sorting.
        return {}
    keys = np.minimum(problem.u, problem.v) * problem.n + np.maximum(problem.u, problem.v)
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    between: dict[int, dict[int, Ints]] = {}
    if 0 < len(starts) <= min(most_pairs, problem.m // PARALLEL):
        for edges in np.split(order, starts[1:]):
            u, v = int(problem.u[edges[0]]), int(problem.v[edges[0]])
            between.setdefault(u, {})[v] = between.setdefault(v, {})[u] = edges
    return between


class _Pair:
    """Some of the edges between two vertices. Their subset sums are met in the middle."""

    def __init__(self, u: int, v: int, edges: Ints, weights: Ints) -> None:
        self._ends, self._edges, self._weights = u + v, edges, weights
        self._half, weights = len(edges) // 2, integers(weights, total(weights) // 4)
        self.lookup_cost = 10 if weights.dtype == object else 1  # Sums past 64 bits are slow.
        sums = subset_sums(weights[: self._half]), subset_sums(weights[self._half :])
        (self._firsts, self._first_bits), (self._seconds, self._second_bits) = (
            np.unique(half, return_index=True) for half in sums
        )

    def least_move(self, giver: int, amount: int, heads: Ints) -> int:
        """Return the least weight of `amount` or more that the giver can lose, or 0 if none."""
        has = self._weight_at(giver, heads)
        return has - self._best_subset(has - amount)[0] if has >= amount else 0

    def move(self, giver: int, amount: int, heads: Ints) -> None:
        _, bits = self._best_subset(self._weight_at(giver, heads) - amount)
        keeps = bits >> np.arange(len(self._edges)) & 1
        heads[self._edges] = np.where(keeps, giver, self._ends - giver)

    def _weight_at(self, vertex: int, heads: Ints) -> int:
        return int(self._weights[heads[self._edges] == vertex].sum())

    def _best_subset(self, most: int) -> tuple[int, int]:
        """Return the highest subset sum that is not above `most`, and its subset as bits."""
        firsts = self._firsts[: np.searchsorted(self._firsts, most, side="right")]
        partners = np.searchsorted(self._seconds, most - firsts, side="right") - 1
        i = int(np.argmax(firsts + self._seconds[partners]))
        j = partners[i]
        bits = int(self._first_bits[i]) | int(self._second_bits[j]) << self._half
        return int(firsts[i] + self._seconds[j]), bits
