"""The flow for jobs with any number of machines.

    source ──> job node ──> each of its machines ──> sink

As in `gbp2w.flow.compact`, each job's units begin at one machine, and only the excess has to move.
"""

from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import Ints, Mask, integers, largest, sum_by
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Network
from gbp2w.flow.scipy_flow import route


@dataclass(frozen=True, eq=False)
class Spread:
    """Every job's units, spread over its machines with the least excess over their capacities."""

    problem: Problem
    network: Network
    parts: Ints  # For each item of `problem.machines`, the units of that job at that machine.
    blocked: Mask  # The jobs all of whose machines the excess reaches: none, if there is no excess.

    @property
    def saturated(self) -> bool:
        return not self.blocked.any()

    def prices(self) -> Ints:
        """Return the proof of a FAIL: the blocked jobs have more units than their machines."""
        return np.where(self.blocked, self.network.units, 0)


def spread(problem: Problem, network: Network, start: Ints) -> Spread:
    """Find a maximum flow, from the assignment `start`. The network has no buffers."""
    n, machines, jobs = problem.n, problem.machines.items, problem.machines.owners()
    most = 2 * largest(network.units) * (len(machines) + 1)
    units = integers(network.units, most)
    capacity = integers(network.capacity, max(most, largest(network.capacity)))
    excess = sum_by(start, units, n) - integers(np.minimum(capacity, most), most)
    parts = np.where(machines == start[jobs], units[jobs], 0)

    # Node n + j is job j. Units leave a machine for it, and go on to another of its machines.
    job_nodes, excess = n + jobs.astype(np.int64), np.concatenate([excess, np.zeros_like(units)])
    moved, reached = route(machines, job_nodes, parts, units[jobs] - parts, excess)
    return Spread(problem, network, parts - moved, problem.over_ends(np.logical_and, reached))
