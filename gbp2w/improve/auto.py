"""The default method, after greedy and counting: meet the guarantee, then close the gap."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING

from gbp2w.core.clock import OutOfTimeError
from gbp2w.improve.bounds.shrinking import shrunk
from gbp2w.improve.orientations.local_search import LocalSearch
from gbp2w.improve.search import Search

if TYPE_CHECKING:
    from gbp2w.improve.complete.closing import Closing

MORE_EFFORT, MOST_EFFORT = 3, 3**12  # from one round to the next, while time is left
LARGE = 100_000  # edges: from here, a flow costs more than all the flips, and so comes after them
CHEAP_SIZES = range(200, LARGE)  # edges: here another search is cheap beside starting up
SURCHARGES = (4, 1)  # other graphs suit other costs of an overload
LONG_FLIPS = 10_000  # edges times patience: a small instance can afford a far longer search
SMALL = 300  # edges: up to here, the complete search runs without being asked
COMPLETE_WORK = 3_000_000  # in edges times rounds of the ascent
BRANCH_WORK = 12_000_000  # about three times the work of all the other methods


class Auto:
    def __init__(self, search: Search) -> None:
        self._search, self._best = search, search.best
        self._flips = LocalSearch(search)

    def run(self, until_deadline: bool, branch: bool = False) -> None:
        self._close_the_gap(until_deadline, branch)
        self._best.bound = shrunk(self._best.problem, self._best.bound)

    def _close_the_gap(self, until_deadline: bool, branch: bool) -> None:
        search, best = self._search, self._best
        if search.problem.m < LARGE:
            self._phase("flips", self._flips.try_the_bound)
        else:
            self._phase("flips", self._flips.descend)
        if best.optimal or (best.guaranteed and not search.clock.allows()):
            return
        from gbp2w.improve.guarantee import Guarantee, GuaranteeOfTwo  # it imports SciPy

        guarantee, flipped = Guarantee(search), best.heads
        if search.problem.is_graph:
            self._phase("GB2W", guarantee.search_and_round)
        elif until_deadline or self._needs_flow():
            self._phase("flow", GuaranteeOfTwo(search).search_and_round)
        self._improve(flips=search.problem.m < LARGE or best.heads is not flipped)
        if not best.guaranteed:
            self._phase("LP", guarantee.fall_back_on_lp)
            self._improve()
        while until_deadline and best.floor < best.makespan and search.clock.allows():
            if branch:
                self._phase("branching", partial(self._closing.run, BRANCH_WORK, True))
            search.effort = min(MORE_EFFORT * search.effort, MOST_EFFORT)
            self._improve()

    def _needs_flow(self) -> bool:
        """Tell whether a flow is worth its cost. It splits jobs, so seldom closes a smaller gap."""
        best, problem = self._best, self._search.problem
        is_close = best.guaranteed and best.makespan - best.bound.value < problem.s
        return problem.m < LARGE or problem.r == problem.s or not is_close

    def _improve(self, flips: bool = True) -> None:
        """The methods, quickest first. Each passes over an instance that it does not suit."""
        search, problem = self._search, self._search.problem
        if flips:
            self._phase("flips", self._flips.descend)
        if (problem.m in CHEAP_SIZES and not problem.many_weights) or search.effort > 1:
            for surcharge in SURCHARGES:
                self._phase("flips again", partial(self._flips.descend, 2, surcharge))
        if self._best.optimal:
            return
        # An easy instance has ended by now, and is spared these imports.
        from gbp2w.improve.bounds.cuts import raise_by_cuts
        from gbp2w.improve.bounds.edge_prices import ascend
        from gbp2w.improve.orientations import chain_descent, counts
        from gbp2w.improve.orientations.as_graph import on_two_choices
        from gbp2w.improve.orientations.exchanges import Exchanges
        from gbp2w.improve.orientations.message_passing import MessagePassing

        if problem.m >= LARGE and problem.is_graph:
            self._phase("cuts", partial(raise_by_cuts, search))
        self._phase("exchanges", partial(on_two_choices, search, lambda s: Exchanges(s).descend()))
        self._phase("ascent", partial(ascend, search))
        self._phase("counts", partial(on_two_choices, search, counts.descend))
        self._phase("message passing", MessagePassing(search, self._flips).descend)
        if not problem.is_graph:
            self._phase("chains", partial(chain_descent.descend, search))
        if (patience := LONG_FLIPS // problem.m) > 1:
            self._phase("long flips", partial(self._flips.descend, patience))
        if problem.m <= SMALL:
            self._phase("complete search", partial(self._closing.run, COMPLETE_WORK, False))

    def _phase(self, name: str, action: Callable[[], None]) -> None:
        if not self._best.optimal:
            self._best.enter(name)
            with suppress(OutOfTimeError):
                action()

    @cached_property
    def _closing(self) -> "Closing":
        from gbp2w.improve.complete.closing import Closing

        return Closing(self._search)
