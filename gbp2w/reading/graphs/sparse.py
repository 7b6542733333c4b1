"""SciPy's sparse matrices. Each entry is an edge, but a symmetric matrix is an undirected graph."""

from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.limits import check_counts
from gbp2w.core.rationals import to_number
from gbp2w.errors import InputError
from gbp2w.reading.directions import matrix_edges
from gbp2w.reading.grid.frames import column_from, values_of
from gbp2w.reading.grid.object_cells import coded
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.lists import in_rows_of
from gbp2w.reading.values.weights import Amounts


def sparse_jobs(matrix: Any, options: ReadOptions, notes: Notes) -> JobTable:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix of shape {matrix.shape} is not square, so not a graph")
    check_counts(matrix.nnz, matrix.shape[0])
    entries = matrix.tocoo(copy=True)
    values = _summed(entries.row, entries.col, entries.data, matrix.shape[0])
    kept = np.flatnonzero(values != 0)
    kept = kept[matrix_edges(entries.row[kept], entries.col[kept], values[kept], notes)]
    u, v = entries.row[kept], entries.col[kept]

    def place(edge: int) -> str:
        return f"entry ({u[edge]}, {v[edge]})"

    weights = None if options.unweighted else Amounts(coded([column_from(values[kept])]), place)
    return JobTable(in_rows_of(2, coded([u, v])), weights, place, vertices=range(matrix.shape[0]))


def _summed(rows: Ints, columns: Ints, data: Any, size: int) -> Any:
    """Sum repeated entries, as SciPy means them: the first gets it all, exactly, the others 0."""
    _, firsts, groups = np.unique(
        rows.astype(np.int64) * size + columns, return_index=True, return_inverse=True
    )
    if len(firsts) == len(data):
        return data.astype(int) if data.dtype == bool else data
    values = np.zeros(len(data), dtype=object)
    # In a matrix of truth values, True and True make True.
    for position, (first, value) in enumerate(zip(firsts[groups], values_of(data), strict=True)):
        try:
            values[first] = (
                int(values[first] or value)
                if data.dtype == bool
                else values[first] + to_number(value)
            )
        except InputError as error:
            place = f"entry ({rows[position]}, {columns[position]})"
            raise InputError(f"{place}: the weight {error}") from None
    return values
