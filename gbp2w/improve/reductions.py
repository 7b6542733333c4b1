"""Settles the jobs whose place is clear at a target, so that a method can work on the others.

A machine that has room for all of its jobs can simply take them, and no other is the worse for it.
That relieves its neighbours, which may then have room for all of theirs. The jobs that are left in
the end are the *core*. It is often a small part of the problem, and holds all that is hard.
"""

from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import Ints, sum_by
from gbp2w.core.problem import Part, Problem
from gbp2w.improve.search import Search

# A round must settle one job in this many to earn the next, or a path would take quadratic time.
WORTH_A_ROUND = 50


def core(problem: Problem, target: int, edges: Ints) -> Part:
    """Return what is left of these edges when every vertex that can take all of its own does so."""
    part = problem.only(edges)
    excess = part.q + part.at_all_ends(part.w) - target
    while True:
        stays = part.over_ends(np.logical_and, excess > 0)
        gone, part = part.only(np.flatnonzero(~stays)), problem.only(part.edges[stays])
        if gone.m * WORTH_A_ROUND <= part.m:
            return part
        excess -= gone.at_all_ends(gone.w)


class Cores:
    """Remembers the last core. That of a higher target lies within it, and so is quick to find."""

    def __init__(self, search: Search) -> None:
        self._problem = search.problem
        self._last: dict[int, tuple[int, Part]] = {}

    def at(self, target: int, heavier_than: int = 0) -> Part:
        """Return the core of the edges that are heavier than this."""
        problem, last = self._problem, self._last.get(heavier_than)
        if last and last[0] == target:
            return last[1]
        is_within = last and last[0] < target
        edges = last[1].edges if last and is_within else np.flatnonzero(problem.w > heavier_than)
        part = core(problem, target, edges)
        # A higher threshold changes with the target, and is not met again.
        if heavier_than <= problem.r:
            self._last[heavier_than] = target, part
        return part


def reduce(
    problem: Problem, target: int, heads: Ints, to_the_end: bool = False
) -> tuple[Ints, Part]:
    """Settle the edges that fit only one end, and those of vertices that can take all of theirs.

    Return `heads` with those edges put right, and the other edges, for which the settled ones are
    dedicated load. The target is possible for the problem just if it is for that rest.
    """
    heads, rest, visits = heads.copy(), problem.only(np.arange(problem.m)), 0
    while True:
        settled, chosen = _clear_places(rest, target - rest.q)
        heads[rest.edges[settled]] = chosen
        q = rest.q + sum_by(chosen, rest.w[settled], rest.n)
        rest = replace(problem.only(np.delete(rest.edges, settled)), q=q)
        visits += rest.m + rest.n
        is_slow = visits > 2_000_000 and len(chosen) * WORTH_A_ROUND <= rest.m
        if not len(chosen) or (is_slow and not to_the_end):
            return heads, rest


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
