"""A table's other columns, which go to the output. They are read anew whenever they are needed."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gbp2w.core.column import Column, columns_of
from gbp2w.formats.tables.table import Layout, Table
from gbp2w.model.instance import Attributes, AttributeTable


@dataclass
class Carried(AttributeTable):
    table: Table
    layout: Layout
    places: Mapping[Any, int]  # for each name, its column in the table
    skipped: frozenset[int]  # the rows that are no edges

    def __call__(self) -> Iterator[Attributes]:
        places = self.places.items()
        for position, row in enumerate(self.table.rows(self.layout.first_row)):
            if position not in self.skipped:
                yield {name: row[column] for name, column in places if column < len(row)}

    def names(self) -> tuple[Hashable, ...]:
        return tuple(self.places)

    def columns(self, names: Sequence[Hashable], absent: object) -> list[Column]:
        found = self._read([self.places[name] for name in names], absent)
        if not self.skipped:
            return found
        is_edge = np.ones(len(found[0].positions), bool)
        is_edge[list(self.skipped)] = False
        return [column.only(is_edge) for column in found]

    def _read(self, places: list[int], absent: object) -> list[Column]:
        if coded := self.table.coded(self.layout, [[place] for place in places]):
            return [Column(values, ids[:, 0]) for values, ids in coded]
        rows = self.table.rows(self.layout.first_row)
        by_place = map(dict, map(enumerate, rows))  # a row may be short
        return columns_of(by_place, places, absent)
