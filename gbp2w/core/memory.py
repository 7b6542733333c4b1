"""The limit that `ulimit -v` or `-d` puts on this process's memory."""

import sys
from pathlib import Path


def memory_limit() -> int | None:
    """Give the limit in bytes, if there is one."""
    if sys.platform == "win32":
        return None
    import resource

    limits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    return min(limits - {resource.RLIM_INFINITY}, default=None)


def can_grow(factor: int, least_bytes: int) -> bool:
    """Tell whether the process may become so many times as large, and larger by so many bytes."""
    if (limit := memory_limit()) is None or sys.platform != "linux":
        return True
    import resource

    try:
        pages = int(Path("/proc/self/statm").read_text().split()[0])
    except OSError:
        return True
    size = pages * resource.getpagesize()
    return max(factor * size, size + least_bytes) <= limit
