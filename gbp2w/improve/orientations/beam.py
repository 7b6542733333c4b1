"""Beam search, for a small problem, or a few machines that must be filled nearly to the last unit.

Each job's price is its weight here. The bound of `load_tables` then tells how much room a partial
assignment must leave unused, and the beam keeps those that waste the least. Where machines have few
jobs, it also matters which jobs are hard to place. There, a job that no machine wants gets dearer.
"""

from functools import partial

import numpy as np

from gbp2w.core.arrays import Ints, as_floats
from gbp2w.core.problem import Problem
from gbp2w.improve.load_tables import LoadTables, by_machine
from gbp2w.improve.search import Search

MOST_ENDS = 2000  # Past a small problem, this is the most that the jobs may have in all.
NARROW, WIDE = 500, 4000  # A narrow beam comes near the optimum, and a wide one goes on from there.
WIDEST = 100_000  # A wider beam would take too much memory.
CELLS = 8192
ROUNDS = 100  # On a sparse problem, the prices for a wide beam are first adjusted so many times.


def suits(problem: Problem) -> bool:
    return problem.is_small or (problem.is_dense and problem.end_count <= MOST_ENDS)


def first_try(search: Search) -> None:
    """On a small problem, a narrow beam is quicker than all else, and often ends the search."""
    if search.problem.is_small:
        search.lower_makespan(partial(_fit, search, NARROW), resolution=1 + search.best.gap // 32)


def improve(search: Search) -> None:
    problem, best = search.problem, search.best
    if not suits(problem):
        return
    if search.effort == 1 and not problem.is_small:  # The last 0.1% is left to a later turn.
        search.lower_makespan(partial(_fit, search, NARROW), resolution=1 + best.makespan // 1000)
        return
    width = min(WIDE * search.effort, WIDEST) * 200 // max(problem.end_count, 200)
    # The bound itself is often the optimum, and no target prunes the beam more.
    if not problem.is_dense and (heads := _fit(search, width, best.lowest_possible)) is not None:
        best.offer_heads(heads)
    # A miss takes as long as a success, so this goes down in small steps, until the first miss.
    while best.gap:
        if (heads := _fit(search, width, best.makespan - 1 - best.gap // 8)) is None:
            return
        best.offer_heads(heads)


def _fit(search: Search, width: int, target: int) -> Ints | None:
    problem = search.problem
    order, costs = by_machine(problem), np.zeros(problem.end_count)
    tables = LoadTables(problem, order, target - problem.q, costs, CELLS, search.budget)
    prices = np.maximum(as_floats(problem.w, problem.s), 1)
    tables.set_prices(prices / prices.max())
    for turn in range(0 if width == NARROW or problem.is_dense else ROUNDS):
        prices *= 1 + 0.1 * 0.97**turn * (1 - np.minimum(tables.takers(), 5))
        tables.set_prices(prices / prices.max())
    return tables.beam_search(0, width, search.random)
