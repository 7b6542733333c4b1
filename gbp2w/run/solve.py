"""The one `solve` behind the command line, the API and `explain`: scale, search, certify."""

import time
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from gbp2w.algorithm.ratio import guarantee
from gbp2w.algorithm.scaling import scale
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock
from gbp2w.core.rationals import simplest
from gbp2w.core.second_core import ForkedWork
from gbp2w.errors import InputError
from gbp2w.improve.auto import Auto
from gbp2w.improve.best import Best, GoodEnoughError
from gbp2w.improve.bounds.counting import CHECK_SECONDS, counted_bound
from gbp2w.improve.bounds.shrinking import shrunk
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.improve.search import Search
from gbp2w.model.instance import Instance
from gbp2w.model.progress import Interrupted, Progress
from gbp2w.model.solution import Solution
from gbp2w.run.certify import certify
from gbp2w.run.settings import Settings

if TYPE_CHECKING:
    from gbp2w.run.paper import Auditor
    from gbp2w.run.planning import Planning

FINISH_SECONDS = 7e-7  # for each row, to check the orientation and to write the answer
DEFAULT_SECONDS = 60  # for the methods that may never end: branching, and python-mip
SHARE_BEFORE_MIP = 0.6  # of the time, if python-mip comes after branching
PLAN_SECONDS, PLAN_SECONDS_PER_JOB = 15, 2e-4  # are kept for a plan, up to half of the time
PROOF_SECONDS = 2e-6  # for each row, to work out the bound on the moves


def solve_instance(
    instance: Instance,
    settings: Settings,
    clock: Clock,
    progress: Callable[[Progress], object] | None = None,
    auditor: "Auditor | None" = None,
) -> Solution:
    if settings.exact:
        from gbp2w.improve.complete.exact_solver import require_mip

        require_mip()
    if settings.max_moves is not None and settings.start is None:
        raise InputError("a limit on moves needs a start, which says where the jobs are today")
    began, problem = time.monotonic(), scale(instance)

    def watcher(phase: str, makespan: int, bound: int) -> None:
        if progress:
            progress(Progress(phase, *(simplest(x * problem.unit) for x in (makespan, bound))))

    if settings.method == "branch" and clock.deadline is None:
        clock.deadline = began + DEFAULT_SECONDS
    if clock.deadline is not None:
        proving = 0 if settings.start is None else PROOF_SECONDS
        clock.deadline -= (FINISH_SECONDS + proving) * len(instance)
    bound, counts = single_edge_bound(problem), settings.method != "paper"
    counting = ForkedWork(partial(counted_bound, problem, bound, clock), problem.m if counts else 0)
    with counting:
        best = Best(problem, bound, watcher, settings.method == "branch")
        search = Search(best, settings.seed, clock)
        planning = _planning(instance, search, settings)
        try:
            best.enter("greedy")
            if counts and not best.optimal:
                _count(best, counting, clock)
            counting.close()  # which frees the second core
            claimed, warnings = _run(search, settings, planning, auditor)
        except KeyboardInterrupt:
            clock.interrupted = True
            solution = _answer(instance, settings, search, planning, 0, [])
            raise Interrupted(solution) from None
    return _answer(instance, settings, search, planning, claimed, warnings)


def _planning(instance: Instance, search: Search, settings: Settings) -> "Planning | None":
    if settings.start is None and not settings.even:
        return None
    from gbp2w.run.planning import Planning  # it imports SciPy

    return Planning(instance, search, settings)


def _count(best: Best, counting: ForkedWork[Bound], clock: Clock) -> None:
    best.enter("counting")
    best.offer_bound(counting.result())
    clock.reserved = CHECK_SECONDS * int(np.count_nonzero(best.bound.prices))


def _run(
    search: Search, settings: Settings, planning: "Planning | None", auditor: "Auditor | None"
) -> tuple[int, list[str]]:
    """Search, and then plan. Return the bound that python-mip claims, or 0, and any warnings."""
    best, clock = search.best, search.clock
    if settings.method != "paper" and (settings.gap or settings.start is not None):
        best.is_enough = partial(_is_enough, search, settings, planning)
    kept = min(PLAN_SECONDS + PLAN_SECONDS_PER_JOB * search.problem.m, clock.left() / 2)
    is_shared = planning and clock.deadline is not None
    try:
        with clock.at_most(clock.left() - kept) if is_shared else nullcontext():
            claimed, warnings = _search(search, settings, auditor)
    except GoodEnoughError:
        claimed, warnings = 0, []
        best.bound = shrunk(search.problem, best.bound)
    best.is_enough = None
    return claimed, warnings + (planning.run() if planning else [])


def _is_enough(search: Search, settings: Settings, planning: "Planning | None") -> bool:
    """Tell whether the gap is reached. With a start, a higher bound would still save moves."""
    best, limit = search.best, search.best.within(settings.gap)
    if planning is None or settings.start is None:
        return best.makespan <= limit
    return planning.unmoved_makespan <= limit or (best.makespan <= limit and search.effort > 1)


def _search(search: Search, settings: Settings, auditor: "Auditor | None") -> tuple[int, list[str]]:
    best, clock = search.best, search.clock
    claimed, warnings = 0, []
    if settings.method == "paper":
        from gbp2w.run.paper import run_paper

        warnings += run_paper(best, clock, auditor)
    elif settings.method == "branch":
        with clock.share(SHARE_BEFORE_MIP if settings.exact else 1):
            Auto(search).run(until_deadline=True, branch=True)
    else:
        Auto(search).run(until_deadline=clock.deadline is not None and not settings.exact)
    if settings.exact and not (settings.gap and best.makespan <= best.within(settings.gap)):
        from gbp2w.improve.complete.exact_solver import consult_mip

        with clock.at_most(DEFAULT_SECONDS if clock.deadline is None else clock.left()):
            claimed, warning = consult_mip(best, clock)
        if warning:
            warnings.append(warning)
    return claimed, warnings


def _answer(
    instance: Instance,
    settings: Settings,
    search: Search,
    planning: "Planning | None",
    claimed: int,
    warnings: list[str],
) -> Solution:
    best, problem, is_interrupted = search.best, search.problem, search.clock.interrupted
    if planning:
        best.replace_heads(planning.heads)
    rests_on_lp = problem.is_graph and problem.many_weights
    may_be_worse = is_interrupted or settings.gap or settings.max_moves is not None
    if is_interrupted:
        warnings.append("interrupted: this is the best answer so far")
    elif rests_on_lp and not may_be_worse and not best.guaranteed:
        warnings.append("the LP's floats were too coarse to prove 7/4; the stated bound is proved")
    # Otherwise the ratio is always claimed, so that a miss fails the final check.
    unproved = not best.guaranteed and (may_be_worse or rests_on_lp)
    return certify(
        instance,
        problem,
        best.heads,
        best.proof,
        guarantee=None if unproved else guarantee(problem),
        solver_bound=simplest(claimed * problem.unit) if claimed > best.proof.value else None,
        warnings=(*instance.origin.warnings, *warnings, *settings.warnings),
        _start=settings.start,
        _move_prices=planning.prices() if planning and settings.start is not None else None,
        _moves_at_gaps=planning.moves_at_gaps if planning else None,
    )
