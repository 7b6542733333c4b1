"""Runs the audited algorithm, and keeps its records as plain data in the user's units."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.algorithm import records
from gbp2w.algorithm.step import Step
from gbp2w.audit import Audit, every_arc
from gbp2w.checked_runs import decide_instance
from gbp2w.core.arrays import Ints, total
from gbp2w.core.clock import Clock
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import to_json
from gbp2w.flow.network import Flow
from gbp2w.instance import Instance
from gbp2w.solution import Solution
from gbp2w.solving import Settings, solve_instance
from proofs_checks.certificate import best_by_vertex, states_allowed
from proofs_checks.graph import Number
from proofs_checks.steps import hall

FORMAT = "gbp2w-explanation/1"
DETAILED_EDGES, DETAILED_VERTICES = 40, 30  # past these, only totals are kept
FIRST_MOVES = 5  # of a large instance
Event = dict[str, Any]  # edges are numbered by input row, from 1; vertices are named


@dataclass
class Probe:
    """One run of GB2W(T)."""

    target: Fraction
    step: Step
    result: str = "success"
    events: list[Event] = field(default_factory=list)


@dataclass(frozen=True)
class Story:
    problem: Problem
    probes: list[Probe]
    solution: Solution

    @property
    def detailed(self) -> bool:
        return _is_small(self.problem)

    def to_dict(self) -> dict[str, Any]:
        events = [{"target": p.target, **event} for p in self.probes for event in p.events]
        probes = [{"target": p.target, "step": p.step, "result": p.result} for p in self.probes]
        answer = self.solution.to_dict()
        if not self.detailed:
            answer = {
                key: answer[key] for key in answer if key not in ("format", "heads", "certificate")
            }
        told = _for_json({"probes": probes, "records": events})
        return {"format": FORMAT, "summarised": not self.detailed, **told, "solution": answer}


def record_story(instance: Instance, target: Number | None) -> Story:
    recorders: list[_Recorder] = []

    def auditor(problem: Problem) -> _Recorder:
        recorders.append(_Recorder(problem))
        return recorders[-1]

    if target is None:
        solution = solve_instance(instance, Settings("paper"), Clock(), auditor=auditor)
    else:
        solution = decide_instance(instance, target, auditor)
    return Story(recorders[0].problem, recorders[0].probes, solution)


def _is_small(problem: Problem) -> bool:
    return problem.m <= DETAILED_EDGES and problem.n <= DETAILED_VERTICES


def _for_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_for_json(item) for item in value]
    return to_json(value) if isinstance(value, Fraction) else value


class _Recorder:
    """A record is told only after the audit has passed it, and the slacks are the checker's."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._audit = problem, Audit(problem)
        self.probes: list[Probe] = []
        self._detailed = _is_small(problem)
        self._rounded = problem  # what the moves refer to
        self._moves: Counter[str] = Counter()

    def __call__(self, record: records.Record) -> None:
        self._audit(record)
        match record:
            case records.StepChosen(target, step):
                self.probes.append(Probe(target * self.problem.unit, step))
                self._add("step", step=step)
            case records.FlowFound(flow):
                self._add("flow", **self._flow(flow))
            case records.Refuted(target, _, prices):
                self._add("fail", **self._certificate(target, prices))
                self.probes[-1].result = "FAIL"
            case records.Undecided():
                self._add("undecided")
                self.probes[-1].result = "undecided"
            case records.OrientedAwayFromCycles(_, edges, heads):
                self._add("away from cycles", count=len(edges), **self._arcs(edges, heads))
            case records.Matched():
                self._add("matching", **self._matching(record))
            case records.RoundingBegan(problem, _, _, at_u):
                self._rounded = problem
                split = np.count_nonzero((at_u > 0) & (at_u < problem.w))
                self._add("fractional point", split_edges=int(split), **self._state())
            case records.Move():
                self._move(record)
            case records.Oriented(_, _, heads):
                makespan = self.problem.makespan(heads) * self.problem.unit
                arcs = self._arcs(np.arange(self.problem.m), heads)
                self._add("orientation", makespan=makespan, moves=dict(self._moves), **arcs)

    def _add(self, kind: str, **values: Any) -> None:
        """The rounding comes after the whole search, and belongs to the last success."""
        probe = next(probe for probe in reversed(self.probes) if probe.result == "success")
        probe.events.append({"kind": kind, **values})

    def _row(self, edge: int) -> int:
        return int(self.problem.rows[edge]) + 1

    def _rounded_row(self, edge: int) -> int:
        return int(self._rounded.rows[edge]) + 1

    def _name(self, vertex: int) -> str:
        return str(self.problem.names[vertex])

    def _arcs(self, edges: Ints, heads: Ints) -> Event:
        if not self._detailed:
            return {}
        pairs = zip(edges.tolist(), heads.tolist(), strict=True)
        return {"heads": [{"edge": self._row(e), "head": self._name(v)} for e, v in pairs]}

    def _flow(self, flow: Flow) -> Event:
        in_weight = self.probes[-1].step in (Step.ALL_SMALL, Step.LEMMA_4, Step.ANY_WEIGHTS)
        unit, needed = self.problem.unit if in_weight else 1, total(flow.network.units)
        event: Event = {
            "units": "weight" if in_weight else "slots",
            "heavy_units": int(flow.network.units.max(initial=0)) * unit,
            "needed": needed * unit,
            "value": (total(flow.to_u) + total(flow.to_v)) * unit,
        }
        if self._detailed:
            limits, arcs, _ = every_arc(flow)
            event["edges"] = [
                {"edge": int(flow.problem.rows[e]) + 1, "units": limits.units[e] * unit}
                | {
                    "buffered": limits.buffered[e],
                    "to_u": arcs.to_u[e] * unit,
                    "to_v": arcs.to_v[e] * unit,
                }
                for e in range(flow.problem.m)
            ]
            event["vertices"] = [
                {
                    "vertex": self._name(v),
                    "flow": arcs.vertex[v] * unit,
                    "capacity": limits.vertex[v] * unit,
                }
                | {"buffer_flow": arcs.buffer[v] * unit, "buffer_capacity": limits.buffer[v] * unit}
                for v in range(self.problem.n)
            ]
        return event

    def _certificate(self, target: int, prices: Ints) -> Event:
        room = (target - self.problem.q).tolist()
        if min(room, default=0) < 0:
            vertex = room.index(min(room))
            load = int(self.problem.q[vertex]) * self.problem.unit
            return {"overloaded": self._name(vertex), "dedicated_load": load}
        priced = np.flatnonzero(prices)
        ends = np.union1d(self.problem.u[priced], self.problem.v[priced]).tolist()
        columns = self.problem.u, self.problem.v, self.problem.w, prices
        edges = zip(*(column[priced].tolist() for column in columns), strict=True)
        best = best_by_vertex(edges, room, states_allowed(len(priced)))
        event: Event = {"priced_edges": len(priced), "ends": len(ends)}
        event |= {"worth": total(prices), "held": sum(best.values())}
        if self._detailed:
            event["prices"] = [
                {"edge": self._row(e), "price": int(prices[e])} for e in priced.tolist()
            ]
            event["holds"] = [{"vertex": self._name(v), "most": best[v]} for v in ends]
        return event

    def _matching(self, record: records.Matched) -> Event:
        to_u, to_v, edges = record.flow.to_u, record.flow.to_v, record.edges.tolist()
        neighbours = hall.neighbours_in_flow(self._audit.graph, edges, to_u.tolist(), to_v.tolist())
        event: Event = {
            "s_edges": len(edges),
            "in_halves": sum(len(ends) == 2 for ends in neighbours.values()),
            "neighbours": len({v for ends in neighbours.values() for v in ends}),
            "subsets_checked": 2 ** len(edges) - 1 if len(edges) <= hall.FEW_EDGES else 0,
        }
        if self._detailed:
            event["pairs"] = [
                {"edge": self._row(e), "neighbours": [self._name(v) for v in ends]}
                | {"head": self._name(head)}
                for (e, ends), head in zip(neighbours.items(), record.heads, strict=True)
            ]
        return event

    def _move(self, move: records.Move) -> None:
        self._moves[move.kind] += 1
        if self._detailed or self._moves.total() <= FIRST_MOVES:
            shifts = [
                {
                    "edge": self._rounded_row(e),
                    "to": self._name(v),
                    "amount": amount * self._rounded.unit,
                }
                for e, v, amount in move.shifts[:DETAILED_EDGES]
            ]
            vertex = self._name(move.vertex)
            self._add(
                move.kind, vertex=vertex, edges=len(move.shifts), shifts=shifts, **self._state()
            )

    def _state(self) -> Event:
        conditions = self._audit.conditions
        if conditions is None:
            return {}
        event: Event = {
            "slack": [None if x is None else x * self._rounded.unit for x in conditions.slack()]
        }
        if self._detailed:
            event["weight_at_u"] = [
                {"edge": self._rounded_row(e), "weight": held * self._rounded.unit}
                for e, held in enumerate(conditions.at_u)
            ]
        return event
