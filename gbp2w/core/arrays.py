"""Helpers for integer arrays that must never overflow.

An array is int64 where that is enough, and otherwise holds Python's own integers. NumPy's
operators work on both, so most code need not know which kind it has. Make such arrays with
`integers`, and add them up with `total`.
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[Any]  # Its dtype is int64, or object for Python's integers.
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
T = TypeVar("T")


def integers(values: ArrayLike, most: int) -> Ints:
    """Make an array in which results of up to eight times `most` do not overflow."""
    return np.asarray(values, dtype=np.int64 if most < 2**60 else object)


def largest(values: Ints) -> int:
    """Return the largest of some values that are not negative, or 0 if there are none."""
    return int(values.max(initial=0))


def total(values: Ints) -> int:
    """Return the exact sum of some values that are not negative."""
    return int(integers(values, largest(values) * len(values)).sum())


def sum_by(groups: Ints, values: Ints, count: int) -> Ints:
    """Add up the values in each of `count` groups. `np.bincount` would do that in floats."""
    sums = np.zeros(count, dtype=values.dtype)
    np.add.at(sums, groups, values)
    return sums


def first_true(mask: Mask) -> int | None:
    """Return the position of the first true entry, or None if there is none."""
    return int(np.argmax(mask)) if mask.any() else None


def ranks(values: Ints) -> Ints:
    """For each value, count the different values that are smaller. None may be negative."""
    if largest(values) < len(values):  # A table of all possible values is quicker than sorting.
        values = values.astype(np.int64, copy=False)
        return np.asarray((np.cumsum(np.bincount(values) > 0) - 1)[values])
    return np.unique(values, return_inverse=True)[1]


def share_out(groups: Ints, claims: Ints, budgets: Ints) -> Ints:
    """Meet the claims of each group in order, until that group's budget is spent.

    For example, the claims 3, 4 and 2 on a budget of 5 are granted 3, 2 and 0.
    """
    granted = np.zeros_like(claims)
    active = np.flatnonzero((claims > 0) & (budgets > 0)[groups])
    active = active[np.argsort(groups[active], kind="stable")]
    group, claim = groups[active], claims[active]
    claimed_before = np.cumsum(claim) - claim
    opens_group = np.diff(group, prepend=-1) != 0
    claimed_before -= claimed_before[opens_group][np.cumsum(opens_group) - 1]
    granted[active] = np.minimum(np.maximum(budgets[group] - claimed_before, 0), claim)
    return granted


def subset_sums(weights: Ints) -> Ints:
    """Add up each subset of the last axis. The bits of a sum's position say which subset it is."""
    sums = np.zeros((*weights.shape[:-1], 1), dtype=weights.dtype)
    for i in range(weights.shape[-1]):
        sums = np.concatenate([sums, sums + weights[..., i : i + 1]], axis=-1)
    return sums


def as_floats(values: Ints, most: int) -> Floats:
    """Convert integers of up to `most` to floats, which keep their proportions.

    Up to 52 bits this is exact. Longer ones might overflow a float, so all lose their last bits.
    """
    return (values >> max(0, most.bit_length() - 52)).astype(np.float64)


def index_array(indices: Ints) -> Sequence[int]:
    """Convert indices to plain data for `proofs_checks`, at a fifth of a list's memory."""
    return array("q", np.ascontiguousarray(indices, dtype=np.int64).tobytes())


def blocks(count: int, size: int = 1 << 14) -> Iterator[slice]:
    """Cut a range of rows into slices, so that no copy of all the rows need be held at once."""
    return (slice(first, first + size) for first in range(0, count, size))


def objects(values: Sequence[Any]) -> NDArray[np.object_]:
    """Make an array of the values as they are. `np.array` would take tuples apart."""
    return np.fromiter(values, object, len(values))


def look_up(table: Sequence[T], positions: Ints) -> list[T]:
    """Return `[table[i] for i in positions]`, several times faster."""
    return objects(table)[positions].tolist()  # type: ignore[no-any-return]
