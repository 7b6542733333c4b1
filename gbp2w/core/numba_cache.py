"""Compiles a loop with numba, and keeps the machine code on disk for later runs.

The code goes into our own cache, or into numba's public one if a new numba has broken ours.

Importing this module imports numba, which is slow, so import it late.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.extending import is_jitted, register_jitable


class CompiledLoop:
    """A function that numba compiles or loads at its first call.

    The plain functions that it calls by their global names are compiled into it. They need no
    decorator, so their modules need not import numba.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        helpers = _helpers(function)
        for helper in helpers:
            _make_callable_from_numba(helper)
        self.folder: Path | None = None  # Our own cache lies here, if it works.
        self._holds: Callable[[object], bool]
        try:
            from gbp2w.core.numba_internals import OPTIONS, TolerantCache

            self.call = numba.njit(function, **OPTIONS)
            own = TolerantCache(self.call, helpers)
            self._holds, self.folder = own.holds, Path(own.cache_path)
        except Exception:  # Private classes can change in any way.
            try:
                # The public cache cannot be asked what it holds. It is full after the first run.
                self.call, self._holds = numba.njit(function, cache=True), lambda _: True
            except RuntimeError:  # There is no folder in which a cache can be written.
                self.call, self._holds = numba.njit(function), lambda _: False

    def is_cached(self, *arguments: Any) -> bool:
        """Tell whether a call with these arguments will be spared compiling."""
        return self._holds(tuple(map(numba.typeof, arguments)))


def cache_folder() -> Path | None:
    """Return the folder of our own cache, if one can be written."""
    return CompiledLoop(lambda: None).folder


_make_callable_from_numba = cache(register_jitable)


def _helpers(function: Callable[..., Any]) -> list[Callable[..., Any]]:
    """List the Python functions that `function` calls, directly or through one another."""
    found = [function]
    for caller in found:
        for name in caller.__code__.co_names:
            value = caller.__globals__.get(name)
            callee = value.py_func if value is not None and is_jitted(value) else value
            if isinstance(callee, FunctionType) and callee not in found:
                found.append(callee)
    return found[1:]
