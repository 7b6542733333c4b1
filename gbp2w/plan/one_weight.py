"""With one weight, a load is a count of jobs. So flows give the fewest moves, and their proof."""

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, ranks, sum_by
from gbp2w.core.budget import Budget
from gbp2w.flow.scipy_flow import route
from gbp2w.plan.cheapest_flow import Arcs, cheapest_flow
from gbp2w.plan.jobs import Jobs, Plan
from proofs_checks.moves import MovePrices


def fewest_moves(jobs: Jobs, limit: int, budget: Budget) -> Plan:
    """Bring every load within a limit that is known to be possible."""
    zeros = np.zeros(jobs.problem.n, np.int64)
    heads, prices = _assign(jobs, zeros, _counts(jobs, limit), zeros, budget)
    return Plan(heads, MovePrices(jobs.grain, dict(enumerate(np.maximum(prices, 0).tolist()))))


def most_even(jobs: Jobs, limit: int, budget: Budget) -> Plan:
    """Reach the loads that are lexicographically least from the top, by the fewest moves.

    These are also the loads whose squares add up to least, which is what the proof speaks of.
    """
    levels = _levels(jobs, limit, budget)
    fewest, most = _counts(jobs, levels - 1), _counts(jobs, levels)
    heads, prices = _assign(jobs, fewest, most, ranks(levels), budget)
    # The job that fills a machine to its level adds w * (2 * level - w) to the load's square.
    # `square` is so high that no saving in moves pays for any other level.
    square, w = largest(abs(prices)) + 1, jobs.grain
    prices = prices + square * (2 * levels.astype(object) - w)
    return Plan(heads, MovePrices(w, dict(enumerate(np.maximum(prices, 0).tolist())), square))


def _counts(jobs: Jobs, limits: Ints | int) -> Ints:
    """Count, for each machine, the jobs that fit within its limit."""
    problem = jobs.problem
    q = integers(problem.q, int(np.max(limits)) + largest(problem.q))
    return np.asarray(np.clip((limits - q) // jobs.grain, 0, problem.m).astype(np.int64))


def _levels(jobs: Jobs, limit: int, budget: Budget) -> Ints:
    """Find each machine's level: in the most even plans, it is full to just below, and not above.

    All machines are bisected at once. Those that a flow cannot relieve have the higher levels.
    """
    n, m = jobs.problem.n, jobs.problem.m
    low, high = integers([0] * n, limit), integers([limit] * n, limit)
    while (high - low > 1).any():
        budget.spend(0)
        middle, is_open = (low + high + 1) // 2, _is_in_lowest(jobs, high)
        job, machine = n + jobs.owners[is_open].astype(np.int64), jobs.machines.items[is_open]
        excess = np.concatenate([-_counts(jobs, middle), np.ones(m, np.int64)])
        # With room for two, a job's own arc is never full, so a job that is reached reaches all.
        is_higher = route(job, machine, np.full_like(job, 2), np.zeros_like(job), excess)[1][:n]
        low, high = np.where(is_higher, middle, low), np.where(is_higher, high, middle)
    return high


def _is_in_lowest(jobs: Jobs, groups: Ints) -> Mask:
    """Tell, for each choice, whether its machine is in the lowest group that its job can use."""
    of_choices = groups[jobs.machines.items]
    return np.asarray(of_choices == jobs.least(of_choices)[jobs.owners])


def _assign(
    jobs: Jobs, fewest: Ints, most: Ints, groups: Ints, budget: Budget
) -> tuple[Ints, Ints]:
    """Give each machine from `fewest` to `most` jobs, and each job to its lowest group.

    Return the heads with the fewest moves, and for each machine the price of a job's room there.
    The nodes are the machines, the jobs, and a sink for each group.
    """
    n, m, is_open = jobs.problem.n, jobs.problem.m, _is_in_lowest(jobs, groups)
    job, sinks = n + jobs.owners[is_open].astype(np.int64), n + m + groups
    arcs = Arcs(
        tail=np.concatenate([job, np.arange(n)]),
        head=np.concatenate([jobs.machines.items[is_open], sinks]),
        capacity=np.concatenate([np.ones_like(job), most - fewest]),
        cost=np.concatenate([jobs.is_move[is_open], np.zeros(n, np.int64)]),
    )
    count = largest(groups) + 1
    group_jobs = np.bincount(jobs.least(groups[jobs.machines.items]), minlength=count)
    supply = [-fewest, np.ones(m, np.int64), sum_by(groups, fewest, count) - group_jobs]
    flow, potential = cheapest_flow(arcs, np.concatenate(supply), budget)
    is_chosen = is_open.copy()
    is_chosen[is_open] = flow[: len(job)] > 0
    return jobs.heads_of(is_chosen), potential[sinks] - potential[:n]
