"""What a user asks of `solve`, beside the instance. Both interfaces check their arguments here."""

import time
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Integral
from typing import Any

from gbp2w.assignment.start import Start
from gbp2w.core.arrays import Ints
from gbp2w.core.budget import Budget
from gbp2w.core.rationals import format_number, to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.model.rules import Rules


@dataclass(frozen=True, eq=False)
class Settings:
    method: str = "auto"
    exact: bool = False
    seed: int = 0
    gap: Fraction | None = None
    max_moves: int | None = None
    even: bool = False
    start: Ints | None = None  # Each row's machine today. It overrules the instance's `current`.
    warnings: tuple[str, ...] = ()  # These doubts about the arguments go into the answer.
    rules: Rules = field(default_factory=Rules)
    estimates_gaps: bool = False  # A summary is to say how many moves some gaps would take.

    def under(self, rules: Rules, warnings: tuple[str, ...]) -> "Settings":
        return replace(self, rules=rules, warnings=(*warnings, *self.warnings))

    def starting_from(self, start: Start) -> "Settings":
        return replace(self, start=start.heads, warnings=(*start.warnings, *self.warnings))


def checked_settings(
    method: Any = "auto", seed: Any = 0, gap: object = None, max_moves: Any = None, **others: Any
) -> Settings:
    """Check the arguments as a user gave them. A seed of None is 0, so answers can be repeated."""
    if method not in ("auto", "paper", "branch"):
        raise InputError(f"method must be 'auto', 'paper' or 'branch', not {quoted(method)}")
    if not isinstance(seed, Integral | None):
        raise InputError(f"seed must be a whole number, not {quoted(seed)}")
    is_count = isinstance(max_moves, Integral) and not isinstance(max_moves, bool)
    if max_moves is not None and not (is_count and max_moves >= 0):
        raise InputError(
            f"the limit on moves must be a whole number from 0, not {quoted(max_moves)}"
        )
    share, warnings = None, list[str]()
    if isinstance(gap, str) and gap.strip().endswith("%"):
        share = Fraction(to_amount(gap.strip()[:-1].strip(), "the gap's percentage"), 100)
    elif gap is not None:
        share = Fraction(to_amount(gap, "the gap"))
        number, percent = format_number(share), format_number(100 * share)
        warnings += [f"the gap {number} means {percent}%; did you mean {number}%?"] * (share >= 1)
    return Settings(
        str(method),
        seed=int(seed or 0),
        gap=share,
        max_moves=None if max_moves is None else int(max_moves),
        warnings=tuple(warnings),
        **others,
    )


def start_budget(time_limit: object, seconds_unseen: float = 0) -> Budget:
    """Start the clock. `seconds_unseen` of the limit go by before it starts or after it stops."""
    if time_limit is None:
        return Budget()
    # A limit of over thirty years is as good as none, and might not fit in a float.
    seconds = float(min(to_amount(time_limit, "the time limit"), 10**9))
    return Budget(time.monotonic() + seconds - seconds_unseen)
