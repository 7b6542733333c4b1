"""python -m gbp2w.improve.warm_up: compile the search's loops, by running each on a small ring."""

import os
from fractions import Fraction

import numpy as np

from gbp2w.core import compiling
from gbp2w.core.clock import Clock
from gbp2w.core.problem import Problem
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.ascent import Ascent
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.improve.orientations import counts
from gbp2w.improve.orientations.beliefs import Messages
from gbp2w.improve.orientations.chains import Chains
from gbp2w.improve.orientations.local_search import LocalSearch
from gbp2w.improve.search import Search

TARGET = 12  # the ring's optimum


def compile_loops() -> None:
    """Compile the loops in the order in which runs miss them most."""
    edges = np.arange(12, dtype=np.int64)
    u, v, w = edges % 3, (edges + 1) % 3, 2 + 2 * (edges % 2)
    problem = Problem(range(3), u, v, w, np.zeros(3, np.int64), Fraction(1), edges)
    search = Search(Best(problem, single_edge_bound(problem)), 0, Clock())
    search.loops.expect(2 * compiling.WORTH_COMPILING)
    lopsided = np.minimum(u, v)
    LocalSearch(search).mend(lopsided, TARGET)
    Ascent(problem, TARGET, search).refutes_within(1)
    chains = Chains(problem.machines, w, lopsided, 3, search.loops, search.clock, 0, lopsided)
    chains.fit(TARGET - problem.q, patience=10_000)
    Messages(problem, TARGET, search).run(reinforcement=1.0)
    counts.fit(search, TARGET)
    chains.save_moves(work=1)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)  # on one core, the run that started this comes first
    compile_loops()
