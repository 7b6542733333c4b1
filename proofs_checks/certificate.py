"""The lower bound: a price for each edge.

Let best(v) be the largest total price of edges at v that keep v's load below L. An orientation
with every load below L collects each price at one end, so the prices would add up to at most the
sum of best(v). If they add up to more, there is no such orientation: OPT >= L.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import compress, count
from math import ceil

from proofs_checks.errors import CertificateError
from proofs_checks.exact import exact
from proofs_checks.graph import Graph, Number
from proofs_checks.knapsack import Item, best

# A knapsack may keep this many states, or its share of WORK if that is more. So the work grows no
# faster than the certificate, and a small one gets an exact answer for all but the hardest sums.
STATES = 500
WORK = 5_000_000

PricedEdge = tuple[Sequence[int], int, int]  # ends, weight and price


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
    prices = list(prices)
    if len(prices) != len(graph.weights):
        raise CertificateError(f"there are {len(prices)} prices for {len(graph.weights)} edges")
    if set(map(type, prices)) - {int} or min(prices, default=0) < 0:
        edge = next(e for e, price in enumerate(prices) if type(price) is not int or price < 0)
        raise CertificateError(
            f"the price of {graph.edge_name(edge)} is {prices[edge]}, not a whole number >= 0"
        )
    for edge in graph.loops:
        if prices[edge]:
            raise CertificateError(
                f"{graph.edge_name(edge)} is a loop, but has price {prices[edge]}"
            )
    bound = exact(bound, "the lower bound")
    room = room_below(graph, bound)
    if bound <= 0 or min(room, default=0) < 0:
        return
    worth = sum(prices)
    if worth > _at_best_rate(_priced_edges(graph, prices), room):
        return
    most_states = states_allowed(len(prices) - prices.count(0))
    capacity = sum(best_by_vertex(_priced_edges(graph, prices), room, most_states).values())
    if worth <= capacity:
        raise CertificateError(
            f"the prices do not prove the lower bound {bound}: they add up to {worth}, "
            f"which is not more than the {capacity} that the vertices may hold below that load"
        )


def room_below(graph: Graph, bound: Number) -> list[int]:
    """For each vertex, the most weight that it can take, and keep its load below the bound."""
    highest_below = ceil(bound * graph.scale) - 1
    return [highest_below - load for load in graph.dedicated_loads()]


def states_allowed(priced_edges: int) -> int:
    return max(STATES, WORK // max(2 * priced_edges, 1))


def best_by_vertex(
    edges: Iterable[PricedEdge], room: Sequence[int], most_states: int
) -> dict[int, int]:
    """best(v) for each end of these edges. Vertices that look alike share one computation."""
    # Each different item gets a number, as numbers are quicker to sort and to compare.
    numbers: defaultdict[Item, int] = defaultdict(count().__next__)
    numbers_at: defaultdict[int, list[int]] = defaultdict(list)
    for ends, weight, price in edges:
        number = numbers[weight, price]
        for end in ends:
            numbers_at[end].append(number)
    items = list(numbers)

    @cache
    def best_of(space: int, *chosen: int) -> int:
        return best(sorted(items[number] for number in chosen), space, most_states)

    return {vertex: best_of(room[vertex], *sorted(at_v)) for vertex, at_v in numbers_at.items()}


def _priced_edges(graph: Graph, prices: Sequence[int]) -> Iterator[PricedEdge]:
    return compress(zip(graph.all_ends(), graph.weights, prices, strict=True), prices)


def _at_best_rate(edges: Iterable[PricedEdge], room: Sequence[int]) -> int:
    """A quick upper bound on the sum of best(v), which often is enough.

    A vertex holds no more than all its edges, nor than its room at the best price per weight.
    """
    worth_at = [0] * len(room)
    best_price, per_weight = 0, 1
    for ends, weight, price in edges:
        for end in ends:
            worth_at[end] += price
        if price * per_weight > best_price * weight:
            best_price, per_weight = price, weight
    if per_weight == 0:
        return sum(worth_at)
    at_that_rate = (space * best_price // per_weight for space in compress(room, worth_at))
    return sum(map(min, filter(None, worth_at), at_that_rate))
