"""Data frames of pandas, polars and Arrow as tables, without importing any of them."""

import re
from typing import Any

import numpy as np

from gbp2w.errors import InputError
from gbp2w.formats.bulk.columns import as_numbers, python_values
from gbp2w.formats.cells import headings
from gbp2w.formats.tables.table import ColumnTable, Row

NUMBER_TYPE = re.compile(r"(u?int(8|16|32|64)|float(32|64)?|double)(\[pyarrow\])?")


def is_frame(graph: object) -> bool:
    return hasattr(type(graph), "collect") or hasattr(graph, "columns")


def frame_table(frame: Any) -> ColumnTable:
    if hasattr(type(frame), "collect"):  # polars' LazyFrame
        frame = frame.collect()
    if hasattr(type(frame), "column_names"):  # Arrow
        labels, columns = list(frame.column_names), list(frame.columns)
    elif hasattr(type(frame), "iloc"):  # pandas
        in_index = [name for name in frame.index.names if name and name not in frame.columns]
        if headings.end_columns([*in_index, *frame]) and not headings.end_columns(list(frame)):
            frame = frame.reset_index(in_index)  # as after groupby, an end is in the index
        labels, columns = list(frame.columns), [column for _, column in frame.items()]
        name, index = frame.index.name, frame.index
        if list(index[: len(labels) + 1]) == labels and not headings.are_default_names(labels):
            labels, columns = ["", *labels], [index, *columns]  # a matrix
        elif name not in labels and headings.id_column([name]) is not None:
            labels, columns = [name, *labels], [index, *columns]
    else:
        labels = list(frame.columns)
        columns = [frame[label] for label in labels]
    return ColumnTable(list(map(column_from, columns)), labels)


def column_from(column: Any) -> Row:
    """The same values as `values_of` gives. Many numbers stay in an array."""
    kind = str(column.dtype if hasattr(column, "dtype") else column.type).lower()
    if NUMBER_TYPE.fullmatch(kind) and not np.ma.is_masked(column):
        return as_numbers(np.asarray(column)) or values_of(column)
    if kind in ("str", "string", "large_string"):  # the libraries' own lists are slow to make
        return python_values(np.asarray(column))
    return values_of(column)


def values_of(column: Any) -> list[Any]:
    """A column as Python's own values, except where those would say something else."""
    if np.ma.is_masked(column):
        row = int(np.argmax(np.ma.getmaskarray(column))) + 1
        raise InputError(f"row {row}: a value is masked; fill it, or drop the row")
    array = np.asarray(column)
    # NumPy makes floats of integers beside a missing value.
    if array.dtype.kind in "fO" and array.dtype not in (np.float16, np.float32):
        for method in ("to_pylist", "to_list"):
            if hasattr(column, method):
                return list(getattr(column, method)())
    return python_values(array)
