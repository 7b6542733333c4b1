"""Puts an answer into the user's rows and units, and before the checker."""

from dataclasses import replace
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
from proofs_checks.moves import least_moves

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
        # Loops and edges of weight 0 are not in the problem. They stay if they can, or go to u.
        row_heads = instance.u.copy()
        if (start := stated.get("_start")) is not None:
            row_heads = np.where(instance.machines.has(start), start, row_heads)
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
    graph = for_checks(instance)
    check_claims(graph, claims)
    if solution._start is None or solution._move_prices is None or claims.heads is None:
        return solution
    least = least_moves(graph, index_array(solution._start), claims.heads, solution._move_prices)
    return replace(solution, least_moves=least)
