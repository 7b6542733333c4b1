"""Puts long columns side by side, as rows or as text.

A million visits to strings that lie all over the memory are slow. So short texts are first
*padded* with NUL to one width. NumPy can then gather the cells of each row as plain bytes, and one
pass takes the padding out again.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import blocks, objects
from gbp2w.core.column import Column

WIDEST = 64  # Padding every text to more characters than this would cost more than it saves.


def padded(texts: Sequence[Any]) -> NDArray[np.bytes_] | None:
    """Fill up with NUL. Give None if there are none, or one is not short ASCII free of NUL."""
    try:
        together = "\0".join(texts)
    except TypeError:
        return None
    if not together.isascii():
        return None
    data = np.frombuffer(together.encode() + bytes(WIDEST + 1), np.uint8)
    stops = np.flatnonzero(data[:-WIDEST] == 0)
    sizes = np.diff(stops, prepend=-1) - 1
    width = int(sizes.max(initial=1))
    if width > WIDEST or len(stops) != len(texts):
        return None
    # A window on the bytes at each text's start, less what it shows of the texts that follow.
    kind = np.dtype(f"S{width}")
    cells = np.ndarray(len(data) - width + 1, kind, data, strides=(1,))[stops - sizes]
    masks = np.array([b"\xff" * size for size in range(width + 1)], kind).take(sizes)
    return np.asarray(cells.view(np.uint8) & masks.view(np.uint8)).view(kind)


def rows_in_blocks(columns: Sequence[Column]) -> Iterator[Iterator[tuple[Any, ...]]]:
    tables = [(objects(column.values), column.codes) for column in columns]
    for block in blocks(len(columns[0].codes)):
        yield zip(*(values[at[block]].tolist() for values, at in tables), strict=True)


def joined(columns: Sequence[Column], between: str, end: str) -> Iterator[str]:
    """Join the rows of these columns of text, in blocks, with `between` the cells and an `end`."""
    # The columns of ends and heads share one list of names.
    distinct = {id(column.values): column.values for column in columns}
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
