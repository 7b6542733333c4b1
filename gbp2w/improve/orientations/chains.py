"""Chains: a local search for many jobs of unrelated sizes, by up to three moves at a time.

Near the optimum an overload is far smaller than a job, so a single flip overshoots. A *chain* moves
a job off the overloaded machine, and if that overloads the next machine, moves one of that one's
jobs on, perhaps back to the first. Only the differences of the weights remain: to be rid of 3, a
machine can give away a job of 500 and take one of 497. Costs and penalties are as in `flips`.

The planner uses the same search. There each job has a *home*, and it costs 1 to be away from it.
"""

import numpy as np

from gbp2w.core.arrays import Floats, Ints, sum_by, total
from gbp2w.core.compiled import expect_work, run_loop
from gbp2w.core.ragged import ranges
from gbp2w.improve.orientations import chain_loops as loops
from gbp2w.improve.orientations.flips import SLICE, is_progress
from gbp2w.improve.search import Search

PATIENCE = 20_000_000  # A target is given up after this much work without progress.


def improve(search: Search) -> None:
    """Lower the makespan in small steps, as the chains do worse with bisection."""
    best, problem, patience = search.best, search.problem, PATIENCE * search.effort
    has_one_difference = problem.is_graph and not problem.many_weights
    # On a large problem the chains wait for memory, and need more than a first turn's work.
    is_too_large = 2000 * problem.n > patience or (problem.m > 50_000 and search.effort == 1)
    if has_one_difference or is_too_large:
        return
    expect_work(search.budget, patience)
    chains, end = Chains(search, best.heads), search.budget.spent + 2 * patience
    # Long steps down the gap come first, and are given up sooner.
    for parts_of_gap, parts_of_patience in (6, 16), (32, 4), (500, 1):
        while best.gap and search.budget.spent < end:
            target = best.makespan - 1 - best.gap // parts_of_gap
            if not chains.fit(target - problem.q, patience // parts_of_patience):
                break
            best.offer_heads(chains.heads)


class Chains:
    """An assignment of the search's jobs, which `fit` and `save_moves` change.

    A job's home is one of its machines, or -1. With homes, `prices` estimate for each machine the
    moves that more room would save, for each mean weight of room.
    """

    def __init__(
        self, search: Search, heads: Ints, homes: Ints | None = None, prices: Floats | None = None
    ) -> None:
        self._problem = search.problem
        self._budget = search.budget
        self._has_homes = homes is not None
        problem, n = search.problem, search.problem.n
        # The loops work in 64 bits. Longer sums of weights lose their last bits there.
        common = int(np.gcd.reduce(problem.w))
        self._divisor = common << max(0, (total(problem.w) // common).bit_length() - 60)
        weights, self._rooms = np.maximum(problem.w // self._divisor, 1).astype(np.int64), problem.q
        homes = np.full(problem.m, -1) if homes is None else homes

        # Each machine has a slot for every job that it may take, and its present jobs come first.
        first, size = np.cumsum(problem.degrees) - problem.degrees, np.bincount(heads, minlength=n)
        slot, held = np.empty(problem.m, np.int64), np.zeros(problem.end_count, np.int32)
        slot[np.argsort(heads, kind="stable")] = ranges(first, size)
        held[slot] = np.arange(problem.m)
        lists = problem.machines.offsets.astype(np.int64), problem.machines.items.astype(np.int32)
        self._jobs = loops.Jobs(
            *lists, weights, homes.astype(np.int32), heads.astype(np.int32), slot
        )
        usual = (np.ones(n) if prices is None else 0.5 + prices) / weights.mean()
        overload, queue, is_queued = np.zeros((3, n), np.int64)
        self._machines = loops.Machines(
            first, size, held, overload, usual.copy(), usual, queue, is_queued
        )

        # Where moves count, each chain must be well chosen. Otherwise many quick ones do better.
        surcharge, window, deep_work = (0.15, 256, 10_000) if self._has_homes else (0.5, 96, 2000)
        self._scratch = loops.new_scratch(
            round(surcharge * weights.mean()), window, deep_work, search.new_seed()
        )
        self._registers = self._scratch.registers
        self._registers[loops.MOVES] = np.count_nonzero((homes >= 0) & (homes != heads))

    @property
    def heads(self) -> Ints:
        return np.array(self._jobs.head, np.int64)

    @property
    def moves(self) -> int:
        return int(self._registers[loops.MOVES])

    def fit(self, rooms: Ints, patience: int) -> bool:
        """Try to bring each machine's jobs within its room, going on from the present heads.

        Give up after `patience` work in which the overloaded machines have not become fewer.
        Without homes, the patience grows to the work that the progress so far has taken.
        """
        if rooms.min() < 0:
            return False
        self._set_rooms(rooms)
        work, last_progress, mark = 0, 0, self._registers[loops.QUEUE_LENGTH]
        while self._registers[loops.QUEUE_LENGTH] and work - last_progress < patience:
            work += self._run(loops.mend, patience)
            if is_progress(left := self._registers[loops.QUEUE_LENGTH], mark):
                mark, last_progress = left, work
                patience = patience if self._has_homes else max(patience, work)
        return self._fits()

    def raise_penalties(self, factor: float) -> None:
        """Make overload count for more against moves."""
        self._machines.usual_penalty[:] *= factor

    def limit_surcharge(self, most: int) -> float:
        """Lower the surcharge to a weight, if it is higher. Return the factor that it lost."""
        before, most = int(self._registers[loops.SURCHARGE]), most // self._divisor
        self._registers[loops.SURCHARGE] = min(before, most)
        return max(1, before / max(most, 1))

    def save_moves(self, work: int, enough: int = 0) -> bool:
        """After a `fit` that succeeded, lower the moves towards `enough`.

        Tell whether the jobs still fit. They do, unless the bits that were lost matter.
        """
        self._machines.penalty[:], done = self._machines.usual_penalty, 0
        while done < work and self.moves > enough:
            done += self._run(loops.send_home, work)
        return self._fits()

    def _fits(self) -> bool:
        return bool(
            (sum_by(self._jobs.head, self._problem.w, self._problem.n) <= self._rooms).all()
        )

    def _run(self, loop: loops.Loop, patience: int) -> int:
        work = min(1 + patience // 16, SLICE)
        return run_loop(self._budget, loop, work, self._jobs, self._machines, self._scratch, work)

    def _set_rooms(self, rooms: Ints) -> None:
        jobs, machines, self._rooms = self._jobs, self._machines, rooms
        short_rooms = np.minimum(rooms.astype(object) // self._divisor, 2**61)
        machines.overload[:] = sum_by(jobs.head, jobs.weight, len(rooms)) - short_rooms
        machines.penalty[:] = machines.usual_penalty
        machines.is_queued[:] = machines.overload > 0
        machines.queue[:] = np.argsort(machines.overload <= 0, kind="stable")
        self._registers[[loops.QUEUE_START, loops.QUEUE_LENGTH]] = 0, machines.is_queued.sum()
