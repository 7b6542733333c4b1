"""Runs the paper's algorithm with every step audited: the whole search, or one decision."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any

from gbp2w.algorithm.gb2w import choose_step, gb2w
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.ratio import guarantee
from gbp2w.algorithm.records import Record, Refuted, Report
from gbp2w.algorithm.scaling import scale, scale_target
from gbp2w.algorithm.theorem5 import bisect
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import format_number
from gbp2w.flow.engines import engine_for
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.model.instance import Instance
from gbp2w.model.solution import Solution
from gbp2w.run.audit import Audit
from gbp2w.run.certify import certify
from proofs_checks.graph import Number

Auditor = Callable[[Problem], Report]


def run_paper(best: Best, clock: Clock, auditor: Auditor | None) -> list[str]:
    """Leave the paper's own answer in `best`, even where greedy's was better."""
    audit = (auditor or Audit)(best.problem)

    def report(record: Record) -> None:
        audit(record)
        if isinstance(record, Refuted):
            best.offer_bound(Bound(record.target + 1, record.prices))
        best.need_time(clock)

    best.enter("GB2W")
    with suppress(OutOfTimeError):
        heads, best.bound = bisect(best.problem, engine_for(best.problem), report)
        best.replace_heads(heads)
        return []
    return ["stopped before the paper's algorithm ended: the orientation is greedy's"]


def decide_instance(instance: Instance, target: Number, auditor: Auditor = Audit) -> Solution:
    coarse = scale(instance)
    problem, scaled = scale_target(coarse, target)
    outcome = gb2w(problem, scaled, engine_for(problem), auditor(problem))
    checked = partial(certify, instance, coarse)
    stated: dict[str, Any] = {"target": target, "step": choose_step(problem, scaled).value}
    stated["warnings"] = instance.origin.warnings
    if isinstance(outcome, Fail):
        # Loads are multiples of the coarse unit, so the next one above the target is proved too.
        bound = Bound(ceil((scaled + 1) * problem.unit / coarse.unit), outcome.prices)
        return checked(None, bound, guarantee=None, **stated)
    heads = outcome.round() if isinstance(outcome, Success) else problem.greedy
    bound, ratio = single_edge_bound(coarse), guarantee(problem)
    if isinstance(outcome, Success) or problem.makespan(heads) <= ratio * scaled:
        return checked(heads, bound, guarantee=ratio, **stated)
    undecided = (
        f"undecided: the LP's floats gave neither an exact point nor a certificate at "
        f"{format_number(target)}; the stated makespan and bound are proved"
    )
    solution = checked(heads, bound, guarantee=None)
    return replace(solution, warnings=(*instance.origin.warnings, undecided), undecided=True)
