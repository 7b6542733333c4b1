"""Keeps what a native library prints out of standard output, where it would spoil the JSON.

Some versions of HiGHS print a line when they repair a solution. Only the command line may do this:
the descriptors belong to the whole process.
"""

import ctypes
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress


@contextmanager
def native_output_to_stderr() -> Iterator[None]:
    with ExitStack() as undo:
        with suppress(OSError):  # one of the streams is closed
            saved = os.dup(1)
            undo.callback(os.close, saved)
            os.dup2(2, 1)
            undo.callback(os.dup2, saved, 1)
            undo.callback(_flush_c_streams)
        yield


def _flush_c_streams() -> None:
    """Or C would keep the text in its buffer, and write it to the real stream at exit."""
    with suppress(OSError, TypeError, AttributeError):  # Windows has no such handle
        ctypes.CDLL(None).fflush(None)
