"""A progress line on a terminal, while the solver runs.

It also tells of the compiler. If a time limit leaves no time to compile, it starts a process that
does so for later runs, with or without a terminal.
"""

import sys
import threading
from contextlib import ExitStack
from typing import Any

from gbp2w.core.compiled import cache_miss_listeners
from gbp2w.core.rationals import format_number
from gbp2w.model.progress import Progress

QUIET_SECONDS = 0.3  # A run that ends within this time shows nothing, and does not import rich.


class ProgressLine(ExitStack):
    def __init__(self) -> None:
        super().__init__()
        self._text, self._said_compiling = "reading", False
        cache_miss_listeners.append(self._on_cache_miss)
        self.callback(cache_miss_listeners.remove, self._on_cache_miss)
        self._display: Any = None
        if sys.stderr.isatty():
            timer = threading.Timer(QUIET_SECONDS, self._appear)
            timer.start()
            self.callback(self._disappear, timer)

    def show(self, progress: Progress) -> None:
        phase, makespan, bound = progress
        self._text = (
            f"{phase}: makespan {format_number(makespan)}, lower bound {format_number(bound)}"
        )
        if self._display:
            self._display.update(self._display.task_ids[0], description=self._text, refresh=True)

    def _on_cache_miss(self, waits: bool) -> None:
        """Explain a wait for the compiler. If there is no time to wait, compile for later runs."""
        if not waits:
            from gbp2w.improve.warm_up import start_in_background

            start_in_background()
        elif not self._said_compiling:
            self._said_compiling = True
            print("note: compiling the search; later runs will be spared this", file=sys.stderr)

    def _appear(self) -> None:
        from rich.console import Console
        from rich.progress import Progress as Display
        from rich.progress import SpinnerColumn, TimeElapsedColumn

        columns = SpinnerColumn(), TimeElapsedColumn(), "{task.description}"
        display = Display(*columns, console=Console(stderr=True), transient=True)
        display.add_task(self._text, total=None)
        display.start()
        self._display = display

    def _disappear(self, timer: threading.Timer) -> None:
        timer.cancel()
        timer.join()
        if self._display:
            self._display.stop()
