"""Step 1, in integers: scale once, and multiply every inequality out instead of dividing by T."""

from fractions import Fraction
from math import gcd

import numpy as np

from gbp2w.core.arrays import Ints, integers, largest, sum_by
from gbp2w.core.lists import Lists
from gbp2w.core.problem import Problem
from gbp2w.model.instance import Instance, whole_numbers
from proofs_checks.graph import Number


def scale_target(problem: Problem, target: Number) -> tuple[Problem, int]:
    """The problem and the target in a unit that makes both whole."""
    scaled = target / problem.unit
    return problem.refined(scaled.denominator, scaled.numerator), scaled.numerator


def scale(instance: Instance) -> Problem:
    """Make all weights and loads coprime integers, and loops dedicated load."""
    table, own, denominator = whole_numbers(instance)
    ends = instance.u.astype(np.int64, copy=False), instance.v.astype(np.int64, copy=False)
    degree = largest(np.bincount(instance.machines.items))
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
    unit, lists = Fraction(divisor, denominator), _long_lists(instance, rows)
    return Problem(instance.vertices, u, v, w, q, unit, rows, lists=lists)


def _long_lists(instance: Instance, rows: Ints) -> Lists | None:
    """Give the machines of these rows, unless they make a graph."""
    return instance.machines.take(rows) if (instance.machines.sizes()[rows] > 2).any() else None
