"""The ascent: lower bounds from a price for each single job, for any weights.

Let every machine take the most valuable set of its jobs that fits within the target. If the prices
add up to more than those sets are worth, some job is left over in every assignment, and the target
is refuted. Otherwise adjust the prices as a market would: a job that no machine took gets dearer,
and one that several took gets cheaper. Then try again.

This is a subgradient ascent on the dual of the configuration LP, whose bound is the most that
prices can prove. It runs in floats, and only proposes: its prices are rounded to whole numbers, and
count only if the checker's own knapsacks accept them.
"""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from gbp2w.core.arrays import Floats, Ints, Mask, as_floats, largest
from gbp2w.core.bound import Bound
from gbp2w.core.budget import OutOfTimeError
from gbp2w.core.compiled import run_loop
from gbp2w.core.problem import Part, Problem
from gbp2w.core.ragged import RaggedArray
from gbp2w.improve.bounds.ascent_loops import STATES, Incidence, Prices, ascent_rounds, new_scratch
from gbp2w.improve.bounds.counting import needless_edges
from gbp2w.improve.orientations.flips import Flips
from gbp2w.improve.reductions import Cores
from gbp2w.improve.search import Search
from proofs_checks.certificate import best_by_vertex, states_allowed

STAGE = 8  # This many rounds have the same step size.
WORK_PER_END = 8  # A round takes this much work for each end of each job, beside its knapsacks.
FULL_ASCENT = 200  # This many rounds bring the bound close to the best that prices can prove.
MOST_WORK = 64_000_000  # A first turn takes no more than this, whatever the problem's size.
SMALL_WORK = 1_000_000  # A small problem runs as Python, and its first turn takes only this.
TWO_CHECKS = 3000  # Checking the prices twice takes this much work for each job.
SHRINKING, SHRINKING_WITHOUT_GAIN = 0.95, 0.665  # Each stage multiplies the step by one of these.
SMALLEST_STEP = 0.0005  # Below this step, the prices have settled.


def improve(search: Search) -> None:
    """Raise the bound. Begin again from fresh prices while that gains, as another part may win."""
    problem, best = search.problem, search.best
    full_work = FULL_ASCENT * WORK_PER_END * 2 * problem.m
    work = search.effort * min(max(full_work, 40_000_000), MOST_WORK)
    if search.effort == 1 and problem.is_dense and 50 * best.gap < best.lowest_possible:
        return  # These machines can fill nearly any room, so prices seldom close so small a gap.
    if search.effort == 1 and problem.is_small:
        work = SMALL_WORK
    if full_work > MOST_WORK:
        for part in _hot_spots(problem, search.state(Flips).stuck):
            _follow_target(search, part, search.effort * 5_000_000)
    if search.effort > 1 and 100 * best.gap > best.lowest_possible:
        work = max(work, full_work)  # A gap of over 1% is worth a full ascent, at any size.
    end, before = search.budget.spent + work, -1
    while before < best.bound.value < best.makespan:
        before = best.bound.value
        search.budget.spend(0, must_afford=50 * problem.m)
        _follow_target(search, search.state(Cores).at(before), end - search.budget.spent)


