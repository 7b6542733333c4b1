"""A table's other columns, which go to the output. They are read anew whenever they are needed."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from gbp2w.core.arrays import look_up
from gbp2w.formats.tables.table import Layout, Table
from gbp2w.instance import Attributes, AttributeTable


@dataclass
class Carried(AttributeTable):
    table: Table
    layout: Layout
    columns: Mapping[Any, int]
    skipped: frozenset[int]  # the rows that are no edges

    def __call__(self) -> Iterator[Attributes]:
        columns = self.columns.items()
        for position, row in enumerate(self.table.rows(self.layout.first_row)):
            if position not in self.skipped:
                yield {name: row[column] for name, column in columns if column < len(row)}

    def column(self, name: Hashable) -> list[Any] | None:
        if self.skipped or name not in self.columns:
            return None
        coded = self.table.coded(self.layout, [[self.columns[name]]])
        return look_up(coded[0].values, coded[0].ids[:, 0]) if coded else None
