"""The limit on this process's memory. The command line asks for it before NumPy is loaded."""

import sys
from pathlib import Path


def memory_limit() -> int | None:
    """Return the limit in bytes that `ulimit -v` or `-d` puts on this process, if there is one."""
    if sys.platform == "win32":
        return None
    import resource

    limits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    return min(limits - {resource.RLIM_INFINITY}, default=None)


def has_room_for_numba() -> bool:
    """Tell whether a limit on memory leaves room for numba, and then for the search and its check.

    Those may triple the process, and take at least 350 MiB.
    """
    sizes, limit = Path("/proc/self/statm"), memory_limit()
    if limit is None or not sizes.exists():
        return True
    import resource

    size = int(sizes.read_text().split()[0]) * resource.getpagesize()
    return max(3 * size, size + (350 << 20)) <= limit
