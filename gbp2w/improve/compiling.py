"""Runs an inner loop as plain Python until compiling it pays. Small inputs never import numba."""

from collections.abc import Callable, Sequence
from typing import Any

from gbp2w.core.arrays import Ints
from gbp2w.core.clock import Clock

WORTH_COMPILING = 500_000  # work that takes Python about as long as numba takes to load
LOAD_SECONDS = 1.0
COMPILE_SECONDS = 5.0


class Loop:
    """`function` takes int64 arrays and then a budget of work."""

    def __init__(self, function: Callable[..., int]) -> None:
        self._function = function
        self._dispatcher: Any = None

    def run(self, arrays: Sequence[Ints], budget: int, work_so_far: int, clock: Clock) -> int:
        if work_so_far + budget > WORTH_COMPILING and self._ready_in_time(clock):
            return int(self._dispatcher(*arrays, budget))
        return self._function(*(array.data for array in arrays), budget)

    def _ready_in_time(self, clock: Clock) -> bool:
        if self._dispatcher is None and not clock.allows(LOAD_SECONDS):
            return False
        from gbp2w.improve.numba_cache import compiled, is_cached

        if self._dispatcher is None:
            self._dispatcher = compiled(self._function)
        if getattr(self._dispatcher, "signatures", True) or clock.allows(COMPILE_SECONDS):
            return True
        return is_cached(self._function) and clock.allows(LOAD_SECONDS / 2)
