"""The 0/1 model for "is this target possible?", with small coefficients whatever the weights.

CBC works in floats, and has called wrong values optimal on weights of seven digits. So two
weights are modelled by the sides of each vertex's polygon, and more by digits with carries.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import gcd

from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.improve.polygons import Polygons

DIGIT_BITS = 10
Terms = list[tuple[int, int]]  # variable, coefficient


@dataclass
class Model:
    """Whole variables from 0 to their `upper`. Variable e < m is 1 if edge e goes to its end u.

    The last variable is the objective. At 1 it lets `start` through; at 0 the target is met.
    """

    start: list[int]
    upper: list[int]
    rows: list[tuple[Terms, int]] = field(default_factory=list)  # sum of terms <= limit

    def add_variable(self, start: int, upper: int) -> int:
        self.start.append(start)
        self.upper.append(upper)
        return len(self.start) - 1

    def excess_at_start(self, terms: Terms, limit: int) -> int:
        return max(0, sum(self.start[variable] * factor for variable, factor in terms) - limit)


def build_model(problem: Problem, target: int, heads: Ints) -> Model:
    model = Model((heads == problem.u).astype(int).tolist(), [1] * problem.m)
    edges_at: list[list[tuple[int, int, int]]] = [[] for _ in range(problem.n)]
    rows = zip(problem.u.tolist(), problem.v.tolist(), problem.w.tolist(), strict=True)
    for edge, (u, v, weight) in enumerate(rows):
        edges_at[u].append((edge, +1, weight))
        edges_at[v].append((edge, -1, weight))
    polygons = None if problem.many_weights else Polygons(problem, target)
    for vertex, edges in enumerate(edges_at):
        if polygons is None:
            _add_by_digits(model, edges, target - int(problem.q[vertex]))
            continue
        for light, heavy, limit in _sides(polygons.corners(vertex)):
            sized = [(e, sign, light if w == problem.r else heavy) for e, sign, w in edges]
            model.rows.append(_row(sized, limit))
    relaxed = model.add_variable(1, 1)
    for terms, limit in model.rows:
        if excess := model.excess_at_start(terms, limit):
            terms.append((relaxed, -excess))
    return model


def _row(edges: list[tuple[int, int, int]], limit: int) -> tuple[Terms, int]:
    """At its end v, an edge counts 1 - x times."""
    terms = [(edge, sign * size) for edge, sign, size in edges if size]
    return terms, limit - sum(size for _, sign, size in edges if sign < 0)


def _sides(corners: list[tuple[int, int]]) -> Iterator[tuple[int, int, int]]:
    """(a, b, c) for each side a*i + b*j <= c."""
    yield 1, 0, corners[0][0]
    yield 0, 1, corners[-1][1]
    for (i0, j0), (i1, j1) in pairwise(corners):
        divisor = gcd(j1 - j0, i0 - i1)
        a, b = (j1 - j0) // divisor, (i0 - i1) // divisor
        yield a, b, a * i0 + b * j0


def _add_by_digits(model: Model, edges: list[tuple[int, int, int]], room: int) -> None:
    """Long addition: a row for each digit, and a variable for what it carries to the next."""
    base = 1 << DIGIT_BITS
    carry: Terms = []
    room = min(room, sum(weight for _, _, weight in edges))
    while any(weight >= base for _, _, weight in edges):
        terms, limit = _row([(e, sign, w % base) for e, sign, w in edges], room % base)
        terms += carry
        carried = model.add_variable(-(-model.excess_at_start(terms, limit) // base), len(edges))
        model.rows.append(([*terms, (carried, -base)], limit))
        edges, room = [(e, sign, w // base) for e, sign, w in edges], room // base
        carry = [(carried, 1)]
    terms, limit = _row(edges, room)
    model.rows.append((terms + carry, limit))
