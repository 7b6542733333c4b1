"""Lower bounds beyond GB2W's, from prices that are set by weight.

Give every r-edge one price and every s-edge another, and each vertex the most that it can hold
at those prices. If the edges are worth more than that, in all or in a part that a flow finds,
the target is refuted.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from gbp2w.core.arrays import Ints, largest, total
from gbp2w.core.bound import Bound
from gbp2w.core.problem import Part, Problem
from gbp2w.flow.network import Buffer, Flow, Network
from gbp2w.improve.bounds.targets import strongest_bound
from gbp2w.improve.polygons import Pair, Polygons, nearby_pairs
from gbp2w.improve.reductions import Cores


class Pricing:
    """Prices on a part of the edges, and what the vertices can hold at one target."""

    def __init__(
        self, part: Part, worth: int, capacity: Ints, network: Callable[[], Network]
    ) -> None:
        self.part, self._network = part, network
        self.fullness = Fraction(worth, max(total(capacity), 1))
        self.refutes = worth > total(capacity)

    @cached_property
    def network(self) -> Network:
        """Its units are the prices. Counting needs it only for the pricing that wins."""
        return self._network()

    def flow(self, heads: Ints) -> Flow:
        """`heads` is an orientation of the whole problem, for the flow to start from."""
        from gbp2w.flow.compact import maximum_flow  # counting alone needs no SciPy

        at_u = np.where(self.part.restricted(heads) == self.part.u, self.network.units, 0)
        return maximum_flow(self.part, self.network, at_u)


def by_weight(cores: Cores, target: int) -> Iterator[Pricing]:
    """The weights themselves, or with two weights each small pair near their ratio."""
    part = cores.at(target)
    if part.many_weights:
        yield _without_buffers(part, part.w, target)
    elif part.m:
        polygons, heavies = Polygons(part, target), int(np.count_nonzero(part.w > part.r))
        for pair in nearby_pairs(part.r, part.s, *map(largest, polygons.most_of_each())):
            worth, capacity = (
                pair[0] * (part.m - heavies) + pair[1] * heavies,
                polygons.capacity(pair),
            )
            yield Pricing(part, worth, capacity, partial(_network, part, polygons, pair, capacity))


def _network(part: Part, polygons: Polygons, pair: Pair, capacity: Ints) -> Network:
    """Each weight has a buffer, for the most edges of that weight that fit."""
    heavy = part.w > part.r
    classes = zip((~heavy, heavy), pair, polygons.most_of_each(), part.class_degrees, strict=True)
    buffers = tuple(
        Buffer(edges, price * count)
        for edges, price, count, degree in classes
        if (price * count < np.minimum(capacity, price * degree)).any()  # else it is idle
    )
    return Network(np.where(heavy, pair[1], pair[0]), capacity, buffers)


def _without_buffers(part: Part, prices: Ints, target: int) -> Pricing:
    capacity = _capacities(part, prices)(target)
    return Pricing(part, total(prices), capacity, partial(Network, prices, capacity))


def by_count(cores: Cores, target: int) -> Iterator[Pricing]:
    """Price 1 for the heavy edges, and 0 for the others."""
    problem = cores.problem
    floors = (target // 2, target // 3) if problem.many_weights else (problem.r,)
    for floor in floors:
        part = cores.at(target, heavier_than=floor)
        if part.m:
            yield _without_buffers(part, np.ones(part.m, dtype=np.int64), target)


def bound_from(problem: Problem, edges: Ints, prices: Ints, refuted: int, high: int) -> Bound:
    """The most that prices on these edges prove. They refute the target `refuted`."""
    edges, prices = edges[prices > 0], prices[prices > 0]
    part = problem.only(edges)
    if part.m < problem.n:  # few edges are not worth a pass over every vertex at each target
        part = part.without_idle_vertices()
    capacity = _capacities(part, prices)
    return strongest_bound(problem, edges, prices, lambda t: total(capacity(t)), refuted, high)


def _capacities(part: Problem, prices: Ints) -> Callable[[int], Ints]:
    """From a target to at least best(v), for each vertex.

    With more than two weights, the prices must be all 1, or the weights.
    """
    if not part.many_weights:
        pair = largest(prices * (part.w == part.r)), largest(prices * (part.w == part.s))
        return lambda target: Polygons(part, target).capacity(pair)
    if largest(prices) > 1:
        all_edges = part.at_both_ends(part.w)
        return lambda target: np.minimum(target - part.q, all_edges)
    lightest = np.full_like(part.q, part.s)
    np.minimum.at(lightest, part.u, part.w)
    np.minimum.at(lightest, part.v, part.w)
    return lambda target: np.minimum((target - part.q) // lightest, part.degrees())
