"""SciPy's sparse matrices. Each entry is an edge, but a symmetric matrix is an undirected graph."""

from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, integers, sum_by
from gbp2w.core.rationals import to_number
from gbp2w.errors import InputError
from gbp2w.formats.builder import build_from_columns, check_counts, with_vertices
from gbp2w.formats.cells.weights import as_cells
from gbp2w.formats.directions import matrix_edges
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.frames import column_from, values_of
from gbp2w.model.instance import Instance


def from_sparse(matrix: Any, options: ReadOptions, notes: Notes) -> Instance:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix of shape {matrix.shape} is not square, so not a graph")
    check_counts(matrix.nnz, matrix.shape[0])
    entries = matrix.tocoo(copy=True)
    values = _summed(entries.row, entries.col, entries.data, matrix.shape[0])
    kept = np.flatnonzero(values != 0)
    kept = kept[matrix_edges(entries.row[kept], entries.col[kept], values[kept], notes)]
    u, v = column_from(entries.row[kept]), column_from(entries.col[kept])
    weights = as_cells(column_from(values[kept]))
    instance = build_from_columns(
        u, v, weights, options, notes, lambda e: f"entry ({u[e]}, {v[e]})"
    )
    return with_vertices(instance, range(matrix.shape[0]))


def _summed(rows: Ints, columns: Ints, data: Any, size: int) -> Any:
    """SciPy means repeated entries as their sum. The first gets it, exactly, and the others 0."""
    _, firsts, groups = np.unique(
        rows.astype(np.int64) * size + columns, return_index=True, return_inverse=True
    )
    if len(firsts) == len(data):
        return data.astype(int) if data.dtype == bool else data
    if data.dtype.kind in "iu":
        most = max(int(data.max()), -int(data.min())) * len(data)
        return sum_by(firsts[groups], integers(data, most), len(data))
    values = np.zeros(len(data), dtype=object)
    if data.dtype == bool:  # True and True make True
        values[firsts[groups[data]]] = 1
        return values
    for position, (first, value) in enumerate(zip(firsts[groups], values_of(data), strict=True)):
        try:
            values[first] += to_number(value)
        except InputError as error:
            place = f"entry ({rows[position]}, {columns[position]})"
            raise InputError(f"{place}: the weight {error}") from None
    return values
