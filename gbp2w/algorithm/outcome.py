"""The two ways in which GB2W(T) can end. A search needs only to know which, so rounding waits."""

from collections.abc import Callable
from dataclasses import dataclass

from gbp2w.core.arrays import Ints


@dataclass(frozen=True, eq=False)
class Fail:
    prices: Ints  # They prove that OPT > T.


@dataclass(frozen=True, eq=False)
class Success:
    round: Callable[[], Ints]  # It does the step's remaining work, and returns each edge's head.


Outcome = Fail | Success
