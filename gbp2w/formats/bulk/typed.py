"""Columns of Python objects, in which all cells are integers, or all floats, or all text."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from gbp2w.core.arrays import blocks
from gbp2w.formats.bulk.columns import Coded, NumberColumn, as_numbers, python_values
from gbp2w.formats.bulk.numbering import Numbering
from gbp2w.formats.bulk.packing import NEWLINE, as_bytes, packed, starts_of, unpacked

ARRAY_TYPES = {int: np.int64, float: np.float64}


def coded_group(columns: Sequence[Sequence[Any]]) -> Coded | None:
    listed = [column for column in columns if not isinstance(column, NumberColumn)]
    types = {kind for column in listed for kind in set(map(type, column))}
    if types == {str} and len(listed) == len(columns):
        return _coded_strings(columns)
    if len(types) > 1 or not types.issubset(ARRAY_TYPES):
        return None
    arrays = [numbers.array for numbers in map(_as_numbers, columns) if numbers]
    if len(arrays) < len(columns) or len({array.dtype for array in arrays}) > 1:
        return None
    numbering, kind = Numbering(), arrays[0].dtype
    bits = f"u{kind.itemsize}"
    ids = np.empty((len(arrays[0]), len(arrays)), np.int32)
    for block in blocks(len(ids)):
        keys = np.column_stack([array[block] for array in arrays]).view(bits).astype(np.uint64)
        ids[block] = numbering.numbers(keys.reshape(1, -1)).reshape(keys.shape)
    return Coded(python_values(numbering.keys()[0].astype(bits).view(kind)), ids)


def _as_numbers(column: Sequence[Any]) -> NumberColumn | None:
    if isinstance(column, NumberColumn):
        return column
    with suppress(OverflowError):
        return as_numbers(np.fromiter(column, ARRAY_TYPES[type(column[0])], len(column)))
    return None


def _coded_strings(columns: Sequence[Sequence[str]]) -> Coded | None:
    """As the lines of a text. A dict would seek each string, and each key, all over the memory."""
    numbering, width = Numbering(), len(columns)
    ids = np.empty((len(columns[0]), width), np.int32)
    for block in blocks(len(ids)):
        text = "".join("\n".join(column[block]) + "\n" for column in columns)
        data = as_bytes(text)
        stops = np.flatnonzero(data == NEWLINE)
        if len(stops) != ids[block].size or "\0" in text:
            return None
        starts, stops = (at.reshape(width, -1).T.ravel() for at in (starts_of(stops), stops))
        if (keys := packed(data, starts, stops)) is None:
            return None
        ids[block] = numbering.numbers(keys).reshape(-1, width)
    return Coded(unpacked(numbering.keys()).split("\n"), ids)
