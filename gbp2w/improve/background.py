"""Fills numba's cache from a process of its own, where a time limit leaves no time to compile."""

import os
import sys
import time
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from subprocess import Popen

AGAIN_SECONDS = 120  # until then, a process that an earlier run started may still be at work


@cache
def compile_in_background() -> "Popen[bytes] | None":
    """Start `warm_up`, once. It ends by itself, which may be after this process has."""
    import subprocess  # an easy instance is spared both imports

    from gbp2w.core.numba_cache import cache_folder

    if not (folder := cache_folder()) or not sys.executable or hasattr(sys, "frozen"):
        return None
    with suppress(OSError):
        mark = folder / "compiling"
        if mark.exists() and abs(time.time() - mark.stat().st_mtime) < AGAIN_SECONDS:
            return None
        mark.touch()
        # It holds none of our pipes, so whoever reads the answer does not wait for it.
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "gbp2w.improve.warm_up"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,
        )
    return None
