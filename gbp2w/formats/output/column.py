"""A long column of few different cells, and the text of several such columns side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from gbp2w.core.arrays import Ints, blocks, look_up, objects

WIDEST = 64  # characters; to pad every cell to a greater width would cost more than it saves


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[positions[i]]`."""

    values: Sequence[Any]
    positions: Ints

    @classmethod
    def of(cls, cells: Sequence[Any]) -> Self:
        return cls(cells, np.arange(len(cells)))

    def used_values(self) -> list[Any]:
        return look_up(self.values, np.unique(self.positions))


def rows_in_blocks(columns: Sequence[Column]) -> Iterator[Iterator[tuple[Any, ...]]]:
    tables = [(objects(column.values), column.positions) for column in columns]
    for block in blocks(len(columns[0].positions)):
        yield zip(*(values[at[block]].tolist() for values, at in tables), strict=True)


def joined(columns: Sequence[Column], between: str, end: str) -> Iterator[str]:
    """The rows of these columns of text, in blocks, with `between` the cells and an `end` each."""
    distinct = {id(column.values): column.values for column in columns}  # ends share their names
    if not all(map(_can_pad, distinct.values())):
        yield from (end.join(map(between.join, rows)) + end for rows in rows_in_blocks(columns))
        return
    # Cells of one width, padded with NUL, are gathered without a visit to any Python object.
    padded = {key: np.array(values, dtype=bytes) for key, values in distinct.items()}
    marks = [between.encode()] * (len(columns) - 1) + [end.encode()]
    for block in blocks(len(columns[0].positions)):
        fields = []
        for column, mark in zip(columns, marks, strict=True):
            cells = padded[id(column.values)][column.positions[block]]
            fields += [cells, np.full(len(cells), mark)]
        rows = np.hstack([field.view(np.uint8).reshape(len(field), -1) for field in fields])
        yield rows.tobytes().translate(None, b"\0").decode()


def _can_pad(texts: Sequence[str]) -> bool:
    together = "".join(texts)
    return together.isascii() and "\0" not in together and max(map(len, texts), default=0) <= WIDEST
