"""Step 1, in integers: scale once, and multiply every inequality out instead of dividing by T."""

from fractions import Fraction
from math import gcd

import numpy as np

from gbp2w.core.arrays import integers, largest, sum_by
from gbp2w.core.problem import Problem
from gbp2w.model.instance import Instance, most_machines, whole_numbers
from proofs_checks.graph import Number


def scale_target(problem: Problem, target: Number) -> tuple[Problem, int]:
    """The problem and the target in a unit that makes both whole."""
    scaled = target / problem.unit
    return problem.refined(scaled.denominator, scaled.numerator), scaled.numerator


def scale(instance: Instance) -> Problem:
    """Make all weights and loads coprime integers, and loops dedicated load."""
    table, own, denominator = whole_numbers(instance)
    ends = instance.u.astype(np.int64, copy=False), instance.v.astype(np.int64, copy=False)
    is_graph = most_machines(instance) <= 2
    degree = sum(
        largest(np.bincount(end)) for end in (ends if is_graph else [instance.machines.items])
    )
    most = max(own, default=0) + max(table, default=0) * max(degree, 1)
    w, loop = integers(table, most)[instance.weight_ids], instance.u == instance.v
    q = integers(own, most) + sum_by(instance.u[loop], w[loop], len(own))
    rows = np.flatnonzero(~loop & (w > 0))
    (u, v), weight_ids = ends, instance.weight_ids
    if len(rows) < len(instance):
        u, v, w, weight_ids = u[rows], v[rows], w[rows], weight_ids[rows]
    used = np.flatnonzero(np.bincount(weight_ids)).tolist()
    divisor = gcd(*(table[i] for i in used), int(np.gcd.reduce(q, initial=0))) or 1
    w, q = (integers(part // divisor, most // divisor) for part in (w, q))
    u, v = np.ascontiguousarray(u), np.ascontiguousarray(v)
    lists = None if is_graph else instance.machines.take(rows)
    if lists is not None and lists.longest <= 2:  # only jobs of weight 0 had more
        lists = None
    return Problem(instance.vertices, u, v, w, q, Fraction(divisor, denominator), rows, lists=lists)
