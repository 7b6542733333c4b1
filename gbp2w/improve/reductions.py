"""Edges whose place is clear at a target, and the core that is left without them."""

from dataclasses import dataclass, replace

import numpy as np

from gbp2w.core.arrays import Ints, sum_by
from gbp2w.core.problem import Part, Problem

WORTH_A_ROUND = 50  # a round must settle one edge in this many, or paths would take quadratic time
FREE_ROUNDS = 2_000_000  # edge visits that are allowed whatever they settle


def core(problem: Problem, target: int, edges: Ints) -> Ints:
    """Those of `edges` that are left when vertices that can take all of theirs do so."""
    if not problem.is_graph:
        return _core_of_jobs(problem, target, edges)
    u, v, w = problem.u, problem.v, problem.w
    if len(edges) < problem.m:
        u, v, w = u[edges], v[edges], w[edges]
    excess = problem.q - target + sum_by(u, w, problem.n) + sum_by(v, w, problem.n)
    stays, left = np.ones(len(edges), dtype=bool), len(edges)
    while True:
        crowded = excess > 0
        gone = np.flatnonzero(stays & ~(crowded[u] & crowded[v]))
        np.subtract.at(excess, u[gone], w[gone])
        np.subtract.at(excess, v[gone], w[gone])
        stays[gone], left = False, left - len(gone)
        if len(gone) * WORTH_A_ROUND <= left:
            return np.asarray(edges[stays])
        if 2 * left < len(edges):  # copying costs more than a round, so it waits until it pays
            kept = np.flatnonzero(stays)
            edges, u, v, w, stays = edges[kept], u[kept], v[kept], w[kept], stays[kept]


def _core_of_jobs(problem: Problem, target: int, edges: Ints) -> Ints:
    while True:
        part = problem if len(edges) == problem.m else problem.only(edges)
        stays = part.over_ends(np.logical_and, part.q + part.at_all_ends(part.w) > target)
        edges = edges[stays]
        if (part.m - len(edges)) * WORTH_A_ROUND <= len(edges):
            return edges


class Cores:
    """The cores at a sequence of targets. A higher target's lies within a lower one's."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._last: dict[int, tuple[int, Part]] = {}

    def at(self, target: int, heavier_than: int = 0) -> Part:
        """The core of the edges that are heavier than this."""
        problem, last = self.problem, self._last.get(heavier_than)
        if last and last[0] == target:
            return last[1]
        edges = (
            last[1].edges if last and last[0] < target else np.flatnonzero(problem.w > heavier_than)
        )
        part = problem.only(core(problem, target, edges))
        if heavier_than <= problem.r:  # the other kinds change with the target
            self._last[heavier_than] = target, part
        return part


@dataclass(frozen=True, eq=False)
class Reduced:
    """A makespan of `target` is possible exactly when it is for `rest`."""

    heads: Ints  # right for the settled edges
    rest: Part  # the others, with the settled ones as dedicated load


def reduce(problem: Problem, target: int, heads: Ints, to_the_end: bool = False) -> Reduced:
    """Settle edges that fit only one end, and those of vertices that can take all of theirs."""
    heads, rest, visits = heads.copy(), problem.only(np.arange(problem.m)), 0
    while True:
        settled, chosen = _clear_places(rest, target - rest.q)
        heads[rest.edges[settled]] = chosen
        q = rest.q + sum_by(chosen, rest.w[settled], rest.n)
        rest = replace(problem.only(np.delete(rest.edges, settled)), q=q)
        visits += rest.m + rest.n
        is_slow = visits > FREE_ROUNDS and len(chosen) * WORTH_A_ROUND <= rest.m
        if not len(chosen) or (is_slow and not to_the_end):
            return Reduced(heads, rest)


def _clear_places(problem: Problem, room: Ints) -> tuple[Ints, Ints]:
    """Find the edges with an end that can take all of its edges, or with no other that fits.

    Return them, and the first such end of each.
    """
    ends, edges = problem.machines.items, problem.machines.owners()
    fits = problem.w[edges] <= room[ends]
    others_that_fit = np.bincount(edges[fits], minlength=problem.m)[edges] - fits
    takes_all = problem.at_all_ends(problem.w) <= room
    clear = np.flatnonzero(takes_all[ends] | (others_that_fit == 0))
    first = clear[np.diff(edges[clear], prepend=-1) > 0]
    return edges[first], ends[first]
