"""Puts every record of a run before the independent checks, as plain data."""

import numpy as np

from gbp2w.algorithm import records
from gbp2w.core.arrays import Ints, Mask, index_array, sum_by
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Flow
from gbp2w.guarantees.many_machines import ForestRounded, SpreadFound
from gbp2w.guarantees.spread import Spread
from proofs_checks import Graph, check_certificate, check_orientation
from proofs_checks.claims import step_and_limit
from proofs_checks.errors import ClaimError, ConditionError
from proofs_checks.steps import forest, hall
from proofs_checks.steps.conditions import Conditions, Limits
from proofs_checks.steps.cycles import check_removal
from proofs_checks.steps.flow import ArcFlows, Capacities, Cut, check_blocked, check_saturated


class Audit:
    """A `Report` that raises a `CheckError` at the first record that is wrong."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.graph = problem.for_checks()
        self.conditions: Conditions | None = None  # They follow the rounding, once it has begun.

    def __call__(self, record: object) -> None:
        match record:
            case records.StepChosen(target, step):
                expected, _ = step_and_limit(self.graph, target)
                if step != expected:
                    raise ClaimError(f"step {step} was taken at {target}, where {expected} applies")
            case records.FlowFound(flow):
                self._check_flow(flow)
            case records.Refuted(target, _, prices):
                check_certificate(self.graph, prices.tolist(), target + 1)
            case records.Matched(flow, edges, heads):
                self._check_matching(flow, edges.tolist(), heads.tolist())
            case records.OrientedAwayFromCycles(target, edges, heads, rest):
                check_removal(self.graph, target, edges.tolist(), heads.tolist(), rest.for_checks())
            case records.RoundingBegan(problem, target, step, at_u):
                limits = Limits.of_step(step, target, problem.s)
                self.conditions = Conditions(self._graph_of(problem), at_u.tolist(), target, limits)
            case records.Move(_, _, shifts):
                self._rounding().apply(shifts)
            case records.RoundingEnded(heads):
                self._rounding().check_finished(index_array(heads))
            case ForestRounded(target, flow, parts, heads):
                by_job = parts_by_job(flow, parts)
                forest.check_spread(self.graph, by_job, target)
                forest.check_forest(self.graph, by_job)
                forest.check_one_extra_job(self.graph, by_job, heads.tolist())
            case SpreadFound(target, flow) if flow.saturated:
                forest.check_spread(self.graph, parts_by_job(flow, flow.parts), target)
            case records.Oriented(target, _, heads):
                check_orientation(
                    self.graph, index_array(heads), step_and_limit(self.graph, target)[1]
                )

    def _graph_of(self, problem: Problem) -> Graph:
        return self.graph if problem is self.problem else problem.for_checks()

    def _rounding(self) -> Conditions:
        if self.conditions is None:
            raise ConditionError("the rounding goes on, but has not begun")
        return self.conditions

    def _check_flow(self, flow: Flow) -> None:
        capacities, arcs, cut = every_arc(flow)
        if flow.saturated:
            check_saturated(self._graph_of(flow.problem), capacities, arcs)
        else:
            check_blocked(self._graph_of(flow.problem), capacities, arcs, cut)

    def _check_matching(self, flow: Flow, edges: list[int], heads: list[int]) -> None:
        """Check a matching. The checker builds G' from the flow for itself."""
        g_prime = hall.neighbours_in_flow(self.graph, edges, flow.to_u.tolist(), flow.to_v.tolist())
        hall.check_hall(self.graph, g_prime)
        hall.check_matching(self.graph, g_prime, dict(zip(edges, heads, strict=True)))


def parts_by_job(flow: Spread, parts: Ints) -> list[dict[int, int]]:
    """List each job's weight at the machines that have some of it."""
    problem, held = flow.problem, parts != 0
    jobs, machines = problem.machines.owners()[held], problem.machines.items[held]
    weights = parts[held] * (problem.w // flow.network.units)[jobs]
    by_job: list[dict[int, int]] = [{} for _ in range(problem.m)]
    for job, machine, weight in zip(
        jobs.tolist(), machines.tolist(), weights.tolist(), strict=True
    ):
        by_job[job][machine] = weight
    return by_job


def every_arc(flow: Flow) -> tuple[Capacities, ArcFlows, Cut]:
    """Return the capacity and the flow of each arc of the paper's network, and the minimum cut."""
    problem, network, side = flow.problem, flow.network, flow.source_side
    if network.buffer:
        buffered, limit = network.buffer.edges, network.buffer.capacity
    else:
        buffered, limit = np.zeros(problem.m, bool), np.zeros(problem.n, int)

    def arriving(edges: Mask | slice) -> Ints:
        from_u = sum_by(problem.u[edges], flow.to_u[edges], problem.n)
        return np.asarray(from_u + sum_by(problem.v[edges], flow.to_v[edges], problem.n))

    arcs = flow.to_u, flow.to_v, arriving(buffered), arriving(slice(None))
    return (
        Capacities(*(x.tolist() for x in (network.units, buffered, limit, network.capacity))),
        ArcFlows(*(x.tolist() for x in arcs)),
        Cut(*(x.tolist() for x in (side.edges, side.buffers, side.vertices))),
    )
