"""The vertices' loads, exact and in the instance's units, in the order of its vertices."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from operator import mul

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, sum_by
from gbp2w.core.column import Column
from gbp2w.core.rationals import simplest
from gbp2w.model.instance import Instance, whole_numbers
from proofs_checks.graph import Number


@dataclass(frozen=True, eq=False)
class Loads:
    """Vertex v has the load `numerators[v] / denominator`."""

    numerators: Ints
    denominator: int

    def exact(self, vertices: Ints | slice = slice(None)) -> list[Number]:
        return Loads(self.numerators[vertices], self.denominator).column().cells()

    def column(self) -> Column:
        numerators, codes = np.unique(self.numerators, return_inverse=True)
        loads = numerators.tolist()
        if self.denominator > 1:
            loads = [simplest(Fraction(load, self.denominator)) for load in loads]
        return Column(loads, codes)

    def highest(self) -> Number:
        return simplest(Fraction(largest(self.numerators), self.denominator))

    def busiest(self, count: int) -> Ints:
        """List the vertices with the highest loads. Of equals, the earlier come first."""
        return np.argsort(-self.numerators, kind="stable")[:count]

    def at_least(self, load: Number) -> Ints:
        """Find the vertices that have this much."""
        return np.flatnonzero(self.numerators >= ceil(load * self.denominator))


def total_loads(instance: Instance, heads: Ints) -> Loads:
    """Add up each vertex's load. A row with a negative head is new, and counts nowhere."""
    return _loads(instance, heads, heads >= 0)


def dedicated_loads(instance: Instance) -> Loads:
    """Add up what each vertex carries in every orientation, its loops included."""
    return _loads(instance, instance.u, instance.u == instance.v)


def total_weight(instance: Instance, rows: Ints | Mask) -> Number:
    values, _, denominator = whole_numbers(instance)
    uses = np.bincount(instance.weight_ids[rows], minlength=len(values)).tolist()
    return simplest(Fraction(sum(map(mul, values, uses)), denominator))


def _loads(instance: Instance, heads: Ints, rows: Mask) -> Loads:
    values, given, denominator = whole_numbers(instance)
    most = max(given, default=0) + max(values, default=0) * len(instance)
    weights = integers(values, most)[instance.weight_ids[rows]]
    return Loads(integers(given, most) + sum_by(heads[rows], weights, len(given)), denominator)
