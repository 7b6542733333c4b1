"""The integer program for "is this target possible?", with small coefficients for any weights.

A variable for each machine of each job is 1 if that machine takes the job. CBC works in floats, and
has called wrong values optimal on weights of seven digits. So two weights are replaced by a small
pair that acts the same, and a sum of more is written as a long addition, with digits and carries.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.core.ragged import RaggedArray
from gbp2w.improve.polygons import Polygons, nearby_pairs

BASE = 1024  # No coefficient is larger than this.
Terms = list[tuple[int, int]]  # Each is a variable and its coefficient.


@dataclass
class Model:
    """Whole variables from 0 to their `upper`, and rows whose terms add up to at most their limit.

    The last variable is the objective. At 1 it lets `start` through; at 0 the target is met.
    """

    start: list[int]
    upper: list[int]
    rows: list[tuple[Terms, int]] = field(default_factory=list)

    def add_variable(self, start: int, upper: int) -> int:
        self.start.append(start)
        self.upper.append(upper)
        return len(self.start) - 1

    def excess_at_start(self, terms: Terms, limit: int) -> int:
        return max(0, sum(self.start[variable] * factor for variable, factor in terms) - limit)

    def add_long_sum(self, terms: Terms, limit: int) -> None:
        """Add a row for each digit of a sum, and a variable for what each carries to the next."""
        limit, carry = min(limit, sum(weight for _, weight in terms)), Terms()
        while any(weight >= BASE for _, weight in terms):
            digits = [(variable, weight % BASE) for variable, weight in terms] + carry
            carried = self.add_variable(
                -(-self.excess_at_start(digits, limit % BASE) // BASE), len(terms)
            )
            self.rows.append(([*digits, (carried, -BASE)], limit % BASE))
            terms = [(variable, weight // BASE) for variable, weight in terms]
            limit, carry = limit // BASE, [(carried, 1)]
        self.rows.append((terms + carry, limit))


def build_model(problem: Problem, target: int, heads: Ints) -> Model:
    machines = problem.machines
    model = Model(machines.matches(heads).astype(int).tolist(), [1] * problem.end_count)
    for first, stop in pairwise(machines.offsets.tolist()):  # Exactly one machine takes each job.
        model.rows += [([(i, sign) for i in range(first, stop)], sign) for sign in (1, -1)]
    measures = [(problem.w, target - problem.q)]
    if not problem.many_weights:
        # The last pair decides what fits. The others are sides of the polygon, and tighten the LP.
        polygons = Polygons(problem, target)
        pairs = [
            (0, 1),
            *nearby_pairs(problem.r, problem.s, *(x + 1 for x in polygons.most_of_each())),
        ]
        measures = [
            (np.where(problem.w > problem.r, b, a), polygons.capacity((a, b)))
            for a, b in [(1, 0), *pairs]
        ]
    variables_at = RaggedArray.grouping(machines.items, problem.n).tuples()
    for weights, rooms in measures:
        weight_of = weights[machines.owners()].tolist()
        for variables, room in zip(variables_at, rooms.tolist(), strict=True):
            model.add_long_sum([(i, weight_of[i]) for i in variables if weight_of[i]], room)
    relaxed = model.add_variable(1, 1)
    for terms, limit in model.rows:
        if excess := model.excess_at_start(terms, limit):
            terms.append((relaxed, -excess))
    return model
