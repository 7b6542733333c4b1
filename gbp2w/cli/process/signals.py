"""Ctrl-C, SIGTERM and a closed terminal: in a search they mean "stop here, and answer"."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from gbp2w.core.budget import Budget

# `timeout` and shells send a request twice within this time: to the process, and to its group.
ECHO_SECONDS = 1.0


class Terminated(BaseException):
    """What KeyboardInterrupt is to Ctrl-C. Its argument is the signal."""


@contextmanager
def clean_termination() -> Iterator[None]:
    """Before a signal ends the process, let it remove its drafts and show the cursor again."""
    try:
        with _handling(_terminating_signals(), _abort):
            yield
    except Terminated as request:
        end_by_signal(request.args[0])


@contextmanager
def interruptible(budget: Budget) -> Iterator[None]:
    """Let the first signal stop the search at its next look at the budget, and the second abort."""
    first = 0.0

    def stop(number: int, frame: object) -> None:
        nonlocal first
        if not budget.interrupted:
            budget.interrupted, first = True, time.monotonic()
        elif number == signal.SIGINT or time.monotonic() > first + ECHO_SECONDS:
            _abort(number, frame)

    with _handling([signal.SIGINT, *_terminating_signals()], stop):
        yield


def end_by_signal(number: int) -> NoReturn:
    """End as if the signal had never been handled, which is what the parent process expects."""
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    # We come here if the signal is blocked, or as a container's first process.
    sys.exit(128 + number)


def _abort(number: int, _frame: object) -> NoReturn:
    raise KeyboardInterrupt if number == signal.SIGINT else Terminated(number)


def _terminating_signals() -> list[int]:
    """List those that this system has: Windows lacks SIGHUP."""
    return [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def _handling(numbers: Iterable[int], handler: Callable[[int, object], None]) -> Iterator[None]:
    """Handle these signals, except any that the parent has set to be ignored, as `nohup` does."""
    before = {}
    if threading.current_thread() is threading.main_thread():  # No other thread may set a handler.
        heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
        before = {number: signal.signal(number, handler) for number in heeded}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
