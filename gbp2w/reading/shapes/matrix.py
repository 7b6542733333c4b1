"""Adjacency matrices: tables with a row and a column for each vertex, where 0 means no edge."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import first_true
from gbp2w.core.column import Column
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.names import as_text
from gbp2w.reading.directions import matrix_edges
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.body import refuse_faulty_cells
from gbp2w.reading.messages import NO_HEADER, Notes, Option, Phrase
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.lists import in_rows_of
from gbp2w.reading.values.numbers import could_be_amount, readings
from gbp2w.reading.values.weight_map import compared_as
from gbp2w.reading.values.weights import Amounts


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
        return False  # These are three weighted edges.
    inside = [row[1:] for row in rows[1:]]
    if headings.are_default_names(top):  # An edge list of pandas looks the same.
        return could_be_matrix(inside)
    return all(is_no_edge(cell) or could_be_amount(cell) for row in inside for cell in row)


def is_no_edge(cell: object) -> bool:
    return as_text(cell).strip() in ("", "0", "-") or entry_value(cell) == 0


def entry_value(cell: object) -> object:
    """Return enough of an entry to tell zeros and equal entries, whichever the decimal mark is."""
    return compared_as(next(filter(None, readings(as_text(cell).strip())), cell))


def matrix_jobs(grid: Grid, is_labelled: bool, options: ReadOptions, notes: Notes) -> JobTable:
    if options.format is None and grid.labels is None and grid.top[0][1:] == ["2"]:
        notes.warn(
            f"it is read as a matrix, but {grid.place(0)} may count the vertices and 2 edges",
            Phrase("give {} or {}", Option("format", "adjacency"), NO_HEADER),
        )
    names, side, body = _names(grid, is_labelled, options)
    number_of = {name: i for i, name in enumerate(names)}
    if len(side) != len(names) or set(side) != set(names) or len(number_of) < len(names):
        raise InputError(
            f"the matrix has {counted(len(names), 'column')} and {counted(len(side), 'row')}, "
            "which must name the same vertices, each once; is the file cut off?"
        )
    width = len(names) + is_labelled
    refuse_faulty_cells(grid, range(width))
    if (row := first_true(body.widths != width)) is not None:
        fields = counted(int(body.widths[row]), "field")
        raise InputError(f"{body.place(row)}: {fields} where the matrix has {width}")
    notes.facts.append("adjacency matrix")
    cells = body.column(*range(is_labelled, width)) if names else Column.of([])
    entries = np.flatnonzero(~cells.where(is_no_edge))
    rows, columns = np.divmod(entries, len(names) or 1)
    tails = np.array([number_of[name] for name in side], np.int64)[rows]
    values = cells.merged([entry_value(cell) for cell in cells.values]).codes[entries]
    edges = matrix_edges(tails, columns, values, notes)

    def place(edge: int) -> str:
        return f"{body.place(rows[edges[edge]])}, under {quoted(names[columns[edges[edge]]])}"

    ends = Column(names, np.column_stack([tails, columns])[edges].ravel()).take()
    weights = Amounts(cells.take(entries[edges]), place, grid.decimals)
    return JobTable(
        in_rows_of(2, ends), None if options.unweighted else weights, place, vertices=names
    )


def _names(
    grid: Grid, is_labelled: bool, options: ReadOptions
) -> tuple[list[Any], list[Any], Grid]:
    """Return the names along the top, those down the side, and the rows below the top."""

    def named(cells: list[Any]) -> list[Any]:
        return cells if options.for_object else [as_text(cell).strip() for cell in cells]

    if is_labelled:
        body = grid if grid.labels is not None else grid.below(1)
        top = grid.row(0) if grid.labels is None else list(grid.labels)
        return named(top[1 - int(body.widths[0]) :]), named(body.column(0).cells()), body
    if len(grid) and len(grid) == grid.widths[0] + 1:  # The names stand along the top only.
        return named(grid.row(0)), named(grid.row(0)), grid.below(1)
    names = [str(number) for number in range(1, len(grid) + 1)]
    return names, names, grid
