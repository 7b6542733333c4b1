"""Lower bounds beyond GB2W's, from prices that are set by weight.

Give every r-edge one price and every s-edge another, and each vertex the most that it can hold
at those prices. If the edges are worth more than that, in all or in a part that a flow finds,
the target is refuted.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from gbp2w.core.arrays import Ints, largest, total
from gbp2w.core.bound import Bound
from gbp2w.core.problem import Part, Problem
from gbp2w.flow.compact import maximum_flow
from gbp2w.flow.network import Buffer, Flow, Network
from gbp2w.improve.bounds.targets import strongest_bound
from gbp2w.improve.polygons import Polygons, nearby_pairs
from gbp2w.improve.reductions import core


class Pricing:
    """Prices on a part of the edges, and what the vertices can hold at one target."""

    def __init__(self, part: Part, network: Network) -> None:
        self.part, self.network = part, network
        worth, capacity = total(network.units), total(network.capacity)
        self.fullness = Fraction(worth, max(capacity, 1))
        self.refutes = worth > capacity

    def flow(self, heads: Ints) -> Flow:
        """`heads` is an orientation of the whole problem, for the flow to start from."""
        at_u = np.where(self.part.restricted(heads) == self.part.u, self.network.units, 0)
        return maximum_flow(self.part, self.network, at_u)


def by_weight(problem: Problem, target: int) -> Iterator[Pricing]:
    """The weights themselves, or with two weights each small pair near their ratio."""
    part = problem.only(core(problem, target, np.arange(problem.m)))
    if part.many_weights:
        yield Pricing(part, Network(part.w, _capacity(part, part.w, target)))
    elif part.m:
        polygons, heavy = Polygons(part, target), part.w > part.r
        most = polygons.most_of_each()
        for pair in nearby_pairs(part.r, part.s, *map(largest, most)):
            capacity = polygons.capacity(pair)
            classes = zip((~heavy, heavy), pair, most, part.class_degrees, strict=True)
            buffers = tuple(
                Buffer(edges, price * count)
                for edges, price, count, degree in classes
                if (price * count < np.minimum(capacity, price * degree)).any()  # else it is idle
            )
            yield Pricing(part, Network(np.where(heavy, pair[1], pair[0]), capacity, buffers))


def by_count(problem: Problem, target: int) -> Iterator[Pricing]:
    """Price 1 for the heavy edges, and 0 for the others."""
    floors = (target // 2, target // 3) if problem.many_weights else (problem.r,)
    for floor in floors:
        part = problem.only(core(problem, target, np.flatnonzero(problem.w > floor)))
        if part.m:
            ones = np.ones(part.m, dtype=np.int64)
            yield Pricing(part, Network(ones, _capacity(part, ones, target)))


def bound_from(problem: Problem, edges: Ints, prices: Ints, refuted: int, high: int) -> Bound:
    """The most that prices on these edges prove. They refute the target `refuted`."""
    edges, prices = edges[prices > 0], prices[prices > 0]
    part = problem.only(edges).without_idle_vertices()
    return strongest_bound(
        problem, edges, prices, lambda t: total(_capacity(part, prices, t)), refuted, high
    )


def _capacity(part: Problem, prices: Ints, target: int) -> Ints:
    """For each vertex, at least best(v). With over two weights, prices are all 1 or the weights."""
    if not part.many_weights:
        pair = largest(prices[part.w == part.r]), largest(prices[part.w == part.s])
        return Polygons(part, target).capacity(pair)
    if largest(prices) > 1:
        return np.asarray(np.minimum(target - part.q, part.at_both_ends(part.w)))
    lightest = np.full_like(part.q, part.s)
    np.minimum.at(lightest, part.u, part.w)
    np.minimum.at(lightest, part.v, part.w)
    return np.asarray(np.minimum((target - part.q) // lightest, part.degrees()))
