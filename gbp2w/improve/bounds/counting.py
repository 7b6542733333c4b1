"""Lower bounds by counting, from prices that go by weight.

Price every r-edge at a and every s-edge at b. Within a target, each vertex can hold only so much at
those prices. If the edges of the core are worth more than all its vertices can hold, the target is
refuted. For example, three jobs of weight 2 on two machines are priced at 1 each. Within 3, each
machine holds only one of them, and 3 > 2 shows that OPT >= 4.

The prices that are tried are the weights themselves, small pairs in about the ratio r : s, and 1
for each heavy edge. No flow or search is needed, so this comes first, and often is all it takes.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, sum_by, total
from gbp2w.core.bound import Bound
from gbp2w.core.graphs import components
from gbp2w.core.problem import Part, Problem
from gbp2w.improve.polygons import Pair, Polygons, nearby_pairs
from gbp2w.improve.reductions import Cores
from gbp2w.improve.search import Search


class _Pricing(NamedTuple):
    fullness: Fraction  # The edges' worth over what the vertices can hold. Above 1, it refutes.
    part: Part
    pair: Pair | None  # The prices of the part's r-edges and of its others, or None for weights.


def improve(search: Search) -> None:
    problem, best, refute = search.problem, search.best, partial(_refute, search)
    # Any target below the average load can be refuted, so a lower one would be a wasted pass.
    below_average = (total(problem.w) + total(problem.q) - 1) // problem.n
    if below_average > best.bound.value and (bound := refute(below_average)):
        best.offer_bound(bound)
    search.raise_bound(refute)


def _refute(search: Search, target: int) -> Bound | None:
    search.best.spend_for_guarantee(search.budget, 25 * search.problem.m)
    pricings = _pricings(search, target)
    fullest = max(pricings, key=lambda pricing: pricing.fullness, default=None)
    if fullest is None or fullest.fullness <= 1:
        return None
    _, part, pair = fullest
    prices = part.w if pair is None else np.where(part.w > part.r, pair[1], pair[0])
    return strongest_bound(part, prices, target, search.best.makespan)


def _pricings(search: Search, target: int) -> Iterator[_Pricing]:
    def fullness(worth: int, capacities: Ints) -> Fraction:
        return Fraction(worth, total(capacities)) if capacities.any() else Fraction(2 * worth)

    problem, cores = search.problem, search.state(Cores)
    part = cores.at(target)
    if part.many_weights:
        yield _Pricing(fullness(total(part.w), _capacities(part, part.w)(target)), part, None)
    elif part.m:
        polygons, heavy_count = Polygons(part, target), int(np.count_nonzero(part.w > part.r))
        for a, b in nearby_pairs(part.r, part.s, *polygons.most_of_each()):
            worth = a * (part.m - heavy_count) + b * heavy_count
            yield _Pricing(fullness(worth, polygons.capacity((a, b))), part, (a, b))
    for threshold in (target // 2, target // 3) if problem.many_weights else (problem.r,):
        if (heavy := cores.at(target, heavier_than=threshold)).m:
            counts = _capacities(heavy, np.ones(heavy.m, dtype=np.int64))(target)
            yield _Pricing(fullness(heavy.m, counts), heavy, (1, 1))


def strongest_bound(part: Part, prices: Ints, refuted: int, possible: int) -> Bound:
    """Find the most that some prices by weight prove, between a target that they refute and one.

    The strides grow from the refuted target, as the answer is usually near it.
    """
    problem = part.whole
    if not prices.all():
        part, prices = problem.only(part.edges[prices > 0]), prices[prices > 0]
    if part.m < problem.n:  # Few edges are not worth a pass over every vertex at each target.
        part = part.without_idle_vertices()
    capacities, worth = _capacities(part, prices), total(prices)
    stride = resolution = problem.resolution(possible)
    while possible - refuted > resolution:
        target = min(refuted + stride, (refuted + possible) // 2)
        if total(capacities(target)) < worth:
            refuted, stride = target, 4 * stride
        else:
            possible = target
    return Bound.on_edges(refuted + 1, problem.m, part.edges, prices, by_weight=True)


def _capacities(part: Problem, prices: Ints) -> Callable[[int], Ints]:
    """Return a function from a target to the most that each vertex can hold, or a little more.

    With more than two weights, the prices must all be 1, or be the weights.
    """
    if not part.many_weights:
        pair = largest(prices * (part.w == part.r)), largest(prices * (part.w == part.s))
        return lambda target: Polygons(part, target).capacity(pair)
    if largest(prices) > 1:
        all_edges = part.at_all_ends(part.w)
        return lambda target: np.minimum(target - part.q, all_edges)
    lightest = np.full_like(part.q, part.s)
    np.minimum.at(lightest, part.machines.items, np.repeat(part.w, part.machines.sizes()))
    return lambda target: np.minimum((target - part.q) // lightest, part.degrees)


def shrunk(problem: Problem, bound: Bound) -> Bound:
    """Prove the same bound on fewer edges, so that the bottleneck names few machines.

    This is for prices by weight, on up to 100,000 edges. Rounds after the twelfth gain little.
    """
    edges, target = np.flatnonzero(bound.prices), bound.value - 1
    if not bound.by_weight or not 1 < len(edges) <= 100_000 or largest(problem.q) > target:
        return bound
    prices = integers(bound.prices, 2 * total(bound.prices))
    for rounds_left in reversed(range(12)):
        part = problem.only(edges).without_idle_vertices()
        capacity = _capacities(part, prices[edges])(target)
        surplus = total(prices[edges]) - total(capacity)
        if surplus <= 0:  # Only the checker's finer count proves this bound.
            return bound
        stays = ~needless_edges(part, prices[edges], capacity, surplus)
        if stays.all() or not rounds_left:
            stays = _smallest_refuting_component(part, prices[edges], capacity)
        if stays.all():
            break
        edges = edges[stays]
    return Bound.on_edges(bound.value, problem.m, edges, bound.prices[edges], by_weight=True)


def needless_edges(part: Problem, prices: Ints, capacity: Ints, spare: float) -> Mask:
    """Find edges that a proof can do without, if its prices exceed all capacity by over `spare`.

    Without a vertex and its edges, that surplus falls by at most their prices less its capacity.
    """
    loss = part.at_all_ends(prices) - capacity
    order = np.argsort(loss, kind="stable")
    is_dropped = np.zeros(part.n, dtype=bool)
    is_dropped[order[np.cumsum(loss[order]) < spare]] = True
    return part.over_ends(np.logical_or, is_dropped)


def _smallest_refuting_component(part: Part, prices: Ints, capacity: Ints) -> Mask:
    """Pick one component's edges. The surplus is the sum of theirs, so one has a surplus alone."""
    ends, count = part.machines, part.n
    component = components(part.u[ends.owners()], ends.items, count)
    refutes = sum_by(component[part.u], prices, count) > sum_by(component, capacity, count)
    sizes = np.where(refutes, np.bincount(component, minlength=count), count + 1)
    return np.asarray(component[part.u] == np.argmin(sizes))
