"""Solves and plans under capacities and limits, by the same steps as `planner` takes without them.

First, without a look at the start, the LP raises the bound, and `repair` lowers the makespan. That
gives the limit on the loads. So a plan that is solved again meets the same limit, and moves
nothing. Then a second LP, in which a move costs 1, is rounded and repaired at that limit.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import chain
from math import ceil

import numpy as np

from gbp2w.core.arrays import Floats, Ints, Mask
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.plan import row_prices
from gbp2w.plan.limits import fewest_moves_within
from gbp2w.plan.outward import outward
from gbp2w.plan.planner import RESOLUTION, SMALL_GAP, Goals
from gbp2w.plan.repair import Repair
from gbp2w.plan.rows import Rows
from proofs_checks.graph import Number


class RulesPlanner:
    """`chosen` keeps the limits at every moment, so that any step may be cut short."""

    def __init__(self, rows: Rows, is_move: Mask, goals: Goals, seed: int, budget: Budget) -> None:
        self._rows, self._goals, self._seed, self._budget = rows, goals, seed, budget
        self._is_move, self._costs = is_move, is_move.astype(float)
        self._most_moves = len(rows.w) if goals.max_moves is None else goals.max_moves
        self._steps = min(100 + 15 * len(rows.w), 2000)  # A try to fit a target takes this many.
        self.chosen = fewest_moves_within(rows.machines, rows.quotas, is_move)
        self.needed_moves = self.moves(self.chosen)  # The limits alone take this many.
        self._no_prices = np.zeros(rows.n + len(rows.limits))
        self.bound, self.job_prices = rows.highest(rows.q), [0] * len(rows.w)
        self.bound_prices = self.move_prices = row_prices.whole_prices(rows, self._no_prices)
        self.moves_at_small_gap: int | None = None  # This is an estimate.
        self._priced_at = Fraction(-1)  # The prices of the moves are those for this limit.
        self.on_change: Callable[[str], object] = lambda _: None

    def moves(self, chosen: Ints) -> int:
        return int(self._is_move[chosen].sum())

    def run(self, has_start: bool) -> None:
        """Raises `OutOfTimeError` if it is cut short."""
        rows, goals, start = self._rows, self._goals, self.chosen
        try:
            with self._budget.keeping(0.5 if has_start else 0):
                best = self._lowest_makespan(has_start)
            if has_start:
                self._plan(best)
        except (OutOfTimeError, KeyboardInterrupt):
            # Equal prices on all loads prove their average, which tells `outward` where to stop.
            self._raise_bound(np.repeat([1.0, 0.0], [rows.n, len(rows.limits)]), self.chosen)
            if self.chosen is start or not has_start:
                self.chosen = self._outward(self._asked(), Fraction(0))
            raise
        if goals.even:
            self.on_change("even loads")
            self._even_out()
        if has_start and self.moves(self.chosen) and self._needs_new_prices():
            self._relaxed(rows.makespan(self.chosen))

    def _asked(self) -> Fraction:
        return self.bound * (1 + (self._goals.gap or 0))

    def _raise_bound(self, prices: Floats, known: Ints) -> bool:
        whole, high = row_prices.whole_prices(self._rows, prices), self._rows.makespan(known)
        if found := row_prices.refuted_up_to(self._rows, whole, self.bound, high):
            (self.bound, self.job_prices), self.bound_prices = found, whole
        return found is not None

    def _lowest_makespan(self, has_start: bool) -> Ints:
        """Raise the bound, and return the best choices found without a look at the start."""
        rows, free = self._rows, 0 * self._costs
        best = near = fewest_moves_within(rows.machines, rows.quotas, free > 0)
        self.on_change("LP")
        prices = self._no_prices
        while True:
            # Even without prices, a job that fits nowhere refutes a target.
            if not self._raise_bound(prices, best) and prices is not self._no_prices:
                break
            if not (relaxed := row_prices.least_overload(rows, self.bound, self._budget)):
                break
            near, prices = relaxed.chosen, relaxed.prices
        missed, target = None, self._asked()
        while rows.makespan(best) > target:
            self.on_change("repair")
            try:
                fitted = self._repair(target, free, self._no_prices).fit(near, self._steps)
            except OutOfTimeError:
                if best is not near or self._budget.interrupted:
                    raise
                break  # Some target was reached, and the plan needs the rest of the time.
            if fitted is None:
                missed = target
            else:
                best = near = fitted
                self.chosen = self.chosen if has_start else best
            if missed is None or rows.makespan(best) <= missed * (1 + Fraction(1, RESOLUTION)):
                break
            target = max((missed + rows.makespan(best)) / 2, rows.next_target(missed))
            # The optimum is mostly near the bound, so the search starts there.
            target = min(
                target,
                max(
                    missed * (1 + SMALL_GAP / 4),
                    4 * missed - 3 * self.bound,
                    rows.next_target(missed),
                ),
            )
        self.chosen = self.chosen if has_start else best
        return best

    def _plan(self, best: Ints) -> None:
        rows, goals, found = self._rows, self._goals, self._rows.makespan(best)
        limit = max(found, self._asked())
        if goals.gap is None and found > self.bound and not rows.has_one_weight:
            limit = found * (1 + SMALL_GAP)
        if rows.makespan(self.chosen) <= limit:
            return
        self.on_change("fewer moves")
        if not self._reach(limit, best):
            self._lower_within_moves(limit)
        elif goals.gap is None and not rows.has_one_weight and self.moves(self.chosen) >= 10:
            relaxed = row_prices.fewest_moves(
                rows, self.bound * (1 + SMALL_GAP), self._costs, self._budget
            )
            self.moves_at_small_gap = relaxed and ceil(relaxed.value)

    def _reach(self, limit: Fraction, known: Ints | None, steps: int | None = None) -> bool:
        """Look for few moves within a limit, which `known` keeps. Tell whether they are allowed."""
        steps, before = steps or self._steps, self.chosen
        relaxed = self._relaxed(limit)
        least, prices = (
            (ceil(relaxed.value - 1e-6), relaxed.prices) if relaxed else (0, self._no_prices)
        )
        if least > self._most_moves or (not relaxed and known is None):
            return False
        repair = self._repair(limit, self._costs, prices)
        fitted = repair.fit(relaxed.chosen, 2 * steps) if relaxed else None
        if (
            near := min((x for x in (fitted, known) if x is not None), key=self.moves, default=None)
        ) is None:
            return False
        enough = least if known is not None else max(least, self._most_moves)
        for chosen in chain(
            [near],
            repair.with_fewer_moves(near, enough, steps if fitted is not None else 4 * steps),
        ):
            if self.moves(chosen) <= self._most_moves:
                self.chosen = chosen
        return self.chosen is not before

    def _lower_within_moves(self, missed: Fraction) -> None:
        """Bisect for the lowest makespan that the allowed moves reach, and save moves there."""
        rows = self._rows
        start, self.chosen = self.chosen, self._outward(missed, Fraction(0))
        while True:
            reached = rows.makespan(self.chosen)
            middle = max((missed + reached) / 2, rows.next_target(missed))
            if middle >= reached or (
                not rows.has_one_weight and reached <= missed * (1 + SMALL_GAP)
            ):
                break
            if not self._reach(middle, None, self._steps // 3):
                missed = middle
        if reached < rows.makespan(start):
            self._reach(reached, self.chosen)
        else:
            self.chosen = start

    def _even_out(self) -> None:
        rows = self._rows
        if rows.has_one_weight and rows.w.any():
            even = row_prices.most_even(rows, rows.makespan(self.chosen), self._costs, self._budget)
            if (
                even
                and rows.keeps_limits(even.chosen)
                and self.moves(even.chosen) <= self._most_moves
            ):
                self.chosen = even.chosen
                return
        self.chosen = self._outward(0, SMALL_GAP if self._goals.gap is None else self._goals.gap)

    def _outward(self, limit: Number, gap: Fraction) -> Ints:
        rows = self._rows
        loads = rows.q + rows.taken(self.chosen)[0]
        return outward(
            rows.machines,
            rows.w,
            loads,
            self.chosen,
            self._is_move,
            limit,
            self._most_moves,
            rows.capacities,
            rows.quotas,
            gap,
        )

    def _relaxed(self, limit: Fraction) -> row_prices.Relaxed | None:
        if relaxed := row_prices.fewest_moves(self._rows, limit, self._costs, self._budget):
            self.move_prices, self._priced_at = (
                row_prices.whole_prices(self._rows, relaxed.prices),
                limit,
            )
        return relaxed

    def _needs_new_prices(self) -> bool:
        """Tell whether the last LP was for another limit than about the makespan."""
        makespan = self._rows.makespan(self.chosen)
        return not makespan <= self._priced_at <= makespan * (1 + Fraction(1, RESOLUTION))

    def _repair(self, target: Fraction, costs: Floats, prices: Floats) -> Repair:
        return Repair(self._rows, target, costs, prices, self._seed, self._budget)
