"""The problem with capacities and limits, as rows of an LP.

A *choice* is one machine of one job, and an answer has one choice for each job. A choice counts in
three rows: with its weight in its machine's load, and with 1 in its group's buffer and in its
machine's count. At a target T, a load's row has the room floor(T * capacity), less dedicated load.
So capacities and limits are one idea: rows, each with a room.
"""

from fractions import Fraction
from math import gcd

import numpy as np

from gbp2w.core.arrays import Floats, Ints, integers, objects, sum_by
from gbp2w.core.ragged import RaggedArray
from gbp2w.plan.limits import Quotas
from proofs_checks.graph import Number


class Rows:
    """The rows are the n loads, then the buffers, and then the n counts."""

    def __init__(
        self,
        machines: RaggedArray,
        w: list[int],
        q: list[int],
        capacities: list[Number],
        quotas: Quotas,
    ) -> None:
        """Weights and dedicated loads are whole. A job with one machine is in `q`, and weighs 0."""
        self.machines, self.owners, self.quotas = machines, machines.owners(), quotas
        self.n, self.capacities = len(q), [Fraction(capacity) for capacity in capacities]
        self.w, self.q = (integers(each, sum(w) + max(q, default=0)) for each in (w, q))
        self.grain = gcd(*w) or 1  # Every load changes by multiples of this.
        self.has_one_weight = (
            len({x for x, size in zip(w, machines.sizes(), strict=True) if size > 1}) <= 1
        )
        self.mean = max(sum(w) // max(int(np.count_nonzero(self.w)), 1), 1)
        machine = machines.items.astype(np.int64)
        first_count = self.n + len(quotas.group)
        # For each of the three kinds of row: each choice's row, and how much it takes of it.
        self.of_choice = np.stack(
            [machine, self.n + quotas.buffer_of_choice, first_count + machine]
        )
        self.amounts: Floats = np.ones(self.of_choice.shape)
        self.amounts[0] = np.asarray(self.w / self.mean, float)[self.owners]
        self.limits = np.concatenate([quotas.of_buffer, quotas.of_machine])
        self._most = sum(w)

    def rooms(self, target: Fraction) -> Ints:
        """Give each machine the weight that it can take at a target, or less than 0 if too full."""
        rooms = (target * c // 1 - q for c, q in zip(self.capacities, self.q.tolist(), strict=True))
        clipped = (max(min(room - room % self.grain, self._most), -1) for room in rooms)
        return np.array(list(clipped), self.w.dtype)

    def next_target(self, target: Fraction) -> Fraction:
        """Return the lowest target above this one at which some machine has more room."""
        pairs = zip(self.capacities, self.q.tolist(), strict=True)
        loads = ((q + ((target * c - q) // self.grain + 1) * self.grain, c) for c, q in pairs)
        return min(Fraction(load, c) for load, c in loads)

    def taken(self, chosen: Ints) -> tuple[Ints, Ints]:
        """Add up the weight at each machine, and the jobs that count against each limit."""
        counts = np.bincount(
            self.of_choice[1:, chosen].ravel() - self.n, minlength=len(self.limits)
        )
        return sum_by(self.of_choice[0, chosen], self.w, self.n), counts

    def makespan(self, chosen: Ints) -> Fraction:
        return self.highest(self.q + self.taken(chosen)[0])

    def highest(self, loads: Ints) -> Fraction:
        return Fraction(max(objects(loads.tolist()) / objects(self.capacities), default=0))

    def keeps_limits(self, chosen: Ints) -> bool:
        return bool((self.taken(chosen)[1] <= self.limits).all())

    def least(self, values: Ints) -> Ints:
        """Give, from a value for each choice, each job's least."""
        return np.asarray(np.minimum.reduceat(values, self.machines.offsets[:-1]))

    def cheapest(self, values: Floats) -> Ints:
        """Give each job its first choice of least value."""
        return np.asarray(np.lexsort((values, self.owners))[self.machines.offsets[:-1]])
