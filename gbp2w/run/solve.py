"""The one `solve` behind the command line and the library: scale, search, plan, certify."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from gbp2w.algorithm.scaling import scale
from gbp2w.core.bound import single_edge_bound
from gbp2w.core.budget import Budget
from gbp2w.core.incumbent import Incumbent
from gbp2w.core.rationals import simplest
from gbp2w.errors import InputError
from gbp2w.model.instance import Instance
from gbp2w.model.progress import Interrupted, Progress
from gbp2w.model.solution import Solution
from gbp2w.run.audit import Audit
from gbp2w.run.certify import certify
from gbp2w.run.paper import Auditor, run_paper
from gbp2w.run.settings import Settings

DEFAULT_SECONDS = 60  # This is the time limit of branching and of python-mip, which may never end.
NOT_COMPILED = (
    "the time limit left no time to compile the search, so it ran far slower; run "
    "`python -m gbp2w.improve.warm_up` once to mend that"
)


def solve_instance(
    instance: Instance,
    settings: Settings,
    budget: Budget,
    progress: Callable[[Progress], object] | None = None,
    auditor: Auditor = Audit,
) -> Solution:
    if settings.start is None:
        settings = replace(settings, start=instance.current)
    if settings.max_moves is not None and settings.start is None:
        raise InputError("a limit on moves needs a start, which says where the jobs are today")
    if settings.rules:
        from gbp2w.run.under_rules import solve_under_rules

        return solve_under_rules(instance, settings, budget, progress)
    run = _Run(instance, settings, budget, progress)
    try:
        run.search(auditor)
        run.plan()
    except KeyboardInterrupt:
        budget.interrupted = True
        raise Interrupted(run.certify()) from None
    return run.certify()


class _GoodEnoughError(Exception):
    """Ends the search, as the user has asked for no more."""


class _Run:
    """One call of `solve`. `improve` and `plan` are imported only if it needs them."""

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        budget: Budget,
        progress: Callable[[Progress], object] | None,
    ) -> None:
        if settings.method == "branch":
            budget.set_default_limit(DEFAULT_SECONDS)
        self._instance = instance
        self._settings = settings
        self._budget = budget
        self._progress = progress
        self._problem = problem = scale(instance)
        budget.stays_in_python = problem.is_small and not budget.has_deadline
        self._best = Incumbent(
            problem, problem.greedy, single_edge_bound(problem), settings.method == "branch"
        )
        self._best.listeners.append(self._note_change)
        self._warnings: list[str] = []
        self._claimed_bound = 0  # python-mip claims this, without a proof.
        self._planning = None
        if settings.start is not None or settings.even:
            from gbp2w.run.planning import Planning

            self._planning = Planning(instance, self._best, settings, budget)

    def search(self, auditor: Auditor) -> None:
        """Lower the makespan and raise the bound. A plan keeps up to half of the time."""
        settings, best, budget = self._settings, self._best, self._budget
        if settings.exact:
            from gbp2w.improve.complete.mip import consult_mip, require_mip

            require_mip()
        best.enter("greedy")
        with budget.keeping(0.5 if self._planning else 0, 15 * 10**8 + 20_000 * self._problem.m):
            if settings.method == "paper":
                self._warnings += run_paper(best, budget, auditor)
            else:
                self._improve()
            if settings.exact and not (settings.gap and best.makespan <= best.within(settings.gap)):
                with budget.keeping(0):  # This limit ends with the block.
                    budget.set_default_limit(DEFAULT_SECONDS)
                    self._claimed_bound, warning = consult_mip(best, budget)
                self._warnings += [warning] if warning else []

    def plan(self) -> None:
        if self._planning:
            self._warnings += self._planning.run()

    def certify(self) -> Solution:
        """Put the answer in the user's terms, and before the checker."""
        best, problem, settings, budget = self._best, self._problem, self._settings, self._budget
        if self._planning:
            best.replace_heads(self._planning.heads)
        rests_on_lp = problem.is_graph and problem.many_weights
        may_be_worse = budget.interrupted or settings.gap or settings.max_moves is not None
        may_be_worse = may_be_worse or bool(self._planning and not self._planning.is_finished)
        doubts = {
            "interrupted: this is the best answer so far": budget.interrupted,
            "the LP's floats were too coarse to prove 7/4; the stated bound is proved": (
                rests_on_lp and not may_be_worse and not best.is_guaranteed
            ),
            NOT_COMPILED: budget.lacked_compiled_code,
        }
        warnings = self._warnings + [text for text, applies in doubts.items() if applies]
        # In every other case the ratio is claimed, so that a miss would fail the final check.
        is_unproved = not best.is_guaranteed and (may_be_worse or rests_on_lp)
        claimed = self._claimed_bound
        return certify(
            self._instance,
            problem,
            best.heads,
            best.proof,
            guarantee=None if is_unproved else problem.guarantee,
            solver_bound=simplest(claimed * problem.unit) if claimed > best.proof.value else None,
            warnings=(*self._instance.origin.warnings, *warnings, *settings.warnings),
            **(self._planning.stated() if self._planning else {}),
        )

    def _improve(self) -> None:
        from gbp2w.improve.bounds.counting import shrunk
        from gbp2w.improve.schedule import run_methods
        from gbp2w.improve.search import Search

        settings, best, budget = self._settings, self._best, self._budget
        search, is_branching = Search(best, settings.seed, budget), settings.method == "branch"

        def stop_if_good_enough() -> None:
            # With a start, a higher bound would save moves, so the ascent gets its turn anyway.
            is_within = best.makespan <= best.within(settings.gap)
            has_ascended = "ascent" in search.methods_tried
            if self._planning and settings.start is not None:
                is_within = self._planning.is_good_today() or (is_within and has_ascended)
            if is_within:
                raise _GoodEnoughError

        best.listeners.append(stop_if_good_enough)
        with (
            suppress(_GoodEnoughError),
            budget.keeping(0.4 if settings.exact and is_branching else 0),
        ):
            run_methods(
                search, until_deadline=is_branching or (budget.has_deadline and not settings.exact)
            )
        search.end()
        best.listeners.remove(stop_if_good_enough)
        best.bound = shrunk(self._problem, best.bound)

    def _note_change(self) -> None:
        """Keep enough time to check and write the answer as it now stands, and tell the user."""
        best, unit = self._best, self._problem.unit
        work_per_row = 70 if self._settings.start is None else 270
        self._budget.reserved = work_per_row * len(self._instance) + best.proof.checking_work()
        if self._progress:
            numbers = simplest(best.makespan * unit), simplest(best.proof.value * unit)
            self._progress(Progress(best.phase, *numbers))
