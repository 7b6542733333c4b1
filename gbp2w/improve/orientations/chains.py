"""The search by chains of moves: fit jobs into the machines' rooms, with few moves if asked."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints, sum_by, total
from gbp2w.core.clock import Clock
from gbp2w.core.compiling import Loops
from gbp2w.core.lists import Lists
from gbp2w.improve.orientations import chain_loops as inner

LOAD_BITS = 60  # longer sums of weights lose their last bits in the inner loops
SLICE = 200_000  # work between two looks at the clock
LUMP = 4  # a surcharge of so many times the slack does no harm
FEW_OVERLOADED = 10  # up to here one machine fewer is progress; above, it takes a fifth fewer


class Tuning(NamedTuple):
    surcharge: float  # in mean weights
    window: int  # These two are as in the inner loops' registers.
    deep_work: int
    persists: bool  # Does patience grow with the work that progress has taken so far?


# Where moves count, each chain must be well chosen. Otherwise more chains do better.
WITHOUT_HOMES, WITH_HOMES = Tuning(0.5, 96, 2000, True), Tuning(0.15, 256, 10_000, False)


class Chains:
    """An assignment of jobs to machines, which `fit` and `save_moves` change.

    Each job has a list of different machines, a weight above 0, and a head from its list. With
    `homes`, it costs a move to leave one; a home is from the job's list, or -1. `prices` then
    estimate, for each machine, the moves that a mean weight of further room would save.
    """

    def __init__(
        self,
        machines: Lists,
        weights: Ints,
        heads: Ints,
        machine_count: int,
        loops: Loops,
        clock: Clock,
        seed: int,
        homes: Ints | None = None,
        prices: NDArray[np.float64] | None = None,
    ) -> None:
        self._loops, self._clock, n = loops, clock, machine_count
        common = int(np.gcd.reduce(weights))
        self._divisor = common << max(0, (total(weights) // common).bit_length() - LOAD_BITS)
        self._weights, self._rooms = weights, np.zeros(n, np.int64)  # exact
        weights = np.maximum(weights // self._divisor, 1).astype(np.int64)
        mean = float(weights.mean())
        self._tuning = WITHOUT_HOMES if homes is None else WITH_HOMES
        homes = np.full(len(heads), -1) if homes is None else homes
        first, size, held, slot = _slots(machines, heads, n)
        lists = machines.first.astype(np.int64), machines.items.astype(np.int32)
        self._jobs = inner.Jobs(
            *lists, weights, homes.astype(np.int32), heads.astype(np.int32), slot
        )
        usual = (np.ones(n) if prices is None else 0.5 + prices) / mean
        overload, queue, is_queued = np.zeros((3, n), np.int64)
        self._machines = inner.Machines(
            first, size, held, overload, usual.copy(), usual, queue, is_queued
        )
        self._scratch = _scratch(self._tuning, mean, seed)
        self._registers = self._scratch.registers
        self._registers[inner.MOVES] = np.count_nonzero((homes >= 0) & (homes != heads))

    @property
    def heads(self) -> Ints:
        return np.array(self._jobs.head, np.int64)

    @property
    def moves(self) -> int:
        return int(self._registers[inner.MOVES])

    def fit(self, rooms: Ints, patience: int) -> bool:
        """Try to bring each machine's jobs within its room, going on from the present heads.

        Give up after `patience` work in which the overloaded machines have not become fewer.
        """
        if rooms.min() < 0:
            return False
        self._set_rooms(rooms)
        work, last_progress, persists = 0, 0, self._tuning.persists
        mark = left = self._registers[inner.QUEUE_LENGTH]
        while left and work - last_progress < max(patience, last_progress * persists):
            work += self._run(inner.mend, patience)
            left = self._registers[inner.QUEUE_LENGTH]
            if 5 * left < 4 * mark or left < mark <= FEW_OVERLOADED:
                mark, last_progress = left, work
        return self._fits()

    def insist(self, factor: float) -> None:
        """Make overload count for more against moves."""
        self._machines.usual_penalty[:] *= factor

    def spread_overload(self, slack: int) -> float:
        """Stop gathering overload in lumps far above the slack that a machine will have left.

        Return the factor by which the surcharge has shrunk.
        """
        before, most = int(self._registers[inner.SURCHARGE]), LUMP * slack // self._divisor
        self._registers[inner.SURCHARGE] = min(before, most)
        return max(1, before / max(most, 1))

    def save_moves(self, work: int, enough: int = 0) -> bool:
        """After a `fit` that succeeded, lower the moves towards `enough`.

        Tell whether the jobs still fit. They do, unless the bits that were lost matter.
        """
        self._machines.penalty[:] = self._machines.usual_penalty
        done = 0
        while done < work and self.moves > enough:
            done += self._run(inner.send_home, work)
        return self._fits()

    def _fits(self) -> bool:
        return bool((sum_by(self._jobs.head, self._weights, len(self._rooms)) <= self._rooms).all())

    def _run(self, loop: inner.Loop, patience: int) -> int:
        self._clock.require()
        budget = min(1 + patience // 16, SLICE)
        state = self._jobs, self._machines, self._scratch
        return self._loops.run(loop, budget, *state, budget)

    def _set_rooms(self, rooms: Ints) -> None:
        jobs, machines, self._rooms = self._jobs, self._machines, rooms
        small_rooms = np.minimum(rooms.astype(object) // self._divisor, 2 ** (LOAD_BITS + 1))
        machines.overload[:] = sum_by(jobs.head, jobs.weight, len(rooms)) - small_rooms
        machines.penalty[:] = machines.usual_penalty
        machines.is_queued[:] = machines.overload > 0
        overloaded = np.flatnonzero(machines.is_queued)
        machines.queue[: len(overloaded)] = overloaded
        self._registers[[inner.QUEUE_START, inner.QUEUE_LENGTH]] = 0, len(overloaded)


def _slots(machines: Lists, heads: Ints, n: int) -> tuple[Ints, Ints, Ints, Ints]:
    """Give each machine a slot for every job that it may take, and put its present jobs first."""
    degrees, size = np.bincount(machines.items, minlength=n), np.bincount(heads, minlength=n)
    first, order = np.cumsum(degrees) - degrees, np.argsort(heads, kind="stable")
    slot, held = np.empty(len(heads), np.int64), np.zeros(len(machines.items), np.int32)
    slot[order] = np.arange(len(heads)) + np.repeat(first - (np.cumsum(size) - size), size)
    held[slot] = np.arange(len(heads))
    return first, size, held, slot


def _scratch(tuning: Tuning, mean_weight: float, seed: int) -> inner.Scratch:
    def cells(count: int) -> Ints:
        return np.zeros(count, np.int64)

    links, registers = inner.LONGEST, cells(inner.REGISTERS)
    registers[inner.SURCHARGE] = round(tuning.surcharge * mean_weight)
    registers[inner.WINDOW], registers[inner.DEEP_WORK] = tuning.window, tuning.deep_work
    registers[inner.RANDOM], registers[inner.KEPT] = seed % 2**31, -1
    return inner.Scratch(
        registers=registers,
        job=cells(links * tuning.window),
        to=cells(links * tuning.window),
        source=cells(links),
        at=cells(links),
        stop=cells(links),
        gained=np.zeros(links),
        best=cells(2 * links),
        journal=cells(2 * inner.JOURNAL),
    )
