"""What an answer keeps beyond the plain problem: capacities, and limits on numbers of jobs."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from gbp2w.core.arrays import objects
from gbp2w.model.loads import MachineLoads
from proofs_checks.graph import Number
from proofs_checks.limits import Limits


class Rules(NamedTuple):
    """What the user has asked for, in positions of rows and of vertices."""

    capacities: Sequence[Number] | None = None  # An idle machine that has none counts as 1.
    are_sizes: bool = False  # The capacities have the sizes' unit, so a load over 1 is too much.
    groups: Sequence[int] | None = None
    group_names: Sequence[str] = ()
    even_counts: bool = False
    limits: Limits | None = None  # These are worked out from the groups, and `even_counts`.

    def __bool__(self) -> bool:
        return self.capacities is not None or self.groups is not None or self.even_counts


def over_capacity(loads: MachineLoads, rules: Rules) -> MachineLoads:
    if rules.capacities is None:
        return loads
    shares = [1 / Fraction(capacity) for capacity in rules.capacities]
    common = lcm(*(share.denominator for share in shares))
    factors = objects([int(share * common) for share in shares])
    return MachineLoads(loads.numerators.astype(object) * factors, loads.denominator * common)
