"""The one place where work turns into time.

Every method counts its effort in *work*: a unit is about one pass through the body of a compiled
inner loop. Before a step, the method calls `spend` with an estimate of that step's work. Without a
time limit that only counts, so the answer does not depend on how fast the machine is. With
one, `spend` raises `OutOfTimeError` if the step would not end in time, and the best answer so far
stands. Ctrl-C stops a search in the same way.

For example, a maximum flow costs about 200 units for each job. On a million jobs that is 2 seconds,
so with only 1 second left the flow is not begun, and a cheaper method gets the time.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf

SECONDS_PER_WORK = 1e-8


class OutOfTimeError(Exception):
    """The next step would pass the time limit, or the user has interrupted the search."""


@dataclass
class Budget:
    deadline: float = inf  # This is a reading of `time.monotonic`.
    interrupted: bool = False
    spent: int = 0  # All the work so far.
    reserved: int = 0  # The work that must still be done after the search, to check the answer.
    work_in_python: int = 0  # The work of loops since numba was last tried; see `compiled`.
    stays_in_python: bool = False  # So little work is to come that no loop is worth compiling.
    lacked_compiled_code: bool = False  # There was no time to compile a loop, and nobody was told.

    @property
    def has_deadline(self) -> bool:
        return self.deadline < inf

    def seconds_left(self) -> float:
        if self.interrupted:
            return 0
        return self.deadline - time.monotonic() - self.reserved * SECONDS_PER_WORK

    def can_afford(self, work: float = 0) -> bool:
        return self.seconds_left() > work * SECONDS_PER_WORK

    def spend(self, work: int, must_afford: float = 0) -> None:
        """Count a step's work, unless the time does not allow it, or `must_afford` if more."""
        if not self.can_afford(max(work, must_afford)):
            raise OutOfTimeError
        self.spent += work

    def set_default_limit(self, seconds: float) -> None:
        """Set a time limit from now on, unless there is one."""
        if not self.has_deadline:
            self.deadline = time.monotonic() + seconds

    @contextmanager
    def keeping(self, share: float, most_work: float = inf) -> Iterator[None]:
        """Hold back a share of the time that is left for what follows, but not over `most_work`."""
        deadline = self.deadline
        if self.has_deadline:
            self.deadline -= min(share * max(self.seconds_left(), 0), most_work * SECONDS_PER_WORK)
        try:
            yield
        finally:
            self.deadline = deadline
