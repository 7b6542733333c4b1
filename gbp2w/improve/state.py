"""The best answer so far, and the time that is left to better it."""

import time
from collections.abc import Callable

from gbp2w.algorithm.gb2w import guarantee
from gbp2w.algorithm.scaling import Problem
from gbp2w.algorithm.theorem5 import Bound
from gbp2w.arrays import Ints

Watcher = Callable[[str, int, int], None]  # phase, makespan, bound


class OutOfTimeError(Exception):
    """Ends a phase. The best answer so far stands."""


class Clock:
    """Without a deadline it decides nothing, so the answer depends on the input and seed alone."""

    def __init__(self, deadline: float | None = None) -> None:
        self.deadline = deadline
        self.interrupted = False

    def left(self) -> float:
        if self.interrupted:
            return 0
        return float("inf") if self.deadline is None else self.deadline - time.monotonic()

    def allows(self, seconds: float = 0) -> bool:
        return self.left() > seconds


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
