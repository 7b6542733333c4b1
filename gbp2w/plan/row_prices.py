"""The LPs on `Rows`, in which a job may be split. HiGHS's floats only propose.

Its solution is a start for `repair`. Its dual puts a price on each row. Rounded to whole numbers,
those prices prove a lower bound on the makespan or on the moves. With one weight the rows are those
of a flow, so the simplex method splits no job, and both bounds are exact.
"""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from gbp2w.core.arrays import Floats, Ints, objects
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.core.ragged import ranges
from gbp2w.plan.rows import Rows
from proofs_checks.limits import LimitPrices

PRECISION = 10**9  # Prices are multiplied by this to become whole numbers.
HALVINGS = 200  # This many steps of a bisection find the highest target that some prices refute.


class Relaxed(NamedTuple):
    chosen: Ints  # Each job has the choice with its largest share.
    prices: Floats  # A load's price is for a mean weight.
    value: float


class WholePrices(NamedTuple):
    loads: Ints  # These are for a weight of 1.
    limits: Ints
    move: int


def fewest_moves(rows: Rows, target: Fraction, costs: Floats, budget: Budget) -> Relaxed | None:
    return _solve(rows, target, costs, sparse.coo_array((rows.n, 0)), [], [], budget)


def least_overload(rows: Rows, target: Fraction, budget: Budget) -> Relaxed | None:
    """Lower one amount by which every load, in proportion to its capacity, passes its room."""
    most = max(rows.capacities)
    column = sparse.coo_array([[-float(capacity / most)] for capacity in rows.capacities])
    return _solve(rows, target, np.zeros(len(rows.owners)), column, [1], [(None, None)], budget)


def most_even(rows: Rows, target: Fraction, costs: Floats, budget: Budget) -> Relaxed | None:
    """With one weight, lower the sum of load squared over capacity, and only then the moves.

    A machine buys its room job by job, each at the rise that it causes in that sum.
    """
    most = np.bincount(rows.of_choice[0], rows.amounts[0] > 0, rows.n).astype(np.int64)
    places = np.minimum(rows.rooms(target) // rows.grain, most).astype(np.int64)
    machine, level = np.repeat(np.arange(rows.n), places), ranges(0 * places, places)
    loads = objects(rows.q.tolist())[machine] + level.astype(object) * rows.grain
    rises = (2 * loads + rows.grain) / objects(rows.capacities)[machine]
    # Only the order of the rises matters to which loads are best, so their ranks stand for them.
    ranked = np.unique(rises, return_inverse=True)[1] * (min(len(rows.w), len(rows.limits)) + 1.0)
    columns = sparse.coo_array(
        (-np.ones(len(machine)), (machine, np.arange(len(machine)))), (rows.n, len(machine))
    )
    return _solve(rows, None, costs, columns, list(ranked), [(0, 1)] * len(machine), budget)


def _solve(
    rows: Rows,
    target: Fraction | None,
    costs: Floats,
    more_columns: Any,
    more_costs: list[float],
    more_bounds: list[Any],
    budget: Budget,
) -> Relaxed | None:
    """Solve the LP, with more variables in the loads' rows. Without a target, rooms are 0."""
    budget.spend(1000 * len(costs))
    choices, rooms = np.arange(len(costs)), 0 * rows.q if target is None else rows.rooms(target)
    width, height = len(costs) + len(more_costs), rows.n + len(rows.limits)
    places = rows.of_choice.ravel(), np.tile(choices, 3)
    more_columns.resize((height, len(more_costs)))
    matrix = sparse.hstack(
        [sparse.coo_array((rows.amounts.ravel(), places), (height, len(costs))), more_columns]
    ).tocsr()
    right = np.concatenate([np.asarray(rooms / rows.mean, float), rows.limits])
    may_bind = (np.arange(height) < rows.n) | (np.bincount(places[0], minlength=height) > right)
    is_open = rows.has_one_weight | (rows.w[rows.owners] <= rooms[rows.of_choice[0]])
    result = linprog(  # type: ignore[call-overload]
        np.concatenate([costs, more_costs]),
        matrix[np.flatnonzero(may_bind)],
        right[may_bind],
        sparse.coo_array((np.ones(len(costs)), (rows.owners, choices)), (len(rows.w), width)),
        np.ones(len(rows.w)),
        [*((0, None if each else 0) for each in is_open.tolist()), *more_bounds],
        method="highs-ipm",  # It ends with a crossover to a vertex.
        options={"time_limit": max(budget.seconds_left(), 0.01)} if budget.has_deadline else None,
    )
    if result.status == 1:
        raise OutOfTimeError
    if not result.success:
        return None
    prices = np.zeros(height)
    prices[may_bind] = np.maximum(-result.ineqlin.marginals, 0)
    return Relaxed(rows.cheapest(-result.x[: len(costs)]), prices, result.fun)


def whole_prices(rows: Rows, prices: Floats) -> WholePrices:
    whole = objects([round(price * PRECISION) for price in prices.tolist()])
    return WholePrices(whole[: rows.n], whole[rows.n :] * rows.mean, PRECISION * rows.mean)


def limit_prices(rows: Rows, prices: WholePrices) -> LimitPrices:
    quotas, buffers = rows.quotas, len(rows.quotas.group)
    keys = zip(quotas.group.tolist(), quotas.machine.tolist(), strict=True)
    return LimitPrices(
        {key: price for key, price in zip(keys, prices.limits, strict=False) if price},
        {v: price for v, price in enumerate(prices.limits[buffers:]) if price},
    )


def refuted_up_to(
    rows: Rows, prices: WholePrices, low: Fraction, high: Fraction
) -> tuple[Fraction, list[int]] | None:
    """Return the bound above `low` that these prices prove, if any, and a price for each job.

    A job's price is the least that it pays at any machine where it fits. If all jobs pay more than
    all the rooms are worth, the target is refuted. `high` is known to be possible.
    """
    weights, machine = objects(rows.w.tolist())[rows.owners], rows.of_choice[0]
    paid = prices.loads[machine] * weights + prices.limits[rows.of_choice[1:] - rows.n].sum(axis=0)
    tolls = sum(prices.limits * rows.limits.astype(object))

    def job_prices(target: Fraction) -> list[int] | None:
        rooms = rows.rooms(target)
        worth = tolls + sum(prices.loads * rooms.astype(object))
        # A job that fits nowhere can have any price, and so refutes the target alone.
        least = rows.least(np.where(rows.w[rows.owners] <= rooms[machine], paid, worth + 1))
        return list(least) if sum(least) > worth else None

    found = None
    for _ in range(HALVINGS):
        if (proof := job_prices(low)) is None:
            break
        if (proof_at_middle := job_prices(middle := (low + high) / 2)) is not None:
            low, proof = middle, proof_at_middle
        else:
            high = middle
        low = rows.next_target(low)
        found, high = (low, proof), max(high, low)
    return found
