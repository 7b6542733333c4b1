"""Load tables: the exact knapsacks of a small problem, and the bound and beam search that use them.

Each job has a price, and each of its *choices* (one of its machines) has a cost, such as 1 for a
move. A machine earns the price less the cost of each job that it takes. Its *table* gives, for each
amount of room, the most that it can earn. Any assignment that fits costs at least the sum of the
prices less what all machines can earn. `ascend` adjusts the prices to raise that bound.

There is a table for every tail of the list of jobs, so the bound also holds halfway through an
assignment, for the jobs and the room that are left. `beam_search` places one job after another, and
keeps only the partial assignments with the lowest bounds. Say a machine has a room of 10 left, and
jobs of 4, 4 and 7 to come. Its table knows that 2 of that room is lost, long before it is.

All this is NumPy, so a small problem needs no compiled loop. The floats only guide and propose.
"""

from math import ceil, inf

import numpy as np

from gbp2w.core.arrays import Floats, Ints, largest, total
from gbp2w.core.budget import Budget
from gbp2w.core.problem import Problem

MOST_CELLS = 40_000_000  # All the tables together have no more entries than this.
PATIENCE = 15  # The ascent halves its step after this many rounds without a gain.
MOMENTUM = 0.8  # This part of the ascent's direction stays from one round to the next.
# To raise all prices in proportion to the weights makes unused room dearer. The bound rises slowly
# but far that way, so the ascent's steps are this many times longer in that direction.
STRETCH = 200
TOLERANCE = 1e-3  # A bound must pass a cost by this much to rule it out, for the floats' sake.


