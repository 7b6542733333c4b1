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
from typing import BinaryIO, Generic, NoReturn, TypeVar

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


class ForkedWork(ExitStack, Generic[Result]):
    """Work on so many edges, which begins now if a second core pays, and else in `result`.

    It must matter only by what it returns or raises. If the child gives no result, for whatever
    reason, the work is done again here. So that is where its errors are raised.
    """

    def __init__(self, work: Callable[[], Result], edges: int) -> None:
        super().__init__()
        self._work = work
        self._pipe: BinaryIO | None = None
        if _is_allowed and edges >= WORTH_A_FORK:
            with suppress(OSError):  # no process or descriptor to spare
                self._fork()

    def result(self) -> Result:
        """Wait for the result, or work it out here. It can be asked for only once."""
        if self._pipe is not None:
            with self, suppress(EOFError, pickle.UnpicklingError):
                sent: Result = pickle.load(self._pipe)
                return sent
        return self._work()

    def _fork(self) -> None:
        reading, writing = os.pipe()
        pipe = self.enter_context(os.fdopen(reading, "rb"))
        # A signal waits until both sides are ready, or it would be raised in Python's own hooks.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            if (child := os.fork()) == 0:
                pipe.close()
                self._work_and_exit(writing, before)
            self.callback(_stop, child)
            self._pipe = pipe
        finally:
            os.close(writing)
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def _work_and_exit(self, writing: int, blocked: set[int | signal.Signals]) -> NoReturn:
        try:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(self._work(), pipe, pickle.HIGHEST_PROTOCOL)
        finally:
            os._exit(0)  # the parent's buffers and drafts are not the child's to finish


def _stop(child: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):  # if SIGCHLD is ignored, it is just gone
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
