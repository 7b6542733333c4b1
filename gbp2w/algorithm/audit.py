"""Puts every record of a run before the independent checks, as plain data."""

import numpy as np

from gbp2w.algorithm import records
from gbp2w.core.arrays import plain, sum_by
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Flow
from proofs_checks import Graph, check_certificate, check_orientation, hall
from proofs_checks.claims import step_and_limit
from proofs_checks.conditions import Conditions, Limits
from proofs_checks.errors import ClaimError, ConditionError
from proofs_checks.flow import ArcFlows, Capacities, Cut, check_blocked, check_saturated


def problem_for_checks(problem: Problem) -> Graph:
    ends = plain(problem.u), plain(problem.v)
    return Graph(problem.names, *ends, problem.w.tolist(), problem.q.tolist())


def explicit_flow(problem: Problem, flow: Flow) -> tuple[Capacities, ArcFlows, Cut]:
    """The paper's network, with the edge nodes put back."""
    n, network = problem.n, flow.network
    to_u, to_v, through = flow.without_stuck_units()
    buffered, limit, reached = np.zeros(problem.m, bool), np.zeros(n, int), np.zeros(n, bool)
    if network.buffers:
        (buffer,) = network.buffers
        buffered, limit, reached = buffer.edges, buffer.capacity, flow.reached[n:]
    else:
        through = limit
    to_sink = sum_by(problem.u, to_u, n) + sum_by(problem.v, to_v, n)
    return (
        Capacities(*(x.tolist() for x in (network.units, buffered, limit, network.capacity))),
        ArcFlows(*(x.tolist() for x in (to_u, to_v, through, to_sink))),
        Cut(*(x.tolist() for x in (flow.trapped, reached, flow.reached[:n]))),
    )


class Audit:
    """A `Report` that raises a `CheckError` at the first record that is wrong."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.graph = problem_for_checks(problem)
        self.conditions: Conditions | None = None
        self._forced: list[tuple[int, int]] = []

    def __call__(self, record: records.Record) -> None:
        match record:
            case records.StepChosen(target, step):
                expected, _ = step_and_limit(self.graph, target)
                if step != expected:
                    raise ClaimError(f"step {step} was taken at {target}, where {expected} applies")
            case records.FlowFound(flow):
                self._check_flow(flow)
            case records.Refuted(target, _, prices):
                check_certificate(self.graph, prices.tolist(), target + 1)
            case records.Matched():
                self._check_matching(record)
            case records.OrientedAwayFromCycles(edges, heads):
                self._forced = list(zip(edges.tolist(), heads.tolist(), strict=True))
            case records.RoundingBegan():
                self._check_start(record)
            case records.Move(_, _, shifts):
                if self.conditions is None:
                    raise ConditionError("a move came before the rounding began")
                self.conditions.apply(shifts)
            case records.Oriented(target, _, heads):
                if self.conditions is not None:
                    self.conditions.check_finished(plain(heads))
                check_orientation(self.graph, plain(heads), step_and_limit(self.graph, target)[1])

    def _check_flow(self, flow: Flow) -> None:
        capacities, arcs, cut = explicit_flow(self.problem, flow)
        if flow.saturated:
            check_saturated(self.graph, capacities, arcs)
        else:
            check_blocked(self.graph, capacities, arcs, cut)

    def _check_matching(self, record: records.Matched) -> None:
        to_u, to_v, _ = record.flow.without_stuck_units()
        edges = record.s_edges.tolist()
        neighbours = hall.neighbours_in_flow(self.graph, edges, to_u.tolist(), to_v.tolist())
        hall.check_hall(self.graph, neighbours)
        hall.check_matching(self.graph, neighbours, plain(record.heads))

    def _check_start(self, record: records.RoundingBegan) -> None:
        graph = self.graph if record.problem is self.problem else problem_for_checks(record.problem)
        limits = Limits.of_step(record.step, record.target, record.problem.s)
        self.conditions = Conditions(graph, record.at_u.tolist(), record.target, limits)
        for edge, head in self._forced:
            if self.conditions.held(edge, head) != graph.weights[edge]:
                raise ConditionError(f"{graph.edge_name(edge)} does not point away from its cycle")
