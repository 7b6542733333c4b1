"""A smaller certificate for the same bound, so that the bottleneck names few machines.

This is for prices that are set by weight. The ascent trims its own.
"""

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, sum_by, total
from gbp2w.core.bound import Bound, BoundByWeight
from gbp2w.core.graphs import components
from gbp2w.core.problem import Part, Problem
from gbp2w.improve.bounds.counting import capacities

MOST_EDGES = 100_000  # on more, it is no longer cheap
ROUNDS = 12  # later ones leave out little


def shrunk(problem: Problem, bound: Bound) -> Bound:
    if not isinstance(bound, BoundByWeight):
        return bound
    edges, target = np.flatnonzero(bound.prices), bound.value - 1
    if not 1 < len(edges) <= MOST_EDGES or largest(problem.q) > target:
        return bound
    prices = integers(bound.prices, 2 * total(bound.prices))
    for rounds_left in reversed(range(ROUNDS)):
        part = problem.only(edges).without_idle_vertices()
        capacity = capacities(part, prices[edges])(target)
        if total(prices[edges]) <= total(capacity):  # only the checker's finer count proves it
            return bound
        stay = _without_cheap_vertices(part, prices[edges], capacity)
        if stay.all() or not rounds_left:
            stay = _smallest_component(part, prices[edges], capacity)
        if stay.all():
            break
        edges = edges[stay]
    return Bound.on_edges(bound.value, problem.m, edges, bound.prices[edges])


def _without_cheap_vertices(part: Part, prices: Ints, capacity: Ints) -> Mask:
    """Without v and its edges, the surplus falls by at most their prices less v's capacity."""
    loss = part.at_all_ends(prices) - capacity
    order = np.argsort(loss, kind="stable")
    dropped = np.zeros(part.n, dtype=bool)
    dropped[order[np.cumsum(loss[order]) < total(prices) - total(capacity)]] = True
    return ~part.over_ends(np.logical_or, dropped)


def _smallest_component(part: Part, prices: Ints, capacity: Ints) -> Mask:
    """The surplus is the sum of the components', so one of them has a surplus by itself."""
    ends, count = part.machines, part.n
    component = components(part.u[ends.owners()], ends.items, count)
    enough = sum_by(component[part.u], prices, count) > sum_by(component, capacity, count)
    sizes = np.where(enough, np.bincount(component, minlength=count), part.n + 1)
    return np.asarray(component[part.u] == np.argmin(sizes))
