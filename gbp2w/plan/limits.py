"""Works out the limits of `--spread` and `--even-counts`, with the least slack that can be kept.

A machine's limit is its share of a group's jobs, or of all, rounded up. Jobs cannot go everywhere,
so that may be impossible. A flow tells: from each job, to its group's buffer at one of its
machines, to that machine. It is the paper's Figure 1 with a buffer for each group. Where the flow
is blocked, the jobs that it still reaches are crowded: they prove that the slack must rise, and by
how much.
"""

from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, Mask, objects, sum_by
from gbp2w.core.budget import Budget
from gbp2w.core.ragged import RaggedArray
from gbp2w.flow.scipy_flow import route
from gbp2w.model.rules import Rules
from gbp2w.plan.cheapest_flow import Arcs, cheapest_flow
from proofs_checks.limits import Counts, Limits, Spread


class Quotas(NamedTuple):
    """The limits in numbers. A buffer is a group at a machine. Without groups, all jobs are one."""

    buffer_of_choice: Ints
    group: Ints  # These three are for each buffer.
    machine: Ints
    of_buffer: Ints
    of_machine: Ints  # A limit that was not asked for is the number of all jobs.
    limits: Limits


def least_quotas(machines: RaggedArray, n: int, rules: Rules) -> Quotas:
    m, owners = len(machines), machines.owners()
    groups = np.array([0] * m if rules.groups is None else rules.groups, np.int64)
    capacities = objects(rules.capacities or [1] * n)
    keys, buffer_of_choice = np.unique(groups[owners] * n + machines.items, return_inverse=True)
    group, machine = np.divmod(keys, n or 1)
    sizes = np.bincount(groups)
    quotas = Quotas(
        buffer_of_choice, group, machine, np.full(len(keys), m), np.full(n, m), Limits()
    )
    spread = counts = None
    if rules.groups is not None:
        totals = sum_by(group, capacities[machine], len(sizes))
        shares = -(-sizes[group].astype(object) * capacities[machine] // totals[group])
        slack, crowded = 0 * sizes, np.zeros(m, bool)
        while True:
            quotas = quotas._replace(of_buffer=shares.astype(np.int64) + slack[group])
            is_stuck, jobs, buffers, _ = _blocked(machines, quotas)
            if not is_stuck.any():
                break
            lacking, places = (
                np.bincount(x, minlength=len(sizes)) for x in (groups[is_stuck], group[buffers])
            )
            slack += -(-lacking // np.maximum(places, 1))
            crowded = np.where(lacking[groups] > 0, jobs, crowded)
        spread = Spread(groups.tolist(), slack.tolist(), np.flatnonzero(crowded).tolist())
    if rules.even_counts:
        total, counts = sum(capacities[np.unique(machine)]) or 1, Counts(0, [])
        shares = np.minimum(-(-m * capacities // total), m).astype(np.int64)
        while True:
            quotas = quotas._replace(of_machine=shares + counts.slack)
            is_stuck, jobs, _, full = _blocked(machines, quotas)
            if not is_stuck.any():
                break
            more = -(-int(is_stuck.sum()) // int(full.sum()))
            counts = Counts(counts.slack + more, np.flatnonzero(jobs).tolist())
    return quotas._replace(limits=Limits(spread, counts))


def _blocked(machines: RaggedArray, quotas: Quotas) -> tuple[Mask, Mask, Mask, Mask]:
    """Return the jobs that a flow leaves over, and the jobs, buffers and machines they reach."""
    m, buffers, owners = len(machines), len(quotas.group), machines.owners().astype(np.int64)
    tails = np.concatenate([owners, m + np.arange(buffers)])
    heads = np.concatenate([m + quotas.buffer_of_choice, m + buffers + quotas.machine])
    # With room for two, a job's own arc is never full, so a job that is reached reaches all.
    capacity = np.concatenate([np.full(len(owners), 2), quotas.of_buffer])
    excess = np.concatenate([np.ones(m, np.int64), np.zeros(buffers, np.int64), -quotas.of_machine])
    flow, reached = route(tails, heads, capacity, 0 * capacity, excess)
    is_stuck = sum_by(owners, flow[: len(owners)], m) == 0
    return is_stuck, reached[:m], reached[m : m + buffers], reached[m + buffers :]


def fewest_moves_within(machines: RaggedArray, quotas: Quotas, is_move: Mask) -> Ints:
    """Choose for each job, so that the limits hold by the fewest moves. Loads play no part."""
    m, buffers, n = len(machines), len(quotas.group), len(quotas.of_machine)
    owners, first_machine = machines.owners().astype(np.int64), m + buffers
    arcs = Arcs(
        np.concatenate([owners, m + np.arange(buffers + n)]),
        np.concatenate(
            [
                m + quotas.buffer_of_choice,
                first_machine + quotas.machine,
                np.full(n, first_machine + n),
            ]
        ),
        np.concatenate([np.ones_like(owners), quotas.of_buffer, quotas.of_machine]),
        np.concatenate([is_move, np.zeros(buffers + n, np.int64)]),
    )
    supply = np.concatenate([np.ones(m, np.int64), np.zeros(buffers + n, np.int64), [-m]])
    return np.flatnonzero(cheapest_flow(arcs, supply, Budget())[0][: len(owners)])
