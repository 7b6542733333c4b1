"""The inner loops of the ascent, in floats: each machine takes its most valuable set of jobs.

That is a knapsack problem at every machine in every round, so it must be quick. The jobs are kept
sorted by price per weight, and the greedy set is the first few of them. With two weights, the best
set is found by trying each count. With more, only jobs near the greedy set's end are reconsidered.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from gbp2w.core.compiled import FloatBuffer, IntBuffer

STATES = 512  # Past this many, a knapsack settles for the best set so far and an upper bound.
MOMENTUM = 0.7  # This part of a job's trend stays from one round to the next.
AVERAGING = 0.05  # The latest round has this weight in a job's share.


class Incidence(NamedTuple):
    """The problem at one target, as two ragged arrays and the weights and rooms."""

    first: IntBuffer  # Machine v has the jobs from edge[first[v]] up to edge[first[v + 1]].
    edge: IntBuffer  # The loops reorder each machine's jobs.
    first_end: IntBuffer  # Job e has the machines from first_end[e] up to first_end[e + 1].
    ends: IntBuffer
    weight: FloatBuffer
    room: FloatBuffer  # For each machine, the most weight that it can take within the target.


class Prices(NamedTuple):
    """The state of an ascent. All but `share` and `best` have an entry for each edge."""

    price: FloatBuffer  # An edge of price 0 is left out.
    trend: FloatBuffer  # A running mean of 1 less the number of ends that took the edge.
    share: FloatBuffer  # For each end of each edge, a running mean of how often it took the edge.
    takers: FloatBuffer  # How many ends took it in the last round.
    best: FloatBuffer  # For each vertex, best(v) in the last round.


class Scratch(NamedTuple):
    items: IntBuffer  # The edges that have a price and fit, at the vertex in hand.
    taken: IntBuffer  # For each of those, 1 if it is in the best set.
    changed: IntBuffer  # Which item each bit of a state's changes stands for.
    sums: FloatBuffer  # Running sums of prices, for two weights.
    state_weight: FloatBuffer  # Two lists of states, which take turns as the old and the new.
    state_worth: FloatBuffer
    state_changes: IntBuffer
    steps: IntBuffer  # One number, which counts the work on states and on long sorts.


def new_scratch(most_degree: int) -> Scratch:
    places, states = most_degree + 1, 4 * STATES  # Each list can double before it is too long.
    return Scratch(
        items=np.zeros(places, np.int64),
        taken=np.zeros(places, np.int64),
        changed=np.zeros(places, np.int64),
        sums=np.zeros(places),
        state_weight=np.zeros(states),
        state_worth=np.zeros(states),
        state_changes=np.zeros(states, np.int64),
        steps=np.zeros(1, np.int64),
    )


def ascent_rounds(
    graph: Incidence, prices: Prices, scratch: Scratch, two_weights: bool, step: float, rounds: int
) -> float:
    """Return the highest ratio of the prices' sum to the sum of best(v). Stop once it passes 1.

    An edge that no end takes gets dearer, and one that several take gets cheaper.
    """
    price, trend, takers = prices.price, prices.trend, prices.takers
    highest = 0.0
    for _ in range(rounds):
        worth = capacity = 0.0
        for e in range(len(price)):
            worth += price[e]
            takers[e] = 0.0
        for end in range(len(prices.share)):
            prices.share[end] *= 1 - AVERAGING
        for v in range(len(graph.room)):
            count = gather_items(graph, price, v, scratch)
            best = best_set(graph.weight, price, count, graph.room[v], two_weights, scratch)
            prices.best[v] = best
            capacity += best
            for i in range(count):
                if scratch.taken[i]:
                    e = scratch.items[i]
                    takers[e] += 1
                    end = graph.first_end[e]
                    while graph.ends[end] != v:
                        end += 1
                    prices.share[end] += AVERAGING
        if worth == 0:
            return 0.0
        if worth > capacity * (1 + 1e-9):  # A rounding error must not look like a proof.
            return worth / capacity if capacity > 0 else inf
        highest = max(highest, min(worth / capacity, 1.0))
        mean = worth / len(price)
        for e in range(len(price)):
            if price[e] > 0:
                # Over five takers could wipe a price out, and a tiny one is slow to recover.
                trend[e] = MOMENTUM * trend[e] + (1 - MOMENTUM) * (1 - min(takers[e], 5.0))
                price[e] = max(price[e] / mean * (1 + step * trend[e]), 1e-7)
    return highest


def gather_items(graph: Incidence, price: FloatBuffer, v: int, scratch: Scratch) -> int:
    """List v's items by falling price per weight.

    Prices move slowly, so insertion sort is quick. At a high degree it starts with long strides
    (Shell's sort), or it would take quadratic time.
    """
    edge, weight, low, high = graph.edge, graph.weight, graph.first[v], graph.first[v + 1]
    stride = 1
    while 32 * stride < high - low:
        stride = 3 * stride + 1
    while stride:
        for slot in range(low + stride, high):
            e, place = edge[slot], slot
            rate = price[e] / weight[e]
            while place - stride >= low:
                before = edge[place - stride]
                if price[before] >= rate * weight[before]:
                    break
                edge[place], place = before, place - stride
            edge[place] = e
        if stride > 1:
            scratch.steps[0] += 4 * (high - low)
        stride //= 3
    count = 0
    for slot in range(low, high):
        if price[edge[slot]] > 0 and weight[edge[slot]] <= graph.room[v]:
            scratch.items[count] = edge[slot]
            count += 1
    return count


def best_set(
    weight: FloatBuffer,
    price: FloatBuffer,
    count: int,
    room: float,
    two_weights: bool,
    scratch: Scratch,
) -> float:
    """Mark the most valuable items that fit, and return their worth, or an upper bound on it."""
    items, load, worth, fitting = scratch.items, 0.0, 0.0, 0
    while fitting < count and load + weight[items[fitting]] <= room:
        load += weight[items[fitting]]
        worth += price[items[fitting]]
        fitting += 1
    for i in range(count):
        scratch.taken[i] = 1 if i < fitting else 0
    if fitting == count:
        return worth
    if two_weights:
        return best_counts(weight, price, count, room, scratch)
    scratch.state_weight[0], scratch.state_worth[0], scratch.state_changes[0] = load, worth, 0
    return best_changes(weight, price, count, room, fitting, scratch)


def best_counts(
    weight: FloatBuffer, price: FloatBuffer, count: int, room: float, scratch: Scratch
) -> float:
    """For two weights: try each count of the one, and fill up with the dearest of the other."""
    items, sums = scratch.items, scratch.sums
    filler, fillers = weight[items[0]], 0
    sums[0] = 0.0
    for i in range(count):
        if weight[items[i]] == filler:
            sums[fillers + 1] = sums[fillers] + price[items[i]]
            fillers += 1
    best_fillers, last_other = int(min(room / filler, fillers)), -1
    best: float = sums[best_fillers]
    worth = 0.0
    for i in range(count):
        if weight[items[i]] != filler:
            room -= weight[items[i]]
            worth += price[items[i]]
            if room < 0:
                break
            beside = int(min(room / filler, fillers))
            if worth + sums[beside] > best:
                best, best_fillers, last_other = worth + sums[beside], beside, i
    for i in range(count):
        if weight[items[i]] == filler:
            scratch.taken[i] = 1 if best_fillers > 0 else 0
            best_fillers -= 1
        else:
            scratch.taken[i] = 1 if i <= last_other else 0
    return best


def best_changes(
    weight: FloatBuffer, price: FloatBuffer, count: int, room: float, fitting: int, scratch: Scratch
) -> float:
    """Better the greedy set, by adding the items just past it and removing those just within it.

    This is Pisinger's expanding core. A state is dropped if a lighter one is worth as much, or if
    it cannot beat the best so far at the rates of the items that are still to come.
    """
    items, loads = scratch.items, scratch.state_weight
    worths, changes = scratch.state_worth, scratch.state_changes
    best, best_bits, upper = worths[0], 0, inf
    to_add, to_remove, bit = fitting, fitting - 1, 0
    start, end = 0, 1
    while 0 < end - start <= STATES and bit < min(count, 62):  # The changes are bits of an int64.
        if to_add < count and (bit % 2 == 0 or to_remove < 0):
            item, sign = to_add, 1
            to_add += 1
        else:
            item, sign = to_remove, -1
            to_remove -= 1
        scratch.changed[bit] = item
        more_load, more_worth = sign * weight[items[item]], sign * price[items[item]]
        gain_rate = price[items[to_add]] / weight[items[to_add]] if to_add < count else 0.0
        loss_rate = price[items[to_remove]] / weight[items[to_remove]] if to_remove >= 0 else inf

        # Merge the states as they are with the states as this item changes them, by weight.
        new_start = new_end = 2 * STATES - start
        kept, moved, highest, upper = start, start, -inf, 0.0
        while kept < end or moved < end:
            if moved == end or (kept < end and loads[kept] < loads[moved] + more_load):
                load, worth, bits = loads[kept], worths[kept], changes[kept]
                kept += 1
            else:
                load, worth = loads[moved] + more_load, worths[moved] + more_worth
                bits = changes[moved] | 1 << bit
                moved += 1
            if worth <= highest:
                continue
            highest = worth
            if load <= room and worth > best:
                best, best_bits = worth, bits
            potential = worth + (room - load) * (gain_rate if load <= room else loss_rate)
            if potential > best:
                if new_end > new_start and loads[new_end - 1] == load:
                    new_end -= 1
                loads[new_end], worths[new_end], changes[new_end] = load, worth, bits
                new_end += 1
                upper = max(upper, potential)
        scratch.steps[0] += new_end - new_start
        start, end, bit = new_start, new_end, bit + 1
    for i in range(bit):
        if best_bits >> i & 1:
            scratch.taken[scratch.changed[i]] = 1 - scratch.taken[scratch.changed[i]]
    return max(best, upper)
