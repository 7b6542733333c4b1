"""Columns that are not lists: arrays of numbers, and distinct values with their positions."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints, blocks, look_up

MANY_ROWS = 5000  # fewer are read one by one sooner than the code for many is imported


class Coded(NamedTuple):
    """Some columns' distinct values, in the order in which the rows first have them."""

    values: list[Any]
    ids: Ints  # for each row and each of the columns, a position in `values`

    @staticmethod
    def of(cells: Sequence[Hashable], width: int) -> "Coded":
        """`cells` has one row after the other."""
        numbers = dict(zip(dict.fromkeys(cells), count()))
        ids = np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))
        return Coded(list(numbers), ids.reshape(-1, width))

    def in_use(self) -> "Coded":
        """After `ids` has changed: without the values that no row has, and in order again."""
        size = self.ids.size
        first = np.full(len(self.values), size)
        np.minimum.at(first, self.ids.ravel(), np.arange(size))
        used = np.argsort(first, kind="stable")[: np.count_nonzero(first < size)]
        renumbered = np.zeros(len(self.values), dtype=np.int32)
        renumbered[used] = np.arange(len(used))
        return Coded(look_up(self.values, used), renumbered[self.ids])

    def row(self, row: int) -> list[Any]:
        return [self.values[at] for at in self.ids[row]]


class NumberColumn(Sequence[Any]):
    """An array of integers or of floats, whose entries are Python's own when they are looked at."""

    def __init__(self, array: NDArray[Any]) -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return python_values(self.array[at])
        return python_values(self.array[[at]])[0]

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(map(self.__getitem__, blocks(len(self))))


def python_values(array: NDArray[Any]) -> list[Any]:
    """Short floats have their own shortest spelling, and nanoseconds would become bare integers."""
    keeps_type = array.dtype in (np.float16, np.float32) or array.dtype.kind in "mM"
    return list(array) if keeps_type else array.tolist()


def as_numbers(array: NDArray[Any]) -> NumberColumn | None:
    """A copy, if it is long, and its entries are equal just where their bits are."""
    if len(array) <= MANY_ROWS or array.ndim != 1:
        return None
    if array.dtype.kind in "iu":
        fits = array.max() <= np.iinfo(np.int64).max
        return NumberColumn(array.astype(np.int64)) if fits else None
    if array.dtype not in (np.float32, np.float64):
        return None
    return None if (np.isnan(array) | np.signbit(array)).any() else NumberColumn(array.copy())


def coded_columns(groups: Sequence[Sequence[Sequence[Any]]]) -> list[Coded] | None:
    """One for each group of columns, if they are long, and each group has one plain type."""
    if len(groups[0][0]) <= MANY_ROWS:
        return None
    from gbp2w.formats.bulk.typed import coded_group

    coded = []
    for group in groups:
        if (found := coded_group(group)) is None:
            return None
        coded.append(found)
    return coded
