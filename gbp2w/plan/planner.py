"""The planner: turns the search's best answer into a plan with few moves.

The search has run without the start, and so knows how low the makespan can be. The planner first
turns that into a *limit* on the loads: the bound plus the user's gap, or else about the makespan
that was found. If the jobs are within it where they are, nothing moves. Otherwise it looks for the
fewest moves that keep every load within the limit. If those are more than `max_moves`, it bisects
for the lowest limit that so few moves can reach.

Say two machines have 14 and 2, and the search has proved 8 optimal. With a gap of 25% the limit is
10, which moving one job of 4 reaches, where 8 may take three moves.

Each plan comes with prices that prove a lower bound on its moves, as
docs/solution-format.md defines them.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.budget import OutOfTimeError
from gbp2w.improve.search import Search
from gbp2w.plan.even import LoadLeveller
from gbp2w.plan.few_moves import FewMoves
from gbp2w.plan.jobs import Jobs, Plan
from gbp2w.plan.one_weight import fewest_moves, most_even
from gbp2w.plan.outward import outward
from gbp2w.plan.small_plans import MOST_CHOICES, SmallPlans

SMALL_GAP = Fraction(1, 1000)  # If no gap is given, a gain of this much is not worth a move.
SHOWN_GAPS = (Fraction(5, 100), Fraction(1, 100), SMALL_GAP)
RESOLUTION = 10_000  # With many weights, makespans are told apart to one part in this many.


@dataclass(frozen=True)
class Goals:
    gap: Fraction | None = None
    max_moves: int | None = None  # This does not count the moves that are forced.
    even: bool = False
    exact: bool = False  # The optimum is wanted, even if it cannot be proved.


class Planner:
    """`plan` keeps to the limit on moves at every moment, so that any step may be cut short."""

    def __init__(self, jobs: Jobs, search: Search, goals: Goals) -> None:
        self._jobs, self._search, self._goals = jobs, search, goals
        self._problem, self._budget, self._best = jobs.problem, search.budget, search.best
        self._most_moves = self._problem.m if goals.max_moves is None else goals.max_moves
        self._limit, tolerated = self._limits()
        self._is_good_today = self._problem.makespan(jobs.unmoved) <= tolerated
        self.plan = Plan(jobs.unmoved)
        if not self._is_good_today:
            self._offer(Plan(self._best.heads))

    def run(self) -> None:
        """Better the plan. Raises `OutOfTimeError` if that is cut short."""
        jobs, even = self._jobs, self._goals.even and self._problem.m > 0
        if even and jobs.has_one_weight:
            self._best.enter("even loads")
            plan = most_even(jobs, self._best.makespan, self._budget)
            if jobs.moves(plan.heads) <= self._most_moves:
                self.plan = plan
                return
        if not self._is_good_today:
            self._best.enter("fewer moves")
            if self._goals.max_moves is None:
                self._reach(self._limit, self._best.heads)
            else:
                self._lower_within_moves()
        if even:
            self._best.enter("even loads")
            self._even_out()

    def plan_so_far(self) -> Plan:
        """Return the plan, unless one that is built outward from the start is the better stopgap.

        Until chains have done their work, the plan is the search's answer, which moves half of all
        jobs; or with a limit on moves it is the start, which gains nothing.
        """
        jobs, problem = self._jobs, self._problem
        if self._is_good_today:
            return self.plan
        start = np.flatnonzero(jobs.machines.matches(jobs.unmoved))
        chosen = outward(
            jobs.machines,
            problem.w,
            problem.loads(jobs.unmoved),
            start,
            jobs.is_move,
            self._limit,
            self._most_moves,
        )
        heads = jobs.machines.items[chosen].astype(np.int64)
        least = self._few_moves.least if "_few_moves" in vars(self) else 0
        is_near = jobs.moves(self.plan.heads) <= 2 * max(least, jobs.moves(heads))
        plans = [self.plan] * is_near + [Plan(heads, self.plan.prices)]
        return min(
            plans, key=lambda p: (max(problem.makespan(p.heads), self._limit), jobs.moves(p.heads))
        )

    def moves_at_gaps(self, gaps: Iterable[Fraction]) -> dict[Fraction, int]:
        """Estimate the moves, other than forced ones, that some gaps would take."""
        jobs, heads, found = self._jobs, self.plan.heads, {}
        with suppress(OutOfTimeError):
            for gap in gaps:
                limit = max(self._best.within(gap), self._best.makespan)
                if self._problem.makespan(jobs.unmoved) <= limit:
                    found[gap] = 0
                elif limit <= self._limit:
                    found[gap] = jobs.moves(heads)
                else:
                    other = self._quick(limit, jobs.moves(heads))
                    found[gap] = jobs.moves(heads if other is None else other.heads)
        return found

    def _limits(self) -> tuple[int, int]:
        """Return the makespan to aim for, and the highest at which the jobs stay where they are."""
        best, gap = self._best, self._goals.gap
        found, asked = best.makespan, best.within(gap)
        if found <= asked or self._goals.exact:
            return max(found, asked), max(found, asked)
        if gap is not None and not self._budget.has_deadline:
            return found, found
        guaranteed = max(found, floor(best.proof.value * self._problem.guarantee))
        tolerated = min(floor(found * (1 + SMALL_GAP)), guaranteed)
        # The aim is lower, as against the clock the next run may find a little more.
        aim = max((found + tolerated) // 2, best.within(SMALL_GAP)) if gap is None else found
        return aim, tolerated

    def _offer(self, plan: Plan) -> None:
        """Take a plan within the limit, unless it moves too much, or more than one that is kept."""
        moves, kept = self._jobs.moves(plan.heads), self.plan.heads
        if moves > self._most_moves:
            return
        if self._problem.makespan(kept) > self._limit or moves <= self._jobs.moves(kept):
            self.plan = plan

    def _reach(self, limit: int, known: Ints) -> None:
        """Look for the fewest moves within a limit, which the heads `known` keep."""
        self._limit = limit
        if self._jobs.has_one_weight:
            self._offer(fewest_moves(self._jobs, limit, self._budget))
            return
        for plan in self._few_moves.plans(limit, known, self._most_moves):
            self._offer(Plan(self._jobs.without_needless_moves(plan.heads, limit), plan.prices))
        if self._problem.makespan(self.plan.heads) <= limit:
            self.plan = self._few_moves.proved(self.plan)

    def _lower_within_moves(self) -> None:
        """Try the limit. If it takes too many moves, bisect up to the start's makespan."""
        with suppress(OutOfTimeError), self._budget.keeping(0.5):
            self._reach(self._limit, self._best.heads)
        self._budget.spend(0)
        missed, reached = self._limit, self._problem.makespan(self.plan.heads)
        if reached <= missed:
            return
        while reached - missed > 1 + (0 if self._jobs.has_one_weight else reached // RESOLUTION):
            middle = (missed + reached) // 2
            if plan := self._quick(middle, self._most_moves):
                self.plan, reached = plan, self._problem.makespan(plan.heads)
            else:
                missed = middle
        self._reach(reached, self.plan.heads)

    def _quick(self, limit: int, enough: int) -> Plan | None:
        if self._jobs.has_one_weight:
            plan = fewest_moves(self._jobs, limit, self._budget)
            return plan if self._jobs.moves(plan.heads) <= enough else None
        heads = self._few_moves.quick(limit, enough)
        return None if heads is None else Plan(heads)

    def _even_out(self) -> None:
        gap = SMALL_GAP if self._goals.gap is None else self._goals.gap
        leveller = LoadLeveller(self._jobs, self.plan.heads, gap, self._most_moves)
        self.plan = Plan(leveller.heads, self.plan.prices)
        leveller.run(self._budget)

    @cached_property
    def _few_moves(self) -> FewMoves:
        kind = SmallPlans if self._problem.end_count <= MOST_CHOICES else FewMoves
        return kind(self._jobs, self._search)
