"""Runs the solver, and keeps what is to be told."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from gbp2w.algorithm.records import Report, ignore
from gbp2w.algorithm.scaling import scale
from gbp2w.core.budget import Budget
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import to_amount, to_json
from gbp2w.errors import InputError
from gbp2w.explanation.story.cases import case_event, cases_of
from gbp2w.explanation.story.certificate import certificate_event
from gbp2w.explanation.story.event import Event, is_small
from gbp2w.explanation.story.recorder import Probe, Recorder
from gbp2w.explanation.story.trace import Trace
from gbp2w.model.instance import Instance, vocabulary
from gbp2w.model.progress import Progress
from gbp2w.model.solution import Solution
from gbp2w.model.vocabulary import Say
from gbp2w.run.own_point import OwnPoint
from gbp2w.run.paper import decide_instance
from gbp2w.run.settings import Settings
from gbp2w.run.solve import solve_instance
from proofs_checks.graph import Number

FORMAT = "gbp2w-explanation/1"
MOST_CASES = 24  # Nobody reads more cases than this, and the solution holds them all.


@dataclass(frozen=True)
class Story:
    """The paper's method leaves `probes`. The others leave only the `proof` of their bound."""

    method: str
    problem: Problem
    solution: Solution
    probes: list[Probe] = field(default_factory=list)
    proof: list[Event] = field(default_factory=list)

    @property
    def detailed(self) -> bool:
        return is_small(self.problem.m, self.problem.n)

    @property
    def say(self) -> Say:
        return vocabulary(self.solution.instance, self.method)

    def to_dict(self) -> dict[str, Any]:
        events = [{"target": p.target, **event} for p in self.probes for event in p.events]
        probes = [{"target": p.target, "step": p.step, "result": p.result} for p in self.probes]
        answer = self.solution.to_dict()
        if not self.detailed:
            answer = {
                key: answer[key] for key in answer if key not in ("format", "heads", "certificate")
            }
        told = _for_json({"method": self.method, "probes": probes, "records": events + self.proof})
        return {"format": FORMAT, "summarised": not self.detailed, **told, "solution": answer}


def checked_target(target: object, method: str, time_limit: object) -> Number | None:
    """Read the target, and refuse arguments that do not go with the method."""
    if method != "paper" and target is not None:
        raise InputError(f"a target is for the method paper, and {method} finds its own")
    if method == "paper" and time_limit is not None:
        raise InputError(
            "a time limit is for the methods auto and branch: paper is told to its end"
        )
    return None if target is None else to_amount(target, "the target")


def record_story(
    instance: Instance,
    target: Number | None,
    settings: Settings,
    budget: Budget,
    progress: Callable[[Progress], object] | None = None,
    trace: Trace | None = None,
    point: OwnPoint | None = None,
) -> Story:
    """Run the method, or one step at the target. The paper's steps also report to any `trace`."""
    if settings.method != "paper":
        solution, problem = solve_instance(instance, settings, budget, progress), scale(instance)
        return Story(str(settings.method), problem, solution, proof=_proof(problem, solution))
    recorders: list[Recorder] = []

    def auditor(problem: Problem) -> Report:
        recorders.append(Recorder(problem))
        traced = trace.watch(problem) if trace else ignore

        def report(record: object) -> None:
            recorders[-1](record)
            traced(record)

        return report

    if target is None:
        # A plan would replace the orientation that the paper's steps lead to.
        solution = solve_instance(
            replace(instance, current=None), settings, budget, progress, auditor
        )
    else:
        solution = decide_instance(instance, target, auditor, point)
    return Story("paper", recorders[0].problem, solution, recorders[0].probes)


def _proof(problem: Problem, solution: Solution) -> list[Event]:
    """Describe why the target just below the lower bound is impossible."""
    target = -(-solution.lower_bound // problem.unit) - 1
    if target < 0:
        return []
    if solution.cases is None:
        prices = np.array(solution.prices, dtype=object)[problem.rows]
        events = [{"kind": "certificate", **certificate_event(problem, target, prices)}]
    else:
        cases = cases_of(problem, target, solution.cases)
        told = [case_event(problem, target, case) for case in islice(cases, MOST_CASES)]
        events = [{"kind": "cases", "count": len(told) + sum(1 for _ in cases)}, *told]
    return [{"target": target * problem.unit, **event} for event in events]


def _for_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_for_json(item) for item in value]
    return to_json(value) if isinstance(value, Fraction) else value
