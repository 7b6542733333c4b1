"""The time that is left to better an answer."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext


class OutOfTimeError(Exception):
    """Ends a phase. The best answer so far stands."""


class Clock:
    """Without a deadline it decides nothing, so the answer depends on the input and seed alone."""

    def __init__(self, deadline: float | None = None) -> None:
        self.deadline = deadline
        self.interrupted = False
        self.reserved = 0.0  # seconds that the final check of the present proof will take

    def left(self) -> float:
        if self.interrupted:
            return 0
        return (
            float("inf")
            if self.deadline is None
            else self.deadline - self.reserved - time.monotonic()
        )

    def allows(self, seconds: float = 0) -> bool:
        return self.left() > seconds

    def require(self, seconds: float = 0) -> None:
        if not self.allows(seconds):
            raise OutOfTimeError

    @contextmanager
    def at_most(self, seconds: float) -> Iterator[None]:
        """Bring the deadline forward for a while."""
        before = self.deadline
        self.deadline = time.monotonic() + self.reserved + min(seconds, self.left())
        try:
            yield
        finally:
            self.deadline = before

    def share(self, part: float) -> AbstractContextManager[None]:
        """Allow only a part of the time that is left, if there is a deadline."""
        return nullcontext() if self.deadline is None else self.at_most(part * self.left())
