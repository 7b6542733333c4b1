"""numba's compiled code, with a disk cache whose faults cost only the time to compile again.

With `njit(cache=True)`, a cut cache file fails every later run, and a full disk fails this one.
Importing this module imports numba, which is slow, so import it late.
"""

import inspect
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any
from zlib import crc32

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.extending import is_jitted, register_jitable


def compiled(function: Callable[..., Any]) -> Any:
    """`numba.njit(function)`, which compiles or loads at its first call.

    The plain functions that `function` calls by their global names are compiled into it. They need
    no decorator, so their modules need not import numba.
    """
    dispatcher = numba.njit(function)
    for helper in _helpers(function):
        _make_callable_from_numba(helper)
    with suppress(Exception):  # no folder for a cache can be written
        dispatcher._cache = _TolerantCache(function)
    return dispatcher


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether the disk holds intact code for `function`, compiled from today's source."""
    try:
        files = _TolerantCache(function)._cache_file
        return any(files.load(key) is not None for key in files._load_index())
    except Exception:  # a damaged pickle can raise anything
        return False


_make_callable_from_numba = cache(register_jitable)


def _helpers(function: Callable[..., Any]) -> list[Callable[..., Any]]:
    """The Python functions that `function` calls, directly or through one another."""
    found = [function]
    for caller in found:
        for name in caller.__code__.co_names:
            value = caller.__globals__.get(name)
            callee = value.py_func if value is not None and is_jitted(value) else value
            if isinstance(callee, FunctionType) and callee not in found:
                found.append(callee)
    return found[1:]


class _ChecksummedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Damage inside machine code would pass `pickle`, and crash the process."""

    def save(self, key: object, code: object) -> None:
        data = dumps(code)
        super().save(key, (crc32(data), data))

    def load(self, key: object) -> Any:
        if (entry := super().load(key)) is None:
            return None
        checksum, data = entry
        return pickle.loads(data) if crc32(data) == checksum else None


class _TolerantCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # numba would notice a change only in the function's own file, and not in a helper's.
        files = {inspect.getfile(each) for each in (function, *_helpers(function))}
        stamp = sorted(crc32(Path(file).read_bytes()) for file in files)
        self._cache_file = _ChecksummedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: object, context: object) -> Any:
        try:
            # numba's own method first imports all that a compiler needs, which takes as long as
            # importing numba did. Code that is already compiled needs only the runtime.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()  # an empty index lets the new code be saved
            return None

    def save_overload(self, signature: object, code: object) -> None:
        with suppress(Exception):
            super().save_overload(signature, code)
