"""Puts several long columns side by side, as rows or as text."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import blocks, objects
from gbp2w.core.column import Column
from gbp2w.write.padding import padded


def rows_in_blocks(columns: Sequence[Column]) -> Iterator[Iterator[tuple[Any, ...]]]:
    tables = [(objects(column.values), column.codes) for column in columns]
    for block in blocks(len(columns[0].codes)):
        yield zip(*(values[at[block]].tolist() for values, at in tables), strict=True)


def joined(columns: Sequence[Column], between: str, end: str) -> Iterator[str]:
    """Join the rows of these columns of text, in blocks, with `between` the cells and an `end`."""
    distinct = {id(column.values): column.values for column in columns}  # ends share their names
    tables = {key: table for key, texts in distinct.items() if (table := padded(texts)) is not None}
    if len(tables) < len(distinct):
        yield from (end.join(map(between.join, rows)) + end for rows in rows_in_blocks(columns))
        return
    marks = [between.encode()] * (len(columns) - 1) + [end.encode()]
    for block in blocks(len(columns[0].codes)):
        fields = []
        for column, mark in zip(columns, marks, strict=True):
            cells = tables[id(column.values)].take(column.codes[block])
            fields += [cells, np.full(len(cells), mark)]
        rows = np.hstack([field.view(np.uint8).reshape(len(field), -1) for field in fields])
        yield rows.tobytes().translate(None, b"\0").decode()
