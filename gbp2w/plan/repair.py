"""A local search on `Rows`: it removes the overflow of a rounded LP, and then saves moves.

Each row that is over its room costs a penalty. A step takes a job off such a row, and may pass a
second job on from where that lands, which includes a swap. The best step is taken even if it costs
something, its jobs then rest for a few steps, and rows that stay over grow dearer. To save a move,
a job is sent home, and the search has a few steps to mend that at no further move.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.core.arrays import Floats, Ints
from gbp2w.core.budget import Budget
from gbp2w.plan.rows import Rows


@dataclass(frozen=True)
class Tuning:
    first_moves: int = 12  # This many of the best first moves are tried with every second one.
    growth: float = 1.1  # A penalty grows by this factor at each step that brings no gain.
    least_overload: float = 0.05  # Any overload costs as much as this part of a mean weight more.
    steps_to_mend: int = 8  # A job that was sent home gets this many steps.


TUNING = Tuning()


class Repair:
    def __init__(
        self, rows: Rows, target: Fraction, costs: Floats, prices: Floats, seed: int, budget: Budget
    ) -> None:
        self._rows, self._costs, self._budget = rows, costs, budget
        self._rooms, self._random = rows.rooms(target), np.random.default_rng(seed % 2**31)
        self._first_penalties = prices + np.where(np.arange(len(prices)) < rows.n, 0.5, 1)
        self._rests = np.zeros(len(rows.w), np.int64)  # Each job rests until this step.
        self._steps = 0

    def fit(self, chosen: Ints, steps: int, most_cost: float = np.inf) -> Ints | None:
        """Return choices that keep every row within its room and cost no more, if steps suffice."""
        rows, chosen, penalties = self._rows, chosen.copy(), self._first_penalties.copy()
        for step in range(steps + 1):
            weights, counts = rows.taken(chosen)
            is_over = np.concatenate([weights > self._rooms, counts > rows.limits])
            if not is_over.any():
                return chosen if self._costs[chosen].sum() <= most_cost else None
            if step < steps:
                self._budget.spend(20_000 + 3 * len(self._costs))
                over = np.asarray((weights - self._rooms) / rows.mean, float)
                row = self._random.choice(np.flatnonzero(is_over))
                if not self._step(
                    chosen, row, np.concatenate([over, counts - rows.limits]), penalties
                ):
                    penalties[is_over] = np.minimum(penalties[is_over] * TUNING.growth, 1e9)
        return None

    def with_fewer_moves(self, chosen: Ints, least: int, steps: int) -> Iterator[Ints]:
        """Yield choices with ever fewer moves, or as few, until `least` or the steps are spent."""
        homes, end = self._rows.cheapest(self._costs), self._steps + steps
        while (cost := self._costs[chosen].sum()) > least and self._steps < end:
            trial, job = chosen.copy(), self._random.choice(np.flatnonzero(self._costs[chosen]))
            trial[job], self._rests[job] = homes[job], self._steps + 4
            self._steps += 1
            if (fitted := self.fit(trial, TUNING.steps_to_mend, cost)) is not None:
                yield (chosen := fitted)

    def _step(self, chosen: Ints, row: int, over: Floats, penalties: Floats) -> bool:
        """Take the best step off a row, and tell whether it was a gain."""
        rows, self._steps = self._rows, self._steps + 1
        present = chosen[rows.owners]  # For each choice, this is the one that its job has now.
        is_open = (present != np.arange(len(present))) & (self._rests <= self._steps)[rows.owners]
        kind = 0 if row < rows.n else 2 if row >= len(over) - rows.n else 1
        first = np.flatnonzero(is_open & (rows.of_choice[kind][present] == row))
        if not len(first):
            return False

        def penalty(at: Ints, added: Any) -> Floats:
            before, after = over[at], over[at] + added
            rise = np.maximum(after, 0) - np.maximum(before, 0)
            # Rounding in floats must not make a row that is exactly full look over.
            flips = (after > 1e-12).astype(float) - (before > 1e-12)
            return np.asarray(penalties[at] * (rise + TUNING.least_overload * flips))

        def gains(moves: Ints) -> tuple[Ints, Ints, Floats, Floats]:
            cost = self._costs[moves] - self._costs[present[moves]]
            return (
                rows.of_choice[:, present[moves]],
                rows.of_choice[:, moves],
                rows.amounts[:, moves],
                cost,
            )

        left, entered, amount, cost = gains(first)
        alone = cost + (penalty(left, -amount) + penalty(entered, amount)).sum(axis=0)
        noise = self._random.random(len(first))
        best = np.argsort(alone + noise * np.median(penalties[: rows.n]))[: TUNING.first_moves]
        others = np.flatnonzero(is_open & np.isin(rows.of_choice[0][present], entered[0, best]))
        pair, second = np.nonzero(entered[0, best, None] == rows.of_choice[0][present[others]])
        pair, second = best[pair], others[second]
        left, entered, amount = left[:, pair], entered[:, pair], amount[:, pair]
        then_left, then_entered, then_amount, then_cost = gains(second)
        makes_way, comes_back = then_left == entered, then_entered == left
        together = (
            cost[pair]
            + then_cost
            + (
                penalty(left, then_amount * comes_back - amount)
                + penalty(entered, amount - then_amount * makes_way)
                + penalty(then_left, -then_amount * ~makes_way)
                + penalty(then_entered, then_amount * ~comes_back)
            ).sum(axis=0)
        )
        changes = np.concatenate([alone, together])
        at = int(np.argmin(changes + 1e-3 * self._random.random(len(changes))))
        moves = (
            [first[at]]
            if at < len(first)
            else [first[pair[at - len(first)]], second[at - len(first)]]
        )
        chosen[rows.owners[moves]] = moves
        self._rests[rows.owners[moves]] = self._steps + self._random.integers(2, 6)
        return bool(changes[at] < -1e-9)
