"""The time that is left to better an answer."""

import time


class OutOfTimeError(Exception):
    """Ends a phase. The best answer so far stands."""


class Clock:
    """Without a deadline it decides nothing, so the answer depends on the input and seed alone."""

    def __init__(self, deadline: float | None = None) -> None:
        self.deadline = deadline
        self.interrupted = False

    def left(self) -> float:
        if self.interrupted:
            return 0
        return float("inf") if self.deadline is None else self.deadline - time.monotonic()

    def allows(self, seconds: float = 0) -> bool:
        return self.left() > seconds
