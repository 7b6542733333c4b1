"""A long column, kept so that what many rows share is worked on once."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, Mask, look_up


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[codes[i]]`. A column that was read has its values in order of use."""

    values: Sequence[Any]
    codes: Ints

    @staticmethod
    def of(cells: Sequence[Hashable]) -> "Column":
        """Code the cells, so that equal ones share a value."""
        numbers = dict(zip(dict.fromkeys(cells), count()))
        if len(numbers) == len(cells):
            return Column.listing(cells)
        codes = np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))
        return Column(list(numbers), codes)

    @staticmethod
    def listing(cells: Sequence[Any]) -> "Column":
        """Give each cell a value of its own."""
        return Column(cells, np.arange(len(cells), dtype=np.int32))

    @staticmethod
    def constant(value: object, rows: int) -> "Column":
        return Column([value], np.zeros(rows, np.int32))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def cells(self) -> list[Any]:
        return look_up(self.values, self.codes)

    def converted(self, convert: Callable[[Sequence[Any]], Sequence[Any]]) -> "Column":
        """Replace the values. `convert` takes them all at once."""
        return Column(convert(self.values), self.codes)

    def merged(self, values: Sequence[Hashable]) -> "Column":
        """Replace the values, and make one of those that are then equal."""
        if len(set(values)) == len(values):
            return Column(values, self.codes)
        distinct = Column.of(values)
        return Column(distinct.values, distinct.codes[self.codes])

    def take(self, rows: Ints | Mask | slice = slice(None)) -> "Column":
        """Pick rows, and keep only their values, in order of use."""
        codes = self.codes[rows]
        firsts = np.full(len(self.values), len(codes))
        np.minimum.at(firsts, codes, np.arange(len(codes)))
        used = codes[np.sort(firsts[firsts < len(codes)])]
        renumbered = np.zeros(len(self.values), np.int32)
        renumbered[used] = np.arange(len(used))
        return Column(look_up(self.values, used), renumbered[codes])

    def where(self, test: Callable[[Any], object]) -> Mask:
        """Tell, for each row, whether its value passes the test."""
        passes = np.array([bool(test(value)) for value in self.values], bool)
        return np.asarray(passes[self.codes])

    def first_row(self, code: int) -> int:
        return int(np.argmax(self.codes == code))
