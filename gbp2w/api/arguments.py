"""Arguments that several public functions take."""

from collections.abc import Mapping
from typing import Any

from gbp2w.core.rationals import to_amount

Loads = Mapping[Any, Any] | None
LONGEST_SECONDS = 10**9  # any longer limit is as good as none, and need not fit a float


def to_seconds(time_limit: object) -> float:
    return float(min(to_amount(time_limit, "the time limit"), LONGEST_SECONDS))
