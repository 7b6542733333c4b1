"""Ways into the methods that improve an answer."""

import numpy as np
from hypothesis import strategies as st

from gbp2w import generate
from gbp2w.core.bound import single_edge_bound
from gbp2w.core.budget import Budget
from gbp2w.core.incumbent import Incumbent
from gbp2w.improve.search import Search
from tests.support import strategies
from tests.support.runs import problem_of

# All four clauses on two variables: prices prove 2, and the optimum is 3.
UNSATISFIABLE = [
    tuple(row)
    for row in np.column_stack(
        generate.formula_gadget(2, [[0, 2], [0, 3], [1, 2], [1, 3]])
    ).tolist()
]
SMALL = (
    strategies.two_weights
    | strategies.many_weights
    | strategies.two_weights_of(strategies.HUGE)
    | strategies.rows_of(strategies.HUGE | st.integers(1, 10**6))
)


def generated(m, seed=0, family=generate.random, **shape):
    columns = family(m, generate.Shape(**shape), np.random.default_rng(seed))
    return list(zip(*(column.tolist() for column in columns), strict=True))


def search_on(rows, seed=0):
    return search_on_problem(problem_of(rows), seed)


def search_on_problem(problem, seed=0, heads=None):
    heads = problem.greedy if heads is None else heads
    return Search(
        Incumbent(problem, heads, single_edge_bound(problem), allows_cases=True), seed, Budget()
    )
