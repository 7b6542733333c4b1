"""Step 1, in integers: scale once, and multiply every inequality out instead of dividing by T."""

from fractions import Fraction
from math import gcd

import numpy as np

from gbp2w.core.arrays import integers, largest, sum_by
from gbp2w.core.problem import Problem
from gbp2w.model.instance import Instance, whole_numbers
from proofs_checks.graph import Number


def scale_target(problem: Problem, target: Number) -> tuple[Problem, int]:
    """Return the problem and the target in a unit that makes both whole."""
    scaled = target / problem.unit
    return problem.refined(scaled.denominator, scaled.numerator), scaled.numerator


def scale(instance: Instance) -> Problem:
    """Make all weights and loads coprime integers, and loops dedicated load."""
    table, own, denominator = whole_numbers(instance)
    degree = largest(np.bincount(instance.machines.items))
    most = max(own, default=0) + max(table, default=0) * max(degree, 1)  # No load can be higher.
    w, is_loop = integers(table, most)[instance.weight_ids], instance.u == instance.v
    q = integers(own, most) + sum_by(instance.u[is_loop], w[is_loop], len(own))
    rows = np.flatnonzero(~is_loop & (w > 0))
    used = np.flatnonzero(np.bincount(instance.weight_ids[rows])).tolist()
    divisor = gcd(*(table[i] for i in used), int(np.gcd.reduce(q, initial=0))) or 1
    w, q = (integers(part // divisor, most // divisor) for part in (w[rows], q))
    u, v, unit = instance.u[rows], instance.v[rows], Fraction(divisor, denominator)
    ends = instance.machines.take(rows) if (instance.machines.sizes()[rows] > 2).any() else None
    return Problem(instance.vertices, u, v, w, q, unit, rows, all_ends=ends)
