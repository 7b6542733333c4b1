"""The cells of a sheet, a data frame or records: columns of Python's or NumPy's values."""

from collections.abc import Sequence
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints, blocks, look_up
from gbp2w.core.column import Column
from gbp2w.reading.grid.numbering import Numbering

Values = Sequence[Any] | NDArray[Any]  # An array here holds integers or floats.


class ObjectCells:
    """All rows have one width."""

    def __init__(self, columns: Sequence[Values], numbers: Ints | None = None) -> None:
        self.columns = columns
        count = len(columns[0]) if columns else 0
        self.numbers = np.arange(1, count + 1) if numbers is None else numbers
        self.widths = np.broadcast_to(len(columns), count)

    def row(self, row: int) -> list[Any]:
        return [python_values(column[row : row + 1])[0] for column in self.columns]

    def coded(self, rows: Ints, columns: Sequence[int] | None) -> Column:
        chosen = self.columns if columns is None else [self.columns[at] for at in columns]
        if len(rows) < len(self.numbers):
            chosen = [c[rows] if isinstance(c, np.ndarray) else look_up(c, rows) for c in chosen]
        return coded(chosen)


def python_values(values: Values) -> list[Any]:
    """Return Python's own values, but keep short floats and times, whose meaning would change."""
    if not isinstance(values, np.ndarray):
        return list(values)
    keeps_type = values.dtype in (np.float16, np.float32) or values.dtype.kind in "mM"
    return list(values) if keeps_type else values.tolist()


def coded(columns: Sequence[Values]) -> Column:
    """Code the cells, row after row. Cells of different types, as 1 and 1.0 are, stay apart."""
    if all(isinstance(column, np.ndarray) for column in columns):
        arrays = [np.asarray(column) for column in columns]
        if len({array.dtype for array in arrays}) == 1:
            return _coded_numbers(np.column_stack(arrays).ravel())
    cells: list[Any] = [None] * sum(map(len, columns))
    for at, column in enumerate(columns):
        cells[at :: len(columns)] = python_values(column)
    if set(map(type, cells)) <= {str, int, NoneType}:
        return Column.of(cells)
    keys = Column.of([_identity(cell) for cell in cells])
    return Column(look_up(cells, np.unique(keys.codes, return_index=True)[1]), keys.codes)


def _identity(cell: Any) -> Any:
    return (type(cell), cell) if isinstance(cell, str | int | float | np.number) else id(cell)


def _coded_numbers(array: NDArray[Any]) -> Column:
    numbering, bits = Numbering(), f"u{array.itemsize}"
    codes = np.empty(len(array), np.int32)
    for block in blocks(len(array)):
        codes[block] = numbering.numbers(array[block].view(bits).astype(np.uint64).reshape(1, -1))
    return Column(python_values(numbering.keys()[0].astype(bits).view(array.dtype)), codes)
