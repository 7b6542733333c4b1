"""A long column, kept so that what many rows share is worked on once."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat
from operator import attrgetter, is_not
from typing import Any, Self

import numpy as np

from gbp2w.core.arrays import Ints, Mask, look_up, objects


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[positions[i]]`."""

    values: Sequence[Any]
    positions: Ints

    @classmethod
    def of(cls, cells: Sequence[Any]) -> Self:
        return cls(cells, np.arange(len(cells)))

    def cells(self) -> list[Any]:
        return look_up(self.values, self.positions)

    def converted(self, convert: Callable[[Sequence[Any]], Sequence[Any]]) -> "Column":
        """`convert` takes all the values at once."""
        return Column(convert(self.values), self.positions)

    def only(self, rows: Mask | slice = slice(None)) -> "Column":
        """These rows, and no value that none of them has."""
        positions, is_used = self.positions[rows], np.zeros(len(self.values), bool)
        is_used[positions] = True
        return Column(list(compress(self.values, is_used)), (np.cumsum(is_used) - 1)[positions])

    def is_not(self, marker: object) -> Mask:
        return np.fromiter(map(is_not, self.values, repeat(marker)), bool)[self.positions]

    def is_filled(self) -> Mask:
        """For each row, whether it has more than None or an empty text."""
        is_text = np.fromiter(map(isinstance, self.values, repeat(str)), bool)
        is_empty = np.equal(objects(self.values), "", where=is_text, out=np.zeros_like(is_text))
        is_filled: Mask = self.is_not(None) & ~is_empty[self.positions]
        return is_filled


def columns_of(
    records: Iterable[Mapping[Any, object]], names: Sequence[Hashable], absent: object = None
) -> list[Column]:
    """One for each name, from a single pass. A record that lacks a name has `absent` there."""
    getters, width = map(attrgetter("get"), records), len(names)
    rows = map(map, getters, repeat(names), repeat([absent] * width))
    cells = list(chain.from_iterable(rows))
    return [Column.of(cells[first::width]) for first in range(width)]
