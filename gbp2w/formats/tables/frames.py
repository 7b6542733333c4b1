"""Data frames of pandas, polars and Arrow as tables, without importing any of them."""

from typing import Any

import numpy as np

from gbp2w.errors import InputError
from gbp2w.formats.cells import headings
from gbp2w.formats.tables.table import ColumnTable


def is_frame(graph: object) -> bool:
    return hasattr(type(graph), "collect") or hasattr(graph, "columns")


def frame_table(frame: Any) -> ColumnTable:
    if hasattr(type(frame), "collect"):  # polars' LazyFrame
        frame = frame.collect()
    if hasattr(type(frame), "column_names"):  # Arrow
        labels, columns = list(frame.column_names), list(frame.columns)
    elif hasattr(type(frame), "iloc"):  # pandas
        labels, columns = list(frame.columns), [column for _, column in frame.items()]
        name, index = frame.index.name, frame.index
        if list(index[: len(labels) + 1]) == labels and not headings.are_default_names(labels):
            labels, columns = ["", *labels], [index, *columns]  # a matrix
        elif name not in labels and headings.id_column([name]) is not None:
            labels, columns = [name, *labels], [index, *columns]
    else:
        labels = list(frame.columns)
        columns = [frame[label] for label in labels]
    return ColumnTable(list(map(values_of, columns)), labels)


def values_of(column: Any) -> list[Any]:
    """A column as Python's own values, except where those would say something else."""
    if np.ma.is_masked(column):
        row = int(np.argmax(np.ma.getmaskarray(column))) + 1
        raise InputError(f"row {row}: a value is masked; fill it, or drop the row")
    array = np.asarray(column)
    # Short floats have their own shortest spelling, and nanoseconds would become bare integers.
    if array.dtype in (np.float16, np.float32) or array.dtype.kind in "mM":
        return list(array)
    if array.dtype.kind in "fO":  # NumPy makes floats of integers beside a missing value
        for method in ("to_pylist", "to_list"):
            if hasattr(column, method):
                return list(getattr(column, method)())
    return list(array.tolist())
