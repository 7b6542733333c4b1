"""A run of GB2W as a trace: every choice that it made, for the checker in Lean to follow.

docs/trace.md specifies the format. Unlike the story, a trace is complete at any size.
"""

from typing import Any, Literal

import numpy as np

from gbp2w.algorithm import records
from gbp2w.algorithm.records import Report, Step
from gbp2w.core.arrays import look_up
from gbp2w.core.problem import Problem
from gbp2w.errors import InputError
from gbp2w.flow.network import Flow
from gbp2w.model.names import json_names

FORMAT = "gbp2w-trace/1"


class Trace:
    """`watch` is called with the problem, and returns the `Report` that fills `document`."""

    def __init__(self, run: Literal["search", "decision"]) -> None:
        self._probes: list[dict[str, Any]] = []
        self.document: dict[str, Any] = {"format": FORMAT, "run": run}
        # The present probe has oriented these edges away from cycles.
        self._forced: records.OrientedAwayFromCycles | None = None

    def watch(self, problem: Problem) -> Report:
        if problem.many_weights or not problem.is_graph:
            raise InputError(
                "a trace is of the paper's algorithm, which is for at most two weights and two "
                "machines a job"
            )
        self._problem, self._names = problem, json_names(problem.names)
        self.document |= {"unit": problem.unit.as_integer_ratio(), "probes": self._probes}
        return self._note

    def _note(self, record: object) -> None:
        names = self._names
        match record:
            case records.StepChosen(target, step):
                self._probes.append({"target": int(target), "step": str(step)})
                self._forced = None
            case records.OrientedAwayFromCycles():
                self._forced = record
            case records.FlowFound(flow) if flow.saturated:
                self._probes[-1]["flow"] = self._on_all_edges(flow)
            case records.Refuted(_, step, prices) if step != Step.TOO_LARGE:
                self._probes[-1]["cut"] = (self._problem.rows[prices > 0] + 1).tolist()
            case records.RoundingBegan(part):
                self._rounded_rows = (part.rows + 1).tolist()
                self._last_success()["moves"] = []
            case records.Move(kind, vertex, shifts):
                told = [[self._rounded_rows[edge], names[v], amount] for edge, v, amount in shifts]
                self._last_success()["moves"].append(
                    {"kind": kind, "vertex": names[vertex], "shifts": told}
                )
            case records.Oriented(_, _, heads):
                self._last_success()["heads"] = look_up(names, heads)

    def _last_success(self) -> dict[str, Any]:
        """Find the probe that is rounded. That happens after the last, which may be a FAIL."""
        return [probe for probe in self._probes if "flow" in probe][-1]

    def _on_all_edges(self, flow: Flow) -> Any:
        """List what each edge sends to its ends. One that Lemma 4 has oriented sends all to one."""
        problem, forced = self._problem, self._forced
        sent = np.zeros((problem.m, 2), dtype=object)
        sent[forced.rest.edges if forced else slice(None)] = np.column_stack([flow.to_u, flow.to_v])
        if forced:
            is_v = forced.heads == problem.v[forced.edges]
            sent[forced.edges, is_v.astype(int)] = problem.w[forced.edges]
        return sent.tolist()
