"""How one run of GB2W(T) can end before any rounding: a search needs no more than this."""

from collections.abc import Callable
from dataclasses import dataclass

from gbp2w.algorithm.records import Undecided
from gbp2w.core.arrays import Ints


@dataclass(frozen=True, eq=False)
class Fail:
    prices: Ints  # They prove that OPT > T.


@dataclass(frozen=True, eq=False)
class Success:
    round: Callable[[], Ints]  # It does the step's remaining work, and gives each edge's head.


Outcome = Fail | Success | Undecided
