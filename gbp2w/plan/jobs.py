"""What a plan is made for: the jobs that have a choice, and where they are today."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, total
from gbp2w.core.problem import Problem
from proofs_checks.moves import MovePrices

NO_PRICES = MovePrices(1, {})  # These prove only the moves that are forced.


class Plan(NamedTuple):
    heads: Ints
    # They prove the bound on the plan's moves, in the problem's unit.
    prices: MovePrices = NO_PRICES


class Jobs:
    """A problem with a start. A *choice* is an item of `machines`: one machine of one job."""

    def __init__(self, problem: Problem, today: Ints) -> None:
        """`today` has each job's machine, or -1 if the job is new."""
        self.problem, self.machines = problem, problem.machines
        # A job that cannot stay moves in every plan, and so is as free as a new one.
        self.homes = np.where(self.machines.has(today), today, -1).astype(np.int64)
        self.owners = self.machines.owners()  # This gives each choice its job.
        homes = self.homes[self.owners]
        # This marks the choices that are a move.
        self.is_move: Mask = (homes >= 0) & (homes != self.machines.items)
        # Every load changes by multiples of this.
        self.grain = int(np.gcd.reduce(problem.w, initial=0)) or 1

    @property
    def has_one_weight(self) -> bool:
        return self.problem.r == self.problem.s

    @cached_property
    def unmoved(self) -> Ints:
        """Heads without a move. Jobs that have no home are placed greedily, on top of the rest."""
        heads, settled = self.homes.copy(), np.flatnonzero(self.homes >= 0)
        if len(settled) < len(heads):
            others = self.problem.after_orienting(settled, heads[settled])
            heads[others.edges] = others.own_greedy.heads
        return heads

    def moves(self, heads: Ints) -> int:
        """Count the moves that are not forced."""
        return int(np.count_nonzero((self.homes >= 0) & (self.homes != heads)))

    def without_needless_moves(self, heads: Ints, limit: int) -> Ints:
        """Send home, lightest first, each job that fits there."""
        heads, w, loads = heads.copy(), self.problem.w, self.problem.loads(heads).tolist()
        moved = np.flatnonzero((self.homes >= 0) & (self.homes != heads))
        moved = moved[np.argsort(w[moved], kind="stable")]
        columns = (column.tolist() for column in (moved, w[moved], heads[moved], self.homes[moved]))
        for job, weight, head, home in zip(*columns, strict=True):
            if loads[home] + weight <= limit:
                loads[home] += weight
                loads[head] -= weight
                heads[job] = home
        return heads

    def rooms(self, limit: int) -> Ints:
        """Return the most weight of jobs that each machine can take within a limit on its load."""
        q, whole = self.problem.q, total(self.problem.w)
        rooms = np.minimum(limit - integers(q, max(limit, largest(q), whole)), whole)
        return np.asarray(rooms - rooms % self.grain)

    def least(self, values: Ints) -> Ints:
        """Give, from a value for each choice, each job's least."""
        return np.asarray(np.minimum.reduceat(values, self.machines.offsets[:-1]))

    def heads_of(self, is_chosen: Mask) -> Ints:
        """Give each job one of its chosen machines."""
        heads = np.empty(self.problem.m, np.int64)
        heads[self.owners[is_chosen]] = self.machines.items[is_chosen]
        return heads
