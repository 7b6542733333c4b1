"""The search for the highest target that an ascent can refute."""

from collections import deque
from contextlib import suppress

import numpy as np

from gbp2w.core.bound import Bound
from gbp2w.core.clock import OutOfTimeError
from gbp2w.core.compiling import Floats
from gbp2w.core.problem import Part
from gbp2w.improve.bounds.ascent import STAGE, TRIMS, Ascent
from gbp2w.improve.bounds.hot_spots import hot_spots
from gbp2w.improve.search import Search

WORK_PER_EDGE, LEAST_WORK, MOST_WORK = 200, 2_500_000, 4_000_000  # in edges times rounds
SPOT_WORK = 300_000  # for each hot spot of a larger instance
WIDE_GAP = 100  # a gap of over one part in this many is worth more than the most, if time is left
FEWEST_ROUNDS = 32  # fewer seldom prove anything
STAGES = 2  # for one target, before a nearer one is tried
LAST_STEP = 0.0005
KEPT = 3  # the last few refutations, in case that the checker does not accept the very last
CORE_SECONDS = 5e-7  # for each edge
CHECK_SECONDS = 1.2e-5  # for each priced edge. Prices are checked here, and again at the end.
ROUND_SECONDS = 4e-7  # for each edge
FINISH_SECONDS = (
    STAGES * STAGE + TRIMS
) * ROUND_SECONDS + 2 * CHECK_SECONDS  # with one more target


def ascend(search: Search) -> None:
    """Raise the bound. Begin again from fresh prices while that gains: another part may win."""
    problem, best = search.problem, search.best
    work_left = search.effort * min(max(WORK_PER_EDGE * problem.m, LEAST_WORK), MOST_WORK)
    if search.effort > 1 and WIDE_GAP * (best.makespan - best.floor) > best.floor:
        work_left = max(work_left, WORK_PER_EDGE * problem.m)
    if WORK_PER_EDGE * problem.m > MOST_WORK:
        search.clock.require(CORE_SECONDS * problem.m)
        for part in hot_spots(problem, search.stuck):
            _follow_target(search, part, search.effort * SPOT_WORK)
            if best.optimal:
                return
    while (before := best.bound.value) < best.makespan:
        search.clock.require(CORE_SECONDS * problem.m)
        work_left -= _follow_target(search, search.cores.at(before), work_left)
        if best.bound.value == before:
            return


def _follow_target(search: Search, part: Part, work: int) -> int:
    """One ascent follows the rising target, in strides that shrink with its step."""
    problem, best = search.problem, search.best
    if not part.m or work < FEWEST_ROUNDS * part.end_count // 2:
        return 0
    low, part = best.bound.value, part.without_idle_vertices()
    ascent = Ascent(part, best.makespan, search)
    refutations: deque[tuple[int, Floats]] = deque(maxlen=KEPT)
    stride = max(1, (best.makespan - low) // 2)
    with suppress(OutOfTimeError):
        while low < best.makespan and ascent.step > LAST_STEP / search.effort:
            search.clock.require(FINISH_SECONDS * part.m)
            if ascent.work + STAGE * part.end_count // 2 > work:
                break
            target = min(low + stride, best.makespan) - 1
            ascent.set_target(target)
            if ascent.refutes_within(STAGES):
                refutations.append((target, ascent.prices.price.copy()))
                low = target + 1
            else:
                stride = max(1, (target + 1 - low) // 2)
    for target, price in reversed(refutations):
        ascent.set_target(target)
        ascent.prices.price[:] = price
        if found := ascent.certificate((target - part.q).tolist()):
            edges, prices = part.edges[list(found)], np.array(list(found.values()))
            best.offer_bound(Bound.on_edges(target + 1, problem.m, edges, prices))
            search.clock.reserved = CHECK_SECONDS * len(found)
            break
    return ascent.work
