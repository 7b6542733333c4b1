"""Arguments that several public functions take."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral
from operator import index
from typing import Any

from gbp2w.core.rationals import format_number, to_amount
from gbp2w.errors import InputError, quoted

Machines = Sequence[Hashable] | Hashable | None
Loads = Mapping[Any, Any] | None
LONGEST_SECONDS = 10**9  # any longer limit is as good as none, and need not fit a float


def check_method(method: object) -> None:
    if method not in ("auto", "paper", "branch"):
        raise InputError(f"method must be 'auto', 'paper' or 'branch', not {quoted(method)}")


def to_seconds(time_limit: object) -> float:
    return float(min(to_amount(time_limit, "the time limit"), LONGEST_SECONDS))


def to_seed(seed: Any) -> int:
    """Read a seed. None is the default one, and not a random one: an answer can be repeated."""
    try:
        return 0 if seed is None else index(seed)
    except TypeError:
        raise InputError(f"seed must be a whole number, not {quoted(seed)}") from None


def to_gap(gap: object) -> Fraction | None:
    """Read a gap, such as 0.01 or "1%"."""
    if isinstance(gap, str) and gap.strip().endswith("%"):
        return Fraction(to_amount(gap.strip()[:-1].strip(), "the gap's percentage"), 100)
    return None if gap is None else Fraction(to_amount(gap, "the gap"))


def doubts_about_gap(gap: object) -> tuple[str, ...]:
    """Warn of a gap such as 5, which was most likely meant as 5%."""
    if (share := to_gap(gap)) is None or share < 1 or "%" in str(gap):
        return ()
    number = format_number(share)
    return (f"the gap {number} means {format_number(100 * share)}%; did you mean {number}%?",)


def to_max_moves(max_moves: Any) -> int | None:
    if max_moves is None:
        return None
    if not isinstance(max_moves, Integral) or isinstance(max_moves, bool) or max_moves < 0:
        raise InputError(
            f"the limit on moves must be a whole number from 0, not {quoted(max_moves)}"
        )
    return int(max_moves)
