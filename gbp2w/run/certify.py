"""Puts an answer into the user's rows and units, and before the checker."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, index_array, sum_by
from gbp2w.core.bound import Bound, BoundByCases
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import simplest
from gbp2w.model.instance import Instance, for_checks
from gbp2w.model.solution import Solution
from proofs_checks import Claims, check_claims
from proofs_checks.claims import NUMBERS
from proofs_checks.moves import least_moves


def certify(
    instance: Instance,
    problem: Problem,
    heads: Ints | None,
    bound: Bound | BoundByCases,
    guarantee: Fraction | None,
    **stated: Any,
) -> Solution:
    """Make the solution, and raise a `CheckError` unless all that it states holds.

    `heads` is None for a FAIL. `stated` has any further fields of the solution.
    """
    if isinstance(bound, Bound):
        stated["prices"] = sum_by(problem.rows, bound.prices, len(instance)).tolist()
    else:
        stated |= {"prices": [0] * len(instance), "cases": bound.nodes}
    stated["lower_bound"] = simplest(bound.value * problem.unit)
    stated |= {"status": "fail", "makespan": None, "_heads": None}
    if heads is not None:
        # Loops and edges of weight 0 are not in the problem. They stay if they can, or go to u.
        row_heads, start = instance.u.copy(), stated.get("_start")
        if start is not None:
            row_heads = np.where(instance.machines.has(start), start, row_heads)
        row_heads[problem.rows], makespan = heads, simplest(problem.makespan(heads) * problem.unit)
        status = "optimal" if makespan == stated["lower_bound"] else "bounded"
        stated |= {"status": status, "makespan": makespan, "_heads": row_heads}
    solution = Solution(instance=instance, guarantee=guarantee, **stated)
    graph = for_checks(instance)
    claims = Claims(
        heads=None if solution._heads is None else index_array(solution._heads),
        prices=solution.prices if solution.cases is None else None,
        **{key: getattr(solution, key) for key in ("status", "step", "cases", *NUMBERS)},
    )
    check_claims(graph, claims)
    if solution._start is None or solution._move_prices is None or claims.heads is None:
        return solution
    least = least_moves(graph, index_array(solution._start), claims.heads, solution._move_prices)
    return replace(solution, least_moves=least)
