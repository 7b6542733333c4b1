"""Puts an answer into the user's rows and units, and before the checker."""

from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, index_array
from gbp2w.core.bound import Bound, BoundByCases
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import simplest
from gbp2w.model.instance import Instance, for_checks
from gbp2w.model.solution import Solution
from proofs_checks import Claims, check_claims

CLAIMED = ("status", "makespan", "lower_bound", "guarantee", "target", "step", "solver_bound")


def _for_each_row(prices: Ints, rows: Ints, count: int) -> list[int]:
    spread = np.zeros(count, dtype=prices.dtype)
    spread[rows] = prices
    listed: list[int] = spread.tolist()
    return listed


def certify(
    instance: Instance,
    problem: Problem,
    heads: Ints | None,
    bound: Bound | BoundByCases,
    guarantee: Fraction | None,
    **stated: Any,
) -> Solution:
    """Make the solution, and raise a `CheckError` unless all that it states holds."""
    if isinstance(bound, Bound):
        stated["prices"] = _for_each_row(bound.prices, problem.rows, len(instance))
    else:
        stated["prices"], stated["cases"] = [0] * len(instance), bound.nodes
    stated["lower_bound"] = simplest(bound.value * problem.unit)
    if heads is None:
        row_heads = None
        stated["status"], stated["makespan"] = "fail", None
    else:
        # Loops and edges of weight 0 are not in the problem. They stay where they are, or go to u.
        start = stated.get("_start")
        row_heads = instance.u.copy() if start is None else np.where(start < 0, instance.u, start)
        row_heads[problem.rows] = heads
        stated["makespan"] = simplest(problem.makespan(heads) * problem.unit)
        stated["status"] = "optimal" if stated["makespan"] == stated["lower_bound"] else "bounded"
    solution = Solution(instance=instance, guarantee=guarantee, _heads=row_heads, **stated)
    claims = Claims(
        heads=None if row_heads is None else index_array(row_heads),
        prices=solution.prices if solution.cases is None else None,
        cases=solution.cases,
        **{key: getattr(solution, key) for key in CLAIMED},
    )
    check_claims(for_checks(instance), claims)
    return solution
