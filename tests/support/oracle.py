"""Exact optima, from code that shares nothing with the solver. Rows are (u, v, weight)."""

from collections import Counter
from itertools import product

from gbp2w.testing.oracle import LARGEST_TRUSTED, by_mip


def makespan_of(rows, heads):
    loads = Counter()
    for (u, v, weight), head in zip(rows, heads, strict=True):
        assert head in (u, v)
        loads[head] += weight
    return max(loads.values(), default=0)


def brute_force(rows):
    return min(makespan_of(rows, heads) for heads in product(*({u, v} for u, v, _ in rows)))


def optimum(rows):
    trusted = rows and all(type(w) is int and w <= LARGEST_TRUSTED for _, _, w in rows)
    return by_mip(rows) if trusted else brute_force(rows)


def best_by_enumeration(items, room):
    """The most that (weight, price) items of total weight <= room are worth."""
    totals = [(0, 0)]
    for weight, price in items:
        totals += [(w + weight, p + price) for w, p in totals if w + weight <= room]
    return max(price for _, price in totals)


def certificate_holds(rows, prices, bound):
    """The definition, by enumeration, for whole weights."""
    dedicated = Counter()
    for u, v, weight in rows:
        dedicated[u] += weight * (u == v)
    if bound <= max(dedicated.values(), default=0):
        return True
    held = 0
    for vertex in {end for u, v, _ in rows for end in (u, v)}:
        items = [
            (w, p) for (u, v, w), p in zip(rows, prices, strict=True) if p and vertex in (u, v)
        ]
        held += best_by_enumeration(items, bound - 1 - dedicated[vertex])
    return sum(prices) > held
