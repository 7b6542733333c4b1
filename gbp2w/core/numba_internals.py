"""A cache for numba that tolerates damage. All use of numba's private classes is in this file.

Importing it fails if those classes are not as expected. The cache is worth that risk: with
`njit(cache=True)`, a cut cache file fails every later run, and a full disk fails this one. Here,
any such fault costs only the time to compile again.
"""

import inspect
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any
from zlib import crc32

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.cpu import CPUTargetOptions
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

# The loops allocate nothing, and counting references to arrays can take half of their time.
OPTIONS = {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}

_PARAMETER_COUNTS = {
    FunctionCache.load_overload: 3,
    FunctionCache._load_overload: 3,
    FunctionCache.save_overload: 3,
    FunctionCache._index_key: 3,
    IndexDataCacheFile.load: 2,
    IndexDataCacheFile.save: 3,
    rtsys.initialize: 1,
}
if any(len(inspect.signature(f).parameters) != count for f, count in _PARAMETER_COUNTS.items()):
    raise ImportError("numba's cache has changed")


class _ChecksummedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Stores code with a checksum, as damaged machine code would crash the process.

    The checksum covers the source too. numba writes its index before the data, and reuses the
    data's name, so after a failed save a new index could otherwise lead to the old code.
    """

    def __init__(self, folder: str, name: str, stamp: list[int]) -> None:
        super().__init__(folder, name, stamp)
        self._source_checksum = crc32(repr(stamp).encode())

    def save(self, key: object, code: object) -> None:
        data = dumps(code)
        super().save(key, (crc32(data, self._source_checksum), data))

    def load(self, key: object) -> Any:
        if (entry := super().load(key)) is None:
            return None
        checksum, data = entry
        return pickle.loads(data) if crc32(data, self._source_checksum) == checksum else None


class TolerantCache(FunctionCache):  # type: ignore[misc]
    """Takes the place of the cache of a numba dispatcher, which is what `njit` returns."""

    def __init__(self, dispatcher: Any, helpers: list[Callable[..., Any]]) -> None:
        super().__init__(dispatcher.py_func)
        if not (hasattr(dispatcher, "_cache") and hasattr(self, "_cache_file")):
            raise AttributeError("numba keeps its cache elsewhere")
        # numba would notice a change only in the function's own file, and not in a helper's.
        files = {inspect.getfile(each) for each in (dispatcher.py_func, *helpers)}
        stamp = sorted(crc32(Path(file).read_bytes()) for file in files)
        self._cache_file = _ChecksummedFiles(self.cache_path, self._impl.filename_base, stamp)
        self._codegen = dispatcher.targetctx.codegen()
        dispatcher._cache = self

    def holds(self, signature: object) -> bool:
        """Tell whether there is intact code for these types, today's source and this processor."""
        try:
            return self._cache_file.load(self._index_key(signature, self._codegen)) is not None
        except Exception:  # A damaged pickle can raise anything.
            return False

    def load_overload(self, signature: object, context: object) -> Any:
        try:
            # numba's own method first imports all that a compiler needs, which takes as long as
            # importing numba did. Code that is already compiled needs only the runtime.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # A damaged pickle can raise anything.
            with suppress(OSError):
                self.flush()  # An empty index lets the new code be saved.
            return None

    def save_overload(self, signature: object, code: object) -> None:
        with suppress(Exception):
            super().save_overload(signature, code)
