"""From an instance to a checked solution: scale, run a method, put the answer before the judge."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil
from typing import Any

import numpy as np

from gbp2w.algorithm.gb2w import choose_step, gb2w, guarantee
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.records import Record, Refuted, Report
from gbp2w.algorithm.scaling import scale, scale_target
from gbp2w.algorithm.theorem5 import bisect
from gbp2w.audit import Audit
from gbp2w.core.arrays import Ints, plain
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import simplest, spell
from gbp2w.flow.engines import engine_for
from gbp2w.improve.auto import Auto
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.instance import Instance, for_checks
from gbp2w.solution import Solution
from proofs_checks import Claims, check_claims
from proofs_checks.graph import Number

Progress = Callable[[str, Number, Number], None]  # phase, makespan, bound
Auditor = Callable[[Problem], Report]
FINISH_OVER_START = 3  # checking and writing take about this many times the scaling and greedy


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    exact: bool = False
    seed: int = 0


def solve_instance(
    instance: Instance,
    settings: Settings,
    clock: Clock,
    progress: Progress | None = None,
    auditor: Auditor = Audit,
) -> Solution:
    if settings.exact:
        from gbp2w.improve.complete import exact_solver

        exact_solver.require_mip()
    began, problem = time.monotonic(), scale(instance)

    def watcher(phase: str, makespan: int, bound: int) -> None:
        if progress:
            progress(phase, makespan * problem.unit, bound * problem.unit)

    best = Best(problem, single_edge_bound(problem), watcher)
    has_deadline = clock.deadline is not None
    if clock.deadline is not None:
        clock.deadline -= FINISH_OVER_START * (time.monotonic() - began)
    warnings: list[str] = []
    if settings.method == "paper":
        warnings += _paper(best, clock, auditor(problem))
    else:
        Auto(best, settings.seed, clock).run(until_deadline=has_deadline and not settings.exact)

    claimed = 0
    if settings.exact and not best.optimal:
        clock.deadline = clock.deadline or time.monotonic() + exact_solver.DEFAULT_SECONDS
        claimed, warning = exact_solver.close_gap(best, clock)
        warnings += [warning] if warning else []
    if clock.interrupted:
        warnings.append("interrupted: this is the best answer so far")
    elif problem.many_weights and not best.guaranteed:
        warnings.append("the LP's floats were too coarse to prove 7/4; the stated bound is proved")
    # With two weights the ratio is always claimed, so that a miss fails the check below.
    unproved = not best.guaranteed and (clock.interrupted or problem.many_weights)
    return _checked(
        instance,
        problem,
        best.heads,
        best.bound,
        guarantee=None if unproved else guarantee(problem),
        solver_bound=simplest(claimed * problem.unit) if claimed > best.bound.value else None,
        warnings=(*instance.origin.warnings, *warnings),
    )


def _paper(best: Best, clock: Clock, audit: Report) -> list[str]:
    """Leaves the paper's own answer in `best`, even where greedy's was better."""

    def report(record: Record) -> None:
        audit(record)
        if isinstance(record, Refuted):
            best.offer_bound(Bound(record.target + 1, record.prices))
        best.need_time(clock)

    best.enter("GB2W")
    with suppress(OutOfTimeError):
        best.heads, best.bound = bisect(best.problem, engine_for(best.problem), report)
        best.makespan = best.problem.makespan(best.heads)
        return []
    return ["stopped before the paper's algorithm ended: the orientation is greedy's"]


def decide_instance(instance: Instance, target: Number, auditor: Auditor = Audit) -> Solution:
    coarse = scale(instance)
    problem, scaled = scale_target(coarse, target)
    outcome = gb2w(problem, scaled, engine_for(problem), auditor(problem))
    stated: dict[str, Any] = {"target": target, "step": choose_step(problem, scaled).value}
    stated["warnings"] = instance.origin.warnings
    if isinstance(outcome, Fail):
        # Loads are multiples of the coarse unit, so the next one above the target is proved too.
        bound = Bound(ceil((scaled + 1) * problem.unit / coarse.unit), outcome.prices)
        return _checked(instance, coarse, None, bound, guarantee=None, **stated)
    heads = outcome.round() if isinstance(outcome, Success) else problem.greedy
    bound, ratio = single_edge_bound(coarse), guarantee(problem)
    if isinstance(outcome, Success) or problem.makespan(heads) <= ratio * scaled:
        return _checked(instance, coarse, heads, bound, guarantee=ratio, **stated)
    undecided = (
        f"undecided: the LP's floats gave neither an exact point nor a certificate at "
        f"{spell(target)}; the stated makespan and bound are proved"
    )
    solution = _checked(instance, coarse, heads, bound, guarantee=None)
    return replace(solution, warnings=(*instance.origin.warnings, undecided), undecided=True)


def _checked(
    instance: Instance,
    problem: Problem,
    heads: Ints | None,
    bound: Bound,
    guarantee: Fraction | None,
    **stated: Any,
) -> Solution:
    """Back to the user's rows and units, and through the checks that `verify` runs."""
    prices = np.zeros(len(instance), dtype=bound.prices.dtype)
    prices[problem.rows] = bound.prices
    lower_bound = simplest(bound.value * problem.unit)
    if heads is None:
        solution = Solution(
            "fail", None, lower_bound, None, instance, prices.tolist(), None, **stated
        )
    else:
        row_heads = instance.u.copy()  # right for loops and for edges of weight 0
        row_heads[problem.rows] = heads
        makespan = simplest(problem.makespan(heads) * problem.unit)
        solution = Solution(
            "optimal" if makespan == lower_bound else "bounded",
            *(makespan, lower_bound, guarantee, instance, prices.tolist(), row_heads),
            **stated,
        )
    keys = ("prices", "status", "makespan", "lower_bound", "guarantee", "target", "step")
    claims = Claims(
        heads=None if heads is None else plain(row_heads),
        **{key: getattr(solution, key) for key in (*keys, "solver_bound")},
    )
    check_claims(for_checks(instance), claims)
    return solution
