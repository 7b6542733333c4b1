"""From an instance to a checked solution: scale, run a method, put the answer before the judge."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil
from typing import Any

from gbp2w.algorithm.gb2w import choose_step, gb2w, guarantee
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.records import Record, Refuted, Report
from gbp2w.algorithm.scaling import scale, scale_target
from gbp2w.algorithm.theorem5 import bisect
from gbp2w.audit import Audit
from gbp2w.checking import checked_solution
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.limits import check_searchable
from gbp2w.core.problem import Problem
from gbp2w.core.rationals import simplest, spell
from gbp2w.flow.engines import engine_for
from gbp2w.improve.auto import Auto
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.improve.search import Search
from gbp2w.instance import Instance
from gbp2w.progress import Interrupted, Progress
from gbp2w.solution import Solution
from proofs_checks.graph import Number

Auditor = Callable[[Problem], Report]
FINISH_OVER_START = 3  # checking and writing take about this many times the scaling and greedy
DEFAULT_SECONDS = 60  # for the methods that may never end: branching, and python-mip
SHARE_BEFORE_MIP = 0.6  # of the time, if python-mip comes after branching
SHARE_BEFORE_FEWER_MOVES = 0.8  # of the time, if the answer is then to be brought near a start


@dataclass(frozen=True, eq=False)
class Settings:
    method: str = "auto"
    exact: bool = False
    seed: int = 0
    start: Ints | None = None  # For each row, the position of its head today, or -1 if it is new.


def solve_instance(
    instance: Instance,
    settings: Settings,
    clock: Clock,
    progress: Callable[[Progress], object] | None = None,
    auditor: Auditor = Audit,
) -> Solution:
    if settings.exact:
        from gbp2w.improve.complete.exact_solver import require_mip

        require_mip()
    began, problem = time.monotonic(), scale(instance)
    if problem.many_weights:
        check_searchable(problem.s, problem.m)

    def watcher(phase: str, makespan: int, bound: int) -> None:
        if progress:
            progress(Progress(phase, *(simplest(x * problem.unit) for x in (makespan, bound))))

    best = Best(problem, single_edge_bound(problem), watcher, settings.method == "branch")
    if settings.method == "branch" and clock.deadline is None:
        clock.deadline = began + DEFAULT_SECONDS
    if clock.deadline is not None:
        clock.deadline -= FINISH_OVER_START * (time.monotonic() - began)
    try:
        claimed, warnings = _run(Search(best, settings.seed, clock), settings, auditor)
    except KeyboardInterrupt:
        clock.interrupted = True
        raise Interrupted(_answer(instance, settings, best, clock, 0, [])) from None
    return _answer(instance, settings, best, clock, claimed, warnings)


def _run(search: Search, settings: Settings, auditor: Auditor) -> tuple[int, list[str]]:
    """Improve `search.best`. Return the bound that python-mip claims, or 0, and any warnings."""
    best, clock, problem = search.best, search.clock, search.problem
    start, claimed, warnings = None, 0, []
    if settings.start is not None:
        from gbp2w.improve.orientations.fewer_moves import Start

        start = Start(search, settings.start[problem.rows])
        best.offer_heads(start.heads)
    with clock.share(SHARE_BEFORE_FEWER_MOVES if start else 1):
        if settings.method == "paper":
            warnings += _paper(best, clock, auditor(problem))
        elif settings.method == "branch":
            with clock.share(SHARE_BEFORE_MIP if settings.exact else 1):
                Auto(search).run(until_deadline=True, branch=True)
        else:
            Auto(search).run(until_deadline=clock.deadline is not None and not settings.exact)
        if settings.exact:
            from gbp2w.improve.complete.exact_solver import consult_mip

            with clock.at_most(DEFAULT_SECONDS if clock.deadline is None else clock.left()):
                claimed, warning = consult_mip(best, clock)
            if warning:
                warnings.append(warning)
    if start:
        start.come_near()
    return claimed, warnings


def _answer(
    instance: Instance,
    settings: Settings,
    best: Best,
    clock: Clock,
    claimed: int,
    warnings: list[str],
) -> Solution:
    problem = best.problem
    if clock.interrupted:
        warnings.append("interrupted: this is the best answer so far")
    elif problem.many_weights and not best.guaranteed:
        warnings.append("the LP's floats were too coarse to prove 7/4; the stated bound is proved")
    # With two weights the ratio is always claimed, so that a miss fails the final check.
    unproved = not best.guaranteed and (clock.interrupted or problem.many_weights)
    return checked_solution(
        instance,
        problem,
        best.heads,
        best.proof,
        guarantee=None if unproved else guarantee(problem),
        solver_bound=simplest(claimed * problem.unit) if claimed > best.proof.value else None,
        warnings=(*instance.origin.warnings, *warnings),
        _start=settings.start,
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
        heads, best.bound = bisect(best.problem, engine_for(best.problem), report)
        best.replace_heads(heads)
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
        return checked_solution(instance, coarse, None, bound, guarantee=None, **stated)
    heads = outcome.round() if isinstance(outcome, Success) else problem.greedy
    bound, ratio = single_edge_bound(coarse), guarantee(problem)
    if isinstance(outcome, Success) or problem.makespan(heads) <= ratio * scaled:
        return checked_solution(instance, coarse, heads, bound, guarantee=ratio, **stated)
    undecided = (
        f"undecided: the LP's floats gave neither an exact point nor a certificate at "
        f"{spell(target)}; the stated makespan and bound are proved"
    )
    solution = checked_solution(instance, coarse, heads, bound, guarantee=None)
    return replace(solution, warnings=(*instance.origin.warnings, undecided), undecided=True)
