"""Lower bounds by counting, from prices that are set by weight.

Give every r-edge one price and every s-edge another, and each vertex the most that it can hold at
those prices. If the edges of the core are worth more than that in all, the target is refuted.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from gbp2w.core.arrays import Ints, largest, total
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.problem import Part, Problem
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.targets import raise_bound, strongest_bound
from gbp2w.improve.polygons import Pair, Polygons, nearby_pairs
from gbp2w.improve.reductions import Cores

COUNTING_SECONDS = 2.5e-7  # for each edge
CHECK_SECONDS = 8e-7  # for each priced edge


@dataclass(frozen=True, eq=False)
class Pricing:
    """Prices on a part of the edges, and how they compare with what fits at one target."""

    part: Part
    pair: Pair | None  # The prices of its r-edges and of its other edges. None means the weights.
    worth: int
    capacity: int

    @property
    def fullness(self) -> Fraction:
        return Fraction(self.worth, max(self.capacity, 1))

    def prices(self) -> Ints:
        if self.pair is None:
            return self.part.w
        return np.where(self.part.w > self.part.r, self.pair[1], self.pair[0])


def counted_bound(problem: Problem, bound: Bound, clock: Clock) -> Bound:
    """Raise a bound. This needs no good orientation, so it can run while greedy finds one."""
    best = Best(problem, bound, heads=problem.u)
    refute = partial(_refute, best, Cores(problem), clock)
    with suppress(OutOfTimeError):
        # Any target below the average load can be refuted, so a lower one would be a wasted pass.
        below_average = (total(problem.w) + total(problem.q) - 1) // problem.n
        if below_average > bound.value and (higher := refute(below_average)):
            best.offer_bound(higher)
        raise_bound(best, refute)
    return best.bound


def _refute(best: Best, cores: Cores, clock: Clock, target: int) -> Bound | None:
    problem = best.problem
    best.need_time(clock, COUNTING_SECONDS * problem.m)
    pricings = [*by_weight(cores, target), *by_count(cores, target)]
    refuting = [pricing for pricing in pricings if pricing.worth > pricing.capacity]
    if not refuting:
        return None
    fullest = max(refuting, key=lambda pricing: pricing.fullness)
    return bound_from(fullest.part, fullest.prices(), target, best.makespan)


def by_weight(cores: Cores, target: int) -> Iterator[Pricing]:
    """The weights themselves, or with two weights each small pair near their ratio."""
    part = cores.at(target)
    if part.many_weights:
        yield Pricing(part, None, total(part.w), total(capacities(part, part.w)(target)))
    elif part.m:
        polygons, heavies = Polygons(part, target), int(np.count_nonzero(part.w > part.r))
        for pair in nearby_pairs(part.r, part.s, *polygons.most_of_each()):
            worth = pair[0] * (part.m - heavies) + pair[1] * heavies
            yield Pricing(part, pair, worth, total(polygons.capacity(pair)))


def by_count(cores: Cores, target: int) -> Iterator[Pricing]:
    """Price 1 for the heavy edges, and 0 for the others."""
    problem = cores.problem
    for floor in (target // 2, target // 3) if problem.many_weights else (problem.r,):
        part = cores.at(target, heavier_than=floor)
        if part.m:
            capacity = capacities(part, np.ones(part.m, dtype=np.int64))(target)
            yield Pricing(part, (1, 1), part.m, total(capacity))


def bound_from(part: Part, prices: Ints, refuted: int, high: int) -> Bound:
    """The most that prices on this part prove. They refute the target `refuted`."""
    problem = part.whole
    if not prices.all():
        part, prices = problem.only(part.edges[prices > 0]), prices[prices > 0]
    if part.m < problem.n:  # few edges are not worth a pass over every vertex at each target
        part = part.without_idle_vertices()
    capacity = capacities(part, prices)
    return strongest_bound(problem, part.edges, prices, lambda t: total(capacity(t)), refuted, high)


def capacities(part: Problem, prices: Ints) -> Callable[[int], Ints]:
    """From a target to at least best(v), for each vertex.

    With more than two weights, the prices must be all 1, or the weights.
    """
    if not part.many_weights:
        pair = largest(prices * (part.w == part.r)), largest(prices * (part.w == part.s))
        return lambda target: Polygons(part, target).capacity(pair)
    if largest(prices) > 1:
        all_edges = part.at_all_ends(part.w)
        return lambda target: np.minimum(target - part.q, all_edges)
    lightest = np.full_like(part.q, part.s)
    np.minimum.at(lightest, part.machines.items, np.repeat(part.w, part.machines.sizes()))
    return lambda target: np.minimum((target - part.q) // lightest, part.degrees())
