"""What every method is given, and the two bisections by which most of them choose their targets."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.budget import Budget
from gbp2w.core.incumbent import Incumbent
from gbp2w.improve.polygons import highest_load_within

State = TypeVar("State")


class Search:
    def __init__(self, best: Incumbent, seed: int, budget: Budget, effort: int = 1) -> None:
        self.best, self.problem, self.budget = best, best.problem, budget
        self.random = np.random.default_rng(seed % 2**31)
        self.effort = effort  # A method multiplies its usual amount of work by this.
        self.methods_tried: set[str] = set()
        self._states: dict[Any, Any] = {}

    def state(self, kind: "Callable[[Search], State]") -> State:
        """Return this search's one object of a class. So a method keeps things between turns."""
        if kind not in self._states:
            self._states[kind] = kind(self)
        return self._states[kind]  # type: ignore[no-any-return]

    def end(self) -> None:
        """Free the methods' arrays. They refer back to this search, so nothing else soon would."""
        self._states.clear()

    def new_seed(self) -> int:
        return int(self.random.integers(2**31))

    def lower_makespan(
        self, fit: Callable[[int], Ints | None], resolution: int = 1, lowest: int = 0
    ) -> None:
        """Bisect between the makespan and the targets that were missed, down to `resolution`.

        `fit` tries to find an orientation within a target. No target is below `lowest`.
        """
        best, low = self.best, max(self.best.lowest_possible, lowest)
        while best.makespan - low >= max(resolution, self.problem.resolution(low)):
            middle = (low + best.makespan - 1) // 2
            self.budget.spend(self.problem.n)
            target = highest_load_within(self.problem, middle)
            if target >= low and (heads := fit(target)) is not None:
                best.offer_heads(heads)
            if best.makespan > middle:
                low = middle + 1

    def raise_bound(self, refute: Callable[[int], Bound | None]) -> None:
        """Raise the bound to a target that `refute` cannot refute, or to the makespan.

        Prices often prove far more than their own target, so the bound itself is the best next
        target. If six such tries have not ended the search, it bisects instead.
        """
        best, problem, high, tries = self.best, self.problem, self.best.makespan, 0
        while (low := best.bound.value) + problem.resolution(low) <= min(high, best.makespan):
            target = low + problem.resolution(low) - 1
            if tries >= 6:
                middle = (low + min(high, best.makespan)) // 2
                target = max(low, highest_load_within(problem, middle))
            if bound := refute(target):
                best.offer_bound(bound)
            else:
                high = target
            tries += 1
