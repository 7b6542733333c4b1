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
from gbp2w.plan.jobs import Jobs, Plan
from gbp2w.plan.planner import SHOWN_GAPS, SMALL_GAP, Goals, Planner
from gbp2w.run.settings import Settings
from proofs_checks.moves import MovePrices

CUT_SHORT = "planning was cut short: with more time, the plan may be better or move far fewer jobs"

FEWEST_TO_WARN = 10  # Fewer moves than this are not worth a warning.


def forced_moves(instance: Instance, settings: Settings) -> int:
    """Count the jobs that cannot stay, and refuse a lower limit on moves."""
    start = settings.start
    forced = (
        0 if start is None else int(np.count_nonzero((start >= 0) & ~instance.machines.has(start)))
    )
    if settings.max_moves is not None and settings.max_moves < forced:
        raise InputError(
            f"{counted(forced, 'job')} must leave an excluded machine, so the limit on "
            f"moves cannot be {settings.max_moves:,}"
        )
    return forced


def small_gap_warning(moves: int, at_small_gap: int | None) -> list[str]:
    if at_small_gap is None or moves < FEWEST_TO_WARN or 2 * at_small_gap >= moves:
        return []
    return [
        f"this plan takes {moves:,} moves, but with a gap of 0.1% about {at_small_gap:,} would do"
    ]


class Planning:
    """Plans from the search's answer.

    The search never begins from the start. So it finds the same again when a plan is solved again,
    and that plan is then good enough.
    """

    def __init__(
        self, instance: Instance, best: Incumbent, settings: Settings, budget: Budget
    ) -> None:
        self._search, self._settings = Search(best, settings.seed, budget), settings
        self._instance = instance
        self._forced, self.is_finished = forced_moves(instance, settings), False
        self.moves_at_gaps: dict[Fraction, int] = {}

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
        self.is_finished = True
        moves = self._jobs.moves(self.heads)
        if settings.gap is not None or settings.max_moves is not None or settings.even or not moves:
            return []
        may_warn = moves >= FEWEST_TO_WARN and not self._jobs.has_one_weight
        estimates = planner.moves_at_gaps(
            SHOWN_GAPS if settings.estimates_gaps else [SMALL_GAP] * may_warn
        )
        self.moves_at_gaps = {gap: self._forced + estimates[gap] for gap in sorted(estimates)}
        return small_gap_warning(moves, estimates.get(SMALL_GAP))

    @property
    def heads(self) -> Ints:
        return self._plan.heads

    @property
    def _plan(self) -> Plan:
        return self._planner.plan if self.is_finished else self._plan_so_far

    @cached_property
    def _plan_so_far(self) -> Plan:
        return self._planner.plan if self._settings.start is None else self._planner.plan_so_far()

    def stated(self) -> dict[str, Any]:
        """Return the plan's fields of a solution."""
        start, prices = self._settings.start, self._plan.prices
        if start is None:
            return {}
        if prices.jobs is None:
            prices = self._in_users_units(prices)
        else:
            # A job that cannot stay pays for a move wherever it goes. A loop has no price.
            machines = self._instance.machines
            is_loop = machines.firsts() == machines.lasts()
            must_move = (start >= 0) & ~machines.has(start) & ~is_loop
            by_row = prices.move * must_move.astype(np.int64)
            by_row[self._search.problem.rows] += prices.jobs
            prices = prices._replace(jobs=by_row.tolist())
        return {"_start": start, "_move_prices": prices, "_moves_at_gaps": self.moves_at_gaps}

    def _in_users_units(self, prices: MovePrices) -> MovePrices:
        top, bottom = self._search.problem.unit.as_integer_ratio()
        move, square = prices.move * top**2, prices.square * bottom**2
        machines = {v: price * top * bottom for v, price in prices.machines.items() if price}
        common = gcd(move, square, *machines.values())
        machines = {v: price // common for v, price in machines.items()}
        return MovePrices(move // common, machines, square // common)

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
