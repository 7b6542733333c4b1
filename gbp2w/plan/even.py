"""Evens out loads of any weights, by moves and swaps between two machines at a time."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.budget import Budget
from gbp2w.plan.jobs import Jobs

Offers = list[tuple[int, int]]  # Each offer is a job's weight and its number. They are kept sorted.
Change = list[tuple[int, int]]  # A step lists jobs, each with the machine that is to take it.


class LoadLeveller:
    """A step must lower the fuller of its two machines by more than the gap. `heads` follows."""

    def __init__(self, jobs: Jobs, heads: Ints, gap: Fraction, most_moves: int) -> None:
        problem = jobs.problem
        self.heads, self._gap, self._spare = heads.copy(), gap, most_moves - jobs.moves(heads)
        self._machines, self._homes = jobs.machines.tuples(), jobs.homes.tolist()
        self._weights, self._loads = problem.w.tolist(), problem.loads(heads).tolist()
        # Entry [v][x] has the jobs on machine v that machine x could take.
        self._offers: list[defaultdict[int, Offers]] = [defaultdict(list) for _ in self._loads]
        order = np.argsort(problem.w, kind="stable")
        for job, head in zip(order.tolist(), heads[order].tolist(), strict=True):
            offer = self._weights[job], job
            for machine in self._machines[job]:
                self._offers[head][machine].append(offer)

    def run(self, budget: Budget) -> None:
        """Relieve the fullest machines first, until a whole pass finds no step."""
        is_done = False
        while not is_done:
            is_done, queue = True, [(-load, v) for v, load in enumerate(self._loads)]
            heapify(queue)
            while queue:
                budget.spend(0)
                v = heappop(queue)[1]
                if step := self._best_step(v):
                    self._take(step)
                    heappush(queue, (-self._loads[v], v))
                    is_done = False

    def _best_step(self, v: int) -> Change | None:
        """Find the step that lowers v most. Steps of several jobs come only when moves fail."""
        loads = self._loads
        # The gain must exceed this for the load to fall by a factor above 1 + gap.
        needed = loads[v] * self._gap // (1 + self._gap)
        lighter = [x for x in self._offers[v] if loads[v] - loads[x] > 2 * needed + 1]
        for kind in (self._moves, self._batches, self._swaps):
            best, most = None, needed
            for x in lighter:
                difference = loads[v] - loads[x]
                for amount, step in kind(v, x, difference // 2, needed):
                    gain = min(amount, difference - amount)
                    if gain > most and self._cost(step) <= self._spare:
                        best, most = step, gain
            if best:
                return best
        return None

    def _moves(self, v: int, x: int, half: int, needed: int) -> Iterator[tuple[int, Change]]:
        for weight, job in _nearest(self._offers[v][x], half):
            yield weight, [(job, x)]

    def _batches(self, v: int, x: int, half: int, needed: int) -> Iterator[tuple[int, Change]]:
        """Where each job is too light to count, several may still be worth moving."""
        offers, amount, step = self._offers[v][x], 0, []
        for weight, job in reversed(offers[: bisect_left(offers, (needed + 1,))]):
            amount += weight
            step.append((job, x))
            if amount > needed:
                yield amount, step
                return

    def _swaps(self, v: int, x: int, half: int, needed: int) -> Iterator[tuple[int, Change]]:
        for returned, other in self._offers[x].get(v, ()):
            for weight, job in _nearest(self._offers[v][x], returned + half):
                yield weight - returned, [(job, x), (other, v)]

    def _cost(self, step: Change) -> int:
        homes = self._homes
        return sum(int(self.heads[job] == homes[job]) - (to == homes[job]) for job, to in step)

    def _take(self, step: Change) -> None:
        self._spare -= self._cost(step)
        for job, to in step:
            v, offer = int(self.heads[job]), (self._weights[job], job)
            for machine in self._machines[job]:
                offers = self._offers[v][machine]
                del offers[bisect_left(offers, offer)]
                insort(self._offers[to][machine], offer)
            self._loads[v] -= self._weights[job]
            self._loads[to] += self._weights[job]
        # One assignment changes them all, so Ctrl-C cannot leave half a swap.
        self.heads[[job for job, _ in step]] = [to for _, to in step]


def _nearest(offers: Offers, weight: int) -> Offers:
    """Return the heaviest offer up to a weight, and the lightest above."""
    at = bisect_left(offers, (weight + 1,))
    return offers[max(at - 1, 0) : at + 1]
