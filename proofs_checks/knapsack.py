"""best(v): the most that a vertex's edges can be worth, if their weight must fit in its room."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from math import gcd

Item = tuple[int, int]  # an edge's weight and price


def best(items: Sequence[Item], room: int, most_states: int) -> int:
    """Exact, unless there are over two weights and the knapsack needs over `most_states` states.

    Then it is an upper bound, with which a checker can only reject more.
    """
    weightless = sum(price for weight, price in items if weight == 0)
    items = [(weight, price) for weight, price in items if 0 < weight <= room]
    if len({weight for weight, _ in items}) <= 2:
        return weightless + by_counts(items, room)
    # Two different ratios of price to weight differ by at least 1 / room**2: the order is exact.
    items.sort(key=lambda item: item[1] * room * room // item[0], reverse=True)
    worth = knapsack(items, room, most_states)
    return weightless + (upper_bound(items, room) if worth is None else worth)


def knapsack(items: Sequence[Item], room: int, most_states: int) -> int | None:
    """The exact answer for items by falling price per weight, or None if it is too much work.

    A state is the weight and the worth of a choice among the items so far. It is dropped if a state
    of no more weight is worth as much, or if it cannot beat the best so far at this item's rate.
    """
    states, most = [(0, 0)], 0
    for weight, price in items:
        hopeful = [(w, p) for w, p in states if (room - w) * price > (most - p) * weight]
        grown = [(w + weight, p + price) for w, p in hopeful if w + weight <= room]
        states, highest = [], -1
        for w, p in dict(sorted(hopeful + grown)).items():  # each weight once, at its highest worth
            if p > highest:
                states.append((w, p))
                highest = p
        if len(states) > most_states:
            return None
        most = max(most, highest)
    return most


def by_counts(items: Sequence[Item], room: int) -> int:
    """For at most two weights: try each count of the heavier, and take the dearest of each."""
    light, heavy = min(items, default=(1, 0))[0], max(items, default=(1, 0))[0]
    lights = [0, *accumulate(sorted((p for w, p in items if w == light), reverse=True))]
    heavies = [0, *accumulate(sorted((p for w, p in items if w != light), reverse=True))]
    return max(
        worth + lights[min((room - taken * heavy) // light, len(lights) - 1)]
        for taken, worth in enumerate(heavies)
        if taken * heavy <= room
    )


def upper_bound(items: Sequence[Item], room: int) -> int:
    """Take at most one item that fills over half the room, and the others in fractions.

    The items come by falling price per weight.
    """
    room -= room % gcd(*(weight for weight, _ in items))
    big = [(weight, price) for weight, price in items if 2 * weight > room]
    small = [(weight, price) for weight, price in items if 2 * weight <= room]
    weights = [0, *accumulate(weight for weight, _ in small)]
    worths = [0, *accumulate(price for _, price in small)]

    def fill(space: int) -> int:
        whole = bisect_right(weights, space) - 1
        if whole == len(small):
            return worths[whole]
        weight, price = small[whole]
        return worths[whole] + price * (space - weights[whole]) // weight

    return max(price + fill(room - weight) for weight, price in [(0, 0), *big])
