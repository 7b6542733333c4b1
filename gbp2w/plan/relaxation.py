"""The LP of the fewest moves, in which a job may be split. Its floats only guide and propose.

Its dual puts a price on each machine's room, and each job takes its cheapest choice. With a soft
minimum in place of the cheapest, the dual is smooth, and has only a variable for each machine. So
L-BFGS climbs it in steps of linear time, which a simplex method would not take at a million jobs.
"""

from contextlib import suppress
from math import ceil

import numpy as np
from scipy.optimize import Bounds, minimize

from gbp2w.core.arrays import Floats, Ints, total
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.plan.jobs import Jobs
from proofs_checks.moves import MovePrices

# Choices whose costs differ by less than the softness, in moves, share a job.
SOFTNESSES = (0.1, 0.02, 0.004, 0.0005)
STEPS = 60  # L-BFGS takes this many steps at each softness.
HIGHEST_PRICE = 1e9
PRECISION = 10**9  # Prices are multiplied by this to become whole numbers.


class Relaxation:
    """Weights and rooms are in mean weights here, and prices in moves."""

    def __init__(self, jobs: Jobs, budget: Budget) -> None:
        self._jobs, self._budget = jobs, budget
        self._mean = total(jobs.problem.w) // jobs.problem.m
        # This gives each choice its job's weight.
        self._weights = self._in_means(jobs.problem.w)[jobs.owners]
        self._rooms: Floats = np.zeros(jobs.problem.n)
        self.prices: Floats = np.zeros(jobs.problem.n)

    def solve(self, limit: int, softnesses: tuple[float, ...] = SOFTNESSES) -> None:
        """Find the prices for a limit on the loads, going on from the present ones.

        It takes at most half of the time that is left, as rough prices still serve.
        """
        self._rooms = self._in_means(self._jobs.rooms(limit))
        with suppress(OutOfTimeError), self._budget.keeping(0.5):
            for softness in softnesses:
                self.prices = minimize(
                    self._negated_dual,
                    self.prices,
                    args=(softness,),
                    jac=True,
                    method="L-BFGS-B",
                    bounds=Bounds(0, HIGHEST_PRICE),
                    options={"maxfun": STEPS, "ftol": 1e-12},
                ).x

    def job_prices(self) -> Floats:
        """Return what each job pays for its cheapest choice."""
        return np.asarray(self._jobs.least(self._costs(self.prices)), np.float64)

    def least_moves(self) -> int:
        """Estimate the bound that the prices give."""
        paid = self.job_prices().sum()
        return ceil(float(paid - (self.prices * self._rooms).sum()) - 1e-6)

    def whole_prices(self) -> MovePrices:
        prices = (round(price * PRECISION) for price in self.prices.tolist())
        return MovePrices(PRECISION * self._mean, dict(enumerate(prices)))

    def rounded(self, random: np.random.Generator) -> Ints:
        """Give each job its cheapest choice. Noise spreads the jobs that have several."""
        jobs = self._jobs
        costs = self._costs(self.prices) - random.gumbel(0, SOFTNESSES[-1], len(jobs.owners))
        return jobs.heads_of(costs == jobs.least(costs)[jobs.owners])

    def _in_means(self, amounts: Ints) -> Floats:
        return np.asarray(amounts / self._mean, dtype=np.float64)

    def _costs(self, prices: Floats) -> Floats:
        """Return each choice's cost: its move, and the room that it takes."""
        return np.asarray(self._jobs.is_move + prices[self._jobs.machines.items] * self._weights)

    def _negated_dual(self, prices: Floats, softness: float) -> tuple[float, Floats]:
        """Return the value and the slope of what `minimize` is to lower."""
        self._budget.spend(0)
        jobs, costs = self._jobs, self._costs(prices)
        least = jobs.least(costs)
        # Without the floor, `exp` would spend most of its time on numbers too small to matter.
        shares = np.exp(np.maximum((least[jobs.owners] - costs) / softness, -40))
        sums = np.bincount(jobs.owners, shares)
        taken = shares / sums[jobs.owners] * self._weights
        value = (least - softness * np.log(sums)).sum() - (prices * self._rooms).sum()
        return -float(value), self._rooms - np.bincount(jobs.machines.items, taken, len(prices))