class LoadTables:
    """The tables for the jobs in one order. No room is negative, and each choice has a cost.

    A table has at most `cells` entries. A larger room is counted in coarser steps.
    """

    def __init__(
        self, problem: Problem, order: Ints, rooms: Ints, costs: Floats, cells: int, budget: Budget
    ) -> None:
        self._problem, self._costs, self._budget = problem, costs, budget
        # The arrays have 64 bits. Longer weights are rounded up, so that what fits here does fit.
        dropped_bits = max(0, total(problem.w).bit_length() - 60)
        # Machines that no job lists get no table, and the others are numbered anew.
        self._machines, numbers = np.unique(problem.machines.items, return_inverse=True)
        rooms = np.minimum(rooms[self._machines], total(problem.w))
        self._rooms = np.asarray(rooms >> dropped_bits, np.int64)
        self._weights: list[int] = (-(-problem.w >> dropped_bits)).tolist()
        self._step = largest(self._rooms) // min(cells, MOST_CELLS // problem.end_count + 1) + 1
        offsets, machines = problem.machines.offsets.tolist(), numbers.tolist()
        # This lists the jobs in their order, each with its choices and their machines.
        self._jobs = [
            (job, [(c, machines[c]) for c in range(offsets[job], offsets[job + 1])])
            for job in order.tolist()
        ]
        self.prices: Floats = np.zeros(problem.m)
        self.bound = -inf
        # For each choice, its machine's table for the jobs after this one, and with this one too.
        self._after: dict[int, Floats] = {}
        self._with: dict[int, Floats] = {}

    def set_prices(self, prices: Floats) -> None:
        """Fill the tables, from the last job to the first, and work out the bound."""
        cells = (self._rooms // self._step).tolist()
        self._budget.spend(self._problem.end_count * (400 + max(cells) // 16))
        tables = [np.zeros(room + 1, np.float32) for room in cells]
        worths = (prices[self._problem.machines.owners()] - self._costs).tolist()
        for job, choices in reversed(self._jobs):
            weight = self._weights[job] // self._step  # Rounding down keeps the bound sound.
            for choice, v in choices:
                self._after[choice] = after = tables[v]
                if worths[choice] > 0 and weight <= cells[v]:
                    tables[v] = after.copy()
                    taken = after[: len(after) - weight] + worths[choice]
                    np.maximum(after[weight:], taken, out=tables[v][weight:])
                self._with[choice] = tables[v]
        self.prices = prices
        self.bound = float(prices.sum()) - sum(float(table[-1]) for table in tables)

    def ascend(self, prices: Floats, goal: int, rounds: int) -> None:
        """Look for the prices with the highest bound, until that proves a cost of `goal`.

        As in a market, a job that no machine takes gets dearer, and one that several take gets
        cheaper. The step is Polyak's: it would reach the goal, if the bound were linear.
        """
        best, best_bound, direction = prices, -inf, np.zeros(len(prices))
        scale, rounds_without_gain = 1.0, 0
        by_weight = np.array(self._weights, np.float64)
        by_weight /= np.linalg.norm(by_weight)
        for _ in range(rounds):
            self.set_prices(prices)
            rounds_without_gain += 1
            if self.bound > best_bound:
                best, best_bound, rounds_without_gain = prices, self.bound, 0
            elif rounds_without_gain % PATIENCE == 0:
                scale /= 2
            direction = MOMENTUM * direction + 1 - self.takers()
            if self.least_cost >= goal or not direction.any():
                break
            stretched = direction + STRETCH * (by_weight @ direction) * by_weight
            step = scale * (goal - self.bound) / (direction @ stretched)
            prices = np.maximum(prices + step * stretched, 0)
        self.set_prices(best)

    @property
    def least_cost(self) -> int:
        """The bound, for costs that are whole numbers."""
        return ceil(self.bound - TOLERANCE)

    def takers(self) -> Floats:
        """Count for each job the machines that have it in their most valuable set."""
        takers, cells = np.zeros(self._problem.m), (self._rooms // self._step).tolist()
        for job, choices in self._jobs:
            for choice, v in choices:
                if self._with[choice][cells[v]] > self._after[choice][cells[v]]:
                    takers[job] += 1
                    cells[v] -= self._weights[job] // self._step
        return takers

    def beam_search(self, most_cost: int, width: int, random: np.random.Generator) -> Ints | None:
        """Return the cheapest heads that the beam finds, if they fit and cost at most so much.

        A *state* is a partial assignment: the room that it leaves on each machine, and its bound.
        """
        rooms, bounds = self._rooms[:, np.newaxis], np.array([self.bound])
        # States that leave the same rooms have the same key, and only the cheapest of them stays.
        factors, keys = random.integers(2**62, size=len(rooms)), np.zeros(1, np.int64)
        history = []
        for job, choices in self._jobs:
            self._budget.spend(5000 + 12 * len(choices) * len(bounds))
            weight, machines = self._weights[job], np.array([v for _, v in choices])
            bounds = self._bounds_of_children(job, choices, rooms, bounds)
            keys = (keys + weight * factors[machines, np.newaxis]).ravel()  # It may wrap round.
            kept = _best_states(bounds, keys, most_cost + TOLERANCE, width)
            if not len(kept):
                return None
            choice, parents = np.divmod(kept, rooms.shape[1])
            rooms, bounds, keys = rooms.take(parents, axis=1), bounds[kept], keys[kept]
            rooms[machines[choice], np.arange(len(kept))] -= weight
            history.append((job, machines[choice], parents))
        # The bounds are now costs. Of the cheapest states, take one that leaves all the most room.
        state = np.lexsort((-rooms.min(axis=0), bounds.round()))[0]
        heads = np.empty(self._problem.m, np.int64)
        for job, head, parents in reversed(history):
            heads[job], state = self._machines[head[state]], parents[state]
        return heads

    def _bounds_of_children(
        self, job: int, choices: list[tuple[int, int]], rooms: Ints, bounds: Floats
    ) -> Floats:
        """Give the job to each of its machines in each state. The result lists them by choice."""
        without_job, children = bounds - self.prices[job], []
        for choice, v in choices:
            cells, left = rooms[v] // self._step, rooms[v] - self._weights[job]
            after = self._after[choice]
            earned = after[cells]
            without_job += self._with[choice][cells] - earned
            lost = earned - after.take(left // self._step, mode="clip")
            children.append(np.where(left >= 0, self._costs[choice] + lost, inf))
        return np.asarray(without_job + children).ravel()


def _best_states(bounds: Floats, keys: Ints, most: float, width: int) -> Ints:
    """Choose up to `width` states with different keys, and the lowest bounds within `most`."""
    states = np.flatnonzero(bounds <= most)
    # NumPy's quick sort breaks ties differently on each processor, so no two ranks may be equal.
    ranks = np.rint(bounds[states] * 1e6).astype(np.int64) * len(bounds) + states
    states = states[np.argsort(ranks)[: 2 * width]]
    firsts = np.unique(keys[states], return_index=True)[1]
    return np.asarray(states[np.sort(firsts)[:width]])


def by_machine(problem: Problem) -> Ints:
    """Order the jobs so that one machine is finished after another, the one with the fewest first.

    Where room is scarce, a finished machine rules out most states, and it pays to learn that early.
    """
    machines, owners = problem.machines.items, problem.machines.owners()
    turn = np.full(problem.m, -1)
    while (is_open := turn[owners] < 0).any():
        left = np.bincount(machines[is_open], minlength=problem.n)
        machine = np.argmin(np.where(left > 0, left, problem.m + 1))
        turn[owners[is_open & (machines == machine)]] = turn.max() + 1
    return np.lexsort((-problem.w, turn))
