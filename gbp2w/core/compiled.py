"""Runs inner loops as plain Python until compiling them pays, with the same results either way.

Importing numba takes longer than most small instances take to solve. So a loop is an ordinary
function, and `run_loop` decides how to run it: as Python at first, and by numba once so much work
has gone by that loading numba is the quicker way. For numba's sake, a loop takes only numbers, flat
arrays and named tuples of flat arrays, and allocates nothing.
"""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from gbp2w.core.budget import Budget
from gbp2w.core.memory import has_room_for_numba

# A loop sees a flat array as a NumPy array when it is compiled, and as a memoryview when it is not.
IntBuffer = Any
FloatBuffer = Any
Result = TypeVar("Result")

PYTHON_SLOWDOWN = 40  # A loop takes this many times longer as Python.
WORTH_COMPILING = 750_000  # Python needs about as long for this work as numba needs to load.
LOADING_WORK = 70_000_000  # This is allowed for importing numba and reading its cache.
COMPILING_WORK = 300_000_000  # This is allowed for compiling one loop that the cache lacks.

# Each listener is told when the cache lacks a loop, and whether the run waits for the compiler.
cache_miss_listeners: list[Callable[[bool], None]] = []
_compiled: dict[Callable[..., Any], Callable[..., Any]] = {}


def run_loop(budget: Budget, loop: Callable[..., Result], work: int, *arguments: Any) -> Result:
    """Call `loop(*arguments)`, and charge the budget with its estimated work."""
    budget.work_in_python += 0 if loop in _compiled else work
    # Once numba is loaded, each further loop loads about twenty times faster.
    is_due = budget.work_in_python > WORTH_COMPILING // (20 if _compiled else 1)
    if is_due and loop not in _compiled and not budget.stays_in_python:
        budget.work_in_python = 0
        _try_to_compile(loop, arguments, budget)
    budget.spend(work, must_afford=0 if loop in _compiled else work * PYTHON_SLOWDOWN)
    if loop in _compiled:
        return _compiled[loop](*arguments)  # type: ignore[no-any-return]
    return loop(*map(_for_python, arguments))


def expect_work(budget: Budget, work: int) -> None:
    """Announce loops that are sure to come, so that a long task is not begun in Python."""
    if work > WORTH_COMPILING:
        budget.work_in_python += work


def draw(state: IntBuffer, count: int) -> int:
    """Draw a random number below `count`, in a loop. `state` is an array of one integer.

    This congruential generator fits in 64 bits, so it gives the same numbers compiled and not.
    """
    state[0] = (state[0] * 1103515245 + 12345) & (2**31 - 1)
    return state[0] * count >> 31  # type: ignore[no-any-return]


def _try_to_compile(loop: Callable[..., Any], arguments: tuple[Any, ...], budget: Budget) -> None:
    """Load or compile a loop, unless there is no time or memory for it, or numba does not work."""
    if "numba" not in sys.modules and not (
        budget.can_afford(LOADING_WORK) and has_room_for_numba()
    ):
        return
    try:
        from gbp2w.core.numba_cache import CompiledLoop
    except (ImportError, OSError, MemoryError):  # Its library needs much address space.
        return
    compiled = CompiledLoop(loop)
    if not compiled.is_cached(*arguments):
        waits = budget.can_afford(COMPILING_WORK)
        for listener in cache_miss_listeners:
            listener(waits)
        if not waits:
            budget.lacked_compiled_code = not cache_miss_listeners
            return
    _compiled[loop] = compiled.call


def _for_python(argument: Any) -> Any:
    """Turn arrays into memoryviews, whose items Python reads several times faster."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_for_python, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument
