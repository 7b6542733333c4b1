"""Jobs with any number of machines: makespan at most T + s <= 2T, or FAIL.

After Lenstra, Shmoys and Tardos, Mathematical Programming 46, 1990, from whom the paper has its
Step 3. With one weight the makespan is at most T, so the decision is exact.
"""

from dataclasses import dataclass

import numpy as np

from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import Report
from gbp2w.core.arrays import Ints
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Network
from gbp2w.guarantees.forest import without_cycles
from gbp2w.guarantees.spread import Spread, spread

MANY_MACHINES = "LST"  # A solution states this as its step.


@dataclass(frozen=True, eq=False)
class SpreadFound:
    """A record of the flow."""

    target: int
    flow: Spread


@dataclass(frozen=True, eq=False)
class ForestRounded(SpreadFound):
    """A record of the flow's parts once they have no cycle, and of the heads made from those."""

    parts: Ints
    heads: Ints


def many_machines(problem: Problem, target: int, start: Ints, report: Report) -> Outcome:
    """Decide at a target that no job or dedicated load exceeds. The flow begins at `start`."""
    # Spread each job over its machines by a maximum flow, and FAIL if they cannot take it all.
    flow = spread(problem, build_network(problem, target), start)
    # Invariant: a saturated flow places all of every job, with no load above T.
    report(SpreadFound(target, flow))  # forest.check_spread
    if not flow.saturated:
        return Fail(flow.prices())
    return Success(lambda: round_spread(flow, target, report))


def build_network(problem: Problem, target: int) -> Network:
    """Count weight, or with one weight whole jobs, which an integral flow does not split."""
    unit = problem.s if problem.r == problem.s else 1
    return Network(units=problem.w // unit, capacity=(target - problem.q) // unit)


def round_spread(flow: Spread, target: int, report: Report) -> Ints:
    """Make every job whole. A machine had at most T, and gains at most one job."""
    # Shift weight round cycles, until the split jobs and their machines form a forest.
    parts = without_cycles(flow.problem.machines, flow.parts)

    # Root each tree at a machine, and give each split job to one of its children.
    heads = give_to_children(flow.problem, parts)
    # Invariant: the parts' loads are within T, and they have no cycle. Each job goes where it had
    # a part, and no machine gets two split jobs.
    report(ForestRounded(target, flow, parts, heads))  # all the checks in `forest`
    return heads


def give_to_children(problem: Problem, parts: Ints) -> Ints:
    """Assign the jobs of a forest. A split job has a child, and a machine has only one parent."""
    holders = problem.machines.filtered(parts > 0)
    heads = holders.firsts()
    split = np.flatnonzero(holders.sizes() > 1)
    machines_of = dict(zip(split.tolist(), holders.take(split).tuples(), strict=True))
    jobs_at: dict[int, list[int]] = {}
    for job, machines in machines_of.items():
        for machine in machines:
            jobs_at.setdefault(machine, []).append(job)
    for root in jobs_at:
        tree = [root]
        for parent in tree:
            for job in jobs_at[parent]:
                if job in machines_of:  # It has not been met before.
                    children = [machine for machine in machines_of.pop(job) if machine != parent]
                    heads[job] = children[0]
                    tree += children
    return heads
