"""A lower bound with its proof."""

from dataclasses import dataclass

from gbp2w.core.arrays import Ints


@dataclass(frozen=True, eq=False)
class Bound:
    """The prices prove that OPT >= value."""

    value: int
    prices: Ints
