"""Arguments that several public functions take."""

from collections.abc import Hashable, Mapping, Sequence
from operator import index
from typing import Any

from gbp2w.core.rationals import to_amount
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
