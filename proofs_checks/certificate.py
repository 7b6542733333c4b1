"""The lower bound: a price for each edge.

Let best(v) be the largest total price of edges at v that keep v's load below L. An orientation
with every load below L collects each price at one end, so the prices would add up to at most the
sum of best(v). If they add up to more, there is no such orientation: OPT >= L.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, compress, count
from math import ceil, gcd

from proofs_checks.errors import CertificateError
from proofs_checks.graph import Graph, Number

Item = tuple[int, int]  # an edge's weight and price


def check_certificate(graph: Graph, prices: Sequence[int], bound: Number) -> None:
    """Raise unless `prices` prove that every orientation has makespan at least `bound`.

    Parameters
    ----------
    graph : Graph
        The instance.
    prices : sequence of int
        A whole number >= 0 for each edge, and 0 for each loop.
    bound : int or Fraction
        L, in the units of the graph's weights.

    Raises
    ------
    CheckError
        If the prices are not of that form, or do not prove the bound.

    Examples
    --------
    >>> from proofs_checks import Graph, check_certificate
    >>> graph = Graph(["a", "b"], u=[0, 0, 0], v=[1, 1, 1], weights=[2, 2, 2], loads=[0, 0])
    >>> check_certificate(graph, [1, 1, 1], 4)  # below 4, a and b hold one edge each
    """
    if len(prices) != len(graph.weights):
        raise CertificateError(f"there are {len(prices)} prices for {len(graph.weights)} edges")
    for edge, (u, v, price) in enumerate(zip(graph.u, graph.v, prices, strict=True)):
        if type(price) is not int or price < 0:
            raise CertificateError(
                f"the price of {graph.edge_name(edge)} is {price}, not a whole number >= 0"
            )
        if price and u == v:
            raise CertificateError(f"{graph.edge_name(edge)} is a loop, but has price {price}")
    highest_below = ceil(bound * graph.scale) - 1
    room = [highest_below - load for load in graph.dedicated_loads()]
    if bound <= 0 or min(room, default=0) < 0:
        return
    worth = sum(prices)
    if worth > _at_best_rate(graph, prices, room):
        return
    held = sum(best_by_vertex(graph, prices, room))
    if worth <= held:
        raise CertificateError(
            f"the prices do not prove the lower bound {bound}: they add up to {worth}, "
            f"which is not more than the {held} that the vertices may hold below that load"
        )


def _at_best_rate(graph: Graph, prices: Sequence[int], room: Sequence[int]) -> int:
    """A quick upper bound on the sum of best(v), which often is enough.

    A vertex holds no more than all its edges, nor than its room at the best price per weight.
    """
    worth_at = [0] * len(room)
    top_price, top_weight = 0, 1
    edges = zip(graph.u, graph.v, graph.weights, prices, strict=True)
    for u, v, weight, price in compress(edges, prices):
        worth_at[u] += price
        worth_at[v] += price
        if price * top_weight > top_price * weight:
            top_price, top_weight = price, weight
    if top_weight == 0:
        return sum(worth_at)
    return sum(map(min, worth_at, (space * top_price // top_weight for space in room)))


def best_by_vertex(graph: Graph, prices: Sequence[int], room: Sequence[int]) -> list[int]:
    """best(v) for each vertex. Vertices that look alike share one computation."""
    numbers: defaultdict[Item, int] = defaultdict(count().__next__)
    numbers_at: list[list[int]] = [[] for _ in room]
    edges = zip(graph.u, graph.v, zip(graph.weights, prices, strict=True), strict=True)
    for u, v, item in compress(edges, prices):
        numbers_at[u].append(numbers[item])
        numbers_at[v].append(numbers[item])
    items = list(numbers)

    @lru_cache(maxsize=10_000)
    def best_of(space: int, *chosen: int) -> int:
        return best([items[number] for number in chosen], space)

    return [best_of(space, *sorted(at_v)) for space, at_v in zip(room, numbers_at, strict=True)]


def best(items: Sequence[Item], room: int) -> int:
    """The most that items of total weight <= room are worth.

    Exact for two weights. For more it is an upper bound, which can only reject more.
    """
    by_weight: defaultdict[int, list[int]] = defaultdict(list)
    for weight, price in items:
        if weight <= room:
            by_weight[weight].append(price)
    weightless = sum(by_weight.pop(0, ()))
    if len(by_weight) > 2:
        return weightless + _relaxed([(w, p) for w in by_weight for p in by_weight[w]], room)
    light, light_prices = by_weight.popitem() if by_weight else (1, [])
    heavy, heavy_prices = by_weight.popitem() if by_weight else (1, [])
    lights = [0, *accumulate(sorted(light_prices, reverse=True))]
    heavies = [0, *accumulate(sorted(heavy_prices, reverse=True))]
    return weightless + max(
        worth + lights[min((room - taken * heavy) // light, len(light_prices))]
        for taken, worth in enumerate(heavies[: room // heavy + 1])
    )


def _relaxed(items: list[Item], room: int) -> int:
    """Take at most one item that fills over half the room, and the others in fractions."""
    room -= room % gcd(*(weight for weight, _ in items))
    big = [(weight, price) for weight, price in items if 2 * weight > room]
    small = [(weight, price) for weight, price in items if 2 * weight <= room]
    # Two different ratios of price to weight differ by at least 1 / room**2: the order is exact.
    small.sort(key=lambda item: item[1] * room * room // item[0], reverse=True)
    weights = [0, *accumulate(weight for weight, _ in small)]
    worths = [0, *accumulate(price for _, price in small)]

    def fill(space: int) -> int:
        whole = bisect_right(weights, space) - 1
        if whole == len(small):
            return worths[whole]
        weight, price = small[whole]
        return worths[whole] + price * (space - weights[whole]) // weight

    return max(price + fill(room - weight) for weight, price in [(0, 0), *big])
