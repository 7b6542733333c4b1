"""Runs inner loops as plain Python until compiling them pays, with the same results either way.

So an easy instance never imports numba. A loop takes numbers, flat arrays and named tuples of flat
arrays, and allocates nothing.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from gbp2w.core.clock import Clock, OutOfTimeError

Cells = Any  # int64, as a NumPy array when compiled and as a memoryview when not
Floats = Any  # float64, likewise
Result = TypeVar("Result")

PYTHON_SECONDS = 4e-7  # for one unit of work, which is about one pass through a loop's body
WORTH_COMPILING = 500_000  # work that takes Python about as long as numba takes to load
LOAD_SECONDS = 0.7
COMPILE_SECONDS = 3.0  # for one loop, the first time on a machine

_compiled: dict[Callable[..., Any], Any] = {}


class Loops:
    def __init__(self, clock: Clock, on_compile: Callable[[], None] = lambda: None) -> None:
        self._clock, self._on_compile = clock, on_compile
        self._work = 0

    def expect(self, work: int) -> None:
        """At least this much work is coming, so it is no use to begin it in Python."""
        if work > WORTH_COMPILING:
            self._work += work

    def run(self, loop: Callable[..., Result], work: int, *arguments: Any) -> Result:
        self._work += work
        if loop in _compiled or (self._work > WORTH_COMPILING and self._time_to_load(loop)):
            if loop not in _compiled:
                from gbp2w.improve.numba_cache import compiled

                _compiled[loop] = compiled(loop)
            result: Result = _compiled[loop](*arguments)
            return result
        if work > WORTH_COMPILING and not self._clock.allows(work * PYTHON_SECONDS):
            raise OutOfTimeError
        return loop(*map(_for_python, arguments))

    def _time_to_load(self, loop: Callable[..., Any]) -> bool:
        if not _compiled and not self._clock.allows(LOAD_SECONDS):
            return False
        from gbp2w.improve.numba_cache import is_cached

        if is_cached(loop):
            return True
        if not self._clock.allows(COMPILE_SECONDS):
            return False
        self._on_compile()
        return True


def _for_python(argument: Any) -> Any:
    """Python reads a memoryview's items several times faster than an array's."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_for_python, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument
