"""Lowers the makespan by chains of moves, in small steps: they do worse with bisection."""

from gbp2w.improve.orientations.chains import Chains
from gbp2w.improve.search import Search

PATIENCE = 20_000_000  # work without progress, at one target
MOST_WORK = 2  # in patiences, after which no further target is begun
LEAST_PER_MACHINE = 2000  # of the patience. With less, the chains do no better than flips.
FEW_JOBS = 30  # up to here, the complete search is quicker than loading the chains
MANY_JOBS = 50_000  # past this, the chains wait for memory, and so run only under a time limit
# A target lies one part in so many down the gap. Long steps come first, and are given up sooner.
STEPS_AND_HASTE = ((6, 16), (32, 4), (500, 1))


def descend(search: Search) -> None:
    best, problem, loops = search.best, search.problem, search.loops
    patience = PATIENCE * search.effort
    if not _is_suitable(search):
        return
    loops.expect(patience)
    seed, most_work = int(search.random.integers(2**31)), loops.work + MOST_WORK * patience
    chains = Chains(problem.machines, problem.w, best.heads, problem.n, loops, search.clock, seed)
    for step, haste in STEPS_AND_HASTE:
        while best.floor < best.makespan and loops.work < most_work:
            target = best.makespan - 1 - (best.makespan - best.floor) // step
            if not chains.fit(target - problem.q, patience // haste):
                break
            best.offer_heads(chains.heads)


def _is_suitable(search: Search) -> bool:
    problem, effort = search.problem, search.effort
    if problem.is_graph and not problem.many_weights:  # two weights have only one difference
        return False
    if problem.m <= FEW_JOBS or (problem.m > MANY_JOBS and effort == 1):
        return False
    return LEAST_PER_MACHINE * problem.n <= PATIENCE * effort
