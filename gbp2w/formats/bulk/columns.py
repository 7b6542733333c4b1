"""Columns that are not lists: arrays of numbers, and distinct values with their positions."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints, blocks

MANY_ROWS = 5000  # fewer are read sooner one by one than NumPy is set to work


class Coded(NamedTuple):
    """Some columns' distinct values, in the order in which the rows first have them."""

    values: list[Any]
    ids: Ints  # for each row and each of the columns, a position in `values`

    @staticmethod
    def of(cells: Sequence[Hashable]) -> "Coded":
        numbers = dict(zip(dict.fromkeys(cells), count()))
        ids = np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))
        return Coded(list(numbers), ids.reshape(-1, 1))

    def cell(self, row: int) -> Any:
        """Of the first column."""
        return self.values[self.ids[row, 0]]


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
    """A copy, if it is long, and its entries are equal only where their bits are."""
    if len(array) <= MANY_ROWS or array.ndim != 1:
        return None
    if array.dtype.kind in "iu":
        fits = array.max() <= np.iinfo(np.int64).max
        return NumberColumn(array.astype(np.int64)) if fits else None
    if array.dtype not in (np.float32, np.float64):
        return None
    return None if (np.isnan(array) | np.signbit(array)).any() else NumberColumn(array.copy())


def coded_numbers(groups: Sequence[Sequence[Sequence[Any]]]) -> list[Coded] | None:
    """One for each group of columns, if each group is of one type of number."""
    arrays = [[c.array for c in group if isinstance(c, NumberColumn)] for group in groups]
    for found, group in zip(arrays, groups, strict=True):
        if len(found) < len(group) or len({array.dtype for array in found}) > 1:
            return None
    return list(map(_coded, arrays))


def _coded(arrays: list[NDArray[Any]]) -> Coded:
    from gbp2w.formats.bulk.numbering import Numbering

    numbering, kind = Numbering(), arrays[0].dtype
    bits = f"u{kind.itemsize}"
    ids = np.empty((len(arrays[0]), len(arrays)), np.int32)
    for block in blocks(len(ids)):
        keys = np.column_stack([array[block] for array in arrays]).view(bits).astype(np.uint64)
        ids[block] = numbering.numbers(keys.reshape(1, -1)).reshape(keys.shape)
    return Coded(python_values(numbering.keys()[0].astype(bits).view(kind)), ids)
