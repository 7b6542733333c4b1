"""Parquet, through pyarrow, which is an extra."""

import io

from gbp2w.errors import InputError
from gbp2w.formats.builder import check_counts
from gbp2w.formats.files.archives import check_size
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.edges import read_table
from gbp2w.formats.tables.frames import frame_table
from gbp2w.formats.tables.table import ColumnTable
from gbp2w.model.instance import Instance

PANDAS_INDEX = "__index_level_"


def read(data: bytes, options: ReadOptions, notes: Notes) -> Instance:
    return read_table(parquet_table(data, notes), options, notes)


def parquet_table(data: bytes, notes: Notes) -> ColumnTable:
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
        table = frame_table(file.read(use_threads=False))
    except (InputError, MemoryError):
        raise
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError):
        raise InputError("it is not a Parquet file, or is damaged or cut off") from None
    table.labels = ["" if name.startswith(PANDAS_INDEX) else name for name in table.labels or ()]
    return table
