"""The lower bound: a price for each edge.

Let best(v) be the largest total price of edges at v that keep v's load below L. An orientation
with every load below L collects each price at one end, so the prices would add up to at most the
sum of best(v). If they add up to more, there is no such orientation: OPT >= L.

With capacities, v's load stays below L times its capacity. With prices on limits, an edge is worth
its price less its toll, and the tolls of an orientation that keeps the limits have a known bound.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import compress, count
from math import ceil

from proofs_checks.errors import CertificateError, CheckError
from proofs_checks.exact import exact
from proofs_checks.graph import Graph, Number
from proofs_checks.knapsack import Item, best
from proofs_checks.limits import LimitPrices, Limits, Tolls

# A knapsack may keep this many states, or its share of WORK if that is more. So the work grows no
# faster than the certificate, and a small one gets an exact answer for all but the hardest sums.
STATES = 500
WORK = 5_000_000

PricedEdge = tuple[Sequence[int], int, int]  # ends, weight and price
Cost = Callable[[int, int], int]  # what it costs if an edge goes to an end


def check_certificate(
    graph: Graph,
    prices: Sequence[int],
    bound: Number,
    limits: Limits | None = None,
    limit_prices: LimitPrices | None = None,
) -> None:
    """Raise unless `prices` prove that every orientation has makespan at least `bound`.

    Parameters
    ----------
    graph : Graph
        The instance.
    prices : sequence of int
        A whole number >= 0 for each edge, and 0 for each loop.
    bound : int or Fraction
        L, in the units of the graph's weights.
    limits : proofs_checks.limits.Limits, optional
        The limits that `limit_prices` are for.
    limit_prices : proofs_checks.limits.LimitPrices, optional
        With these, the bound is proved only for the orientations that keep the limits.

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
    prices = edge_prices(graph, prices, CertificateError)
    tolls = Tolls(graph, limits, limit_prices)
    bound = exact(bound, "the lower bound")
    room = room_below(graph, bound)
    if bound <= 0 or min(room, default=0) < 0:
        return
    worth = sum(prices)
    if worth > _at_best_rate(_priced_edges(graph, prices), room) + tolls.most:
        return
    capacity = most_earned(graph, prices, room, tolls.at if tolls else None) + tolls.most
    if worth <= capacity:
        raise CertificateError(
            f"the prices do not prove the lower bound {bound}: they add up to {worth}, "
            f"which is not more than the {capacity} that the vertices may hold below that load"
        )


def edge_prices(graph: Graph, prices: Sequence[int], error: type[CheckError]) -> list[int]:
    """A copy of the prices, if there is a whole number >= 0 for each edge, and 0 for each loop."""
    prices = list(prices)
    if len(prices) != len(graph.weights):
        raise error(f"there are {len(prices)} prices for {len(graph.weights)} edges")
    if set(map(type, prices)) - {int} or min(prices, default=0) < 0:
        edge = next(e for e, price in enumerate(prices) if type(price) is not int or price < 0)
        raise error(
            f"the price of {graph.edge_name(edge)} is {prices[edge]}, not a whole number >= 0"
        )
    for edge in graph.loops:
        if prices[edge]:
            raise error(f"{graph.edge_name(edge)} is a loop, but has price {prices[edge]}")
    return prices


def room_below(graph: Graph, bound: Number) -> list[int]:
    """For each vertex, the most weight that it can take, and keep its load below the bound."""
    if graph.capacities is not None:
        scaled = bound * graph.scale
        pairs = zip(graph.capacities, graph.dedicated_loads(), strict=True)
        return [ceil(scaled * capacity) - 1 - load for capacity, load in pairs]
    highest_below = ceil(bound * graph.scale) - 1
    return [highest_below - load for load in graph.dedicated_loads()]


def most_earned(graph: Graph, prices: list[int], room: Sequence[int], cost: Cost | None) -> int:
    """A bound on the prices less the costs, in any orientation that fits the rooms.

    It is the sum of best(v), where an edge is worth its price less its cost at v, less the costs of
    the loops.
    """
    most_states = states_allowed(len(prices) - prices.count(0))
    if cost is None:
        return sum(best_by_vertex(_priced_edges(graph, prices), room, most_states).values())
    offers = (
        ((end,), graph.weights[edge], worth)
        for edge in compress(count(), prices)
        for end in graph.ends(edge)
        if (worth := prices[edge] - cost(edge, end)) > 0
    )
    of_loops = sum(cost(edge, graph.u[edge]) for edge in graph.loops)
    return sum(best_by_vertex(offers, room, most_states).values()) - of_loops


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
