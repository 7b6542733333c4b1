"""Makes a grid of Parquet, through pyarrow, which is an extra."""

import io
from dataclasses import replace
from typing import Any

from gbp2w.core.limits import check_counts, check_size
from gbp2w.errors import InputError
from gbp2w.reading.grid.frames import column_from
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.records import labelled_grid
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions

PANDAS_INDEX = "__index_level_"


def parquet_grid(data: bytes, options: ReadOptions, notes: Notes) -> Grid:
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError("it is Parquet, which needs pyarrow: pip install pyarrow") from None
    notes.facts.insert(0, "Parquet")
    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        about = file.metadata
        check_counts(edges=about.num_rows)
        sizes = (about.row_group(i).total_byte_size for i in range(about.num_row_groups))
        # A column of one value packs to nothing, so each cell counts as a byte at least.
        check_size(max(sum(sizes), about.num_rows * about.num_columns), len(data))
        table = file.read(use_threads=False)
        columns = [
            _decoded(column.to_pylist()) if "binary" in str(column.type) else column_from(column)
            for column in table.columns
        ]
        grid = labelled_grid(columns, table.column_names, options)
    except (InputError, MemoryError):
        raise
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError):
        raise InputError("it is not a Parquet file, or is damaged or cut off") from None
    labels = ["" if name.startswith(PANDAS_INDEX) else name for name in grid.labels or ()]
    return replace(grid, labels=labels)


def _decoded(value: Any) -> Any:
    """Turn bytes into text, as some programs do not mark their strings. Other bytes stay."""
    if isinstance(value, list):
        return list(map(_decoded, value))
    if isinstance(value, dict):
        return {key: _decoded(each) for key, each in value.items()}
    try:
        return value.decode() if isinstance(value, bytes) else value
    except UnicodeDecodeError:
        return value
