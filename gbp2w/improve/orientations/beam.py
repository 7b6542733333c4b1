"""Beam search, for a small problem, or a few machines that must be filled nearly to the last unit.

Each job's price is its weight here. The bound of `load_tables` then tells how much room a partial
assignment must leave unused, and the beam keeps those that waste the least.
"""

from functools import partial

import numpy as np

from gbp2w.core.arrays import Ints, as_floats
from gbp2w.core.problem import Problem
from gbp2w.improve.load_tables import LoadTables, by_machine
from gbp2w.improve.search import Search

MOST_ENDS = 2000  # Past a small problem, this is the most that the jobs may have in all.
NARROW, WIDE = 500, 8000  # A narrow beam comes near the optimum, and a wide one goes on from there.
WIDEST = 100_000  # A wider beam would take too much memory.
CELLS = 8192


def suits(problem: Problem) -> bool:
    return problem.is_small or (problem.is_dense and problem.end_count <= MOST_ENDS)


def improve(search: Search) -> None:
    problem, best = search.problem, search.best
    if not suits(problem):
        return
    fit = partial(_fit, search, by_machine(problem))
    if search.effort == 1 and not problem.is_small:  # The last 0.1% is left to a later turn.
        search.lower_makespan(partial(fit, NARROW), resolution=1 + best.makespan // 1000)
        return
    search.lower_makespan(partial(fit, NARROW), resolution=1 + best.gap // 32)
    width = min(WIDE * search.effort, WIDEST) * 200 // max(problem.end_count, 200)
    # A miss takes as long as a success, so this goes down in small steps, until the first miss.
    while best.gap and (heads := fit(width, best.makespan - 1 - best.gap // 8)) is not None:
        best.offer_heads(heads)


def _fit(search: Search, order: Ints, width: int, target: int) -> Ints | None:
    problem = search.problem
    costs = np.zeros(problem.end_count)
    tables = LoadTables(problem, order, target - problem.q, costs, CELLS, search.budget)
    weights = as_floats(problem.w, problem.s)
    tables.set_prices(weights / weights.max())
    return tables.beam_search(0, width, search.random)
