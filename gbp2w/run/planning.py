"""Joins the planner to a run: the start in the problem's terms, and the plan in the user's."""

from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.core.incumbent import Incumbent
from gbp2w.errors import InputError, counted
from gbp2w.improve.search import Search
from gbp2w.model.instance import Instance
from gbp2w.plan.jobs import Jobs
from gbp2w.plan.planner import Goals, Planner
from gbp2w.run.settings import Settings
from proofs_checks.moves import MovePrices

CUT_SHORT = "planning was cut short: with more time, the plan may be better or move far fewer jobs"


class Planning:
    """Plans from the search's answer.

    The search never begins from the start. So it finds the same again when a plan is solved again,
    and that plan is then good enough.
    """

    def __init__(
        self, instance: Instance, best: Incumbent, settings: Settings, budget: Budget
    ) -> None:
        self._search = Search(best, settings.seed, budget)
        self._settings = settings
        self._forced = 0
        self.moves_at_gaps: dict[Fraction, int] = {}
        if (start := settings.start) is not None:
            self._forced = int(np.count_nonzero((start >= 0) & ~instance.machines.has(start)))
        if settings.max_moves is not None and settings.max_moves < self._forced:
            raise InputError(
                f"{counted(self._forced, 'job')} must leave an excluded machine, so the limit on "
                f"moves cannot be {settings.max_moves:,}"
            )

    def is_good_today(self) -> bool:
        """Tell whether the start is within the gap, once the jobs without a machine are placed."""
        limit = self._search.best.within(self._settings.gap)
        return self._search.problem.makespan(self._jobs.unmoved) <= limit

    def run(self) -> list[str]:
        """Make the plan, after the search. Return any warnings."""
        settings, planner = self._settings, self._planner
        try:
            planner.run()
        except OutOfTimeError:
            return [CUT_SHORT]
        is_plain = settings.gap is None and settings.max_moves is None and not settings.even
        if settings.estimates_gaps and is_plain and self._jobs.moves(self.heads):
            estimates = sorted(planner.moves_at_gaps().items())
            self.moves_at_gaps = {gap: self._forced + moves for gap, moves in estimates}
        return []

    @property
    def heads(self) -> Ints:
        return self._planner.plan.heads

    def stated(self) -> dict[str, Any]:
        """Return the plan's fields of a solution. The prices are put into the user's units."""
        if self._settings.start is None:
            return {}
        move, machines, square, *_ = self._planner.plan.prices
        top, bottom = self._search.problem.unit.as_integer_ratio()
        move, square = move * top**2, square * bottom**2
        machines = {v: price * top * bottom for v, price in machines.items() if price}
        common = gcd(move, square, *machines.values())
        machines = {v: price // common for v, price in machines.items()}
        prices = MovePrices(move // common, machines, square // common)
        return {
            "_start": self._settings.start,
            "_move_prices": prices,
            "_moves_at_gaps": self.moves_at_gaps,
        }

    @cached_property
    def _jobs(self) -> Jobs:
        """Without a start, loads are evened out from the search's answer."""
        problem, start = self._search.problem, self._settings.start
        return Jobs(problem, self._search.best.heads if start is None else start[problem.rows])

    @cached_property
    def _planner(self) -> Planner:
        settings = self._settings
        free_moves = None if settings.max_moves is None else settings.max_moves - self._forced
        goals = Goals(settings.gap, free_moves, settings.even, settings.exact)
        return Planner(self._jobs, self._search, goals)
