"""A lower bound on the moves from a start, for every plan that is as good as a given one.

Let a job pay `move` if it leaves its machine, and its weight times the price of the machine that
takes it. It pays at least what its cheapest choice costs. A machine collects at most what its
highest load brings in. What the jobs pay beyond that can only be for moves.

If `square` is above 0, a plan is as good only if it is also as even: its loads' squares add up to
no more. Each machine then pays `square` times its load's square, and all get the given plan's back.

With prices on limits, a job also pays its tolls, and the most that they can add up to is taken off.
The bound is then for the plans that keep the limits.

Prices on jobs are another proof, in which no job splits. A machine earns a job's price, less what
the job pays for its move and its tolls. What the machines cannot earn must have been paid.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import floor, gcd
from operator import add, sub
from typing import NamedTuple

from proofs_checks.certificate import edge_prices, most_earned
from proofs_checks.errors import MovesError
from proofs_checks.exact import positions
from proofs_checks.graph import Graph
from proofs_checks.limits import LimitPrices, Limits, Tolls


class MovePrices(NamedTuple):
    move: int
    machines: Mapping[int, int]  # by position; 0 for any other
    square: int = 0
    limits: LimitPrices | None = None
    jobs: Sequence[int] | None = None  # for each job, in place of `machines` and `square`


class Moves(NamedTuple):
    """What a plan states about its moves."""

    start: Sequence[int]  # For each job, the position of its machine today, or -1 if it is new.
    made: int
    least: int
    prices: MovePrices


def check_moves(
    graph: Graph, heads: Sequence[int], moves: Moves, limits: Limits | None = None
) -> None:
    """Check the count and the bound, for heads that are known to be an orientation."""
    start, heads = positions(moves.start, "the start"), positions(heads, "the heads")
    prices = moves.prices
    if len(start) != len(heads):
        raise MovesError(f"the start has {len(start)} machines for {len(heads)} jobs")
    numbers = moves.made, moves.least, prices.move, prices.square, *prices.machines.values()
    if any(type(number) is not int or number < 0 for number in numbers):
        raise MovesError("the moves' numbers must be whole, from 0")
    if prices.move == 0:
        raise MovesError("a move's price must be above 0")
    made = sum(0 <= home != head for home, head in zip(start, heads, strict=True))
    if moves.made != made:
        raise MovesError(f"the moves are stated as {moves.made}, but are {made}")
    if moves.least > (proved := least_moves(graph, start, heads, prices, limits)):
        raise MovesError(f"the prices prove only {proved} moves, not {moves.least}")


def least_moves(
    graph: Graph,
    start: Sequence[int],
    heads: Sequence[int],
    prices: MovePrices,
    limits: Limits | None = None,
) -> int:
    """Return the moves that the prices prove, for every plan as good as `heads`."""
    if prices.square and graph.capacities is not None:
        raise MovesError("a price on squares cannot go with capacities")
    tolls, loads = Tolls(graph, limits, prices.limits), list(graph.loads)
    for weight, head in zip(graph.weights, heads, strict=True):
        loads[head] += weight
    if prices.jobs is None:
        return max(0, _by_machine_prices(graph, start, loads, prices, tolls))
    if prices.machines or prices.square:
        raise MovesError("prices on jobs cannot go with prices on machines or on squares")

    def cost(job: int, v: int) -> int:
        return tolls.at(job, v) + (0 if start[job] < 0 or start[job] == v else prices.move)

    jobs = edge_prices(graph, prices.jobs, MovesError)
    room = list(map(sub, _highest_loads(graph, loads), graph.dedicated_loads()))
    paid = sum(jobs) - most_earned(graph, jobs, room, cost) - tolls.most
    return max(0, -(-paid // prices.move))


def _highest_loads(graph: Graph, loads: Sequence[int]) -> list[int]:
    """The most that each machine may carry, in a plan as good as the one with these loads."""
    if graph.capacities is None:
        return [max(loads, default=0)] * len(loads)
    scaled = graph.makespan(loads) * graph.scale
    return [floor(scaled * capacity) for capacity in graph.capacities]


def _by_machine_prices(
    graph: Graph, start: Sequence[int], loads: Sequence[int], prices: MovePrices, tolls: Tolls
) -> int:
    # The graph's weights are `scale` times the user's, so every sum here is `scale` ** 2 times.
    unit, square = graph.scale**2, prices.square
    move, has_tolls = prices.move * unit, bool(tolls)
    price = [prices.machines.get(v, 0) * graph.scale for v in range(len(graph.loads))]
    paid, grain = -tolls.most * unit, 0
    rows = zip(graph.all_ends(), graph.weights, start, strict=True)
    for job, (ends, weight, home) in enumerate(rows):
        costs: Iterable[int] = (price[v] * weight + move * (0 <= home != v) for v in ends)
        if has_tolls:
            costs = map(add, costs, [tolls.at(job, end) * unit for end in ends])
        paid += min(costs)
        if ends[0] != ends[-1]:
            grain = gcd(grain, weight)
    spans = zip(graph.dedicated_loads(), _highest_loads(graph, loads), strict=True)
    for v, (lowest, at_makespan) in enumerate(spans):
        possible = range(lowest, at_makespan + 1, grain) if grain else range(lowest, lowest + 1)
        paid -= _most_income(price[v], square, possible) - price[v] * graph.loads[v]
        paid -= square * loads[v] ** 2
    return -(-paid // move)


def _most_income(price: int, square: int, loads: range) -> int:
    """Maximise price * load - square * load ** 2. It rises up to price / (2 * square)."""
    peak = price // (2 * square) if square else loads[-1]
    below = peak - (peak - loads.start) % loads.step
    nearest = (min(max(load, loads.start), loads[-1]) for load in (below, below + loads.step))
    return max(price * load - square * load**2 for load in nearest)
