"""Rows of cells, whatever holds them. Every kind can be gone through again, and pickles."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice, repeat
from operator import itemgetter
from typing import Any

from gbp2w.formats.bulk.columns import Coded, coded_columns
from gbp2w.formats.cells.names import as_text
from gbp2w.formats.cells.weights import Decimals, as_cells

Row = Sequence[Any]
Sample = list[tuple[str, list[str]]]  # the first rows as text, with their places
Batch = tuple[Row, Row, Row | None]  # some edges' first ends, second ends and weights
SAMPLE = 50


@dataclass(frozen=True)
class Layout:
    """Where a table has its edges."""

    first_row: int  # of the data, among the rows that are not blank
    header: list[str] | None
    width: int
    u: int
    v: int | None  # None if column `u` holds all of a job's machines
    weight: int | None
    is_job_list: bool = False  # by its headings; only then may a job lack one of its machines


class Table(ABC):
    unit = "row"  # what its places count
    delimiter: str | None = None
    decimals = Decimals.STRICT
    comment_above: list[str] | None = None
    labels: Sequence[Any] | None = None  # of the columns, where those are not a row

    @abstractmethod
    def numbered(self) -> Iterator[tuple[int, Row]]:
        """The rows that are not blank."""

    def placed(self, first_row: int = 0) -> Iterator[tuple[str, Row]]:
        return ((f"{self.unit} {n}", row) for n, row in islice(self.numbered(), first_row, None))

    def rows(self, first_row: int = 0) -> Iterator[Row]:
        return map(itemgetter(1), islice(self.numbered(), first_row, None))

    def sample(self) -> Sample:
        return [(place, list(map(as_text, row))) for place, row in islice(self.placed(), SAMPLE)]

    def check_cells(self, layout: Layout, columns: Sequence[int]) -> None:
        """Refuse a cell in these columns that has no value. Only a spreadsheet has such cells."""
        return

    def regular(self, row: Row, layout: Layout, place: str) -> Row:
        """The row at the table's width. Only text has rows of other widths."""
        return row

    def coded(self, layout: Layout, groups: Sequence[Sequence[int]]) -> list[Coded] | None:
        """The data in these groups of columns, if there is a quicker way to it than by rows."""
        return None

    def batches(self, layout: Layout, may_lack_weight: bool) -> Iterator[Batch]:
        if columns := list(zip(*self.rows(layout.first_row), strict=True)):
            yield typed_batch(columns, layout)


@dataclass
class RowTable(Table):
    """Rows of one width."""

    numbered_rows: list[tuple[int, Row]]
    unit: str = "row"
    decimals: Decimals = Decimals.STRICT

    def numbered(self) -> Iterator[tuple[int, Row]]:
        return iter(self.numbered_rows)


@dataclass
class ColumnTable(Table):
    """Columns of one length, as in a data frame."""

    columns: list[Row]
    labels: Sequence[Any] | None

    def numbered(self) -> Iterator[tuple[int, Row]]:
        return zip(count(1), self.rows())

    def rows(self, first_row: int = 0) -> Iterator[Row]:
        return islice(zip(*self.columns, strict=True), first_row, None)

    def coded(self, layout: Layout, groups: Sequence[Sequence[int]]) -> list[Coded] | None:
        return coded_columns([[self.columns[column] for column in group] for group in groups])

    def batches(self, layout: Layout, may_lack_weight: bool) -> Iterator[Batch]:
        yield typed_batch(self.columns, layout)


def records_table(records: Sequence[Any]) -> ColumnTable:
    """Mappings as rows."""
    labels = list(dict.fromkeys(chain.from_iterable(records)))
    dicts = records if set(map(type, records)) == {dict} else list(map(dict, records))
    return ColumnTable([list(map(dict.get, dicts, repeat(label))) for label in labels], labels)


def typed_batch(columns: Sequence[Row], layout: Layout) -> Batch:
    weights = None if layout.weight is None else as_cells(columns[layout.weight])
    return columns[layout.u], columns[layout.v or 0], weights


def filled(row: Sequence[str]) -> int:
    return len([cell for cell in row if cell.strip()])
