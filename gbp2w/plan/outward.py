"""Builds a plan outward from the start: the busiest machine hands over one job at a time.

This gains from its first move, and is quick. So it is the answer if planning is cut short. With no
limit to stop at, it also evens out the loads under capacities and limits.
"""

from collections.abc import Sequence
from fractions import Fraction
from heapq import heappop, heappush
from math import ceil, lcm

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers
from gbp2w.core.ragged import RaggedArray, ranges
from gbp2w.plan.limits import Quotas
from proofs_checks.graph import Number

MOST_STEPS = 20_000  # These take about a second, which no time limit has allowed for.


def outward(
    machines: RaggedArray,
    weights: Ints,
    loads: Ints,
    chosen: Ints,
    is_move: Mask,
    limit: Number,
    most_moves: int,
    capacities: Sequence[Number] | None = None,
    quotas: Quotas | None = None,
    gap: Fraction = Fraction(0),
) -> Ints:
    """Relieve the machines above a limit, and return each job's choice: an item of `machines`.

    A move must lower the fuller of its two machines by more than the gap, and keep the quotas.
    """
    n, owners, machine = len(loads), machines.owners(), machines.items
    # Loads over capacities are compared as whole numbers, over one common denominator.
    shares = [1 / Fraction(capacity) for capacity in capacities or [1]]
    common = lcm(*(share.denominator for share in shares))
    factors = [int(share * common) for share in shares] * (1 if capacities else n)
    factor = integers(factors, (int(sum(loads.tolist())) + 1) * max(factors))
    loads, chosen, at_machine = (
        loads.astype(factor.dtype),
        chosen.copy(),
        RaggedArray.grouping(machine, n),
    )
    spare_moves = most_moves - int(is_move[chosen].sum())
    counted = (
        [(quotas.buffer_of_choice, quotas.of_buffer), (machine, quotas.of_machine)]
        if quotas
        else []
    )
    spare = [(row, room - np.bincount(row[chosen], minlength=len(room))) for row, room in counted]
    queue: list[tuple[int, int]] = []
    has_gained = True
    for _ in range(MOST_STEPS):
        if not queue:
            if not has_gained:
                break
            queue, has_gained = (
                sorted(zip((-loads * factor).tolist(), range(n), strict=True)),
                False,
            )
        v = heappop(queue)[1]
        if (level := int(loads[v] * factor[v])) <= limit * common:
            queue.clear()
            continue
        own = np.array(at_machine[v], np.int64)
        jobs = owners[own[chosen[owners[own]] == own]]
        moves = ranges(machines.offsets[jobs], machines.offsets[jobs + 1] - machines.offsets[jobs])
        to, weight = machine[moves], weights[owners[moves]]
        fuller = np.maximum((loads[v] - weight) * factor[v], (loads[to] + weight) * factor[to])
        costs = is_move[moves].astype(int) - is_move[chosen[owners[moves]]]
        is_allowed = (to != v) & (fuller < ceil(level / (1 + gap))) & (costs <= spare_moves)
        for row, room in spare:
            is_allowed &= room[row[moves]] > 0
        if is_allowed.any():
            at = np.flatnonzero(is_allowed)[np.argmin(fuller[is_allowed])]
            job = owners[moves[at]]
            for row, room in spare:
                room[row[chosen[job]]] += 1
                room[row[moves[at]]] -= 1
            loads[v] -= weight[at]
            loads[to[at]] += weight[at]
            chosen[job], spare_moves, has_gained = moves[at], spare_moves - costs[at], True
            heappush(queue, (-int(loads[v] * factor[v]), v))
    return chosen
