"""Puts a plan's moves in an order that overloads no machine on the way.

Say a has 11 and b has 8, x (6) goes from a to b, and y (5) from b to c. With x first, b passes
through 14. With y first, no load is ever above 11. So a job waits until its new machine has room.
Only where machines wait for each other in a ring may there be no such order. The move that
overloads its machine least then goes first.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from heapq import heappop, heappush
from random import Random
from typing import NamedTuple

from proofs_checks.graph import Number

FEW_MOVES = 100  # With no more moves than this, other orders are tried if the first has a peak.
OTHER_ORDERS = 200


class Move(NamedTuple):
    size: int
    row: int
    source: int  # This is -1 for a new job.
    target: int


class Order(NamedTuple):
    moves: list[Move]
    peak: Number  # This is the highest load over capacity that any move leads to.
    peak_machine: int


def safe_order(
    moves: Sequence[Move], loads: Sequence[int], capacities: Sequence[Number], limit: Number
) -> Order:
    """Order the moves, from these loads, to keep each load over its capacity within the limit."""
    best, random = _greedy_order(sorted(moves), loads, capacities, limit), Random(0)
    for _ in range(OTHER_ORDERS if len(moves) <= FEW_MOVES else 0):
        if best.peak <= limit:
            break
        other = _greedy_order(random.sample(moves, len(moves)), loads, capacities, limit)
        best = min(best, other, key=lambda order: order.peak)
    return best


def _greedy_order(
    moves: Sequence[Move], start: Sequence[int], capacities: Sequence[Number], limit: Number
) -> Order:
    """Each machine takes its jobs in the given order. This chooses which machine goes next."""
    loads, waiting, coming = list(start), defaultdict(list), [0] * len(start)
    for move in reversed(moves):
        waiting[move.target].append(move)
        coming[move.target] += move.size

    def load_over_capacity(v: int, more: int) -> Number:
        return loads[v] + more if capacities[v] == 1 else Fraction(loads[v] + more) / capacities[v]

    def priority(v: int) -> tuple[bool, Number, int]:
        # A machine that has room for all that is to come can block no other, so it goes first.
        is_tight = load_over_capacity(v, coming[v]) > limit
        return is_tight, load_over_capacity(v, waiting[v][-1].size), v

    queue, order = sorted(map(priority, list(waiting))), Order([], 0, -1)
    while queue:
        entry = _, load, v = heappop(queue)
        if not waiting[v] or entry != priority(v):  # The machine's load has changed since.
            continue
        order.moves.append(move := waiting[v].pop())
        if load > order.peak:
            order = Order(order.moves, load, v)
        loads[v] += move.size
        coming[v] -= move.size
        if move.source >= 0:
            loads[move.source] -= move.size
        for changed in (v, move.source):
            if waiting.get(changed):
                heappush(queue, priority(changed))
    return order
