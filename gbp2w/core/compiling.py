"""Runs inner loops as plain Python until compiling them pays, with the same results either way.

So an easy instance never imports numba. A loop takes numbers, flat arrays and named tuples of flat
arrays, and allocates nothing.
"""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from gbp2w.core.clock import Clock
from gbp2w.core.memory import can_grow

Cells = Any  # integers, as a NumPy array when compiled and as a memoryview when not
Floats = Any  # float64, likewise
Result = TypeVar("Result")

PYTHON_SECONDS = 4e-7  # for one unit of work, which is about one pass through a loop's body
WORTH_COMPILING = 750_000  # work that takes Python about as long as numba takes to load
LOAD_SECONDS = 0.7
COMPILE_SECONDS = 3.0  # for one loop, the first time on a machine
# Under a limit on memory, numba must leave the search and the check enough.
GROWTH, LEAST_SPARE_BYTES = 3, 350 << 20

on_compile: list[Callable[[], None]] = []  # each is called when the cache lacks a loop
_compiled: dict[Callable[..., Any], Any] = {}


class Loops:
    """Runs loops. Under a deadline, it calls `on_miss` when the cache lacks one."""

    def __init__(self, clock: Clock, on_miss: Callable[[], object] | None = None) -> None:
        self._clock, self._on_miss, self._is_broken = clock, on_miss, False
        self.work = 0  # so far, done or expected

    def expect(self, work: int) -> None:
        """At least this much work is coming, so it is no use to begin it in Python."""
        if work > WORTH_COMPILING:
            self.work += work

    def run(self, loop: Callable[..., Result], work: int, *arguments: Any) -> Result:
        self.work += work
        if loop in _compiled or (self.work > WORTH_COMPILING and self._load(loop, arguments)):
            result: Result = _compiled[loop](*arguments)
            return result
        if work > WORTH_COMPILING:
            self._clock.require(work * PYTHON_SECONDS)
        return loop(*map(_for_python, arguments))

    def _load(self, loop: Callable[..., Any], arguments: tuple[Any, ...]) -> bool:
        """Unless there is no time for it, or numba does not work here."""
        if self._is_broken or (not _compiled and not self._clock.allows(LOAD_SECONDS)):
            return False
        if "numba" not in sys.modules and not can_grow(GROWTH, LEAST_SPARE_BYTES):
            self._is_broken = True
            return False
        try:
            from gbp2w.core.numba_cache import Compiled
        except (ImportError, OSError, MemoryError):  # its library needs much address space
            self._is_broken = True
            return False
        compiled = Compiled(loop)
        if not compiled.is_cached(*arguments):
            for announce in on_compile:
                announce()
            if self._on_miss and self._clock.deadline is not None:
                self._on_miss()
            if not self._clock.allows(COMPILE_SECONDS):
                return False
        _compiled[loop] = compiled.call
        return True


def _for_python(argument: Any) -> Any:
    """Python reads a memoryview's items several times faster than an array's."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_for_python, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument
