"""Runs the approximation algorithm alone, with every step audited: its search, or one decision."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import ceil

from gbp2w.algorithm.outcome import Fail
from gbp2w.algorithm.records import Refuted, Report
from gbp2w.algorithm.scaling import scale, scale_target
from gbp2w.core.bound import Bound, single_edge_bound
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.core.incumbent import Incumbent
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import format_number
from gbp2w.flow import compact
from gbp2w.flow.network import Engine
from gbp2w.guarantees.choice import approximate, decide, step_at
from gbp2w.model.instance import Instance
from gbp2w.model.solution import Solution
from gbp2w.run.audit import Audit
from gbp2w.run.certify import certify
from gbp2w.run.own_point import OwnPoint
from proofs_checks.graph import Number

Auditor = Callable[[Problem], Report]  # It makes the function that is handed a problem's records.
MOST_EXPLICIT_EDGES = 1000  # At this size, networkx takes about a second for a whole search.


def engine_for(problem: Problem) -> Engine:
    """Solve the network as the paper draws it, unless that would be slow."""
    if problem.m > MOST_EXPLICIT_EDGES:
        return compact.maximum_flow
    from gbp2w.flow import explicit  # networkx is slow to import.

    return explicit.maximum_flow


def run_paper(best: Incumbent, budget: Budget, auditor: Auditor) -> list[str]:
    """Leave the algorithm's answer in `best`, even where greedy's was better. Return warnings."""
    audit, bounds = auditor(best.problem), [Bound(0, 0 * best.problem.u)]

    def report(record: object) -> None:
        audit(record)
        if isinstance(record, Refuted):
            bounds[:] = [Bound(record.target + 1, record.prices, by_weight=True)]
            best.offer_bound(bounds[0])
        best.spend_for_guarantee(budget)

    best.enter("GB2W")
    with suppress(OutOfTimeError):
        best.replace_heads(approximate(best.problem, engine_for(best.problem), report))
        best.bound = bounds[0]
        return []
    return ["stopped before the paper's algorithm ended: the orientation is greedy's"]


def decide_instance(
    instance: Instance, target: Number, auditor: Auditor = Audit, point: OwnPoint | None = None
) -> Solution:
    """Run the step that applies at the target. With a `point`, it rounds that as its flow."""
    coarse, warnings = scale(instance), instance.origin.warnings
    problem, scaled = scale_target(coarse, target)
    if point:
        scaled *= point.denominator
        problem = problem.refined(point.denominator, scaled)
    outcome = decide(
        problem, scaled, point.as_flow if point else engine_for(problem), auditor(problem)
    )
    stated = {"target": target, "step": step_at(problem, scaled), "warnings": warnings}
    if isinstance(outcome, Fail):
        # Loads are multiples of the coarse unit, so the next one above the target is proved too.
        bound = Bound(ceil((scaled + 1) * problem.unit / coarse.unit), outcome.prices)
        return certify(instance, coarse, None, bound, None, **stated)
    heads, bound = outcome.round() if outcome else problem.greedy, single_edge_bound(coarse)
    if outcome or problem.makespan(heads) <= problem.guarantee * scaled:
        return certify(instance, coarse, heads, bound, problem.guarantee, **stated)
    undecided = (
        f"undecided: the LP's floats gave neither an exact point nor a certificate at "
        f"{format_number(target)}; the stated makespan and bound are proved"
    )
    solution = certify(instance, coarse, heads, bound, None)
    return replace(solution, warnings=(*warnings, undecided), undecided=True)
