"""The vertices' loads, exact and in the instance's units, in the order of its vertices."""

from fractions import Fraction

from gbp2w.core.arrays import Ints, integers, sum_by
from gbp2w.core.rationals import simplest
from gbp2w.instance import Instance, whole_numbers
from proofs_checks.graph import Number


def total_loads(instance: Instance, heads: Ints) -> list[Number]:
    return _loads(instance, heads, instance.weight_ids)


def dedicated_loads(instance: Instance) -> list[Number]:
    """What each vertex carries in every orientation, its loops included."""
    is_loop = instance.u == instance.v
    return _loads(instance, instance.u[is_loop], instance.weight_ids[is_loop])


def _loads(instance: Instance, heads: Ints, weight_ids: Ints) -> list[Number]:
    values, given, denominator = whole_numbers(instance)
    most = max(given, default=0) + max(values, default=0) * len(instance)
    weights = integers(values, most)[weight_ids]
    loads = (integers(given, most) + sum_by(heads, weights, len(given))).tolist()
    exact = {load: simplest(Fraction(load, denominator)) for load in set(loads)}
    return list(map(exact.__getitem__, loads))