def _follow_target(search: Search, part: Part, work: int) -> None:
    """Let one ascent follow a rising target, in strides that halve at each miss."""
    best, budget, round_work = search.best, search.budget, WORK_PER_END * part.end_count
    # Fewer rounds than 32 seldom prove anything.
    if not part.m or best.is_optimal or work < 32 * round_work:
        return
    low, part, end = best.bound.value, part.without_idle_vertices(), budget.spent + work
    ascent, stride = Ascent(part, best.makespan, search), max(1, (best.makespan - low) // 2)
    # A few refutations are kept, in case that the checker does not accept the very last.
    refutations: deque[tuple[int, Floats]] = deque(maxlen=3)
    # The time must be enough to check the prices here, and once more at the end.
    with suppress(OutOfTimeError), budget.keeping(1, most_work=TWO_CHECKS * part.m):
        while low < best.makespan and ascent.step > SMALLEST_STEP / search.effort:
            if budget.spent + STAGE * round_work > end:
                break
            target = min(low + stride, best.makespan) - 1
            ascent.set_rooms(target - part.q)
            if ascent.refutes_within(stages=2):
                refutations.append((target, ascent.prices.price.copy()))
                low = target + 1
            else:
                stride = max(1, (target + 1 - low) // 2)
    for target, prices in reversed(refutations):
        ascent.set_rooms(target - part.q)
        ascent.prices.price[:] = prices
        if found := ascent.certificate((target - part.q).tolist()):
            edges, whole_prices = part.edges[list(found)], np.array(list(found.values()))
            best.offer_bound(Bound.on_edges(target + 1, part.whole.m, edges, whole_prices))
            return


def _hot_spots(problem: Problem, stuck: Ints) -> Iterator[Part]:
    """Yield small parts of a large problem, around the first three machines that flips left stuck.

    An overfull part can hide in a core that has room in all, and an ascent on the whole would miss
    it. But if over one machine in a hundred is stuck, the trouble is not in a spot.
    """
    if not 0 < len(stuck) <= problem.n // 100:
        return
    jobs_at = _jobs_at(problem)
    for size in 100, 2000:
        for centre in stuck[:3].tolist():
            # Search breadth first, until the machines that were visited have `size` jobs.
            queue, is_near, left = {centre: None}, np.zeros(problem.n, dtype=bool), size
            while queue and left > 0:
                machine = next(iter(queue))
                jobs = np.array(jobs_at[machine][:left], np.int64)
                is_near[machine], left = True, left - len(jobs)
                reached = [*queue, *np.unique(problem.machines.take(jobs).items).tolist()]
                queue = {other: None for other in reached if not is_near[other]}
            yield problem.only(np.flatnonzero(problem.over_ends(np.logical_and, is_near)))


def _jobs_at(problem: Problem) -> RaggedArray:
    ends = RaggedArray.grouping(problem.machines.items, problem.n)
    return ends.with_items(problem.machines.owners()[ends.items].astype(np.int64))


class Ascent:
    """The prices on the jobs of one problem. No room that it is given may pass `highest_target`."""

    def __init__(self, problem: Problem, highest_target: int, search: Search) -> None:
        self._problem, self._budget = problem, search.budget
        # More room than all its jobs can fill is of no use to a machine.
        self._useful_room = np.minimum(highest_target - problem.q, problem.at_all_ends(problem.w))
        self._most = max(largest(self._useful_room), problem.s)
        self.weights = np.maximum(as_floats(problem.w, self._most), 1)
        jobs, ends, rooms = _jobs_at(problem), problem.machines, np.zeros(problem.n)
        self._graph = Incidence(
            jobs.offsets, jobs.items, ends.offsets, ends.items, self.weights, rooms
        )
        sizes = problem.m, problem.end_count, problem.m, problem.n
        self.prices = Prices(self.weights.copy(), *map(np.zeros, sizes))
        self._scratch = new_scratch(largest(problem.degrees))
        self._knapsack_estimate = _knapsack_states(problem, STATES)
        self.step = 0.1  # In one round, a price changes by at most this part of itself.
        self._ratio = 0.0  # The highest so far, of the prices' sum to what the machines hold.

    def set_rooms(self, rooms: Ints) -> None:
        useful = as_floats(np.minimum(rooms, self._useful_room), self._most)
        if (useful != self._graph.room).any():
            self._graph.room[:], self._ratio = useful, 0.0

    def start_from(self, earlier: Floats, is_priced: Mask, step: float) -> None:
        """Price only some jobs: by the prices of a similar case, and by 1% of their weights."""
        weights, earlier = self.weights * is_priced, earlier * is_priced
        self.prices.price[:] = earlier / (earlier.sum() or 1) + 0.01 * weights / weights.sum()
        self.prices.trend[:], self.step, self._ratio = 0, step, 0.0

    def refutes_within(self, stages: int) -> bool:
        """Go on until the floats say that the prices refute the target.

        The step shrinks a little after each stage, and by a third after one without progress.
        """
        for _ in range(stages):
            if (ratio := self._run(self.step, STAGE)) > 1:
                return True
            self.step *= SHRINKING if ratio > self._ratio else SHRINKING_WITHOUT_GAIN
            self._ratio = max(ratio, self._ratio)
        return False

    def certificate(
        self, rooms: list[int], most_states: int | None = None
    ) -> dict[int, int] | None:
        """Return whole prices for few jobs, if the checker agrees that they refute these rooms."""
        price, held, problem = self.prices.price, self.prices.best, self._problem
        # Leave out the machines that add least to the proof, for up to half of its surplus.
        for rounds_left in reversed(range(7)):
            if self._run(step=0.0, rounds=1) <= 1:
                return None
            surplus = price.sum() - held.sum()
            is_needless = needless_edges(problem, price, held, surplus / 2)
            if not rounds_left or not price[is_needless].any():
                break
            price[is_needless] = 0
        # Rounding down costs each job less than 1, and raises no machine's best set.
        whole = (price * (2 * np.count_nonzero(price) / surplus)).astype(np.int64)
        priced = problem.only(np.flatnonzero(whole))
        prices = (whole[priced.edges] // np.gcd.reduce(whole)).tolist()
        jobs = zip(priced.machines.tuples(), priced.w.tolist(), prices, strict=True)
        most_states = most_states or states_allowed(priced.m)
        self._budget.spent += 16 * _knapsack_states(priced, most_states)
        is_proof = sum(prices) > sum(best_by_vertex(jobs, rooms, most_states).values())
        return dict(zip(priced.edges.tolist(), prices, strict=True)) if is_proof else None

    def _run(self, step: float, rounds: int) -> float:
        problem, scratch = self._problem, self._scratch
        self._budget.work_in_python += rounds * self._knapsack_estimate
        arguments = self._graph, self.prices, scratch, not problem.many_weights, step, rounds
        ratio = run_loop(
            self._budget, ascent_rounds, WORK_PER_END * problem.end_count * rounds, *arguments
        )
        self._budget.spent += int(scratch.steps[0])  # What the knapsacks took is known only now.
        scratch.steps[0] = 0
        return ratio


def _knapsack_states(problem: Problem, most_states: int) -> int:
    """Estimate the states that all the machines' knapsacks go through. Two weights need none."""
    at_each = np.minimum(2 ** np.minimum(problem.degrees // 2, 30), most_states)
    return int(problem.degrees @ at_each) if problem.many_weights else 0
