"""A lower bound on the moves from a start, for every plan that is as good as a given one.

Let a job pay `move` if it leaves its machine, and its weight times the price of the machine that
takes it. It pays at least what its cheapest choice costs. A machine collects at most what its
highest load brings in. What the jobs pay beyond that can only be for moves.

If `square` is above 0, a plan is as good only if it is also as even: its loads' squares add up to
no more. Each machine then pays `square` times its load's square, and all get the given plan's back.
"""

from collections.abc import Mapping, Sequence
from math import gcd
from typing import NamedTuple

from proofs_checks.errors import MovesError
from proofs_checks.exact import positions
from proofs_checks.graph import Graph


class MovePrices(NamedTuple):
    move: int
    machines: Mapping[int, int]  # by position; 0 for any other
    square: int = 0


class Moves(NamedTuple):
    """What a plan states about its moves."""

    start: Sequence[int]  # For each job, the position of its machine today, or -1 if it is new.
    made: int
    least: int
    prices: MovePrices


def check_moves(graph: Graph, heads: Sequence[int], moves: Moves) -> None:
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
    if moves.least > (proved := least_moves(graph, start, heads, prices)):
        raise MovesError(f"the prices prove only {proved} moves, not {moves.least}")


def least_moves(
    graph: Graph, start: Sequence[int], heads: Sequence[int], prices: MovePrices
) -> int:
    """Return the moves that the prices prove, for every plan as good as `heads`."""
    # The graph's weights are `scale` times the user's, so every sum here is `scale` ** 2 times.
    move, square = prices.move * graph.scale**2, prices.square
    price = [prices.machines.get(v, 0) * graph.scale for v in range(len(graph.loads))]
    loads, paid, grain = list(graph.loads), 0, 0
    for ends, weight, home, head in zip(graph.all_ends(), graph.weights, start, heads, strict=True):
        loads[head] += weight
        paid += min(price[v] * weight + move * (0 <= home != v) for v in ends)
        if ends[0] != ends[-1]:
            grain = gcd(grain, weight)
    makespan = max(loads, default=0)
    for v, lowest in enumerate(graph.dedicated_loads()):
        possible = range(lowest, makespan + 1, grain) if grain else range(lowest, lowest + 1)
        paid -= _most_income(price[v], square, possible) - price[v] * graph.loads[v]
        paid -= square * loads[v] ** 2
    return max(0, -(-paid // move))


def _most_income(price: int, square: int, loads: range) -> int:
    """Maximise price * load - square * load ** 2. It rises up to price / (2 * square)."""
    peak = price // (2 * square) if square else loads[-1]
    below = peak - (peak - loads.start) % loads.step
    nearest = (min(max(load, loads.start), loads[-1]) for load in (below, below + loads.step))
    return max(price * load - square * load**2 for load in nearest)
