"""The best answer so far."""

from collections.abc import Callable

from gbp2w.algorithm.gb2w import guarantee
from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound
from gbp2w.core.clock import Clock, OutOfTimeError
from gbp2w.core.problem import Problem

Watcher = Callable[[str, int, int], None]  # phase, makespan, bound


class Best:
    """An orientation and a bound that only ever improve."""

    def __init__(self, problem: Problem, bound: Bound, watcher: Watcher | None = None) -> None:
        self.problem, self.bound, self._watcher = problem, bound, watcher
        self.heads, self.makespan = problem.greedy, problem.makespan(problem.greedy)
        self._phase = ""

    @property
    def guaranteed(self) -> bool:
        return self.makespan <= guarantee(self.problem) * self.bound.value

    @property
    def optimal(self) -> bool:
        return self.makespan <= self.bound.value

    def offer_heads(self, heads: Ints) -> None:
        makespan = self.problem.makespan(heads)
        if makespan < self.makespan:
            self.heads, self.makespan = heads, makespan
            self.enter(self._phase)

    def offer_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound
            self.enter(self._phase)

    def enter(self, phase: str) -> None:
        self._phase = phase
        if self._watcher:
            self._watcher(phase, self.makespan, self.bound.value)

    def need_time(self, clock: Clock, seconds: float = 0) -> None:
        """Stop unless this much time is left. Only an interrupt may cost the guarantee."""
        if not clock.allows(seconds) and (clock.interrupted or self.guaranteed):
            raise OutOfTimeError
