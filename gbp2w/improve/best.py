"""The best answer so far."""

from collections.abc import Callable
from fractions import Fraction
from math import floor

from gbp2w.algorithm.ratio import guarantee
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound, BoundByCases
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.problem import Problem

Watcher = Callable[[str, int, int], None]  # phase, makespan, bound


class GoodEnoughError(Exception):
    """Ends the whole search, as the user has asked for no more."""


class Best:
    """An orientation and a bound that only ever improve."""

    def __init__(
        self,
        problem: Problem,
        bound: Bound,
        watcher: Watcher | None = None,
        allows_cases: bool = False,
        heads: Ints | None = None,
    ) -> None:
        self.problem, self.bound, self._watcher = problem, bound, watcher
        self.heads = problem.greedy if heads is None else heads
        self.makespan = problem.makespan(self.heads)
        self._allows_cases = allows_cases  # May the answer's proof have cases?
        self._by_cases = BoundByCases(0, [])
        self._phase = ""
        self.is_enough: Callable[[], bool] | None = None  # is asked at each phase and each gain

    @property
    def proof(self) -> Bound | BoundByCases:
        """The highest bound that the answer may state."""
        use_cases = self._allows_cases and self._by_cases.value > self.bound.value
        return self._by_cases if use_cases else self.bound

    @property
    def floor(self) -> int:
        """No makespan below this is worth looking for, even if the answer cannot say why."""
        return max(self.bound.value, self._by_cases.value)

    @property
    def guaranteed(self) -> bool:
        return self.makespan <= guarantee(self.problem) * self.proof.value

    @property
    def optimal(self) -> bool:
        return self.makespan <= self.proof.value

    def within(self, gap: Fraction | None) -> int:
        """Give the highest makespan that is within a gap of the proved bound."""
        return floor(self.proof.value * (1 + (gap or 0)))

    def offer_heads(self, heads: Ints) -> None:
        makespan = self.problem.makespan(heads)
        if makespan < self.makespan:
            self.heads, self.makespan = heads, makespan
            self.enter(self._phase)

    def replace_heads(self, heads: Ints) -> None:
        """For an orientation that is preferred for another reason than its makespan."""
        self.heads, self.makespan = heads, self.problem.makespan(heads)

    def offer_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound
            self.enter(self._phase)

    def offer_cases(self, bound: BoundByCases) -> None:
        if bound.value > self._by_cases.value:
            self._by_cases = bound
            self.enter(self._phase)

    def enter(self, phase: str) -> None:
        self._phase = phase
        if self._watcher:
            self._watcher(phase, self.makespan, self.proof.value)
        if self.is_enough and self.is_enough():
            raise GoodEnoughError

    def need_time(self, clock: Clock, seconds: float = 0) -> None:
        """Stop unless this much time is left. Only an interrupt may cost the guarantee."""
        if not clock.allows(seconds) and (clock.interrupted or self.guaranteed):
            raise OutOfTimeError
