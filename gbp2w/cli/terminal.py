"""While the solver runs: a progress line on a terminal, and Ctrl-C as "stop here"."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from gbp2w.core.clock import Clock
from gbp2w.core.rationals import spell
from proofs_checks.graph import Number

QUIET_SECONDS = 0.3  # a quick run shows nothing, and does not import rich


@contextmanager
def interruptible(clock: Clock) -> Iterator[None]:
    """The first Ctrl-C stops the search at its next look at the clock; the second aborts."""

    def stop(*_: object) -> None:
        clock.interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


class ProgressLine(ExitStack):
    def __init__(self) -> None:
        super().__init__()
        self._text = "reading"
        self._display: Any = None
        if sys.stderr.isatty():
            timer = threading.Timer(QUIET_SECONDS, self._appear)
            timer.start()
            self.callback(self._disappear, timer)

    def show(self, phase: str, makespan: Number, bound: Number) -> None:
        self._text = f"{phase}: makespan {spell(makespan)}, lower bound {spell(bound)}"
        if self._display:
            self._display.update(self._display.task_ids[0], description=self._text, refresh=True)

    def _appear(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

        columns = SpinnerColumn(), TimeElapsedColumn(), "{task.description}"
        display = Progress(*columns, console=Console(stderr=True), transient=True)
        display.add_task(self._text, total=None)
        display.start()
        self._display = display

    def _disappear(self, timer: threading.Timer) -> None:
        timer.cancel()
        timer.join()
        if self._display:
            self._display.stop()
