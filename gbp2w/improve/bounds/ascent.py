"""Lower bounds from a price for each single edge, for any weights.

Let every vertex take its most valuable set of edges. An edge that nobody takes gets dearer, and one
that several take gets cheaper. This is a subgradient ascent on the dual of the configuration LP,
whose bound is the most that prices can prove. It runs in floats, and only proposes: its prices are
rounded, and count if the checker accepts them.
"""

import numpy as np

from gbp2w.core.arrays import Ints, Mask, largest
from gbp2w.core.compiling import Floats
from gbp2w.core.problem import Problem
from gbp2w.improve.bounds.best_sets import STATES, Prices, ascent_rounds, new_scratch
from gbp2w.improve.incidence import incidence, rooms
from gbp2w.improve.search import Search
from proofs_checks.certificate import best_by_vertex, states_allowed

STAGE = 8  # rounds with one step size
FIRST_STEP = 0.1  # the most that a price changes by in one round, as a part of itself
DECAY = 0.95  # of the step after each stage
SETBACK = 0.7  # of the step again, after a stage without progress
FRESH = 0.01  # the part of a starting price that comes from the weight, if there are earlier prices
TRIMS = 6  # later ones leave out little
STEPS_PER_EDGE = 16  # so many of a knapsack's states cost as much as one edge in one round
WORK_PER_END = 8  # in one round, in the units of `Loops`


class Ascent:
    """Prices on the edges of a problem."""

    def __init__(self, problem: Problem, target: int, search: Search) -> None:
        self.problem, self._target, self._search = problem, target, search
        self.graph, self.scale = incidence(problem, target)
        self.prices = Prices(
            price=self.graph.weight.copy(),
            trend=np.zeros(problem.m),
            share=np.zeros(len(problem.machines.items)),
            takers=np.zeros(problem.m),
            best=np.zeros(problem.n),
        )
        self.step, self._work = FIRST_STEP, 0
        self.ratio = 0.0  # the highest so far, of the prices' sum to the sum of best(v)
        self._round_work = WORK_PER_END * problem.end_count + _knapsack_steps(problem, None, STATES)
        self._scratch = new_scratch(largest(problem.degrees()))

    @property
    def work(self) -> int:
        """So far, in edges times rounds, with a surcharge where knapsacks are hard."""
        return self._work + int(self._scratch.steps[0]) // STEPS_PER_EDGE

    def set_target(self, target: int) -> None:
        if target != self._target:
            self.graph.room[:] = self.scale(rooms(self.problem, target))
            self._target, self.ratio = target, 0.0

    def start_from(self, earlier: Floats, edges: Mask, step: float) -> None:
        """Only these edges get prices: those of a similar case, with a little of their weights."""
        weight, earlier = self.graph.weight * edges, earlier * edges
        self.prices.price[:] = earlier / (earlier.sum() or 1) + FRESH * weight / weight.sum()
        self.prices.trend[:], self.step, self.ratio = 0, step, 0.0

    def refutes_within(self, stages: int) -> bool:
        """Go on until the floats say that the prices refute the target."""
        for _ in range(stages):
            self._search.clock.require()
            ratio = self._run(self.step, STAGE)
            if ratio > 1:
                return True
            self.step *= DECAY if ratio > self.ratio else DECAY * SETBACK
            self.ratio = max(ratio, self.ratio)
        return False

    def certificate(self, room: list[int], most_states: int | None = None) -> dict[int, int] | None:
        """Whole prices for few edges, if the checker agrees that they refute the target."""
        price, problem = self.prices.price, self.problem
        if not self._trim():
            return None
        # Rounding down costs each edge less than 1, and raises no best(v).
        edges = np.flatnonzero(price)
        surplus = price.sum() - self.prices.best.sum()
        whole = (price[edges] * (2 * len(edges) / surplus)).astype(np.int64)
        edges, whole = edges[whole > 0], whole[whole > 0]
        prices = (whole // np.gcd.reduce(whole)).tolist()
        ends, weights = problem.machines.take(edges).tuples(), problem.w[edges].tolist()
        priced = zip(ends, weights, prices, strict=True)
        most_states = most_states or states_allowed(len(edges))
        best = best_by_vertex(priced, room, most_states)
        self._work += _knapsack_steps(problem, edges, most_states)
        if sum(prices) <= sum(best.values()):
            return None
        return dict(zip(edges.tolist(), prices, strict=True))

    def _trim(self) -> bool:
        """Leave out the vertices that add least to the proof. Return whether it holds.

        Without v and its edges, the surplus falls by at most their prices less best(v).
        """
        problem, price, best = self.problem, self.prices.price, self.prices.best
        for trim in range(TRIMS + 1):
            if self._run(step=0.0, rounds=1) <= 1:
                return False
            worth = problem.at_all_ends(price)
            loss, spare = worth - best, (price.sum() - best.sum()) / 2
            order = np.argsort(loss)
            dropped = np.zeros(problem.n, dtype=bool)
            dropped[order[np.cumsum(loss[order]) < spare]] = True
            if trim == TRIMS or not worth[dropped].any():
                break
            price[problem.over_ends(np.logical_or, dropped)] = 0
        return True

    def _run(self, step: float, rounds: int) -> float:
        self._work += rounds * self.problem.end_count // 2
        arguments = self.graph, self.prices, self._scratch, not self.problem.many_weights
        work = self._round_work * rounds
        return self._search.loops.run(ascent_rounds, work, *arguments, step, rounds)


def _knapsack_steps(problem: Problem, edges: Ints | None, most_states: int) -> int:
    """A guess at the states that all vertices' knapsacks go through. Two weights need none."""
    if not problem.many_weights:
        return 0
    degrees = problem.degrees(edges)
    return int(degrees @ np.minimum(2 ** np.minimum(degrees // 2, 30), most_states))
