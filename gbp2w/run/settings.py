"""What a user asks of `solve`, besides the instance and the time."""

from dataclasses import dataclass
from fractions import Fraction

from gbp2w.core.arrays import Ints


@dataclass(frozen=True, eq=False)
class Settings:
    method: str = "auto"
    exact: bool = False
    seed: int = 0
    start: Ints | None = None  # For each row, the position of its head today, or -1 if it is new.
    warnings: tuple[str, ...] = ()  # About how the start was read. They go into the answer.
    gap: Fraction | None = None
    max_moves: int | None = None
    even: bool = False
    estimates_gaps: bool = False  # Is a summary to say what some gaps would take?
