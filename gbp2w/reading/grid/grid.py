"""Rows and columns, whatever holds them. All that follows the split is written on a `Grid`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.column import Column
from gbp2w.model.names import as_text
from gbp2w.reading.grid.numbering import MIXER
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.grid.text_cells import TextCells
from gbp2w.reading.values.numbers import Decimals

TOP = 50  # rows, among which the header and any titles must be


@dataclass(frozen=True, eq=False)
class Grid:
    """Some rows of a source, without the blank ones. A column is coded when first asked for."""

    cells: TextCells | ObjectCells
    rows: Ints  # which of the source's, in rising order
    unit: str = "row"  # what the places count
    labels: Sequence[Any] | None = None  # of the columns, where those are not a row
    decimals: Decimals = Decimals.STRICT
    # Only text has these:
    delimiter: str | None = None
    comments: Sequence[str] = ()  # those above the first row
    last_line_is_whole: bool = True
    decode: Callable[[Sequence[Any]], Sequence[Any]] | None = None  # for each column's values
    # Only a sheet has these: why a cell, by its row's number and its column, has no value.
    faults: Mapping[tuple[int, int], str] = field(default_factory=dict)
    formats: Mapping[tuple[int, int], str] = field(default_factory=dict)  # those that hold words
    _coded: dict[tuple[int, ...], Column] = field(default_factory=dict, init=False)

    @staticmethod
    def of(cells: TextCells | ObjectCells, **about: Any) -> "Grid":
        return Grid(cells, np.arange(len(cells.numbers), dtype=np.int32), **about)

    def __len__(self) -> int:
        return len(self.rows)

    def column(self, *columns: int) -> Column:
        """Give a column. Several come as one, row after row, and share their values."""
        if columns not in self._coded:
            found = self.cells.coded(self.rows, columns)
            self._coded[columns] = found.converted(self.decode) if self.decode else found
        return self._coded[columns]

    def all_cells(self) -> Column:
        """Give every cell, row after row. `widths` says which row has how many."""
        return self.cells.coded(self.rows, None)

    def has_repeats(self, *columns: int) -> bool:
        """Tell whether two rows are equal in these columns, without making a million strings."""
        mixed = np.zeros(len(self), np.uint64)
        for column in columns:
            mixed = mixed * MIXER + self.cells.hashes(self.rows, column)
        mixed.sort()
        if not (mixed[1:] == mixed[:-1]).any():
            return False
        codes = np.column_stack([self.column(column).codes for column in columns])
        codes = codes[np.lexsort(codes.T)]
        return bool((codes[1:] == codes[:-1]).all(axis=1).any())

    @cached_property
    def widths(self) -> Ints:
        return np.asarray(self.cells.widths[self.rows])

    @property
    def numbers(self) -> Ints:
        """Each row's number in the source, in its `unit`."""
        return np.asarray(self.cells.numbers[self.rows])

    def place(self, row: int) -> str:
        return f"{self.unit} {self.cells.numbers[self.rows[row]]}"

    def row(self, row: int) -> list[Any]:
        return self.cells.row(self.rows[row])

    @cached_property
    def top(self) -> list[list[str]]:
        """The first rows, as text."""
        return [list(map(as_text, self.row(row))) for row in range(min(TOP, len(self)))]

    def below(self, count: int) -> "Grid":
        """Leave out so many rows at the top."""
        return replace(self, rows=self.rows[count:]) if count else self

    def only(self, is_kept: Mask) -> "Grid":
        if is_kept.all():
            return self
        kept = replace(self, rows=self.rows[is_kept])
        for columns, column in self._coded.items():
            kept._coded[columns] = column.take(np.repeat(is_kept, len(columns)))
        return kept


def filled(row: Sequence[str]) -> int:
    """Count the cells that are not blank."""
    return len([cell for cell in row if cell.strip()])
