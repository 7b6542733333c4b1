"""Lowers the makespan by chains of moves, in small steps: they do worse with bisection."""

from gbp2w.improve.orientations.chains import Chains
from gbp2w.improve.search import Search

PATIENCE = 20_000_000  # work without progress, at one target
LEAST_PER_JOB = 500  # of that work. With less, the chains do no better than flips.
FEW_JOBS = 30  # up to here, the complete search is quicker than loading the chains
STEP = 4  # each target lies one part in this many down the gap


def descend(search: Search) -> None:
    best, problem, patience = search.best, search.problem, PATIENCE * search.effort
    if not FEW_JOBS < problem.m <= patience // LEAST_PER_JOB:
        return
    search.loops.expect(patience)
    seed = int(search.random.integers(2**31))
    chains = Chains(
        problem.machines, problem.w, best.heads, problem.n, search.loops, search.clock, seed
    )
    while best.floor < best.makespan:
        target = best.makespan - 1 - (best.makespan - best.floor) // STEP
        if not chains.fit(target - problem.q, patience):
            return
        best.offer_heads(chains.heads)
