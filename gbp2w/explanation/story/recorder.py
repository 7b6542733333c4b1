"""The algorithm's records as events. Each is told only after the audit has passed it."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.algorithm import records
from gbp2w.algorithm.big_graph import BigGraph, big_edges
from gbp2w.algorithm.records import Step
from gbp2w.core.arrays import Ints, sum_by, total
from gbp2w.core.problem import Problem
from gbp2w.explanation.story.certificate import certificate_event
from gbp2w.explanation.story.event import DETAILED_EDGES, Event, is_small
from gbp2w.flow.network import Flow
from gbp2w.guarantees.any_weights import Undecided
from gbp2w.guarantees.many_machines import ForestRounded, SpreadFound
from gbp2w.guarantees.spread import Spread
from gbp2w.run.audit import Audit, every_arc, parts_by_job
from proofs_checks.steps import hall

FIRST_MOVES = 5  # Of a large instance, only this many moves are told.
STEPS_WITH_SLOTS = (Step.LEMMA_1, Step.LEMMA_2, Step.LEMMA_3)


@dataclass
class Probe:
    """One run of GB2W(T)."""

    target: Fraction
    step: str
    result: str = "success"
    events: list[Event] = field(default_factory=list)


class Recorder:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._audit = problem, Audit(problem)
        self.probes: list[Probe] = []
        self._detailed = is_small(problem.m, problem.n)
        self._rounded = problem  # The moves refer to the edges of this problem.
        self._moves: Counter[str] = Counter()
        # These edges were last oriented away from cycles.
        self._forced: Ints = np.zeros(0, np.int64)
        # These are the vertices' capacities in the flow that was matched.
        self._slots: Ints | None = None
        # Each vertex has its last gain here: the move's kind, the edge, the load before, the
        # amount.
        self._last_gain: dict[int, tuple[str, int, int, int]] = {}

    def __call__(self, record: object) -> None:
        if (
            isinstance(record, records.Move)
            and record.kind != "rotation"
            and self._audit.conditions
        ):
            for edge, gainer, amount in record.shifts:
                before = self._audit.conditions.loads[gainer]
                self._last_gain[gainer] = record.kind, edge, before, amount
        self._audit(record)
        match record:
            case records.StepChosen(target, step):
                self.probes.append(Probe(target * self.problem.unit, str(step)))
                self._add("step", step=str(step))
            case records.FlowFound(flow):
                self._add("flow", **self._flow(flow))
            case records.Refuted(target, step, prices):
                certificate = certificate_event(self.problem, target, prices)
                self._add("fail", **certificate, cause=self._cause(target, step, prices))
                self.probes[-1].result = "FAIL"
            case Undecided():
                self._add("undecided")
                self.probes[-1].result = "undecided"
            case records.OrientedAwayFromCycles(_, edges, heads):
                self._forced = edges
                self._add("away from cycles", count=len(edges), **self._arcs(edges, heads))
            case records.Matched():
                self._slots = record.flow.network.capacity
                self._add("matching", **self._matching(record))
            case records.RoundingBegan(problem, target, _, at_u):
                self._rounded = problem
                split = int(np.count_nonzero((at_u > 0) & (at_u < problem.w)))
                limit = target * problem.unit
                self._add("fractional point", split_edges=split, load_limit=limit, **self._state())
            case records.Move():
                self._move(record)
            case ForestRounded(_, flow, parts):
                self._add("forest", **parts_event(flow, parts))
            case SpreadFound():
                self._add("spread", **spread_event(record))
            case records.Oriented(target, _, heads):
                self._add("orientation", **self._orientation(target, heads))

    def _add(self, kind: str, **values: Any) -> None:
        """Add an event to the last success, as the rounding comes only after the whole search."""
        probe = next(probe for probe in reversed(self.probes) if probe.result == "success")
        probe.events.append({"kind": kind, **values})

    def _name(self, vertex: int) -> str:
        return str(self.problem.names[vertex])

    def _arcs(self, edges: Ints, heads: Ints) -> Event:
        if not self._detailed:
            return {}
        pairs = zip(edges.tolist(), heads.tolist(), strict=True)
        return {"heads": [{"edge": _row(self.problem, e), "head": self._name(v)} for e, v in pairs]}

    def _flow(self, flow: Flow) -> Event:
        probe, part = self.probes[-1], flow.problem
        in_slots = probe.step in STEPS_WITH_SLOTS
        unit = 1 if in_slots else part.unit
        event: Event = {
            "units": "slots" if in_slots else "weight",
            "heavy_units": int(flow.network.units.max(initial=0)) * unit,
            "needed": total(flow.network.units) * unit,
            "value": (total(flow.to_u) + total(flow.to_v)) * unit,
        }
        if not self._detailed:
            return event
        limits, arcs, _ = every_arc(flow)
        event["edges"] = [
            {
                "edge": _row(part, e),
                "units": limits.units[e] * unit,
                "buffered": limits.buffered[e],
                "to_u": arcs.to_u[e] * unit,
                "to_v": arcs.to_v[e] * unit,
            }
            for e in range(part.m)
        ]
        event["vertices"] = [
            {
                "vertex": self._name(v),
                "flow": arcs.vertex[v] * unit,
                "capacity": limits.vertex[v] * unit,
                "buffer_flow": arcs.buffer[v] * unit,
                "buffer_capacity": limits.buffer[v] * unit,
                "dedicated_load": int(part.q[v]) * part.unit,
            }
            for v in range(part.n)
        ]
        if in_slots:
            for entry in event["vertices"]:
                entry["beta"] = probe.target // (part.r * part.unit) - entry["capacity"]
        return event

    def _cause(self, target: int, step: str, prices: Ints) -> str:
        """Name the test that the run failed, which is where its prices come from."""
        last = self.probes[-1].events[-1]["kind"]
        if step == Step.TOO_LARGE:
            return "too large"
        if last == "away from cycles":
            return "forced edges"
        if last in ("flow", "spread"):
            forced_are_priced = step == Step.LEMMA_4 and prices[self._forced].any()
            return "cut and forced edges" if forced_are_priced else "cut"
        return "too many big edges" if BigGraph(self.problem, target).overfull.any() else "LP"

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
                {
                    "edge": _row(self.problem, e),
                    "neighbours": [self._name(v) for v in ends],
                    "head": self._name(head),
                }
                for (e, ends), head in zip(neighbours.items(), record.heads, strict=True)
            ]
        return event

    def _move(self, move: records.Move) -> None:
        self._moves[move.kind] += 1
        if self._detailed or self._moves.total() <= FIRST_MOVES:
            part = self._rounded
            shifts = [
                {"edge": _row(part, e), "to": self._name(v), "amount": amount * part.unit}
                for e, v, amount in move.shifts[:DETAILED_EDGES]
            ]
            vertex = self._name(move.vertex)
            self._add(
                move.kind, vertex=vertex, edges=len(move.shifts), shifts=shifts, **self._state()
            )

    def _state(self) -> Event:
        conditions, part = self._audit.conditions, self._rounded
        if conditions is None:
            return {}
        event: Event = {"slack": [None if x is None else x * part.unit for x in conditions.slack()]}
        if self._detailed:
            event["weight_at_u"] = [
                {"edge": _row(part, e), "weight": weight * part.unit}
                for e, weight in enumerate(conditions.at_u)
            ]
        return event

    def _orientation(self, target: int, heads: Ints) -> Event:
        problem, loads = self.problem, self.problem.loads(heads)
        event: Event = {
            "makespan": problem.makespan(heads) * problem.unit,
            "moves": dict(self._moves),
            **self._arcs(np.arange(problem.m), heads),
        }
        if not problem.m:
            return event
        # A lemma's bound is about the vertices that were rounded up. The fullest may not be one.
        with_big = heads[big_edges(problem, target)]
        raised = with_big if self._slots is not None else np.array(list(self._last_gain), int)
        fullest = int(np.argmax(loads))
        if len(raised):
            fullest_raised = int(raised[np.argmax(loads[raised])])
            if loads[fullest_raised] == loads[fullest]:
                fullest = fullest_raised
            else:
                event["fullest_rounded_up"] = self._account(fullest_raised, target, heads)
        return event | {"fullest": self._account(fullest, target, heads)}

    def _account(self, vertex: int, target: int, heads: Ints) -> Event:
        """Describe how a vertex came by its load."""
        problem, part = self.problem, self._rounded
        taken, big = heads == vertex, big_edges(problem, target)
        event: Event = {
            "vertex": self._name(vertex),
            "load": (int(problem.q[vertex]) + total(problem.w[taken])) * problem.unit,
            "dedicated_load": int(problem.q[vertex]) * problem.unit,
            "big_edges": int((taken & big).sum()),
            "small_edges": int((taken & ~big).sum()),
        }
        if self._slots is not None:
            event["capacity"] = int(self._slots[vertex])
        if vertex in self._last_gain:
            kind, edge, before, amount = self._last_gain[vertex]
            event["last_gain"] = {
                "move": kind,
                "edge": _row(part, edge),
                "weight": int(part.w[edge]) * part.unit,
                "load_before": before * part.unit,
                "amount": amount * part.unit,
            }
        return event


def _row(problem: Problem, edge: int) -> int:
    return int(problem.rows[edge]) + 1


def spread_event(record: SpreadFound) -> Event:
    flow, problem = record.flow, record.flow.problem
    held = sum_by(problem.machines.items, flow.parts, problem.n)
    unit = problem.s // int(flow.network.units.max()) * problem.unit
    event: Event = {
        "needed": total(flow.network.units) * unit,
        "value": total(np.minimum(held, flow.network.capacity)) * unit,
    }
    return event | parts_event(flow, flow.parts) if flow.saturated else event


def parts_event(flow: Spread, parts: Ints) -> Event:
    """Count the split jobs, and list every job's parts if they are few."""
    problem = flow.problem
    event: Event = {"split_edges": int((problem.machines.filtered(parts > 0).sizes() > 1).sum())}
    if is_small(problem.m, problem.n):
        event["parts"] = [
            {"edge": row + 1, "vertex": str(problem.names[vertex]), "weight": part * problem.unit}
            for row, held in zip(problem.rows.tolist(), parts_by_job(flow, parts), strict=True)
            for vertex, part in held.items()
        ]
    return event
