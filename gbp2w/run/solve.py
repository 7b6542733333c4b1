"""The one `solve` behind the command line, the API and `explain`: scale, search, certify."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from gbp2w.algorithm.ratio import guarantee
from gbp2w.algorithm.scaling import scale
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock
from gbp2w.core.rationals import simplest
from gbp2w.core.second_core import ForkedWork
from gbp2w.improve.auto import Auto
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.counting import CHECK_SECONDS, counted_bound
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.improve.search import Search
from gbp2w.model.instance import Instance
from gbp2w.model.progress import Interrupted, Progress
from gbp2w.model.solution import Solution
from gbp2w.run.certify import certify

if TYPE_CHECKING:
    from gbp2w.run.paper import Auditor

FINISH_SECONDS = 7e-7  # for each row, to check the orientation and to write the answer
DEFAULT_SECONDS = 60  # for the methods that may never end: branching, and python-mip
SHARE_BEFORE_MIP = 0.6  # of the time, if python-mip comes after branching
SHARE_BEFORE_FEWER_MOVES = 0.8  # of the time, if the answer is then to be brought near a start


@dataclass(frozen=True, eq=False)
class Settings:
    method: str = "auto"
    exact: bool = False
    seed: int = 0
    start: Ints | None = None  # For each row, the position of its head today, or -1 if it is new.
    warnings: tuple[str, ...] = ()  # About how the start was read. They go into the answer.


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
    began, problem = time.monotonic(), scale(instance)

    def watcher(phase: str, makespan: int, bound: int) -> None:
        if progress:
            progress(Progress(phase, *(simplest(x * problem.unit) for x in (makespan, bound))))

    if settings.method == "branch" and clock.deadline is None:
        clock.deadline = began + DEFAULT_SECONDS
    if clock.deadline is not None:
        clock.deadline -= FINISH_SECONDS * len(instance)
    bound, counts = single_edge_bound(problem), settings.method != "paper"
    counting = ForkedWork(partial(counted_bound, problem, bound, clock), problem.m if counts else 0)
    with counting:
        best = Best(problem, bound, watcher, settings.method == "branch")
        try:
            best.enter("greedy")
            if counts and not best.optimal:
                _count(best, counting, clock)
            counting.close()  # which frees the second core
            claimed, warnings = _run(Search(best, settings.seed, clock), settings, auditor)
        except KeyboardInterrupt:
            clock.interrupted = True
            solution = _answer(instance, settings, best, clock, 0, [])
            raise Interrupted(solution) from None
    return _answer(instance, settings, best, clock, claimed, warnings)


def _count(best: Best, counting: ForkedWork[Bound], clock: Clock) -> None:
    best.enter("counting")
    best.offer_bound(counting.result())
    clock.reserved = CHECK_SECONDS * int(np.count_nonzero(best.bound.prices))


def _run(search: Search, settings: Settings, auditor: "Auditor | None") -> tuple[int, list[str]]:
    """Improve `search.best`. Return the bound that python-mip claims, or 0, and any warnings."""
    best, clock, problem = search.best, search.clock, search.problem
    start, claimed, warnings = None, 0, []
    if settings.start is not None:
        from gbp2w.improve.orientations.fewer_moves import Start

        start = Start(search, settings.start[problem.rows])
        best.offer_heads(start.heads)
    with clock.share(SHARE_BEFORE_FEWER_MOVES if start else 1):
        if settings.method == "paper":
            from gbp2w.run.paper import run_paper

            warnings += run_paper(best, clock, auditor)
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
    rests_on_lp = problem.is_graph and problem.many_weights
    if clock.interrupted:
        warnings.append("interrupted: this is the best answer so far")
    elif rests_on_lp and not best.guaranteed:
        warnings.append("the LP's floats were too coarse to prove 7/4; the stated bound is proved")
    # Otherwise the ratio is always claimed, so that a miss fails the final check.
    unproved = not best.guaranteed and (clock.interrupted or rests_on_lp)
    return certify(
        instance,
        problem,
        best.heads,
        best.proof,
        guarantee=None if unproved else guarantee(problem),
        solver_bound=simplest(claimed * problem.unit) if claimed > best.proof.value else None,
        warnings=(*instance.origin.warnings, *warnings, *settings.warnings),
        _start=settings.start,
    )
