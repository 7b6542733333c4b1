"""Integer arrays that never overflow: int64 where it is enough, Python integers where not."""

from array import array
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[Any]  # of int64, or of object holding Python integers
Mask = NDArray[np.bool_]
T = TypeVar("T")
FLOAT_BITS = 52  # whole numbers of this length are exact as floats
BLOCK = 1 << 14  # rows that are handled at a time, so that no copy of them all is held


class FloatScale:
    """Whole numbers as floats: exactly if they are short, and else without their last bits."""

    def __init__(self, most: int) -> None:
        self._shift = max(0, most.bit_length() - FLOAT_BITS)

    def __call__(self, values: Ints) -> NDArray[np.float64]:
        return (values >> self._shift).astype(np.float64)

    def one(self, value: int) -> float:
        return float(value >> self._shift)


def integers(values: ArrayLike, most: int) -> Ints:
    """An array that is safe for any result of up to a few times `most`."""
    return np.asarray(values, dtype=np.int64 if most < 2**60 else object)


def largest(values: Ints) -> int:
    return int(values.max(initial=0))


def total(values: Ints) -> int:
    """The sum of values >= 0."""
    return int(integers(values, largest(values) * len(values)).sum())


def sum_by(groups: Ints, values: Ints, count: int) -> Ints:
    sums = np.zeros(count, dtype=values.dtype)
    np.add.at(sums, groups, values)
    return sums


def ranks(values: Ints) -> Ints:
    """For each value >= 0, how many different ones are smaller."""
    if largest(values) < len(values):  # then a table is quicker than a search
        values = values.astype(np.int64, copy=False)
        return np.asarray((np.cumsum(np.bincount(values) > 0) - 1)[values])
    return np.asarray(np.searchsorted(np.unique(values), values))


def share_out(groups: Ints, claims: Ints, budgets: Ints) -> Ints:
    """Meet each group's claims, in order, until its budget is spent."""
    granted = np.zeros_like(claims)
    active = np.flatnonzero((claims > 0) & (budgets > 0)[groups])
    active = active[np.argsort(groups[active], kind="stable")]
    group, claim = groups[active], claims[active]
    before = np.cumsum(claim) - claim
    opens_group = np.diff(group, prepend=-1) != 0
    before -= before[opens_group][np.cumsum(opens_group) - 1]
    granted[active] = np.minimum(np.maximum(budgets[group] - before, 0), claim)
    return granted


def subset_sums(weights: Ints) -> Ints:
    """Along the last axis: the sum of each subset, at the position that has the subset's bits."""
    sums = np.zeros((*weights.shape[:-1], 1), dtype=weights.dtype)
    for i in range(weights.shape[-1]):
        sums = np.concatenate([sums, sums + weights[..., i : i + 1]], axis=-1)
    return sums


def index_array(indices: Ints) -> Sequence[int]:
    """Indices as plain data for the checks, at a fifth of a list's memory."""
    numbers = array("q")
    numbers.frombytes(np.ascontiguousarray(indices, dtype=np.int64).view(np.uint8).data)
    return numbers


def blocks(count: int) -> Iterator[slice]:
    return (slice(first, first + BLOCK) for first in range(0, count, BLOCK))


def objects(values: Sequence[Any]) -> NDArray[np.object_]:
    """Each value as it is: `np.array` would take tuples apart."""
    return np.fromiter(values, object, len(values))


def look_up(table: Sequence[T], positions: Ints) -> list[T]:
    found: list[T] = objects(table)[positions].tolist()
    return found
