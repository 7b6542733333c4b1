"""Adds up the machines' loads exactly, in the instance's units and the order of its vertices."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from operator import mul

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, sum_by
from gbp2w.core.column import Column
from gbp2w.core.rationals import simplest
from gbp2w.model.instance import NO_HEAD, Instance, whole_numbers
from proofs_checks.graph import Number


@dataclass(frozen=True, eq=False)
class MachineLoads:
    """Machine v has the load `numerators[v] / denominator`. Whole numbers are quick to compare."""

    numerators: Ints
    denominator: int

    def __getitem__(self, machine: int) -> Number:
        return simplest(Fraction(int(self.numerators[machine]), self.denominator))

    def column(self) -> Column:
        """Return the loads as exact numbers."""
        numerators, codes = np.unique(self.numerators, return_inverse=True)
        return Column([simplest(Fraction(n, self.denominator)) for n in numerators.tolist()], codes)

    def highest(self) -> Number:
        return simplest(Fraction(largest(self.numerators), self.denominator))

    def at_least(self, load: Number) -> Ints:
        """List the machines that have this much or more."""
        return np.flatnonzero(self.numerators >= ceil(load * self.denominator))


def total_loads(instance: Instance, heads: Ints) -> MachineLoads:
    """Add up each machine's load under these heads. A job without a head counts nowhere."""
    values, given, denominator = whole_numbers(instance)
    most, is_placed = max(given, default=0) + max(values, default=0) * len(instance), heads >= 0
    weights = integers(values, most)[instance.weight_ids[is_placed]]
    loads = integers(given, most) + sum_by(heads[is_placed], weights, len(given))
    return MachineLoads(loads, denominator)


def dedicated_loads(instance: Instance) -> MachineLoads:
    """Add up what each machine carries in every orientation, its loops included."""
    return total_loads(instance, np.where(instance.u == instance.v, instance.u, NO_HEAD))


def total_weight(instance: Instance, rows: Ints | Mask) -> Number:
    values, _, denominator = whole_numbers(instance)
    uses = np.bincount(instance.weight_ids[rows], minlength=len(values)).tolist()
    return simplest(Fraction(sum(map(mul, values, uses)), denominator))
