"""The default method, after greedy and counting: meet the guarantee, then close the gap."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING

from gbp2w.core.arrays import Ints
from gbp2w.core.clock import OutOfTimeError
from gbp2w.improve.bounds.shrinking import shrunk
from gbp2w.improve.orientations.local_search import LocalSearch
from gbp2w.improve.search import Search
from gbp2w.improve.turns import Turns

if TYPE_CHECKING:
    from gbp2w.improve.complete.closing import Closing

LARGE = 100_000  # edges: from here, a flow costs more than all the flips, and so comes after them
SMALL = 300  # edges: up to here, the complete search runs without being asked
COMPLETE_WORK = 3_000_000  # in edges times rounds of the ascent
BRANCH_SHARE = 3  # if branching is asked for, it gets so many times the time of the others


class Auto:
    def __init__(self, search: Search) -> None:
        self._search, self._best = search, search.best
        self._flips = LocalSearch(search)
        self._flipped: Ints | None = None  # where the flips last ended

    def run(self, until_deadline: bool, branch: bool = False) -> None:
        self._close_the_gap(until_deadline, branch)
        self._best.bound = shrunk(self._best.problem, self._best.bound)

    @cached_property
    def _methods(self) -> dict[str, Callable[[], None]]:
        """The methods, quickest first. Each passes over an instance that it does not suit."""
        # An easy instance has ended by now, and is spared these imports.
        from gbp2w.improve.bounds.edge_prices import ascend
        from gbp2w.improve.orientations import chain_descent, counts, exchanges, message_passing
        from gbp2w.improve.orientations.as_graph import on_two_choices

        search = self._search
        return {
            "flips": self._flip,
            "exchanges": partial(on_two_choices, search, exchanges.descend),
            "ascent": partial(ascend, search),
            "counts": partial(on_two_choices, search, counts.descend),
            "message passing": partial(message_passing.descend, search, self._flips),
            "chains": partial(chain_descent.descend, search),
            "complete search": self._search_completely,
        }

    def _close_the_gap(self, until_deadline: bool, branch: bool) -> None:
        search, best = self._search, self._best
        if search.problem.m < LARGE:
            self._phase("flips", self._flips.try_the_bound)
        else:
            self._phase("flips", self._flip)
        if best.optimal or (best.guaranteed and not search.clock.allows()):
            return
        from gbp2w.improve.guarantee import Guarantee, GuaranteeOfTwo  # it imports SciPy

        guarantee = Guarantee(search)
        if search.problem.is_graph:
            self._phase("GB2W", guarantee.search_and_round)
        elif until_deadline or self._needs_flow():
            self._phase("flow", GuaranteeOfTwo(search).search_and_round)
        if best.optimal:
            return
        turns, seconds = self._first_round()
        if not best.guaranteed:
            self._phase("LP", guarantee.fall_back_on_lp)
            turns, seconds = self._first_round()
        while until_deadline and best.floor < best.makespan and search.clock.allows():
            if branch:
                self._phase("branching", partial(self._closing.run_for, BRANCH_SHARE * seconds))
            seconds = self._take_turn(turns)

    def _first_round(self) -> tuple[Turns, float]:
        """Give each method one turn, in order, so that the clock decides nothing."""
        turns = Turns(self._methods)
        return turns, sum(self._take_turn(turns) for _ in self._methods)

    def _take_turn(self, turns: Turns) -> float:
        """Run the method whose turn it is. Return the seconds that it took."""
        best, began = self._best, time.monotonic()
        gap = best.makespan - best.floor
        name, self._search.effort = turns.choose()
        self._phase(name, self._methods[name])
        seconds = time.monotonic() - began
        turns.record(name, seconds, has_gained=best.makespan - best.floor < gap)
        return seconds

    def _needs_flow(self) -> bool:
        """Tell whether a flow is worth its cost. It splits jobs, so seldom closes a smaller gap."""
        best, problem = self._best, self._search.problem
        is_close = best.guaranteed and best.makespan - best.bound.value < problem.s
        return problem.m < LARGE or problem.r == problem.s or not is_close

    def _flip(self) -> None:
        """Run the flips, unless they would only repeat their last search."""
        if self._best.heads is not self._flipped or self._search.effort > 1:
            self._flips.descend()
            self._flipped = self._best.heads

    def _search_completely(self) -> None:
        if self._search.problem.m <= SMALL:
            self._closing.run(COMPLETE_WORK * self._search.effort)

    def _phase(self, name: str, action: Callable[[], None]) -> None:
        if not self._best.optimal:
            self._best.enter(name)
            with suppress(OutOfTimeError):
                action()

    @cached_property
    def _closing(self) -> "Closing":
        from gbp2w.improve.complete.closing import Closing

        return Closing(self._search)
