"""Rows and columns, whatever holds them. All that follows the split is written on a `Grid`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, Mask, largest
from gbp2w.core.column import Column, combined_codes
from gbp2w.model.names import as_text
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.grid.text_cells import TextCells
from gbp2w.reading.values.numbers import Decimals

TOP = 50  # The header and any titles must be among this many rows.


@dataclass(frozen=True, eq=False)
class Grid:
    """Some rows of a source, without the blank ones. A column is coded when first asked for."""

    cells: TextCells | ObjectCells
    rows: Ints  # These are positions among the source's rows, in rising order.
    unit: str = "row"  # A place in a message counts rows or lines.
    labels: Sequence[Any] | None = None  # These name the columns, where no row does.
    decimals: Decimals = Decimals.STRICT
    path: str | None = None  # In nested data, the records were found here, as `--records` says it.
    unfiltered: "Grid | None" = None  # This has the rows that `--where` has left out, too.
    # Only text has the next four fields.
    delimiter: str | None = None
    comments: Sequence[str] = ()  # These comments stand above the first row.
    last_line_is_whole: bool = True
    # This is applied to each column's values.
    decode: Callable[[Sequence[Any]], Sequence[Any]] | None = None
    # Only a sheet has the next two. A cell, by its row's number and column, has no value for this
    # reason.
    faults: Mapping[tuple[int, int], str] = field(default_factory=dict)
    # These are the cells' number formats, where those hold words.
    formats: Mapping[tuple[int, int], str] = field(default_factory=dict)
    _coded: dict[tuple[int, ...], Column] = field(default_factory=dict, init=False)

    @staticmethod
    def of(cells: TextCells | ObjectCells, **about: Any) -> "Grid":
        return Grid(cells, np.arange(len(cells.numbers), dtype=np.int32), **about)

    def __len__(self) -> int:
        return len(self.rows)

    def column(self, *columns: int) -> Column:
        """Return a column. Several come as one, row after row, and share their values."""
        if columns not in self._coded:
            found = self.cells.coded(self.rows, columns)
            self._coded[columns] = found.converted(self.decode) if self.decode else found
        return self._coded[columns]

    def all_cells(self) -> Column:
        """Return every cell, row after row. `widths` says which row has how many."""
        return self.cells.coded(self.rows, None)

    def count_distinct(self, *columns: int) -> int:
        """Count the rows that differ from one another in these columns."""
        return largest(combined_codes([self.column(at).codes for at in columns]) + 1)

    def has_repeats(self, *columns: int) -> bool:
        return self.count_distinct(*columns) < len(self)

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
        return self if is_kept.all() else replace(self, rows=self.rows[is_kept])


def filled(row: Sequence[str]) -> int:
    """Count the cells that are not blank."""
    return len([cell for cell in row if cell.strip()])
