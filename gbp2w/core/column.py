"""A long column of cells in dictionary encoding, as in a categorical column of pandas.

The column ash, oak, ash, ash has the values [ash, oak] and the codes [0, 1, 0, 0]. Work on single
cells, such as parsing a weight, then runs once for each distinct value and not once for each row.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, Mask, largest, look_up, ranks


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[codes[i]]`. In a column that was read, values come in order of use."""

    values: Sequence[Any]
    codes: Ints

    @staticmethod
    def of(cells: Sequence[Hashable]) -> "Column":
        """Encode the cells, so that equal ones share a value."""
        code_of = dict(zip(dict.fromkeys(cells), count()))
        codes = np.fromiter(map(code_of.__getitem__, cells), np.int32, len(cells))
        return Column(list(code_of), codes)

    @staticmethod
    def listing(cells: Sequence[Any]) -> "Column":
        """Give each cell a value of its own, which spares comparing them."""
        return Column(cells, np.arange(len(cells), dtype=np.int32))

    @staticmethod
    def constant(value: object, rows: int) -> "Column":
        return Column([value], np.zeros(rows, np.int32))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def cells(self) -> list[Any]:
        """Return each row's value."""
        return look_up(self.values, self.codes)

    def converted(self, convert: Callable[[Sequence[Any]], Sequence[Any]]) -> "Column":
        """Replace the values by what `convert` makes of the list of them all."""
        return Column(convert(self.values), self.codes)

    def merged(self, values: Sequence[Hashable]) -> "Column":
        """Replace the values by new ones, and give equal new ones the same code."""
        if len(set(values)) == len(values):
            return Column(values, self.codes)
        distinct = Column.of(values)
        return Column(distinct.values, distinct.codes[self.codes])

    def take(self, rows: Ints | Mask | slice = slice(None)) -> "Column":
        """Pick some rows. Only their values are kept, in order of first use."""
        codes = self.codes[rows]
        first_use = np.full(len(self.values), len(codes))
        np.minimum.at(first_use, codes, np.arange(len(codes)))
        used = codes[np.sort(first_use[first_use < len(codes)])]
        new_codes = np.zeros(len(self.values), np.int32)
        new_codes[used] = np.arange(len(used))
        return Column(look_up(self.values, used), new_codes[codes])

    def where(self, test: Callable[[Any], object]) -> Mask:
        """Tell, for each row, whether its value passes the test."""
        return np.asarray(np.array([bool(test(value)) for value in self.values], bool)[self.codes])

    def first_row(self, code: int) -> int:
        """Return the first row that holds `values[code]`."""
        return int(np.argmax(self.codes == code))


def combined_codes(columns: Sequence[Ints]) -> Ints:
    """Number the rows of some columns of codes from 0 up, so that equal rows share a number."""
    codes = ranks(columns[0])
    for column in map(ranks, columns[1:]):
        codes = ranks(codes * (largest(column) + 1) + column)
    return codes
