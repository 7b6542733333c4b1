"""Close the gap by branching, at two targets in turn."""

import time

from gbp2w.improve.complete.branching import Branching
from gbp2w.improve.search import Search

TURN = 500_000  # work at one target before the other's turn, in edges times rounds
BOTTOM = 4  # the lower target lies one part in this many up the gap


class Closing:
    """Refuting the target just below the makespan proves the optimum, but may take too long. A
    target near the bound is quicker, and leaves a higher bound to show if the time runs out.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._searches: dict[int, Branching] = {}

    def run(self, work: int) -> None:
        """Search just below the makespan, for so much work."""
        while work > 0 and (spent := self._from_above(min(work, TURN))):
            work -= spent

    def run_for(self, seconds: float) -> None:
        """Search at both targets for about so long, unless the proofs grow too large."""
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            if not self._from_above(TURN) + self._from_below(TURN):
                return

    def _from_above(self, work: int) -> int:
        self._searches = {t: s for t, s in self._searches.items() if self._is_open(t)}
        return self._turn(self._search.best.makespan - 1, work)

    def _from_below(self, work: int) -> int:
        floor, top = self._search.best.floor, self._search.best.makespan - 1
        lower = floor + (top - floor) // BOTTOM
        return self._turn(min(self._searches.keys() - {top}, default=lower), work)

    def _is_open(self, target: int) -> bool:
        return self._search.best.floor <= target < self._search.best.makespan

    def _turn(self, target: int, work: int) -> int:
        if not self._is_open(target):
            return 0
        if target not in self._searches:
            self._searches[target] = Branching(self._search, target)
        search = self._searches[target]
        if search.is_over:
            return 0
        before = search.work
        search.run(work)
        return 1 + search.work - before
