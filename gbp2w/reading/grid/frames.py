"""Makes a grid of a data frame of pandas, polars or Arrow, without importing any of them."""

import re
from typing import Any

import numpy as np

from gbp2w.errors import InputError
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.object_cells import Values, python_values
from gbp2w.reading.grid.records import labelled_grid
from gbp2w.reading.layout import headings
from gbp2w.reading.options import ReadOptions

NUMBER_TYPE = re.compile(r"(u?int(8|16|32|64)|float(32|64)?|double)(\[pyarrow\])?")
# NumPy would flatten these types of Arrow and polars, or cannot take them at all.
NOT_FOR_NUMPY = re.compile(r"(large_|fixed_size_)?list|array|struct|u?int128")


def is_frame(graph: object) -> bool:
    return hasattr(type(graph), "collect") or hasattr(graph, "columns")


def frame_grid(frame: Any, options: ReadOptions) -> Grid:
    if hasattr(type(frame), "collect"):  # This is a LazyFrame of polars.
        frame = frame.collect()
    if hasattr(type(frame), "column_names"):  # This is a table of Arrow.
        labels, columns = list(frame.column_names), list(frame.columns)
    elif hasattr(type(frame), "iloc"):  # This is a frame of pandas.
        in_index = [name for name in frame.index.names if name and name not in frame.columns]
        if headings.end_columns([*in_index, *frame]) and not headings.end_columns(list(frame)):
            frame = frame.reset_index(in_index)  # After `groupby`, an end may be in the index.
        elif len(in_index) > 1 or set(map(str, in_index)) & set(options.column_names()):
            frame = frame.reset_index(in_index)
        labels, columns = list(frame.columns), [column for _, column in frame.items()]
        name, index = frame.index.name, frame.index
        if list(index[: len(labels) + 1]) == labels and not headings.are_default_names(labels):
            labels, columns = ["", *labels], [index, *columns]  # The frame is a matrix.
        elif name not in labels and headings.id_column([name]) is not None:
            labels, columns = [name, *labels], [index, *columns]
        elif (options.transpose or options.ticks) and index.dtype.kind not in "iu":
            labels, columns = [name or "", *labels], [index, *columns]  # A rota's rows are named.
    else:
        labels = list(frame.columns)
        columns = [frame[label] for label in labels]
    return labelled_grid([column_from(column) for column in columns], labels, options)


def column_from(column: Any) -> Values:
    """Copy a column. Numbers stay in an array, unless one is missing."""
    type_name = _type_name(column)
    if NUMBER_TYPE.fullmatch(type_name) and not np.ma.is_masked(column):
        array = np.array(column)
        if array.dtype.kind in "iu" or (array.dtype.kind == "f" and not np.isnan(array).any()):
            return array
    if type_name in ("str", "string", "large_string"):  # The libraries' own lists are slow to make.
        # polars would give an array of one width, in which a name loses a last NUL.
        return (
            list(column.to_list())
            if hasattr(column, "n_chunks")
            else python_values(np.asarray(column))
        )
    return values_of(column)


def values_of(column: Any) -> list[Any]:
    """Return a column as Python's own values, except where those would say something else."""
    if np.ma.is_masked(column):
        row = int(np.argmax(np.ma.getmaskarray(column))) + 1
        raise InputError(f"row {row}: a value is masked; fill it, or drop the row")
    if hasattr(column, "cast") and _type_name(column).startswith("dictionary"):
        column = column.cast(column.type.value_type)  # Arrow gives NumPy another value for a null.
    if hasattr(column, "cast") and _type_name(column) == "time64[ns]":
        try:
            column = column.cast("time64[us]")
        except ValueError:  # Python's times cannot hold nanoseconds, but their text can.
            column = column.cast("string")
    own_list = getattr(column, "to_pylist", None) or getattr(column, "to_list", None)
    if own_list and NOT_FOR_NUMPY.match(_type_name(column)):
        return list(own_list())
    array = np.asarray(column)
    # NumPy makes floats of integers beside a missing value.
    if own_list and array.dtype.kind in "fO" and array.dtype not in (np.float16, np.float32):
        return list(own_list())
    return python_values(array)


def _type_name(column: Any) -> str:
    return str(column.dtype if hasattr(column, "dtype") else getattr(column, "type", "")).lower()
