"""Two pieces of work at once, with the same results as one after the other.

Threads would take turns at the interpreter, so one piece goes to a fork of this process. Only the
command line turns that on: a library must not fork its caller.
"""

import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, Generic, TypeVar

Result = TypeVar("Result")

WORTH_A_FORK = 100_000  # edges

_is_allowed = False


@contextmanager
def second_core_allowed() -> Iterator[None]:
    """Allow forks, if there is a second core.

    Only on Linux: macOS's system libraries do not survive a fork.
    """
    global _is_allowed
    _is_allowed = sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1
    try:
        yield
    finally:
        _is_allowed = False


class Meanwhile(ExitStack, Generic[Result]):
    """Work on so many edges, which begins now if a second core pays, and else in `result`.

    It must matter only by what it returns or raises. If the child gives no result, for whatever
    reason, the work is done again here. So that is where its errors are raised.
    """

    def __init__(self, work: Callable[[], Result], edges: int) -> None:
        super().__init__()
        self._work = work
        self._child: int | None = None
        if _is_allowed and edges >= WORTH_A_FORK:
            with suppress(OSError, AttributeError):  # no process to spare, or no `memfd_create`
                self._fork(self.enter_context(os.fdopen(os.memfd_create("result"), "w+b")))

    def result(self) -> Result:
        """Wait for the result, or work it out here. It can be asked for only once."""
        if self._child is not None:
            self._wait()
            with self._file, suppress(EOFError, pickle.UnpicklingError):
                self._file.seek(0)
                sent: Result = pickle.load(self._file)
                return sent
        return self._work()

    def _fork(self, file: BinaryIO) -> None:
        self._file, self._child = file, os.fork()
        if self._child == 0:
            try:
                pickle.dump(self._work(), file, pickle.HIGHEST_PROTOCOL)
                file.flush()
            finally:
                os._exit(0)  # the parent's buffers and drafts are not the child's to finish
        self.callback(self._stop)

    def _wait(self) -> None:
        if self._child is not None:
            with suppress(ChildProcessError):  # if SIGCHLD is ignored, that is how its end is told
                os.waitpid(self._child, 0)
            self._child = None

    def _stop(self) -> None:
        if self._child is not None:
            with suppress(ProcessLookupError):
                os.kill(self._child, signal.SIGKILL)
        self._wait()
