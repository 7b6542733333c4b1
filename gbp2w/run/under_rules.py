"""`solve` with capacities or limits: from the user's terms to `Rows`, and back to the checker."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from gbp2w.core.arrays import index_array, objects
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.core.rationals import percentage, simplest
from gbp2w.errors import InputError, counted
from gbp2w.model.instance import Instance, for_checks, whole_numbers
from gbp2w.model.loads import dedicated_loads
from gbp2w.model.progress import Interrupted, Progress
from gbp2w.model.solution import Solution
from gbp2w.plan.limits import least_quotas
from gbp2w.plan.planner import Goals
from gbp2w.plan.row_prices import limit_prices
from gbp2w.plan.rows import Rows
from gbp2w.plan.under_rules import RulesPlanner
from gbp2w.reading.rules import refuse_rules
from gbp2w.run.planning import CUT_SHORT, forced_moves, small_gap_warning
from gbp2w.run.settings import Settings
from proofs_checks import Claims, check_claims
from proofs_checks.graph import Number
from proofs_checks.moves import MovePrices, least_moves

INTERRUPTED = "interrupted: this is the best answer so far"


def solve_under_rules(
    instance: Instance,
    settings: Settings,
    budget: Budget,
    progress: Callable[[Progress], object] | None,
) -> Solution:
    if settings.method != "auto" or settings.exact:
        refuse_rules("the method paper", settings.method == "paper")
        raise InputError(
            "branching and python-mip do not know of capacities, a spread or even counts"
        )
    machines, start, n = instance.machines, settings.start, len(instance.vertices)
    values, _, denominator = whole_numbers(instance)
    weights = (objects(values)[instance.weight_ids] * (machines.sizes() > 1)).tolist()
    quotas = least_quotas(machines, n, settings.rules)
    rules = settings.rules._replace(limits=quotas.limits if any(quotas.limits) else None)
    rows = Rows(
        machines,
        weights,
        dedicated_loads(instance).numerators.tolist(),
        list(rules.capacities or [1] * n),
        quotas,
    )
    forced = forced_moves(instance, settings)
    homes = (
        np.full(len(instance), -1) if start is None else np.where(machines.has(start), start, -1)
    )
    is_move = (homes[rows.owners] >= 0) & ~machines.matches(homes)
    free_moves = None if settings.max_moves is None else settings.max_moves - forced
    planner = RulesPlanner(
        rows, is_move, Goals(settings.gap, free_moves, settings.even), settings.seed, budget
    )
    if free_moves is not None and planner.needed_moves > free_moves:
        raise InputError(
            f"keeping the limits takes at least {counted(planner.needed_moves + forced, 'move')}, "
            f"so the limit on moves cannot be {settings.max_moves:,}"
        )

    def figures() -> list[Number]:
        return [simplest(x / denominator) for x in (rows.makespan(planner.chosen), planner.bound)]

    def certified(*warnings: str) -> Solution:
        makespan, bound = figures()
        prices = (objects(planner.job_prices) * (machines.sizes() > 1)).tolist()
        heads, tolls = (
            machines.items[planner.chosen].astype(np.int64),
            limit_prices(rows, planner.bound_prices),
        )
        status: Any = "optimal" if makespan == bound else "bounded"
        if rules.are_sizes and makespan > 1:
            warnings += (f"the busiest machine is at {percentage(makespan)} of its capacity",)
        solution = Solution(
            status,
            makespan,
            bound,
            None,
            instance,
            prices,
            heads,
            warnings=(*instance.origin.warnings, *warnings, *settings.warnings),
            _rules=rules,
            _limit_prices=tolls,
        )
        graph = for_checks(instance)
        graph = graph.with_capacities(rules.capacities) if rules.capacities else graph
        claims = Claims(
            index_array(heads),
            prices,
            status,
            makespan,
            bound,
            limits=rules.limits,
            limit_prices=tolls,
        )
        check_claims(graph, claims)
        if start is None:
            return solution
        whole = planner.move_prices
        by_machine = {v: price * denominator for v, price in enumerate(whole.loads) if price}
        proof = MovePrices(whole.move, by_machine, 0, limit_prices(rows, whole))
        least = least_moves(graph, index_array(start), index_array(heads), proof, rules.limits)
        return replace(solution, _start=start, _move_prices=proof, least_moves=least)

    if progress:
        planner.on_change = lambda phase: progress(Progress(phase, *figures()))
    budget.reserved = 2000 * len(instance)  # This is the work of the final check.
    try:
        if len(instance):
            planner.run(has_start=start is not None)
    except OutOfTimeError:
        return certified(INTERRUPTED if budget.interrupted else CUT_SHORT)
    except KeyboardInterrupt:
        raise Interrupted(certified(INTERRUPTED)) from None
    return certified(*small_gap_warning(planner.moves(planner.chosen), planner.moves_at_small_gap))
