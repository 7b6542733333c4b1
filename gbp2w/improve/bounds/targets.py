"""From below: the search for a higher bound, whatever makes the prices."""

from collections.abc import Callable

import numpy as np

from gbp2w.core.arrays import Ints, largest, total
from gbp2w.core.bound import Bound, BoundByWeight
from gbp2w.core.problem import Problem
from gbp2w.improve.best import Best
from gbp2w.improve.polygons import Polygons

QUICK_TRIES = 6  # at the bound itself, before bisection


def single_edge_bound(problem: Problem) -> Bound:
    """A dedicated load, or one edge on top of the lowest load at its ends."""
    prices = np.zeros(problem.m, dtype=np.int64)
    least = problem.w
    if problem.q.any():
        least = least + problem.over_ends(np.minimum, problem.q)
    if largest(least) > largest(problem.q):
        prices[np.argmax(least)] = 1
    return Bound(max(largest(least), largest(problem.q)), prices)


def raise_bound(best: Best, refute: Callable[[int], Bound | None]) -> None:
    """Raise the bound to a target that `refute` cannot refute, or to the makespan.

    Prices often prove far more than their target, so the bound itself is the best next target.
    If that crawls, bisect.
    """
    high, tries = best.makespan, 0
    while (low := best.bound.value) + best.problem.resolution(low) <= min(high, best.makespan):
        target = low + best.problem.resolution(low) - 1
        if tries >= QUICK_TRIES:
            target = (low + min(high, best.makespan)) // 2
            if not best.problem.many_weights:
                target = max(low, Polygons(best.problem, target).highest_load())
        if bound := refute(target):
            best.offer_bound(bound)
        else:
            high = target
        tries += 1


def strongest_bound(
    problem: Problem, edges: Ints, prices: Ints, capacity: Callable[[int], int], low: int, high: int
) -> Bound:
    """Prices on some edges refute `low`: find the last target below `high` that they do.

    `capacity` gives what all vertices together can hold within a target.
    """
    worth = total(prices)
    step = resolution = problem.resolution(high)
    while high - low > resolution:
        target = min(low + step, (low + high) // 2)
        if capacity(target) < worth:
            low, step = target, 4 * step
        else:
            high = target
    return BoundByWeight.on_edges(low + 1, problem.m, edges, prices)
