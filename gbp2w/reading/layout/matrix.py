"""Tells an adjacency matrix from a list of edges."""

from collections.abc import Sequence
from typing import Any

from gbp2w.model.names import as_text
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout import headings
from gbp2w.reading.values.numbers import could_be_amount, readings
from gbp2w.reading.values.weight_map import compared_as


def could_be_matrix(rows: Sequence[Sequence[Any]]) -> bool:
    """Tell whether two or three edges are as likely a matrix: without loops, or symmetric."""
    size = range(len(rows))
    if len(rows) not in (2, 3) or any(len(row) != len(rows) for row in rows):
        return False
    if not all(could_be_amount(cell) for row in rows for cell in row):
        return False
    values = [[compared_as(cell) for cell in row] for row in rows]
    is_symmetric = all(values[i][j] == values[j][i] for i in size for j in size)
    return all(values[i][i] == 0 for i in size) or (is_symmetric and len(rows) == 3)


def has_labelled_sides(grid: Grid) -> bool:
    """Tell whether the same names stand along the top and down the side, with numbers between."""
    rows = [[cell.strip() for cell in row] for row in grid.top]
    if grid.labels is not None:
        rows = [[str(label) for label in grid.labels], *rows]
    if len(rows) < 3 or len(rows[1]) < 3:
        return False
    top, side = rows[0][1 - len(rows[1]) :], [row[0] for row in rows[1:]]
    is_whole = len(side) == len(top) or (len(grid) > len(grid.top) and len(side) < len(top))
    if not is_whole or len(set(side)) < len(side) or not set(side) <= set(top):
        return False
    if len(rows[0]) == len(rows[1]) == 3 and rows[0][0] and could_be_amount(rows[0][2]):
        return False  # three weighted edges
    inside = [row[1:] for row in rows[1:]]
    if headings.are_default_names(top):  # pandas' edge lists look the same
        return could_be_matrix(inside)
    return all(is_no_edge(cell) or could_be_amount(cell) for row in inside for cell in row)


def is_no_edge(cell: object) -> bool:
    return as_text(cell).strip() in ("", "0", "-") or entry_value(cell) == 0


def entry_value(cell: object) -> object:
    """Give enough of an entry to tell zeros and equal entries, whichever the decimal mark is."""
    return compared_as(next(filter(None, readings(as_text(cell).strip())), cell))
