"""A table with a row and a column for each vertex, in which 0 or nothing means no edge."""

from collections.abc import Sequence
from typing import Any

from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.builder import Encoder, build, with_vertices
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import as_text
from gbp2w.formats.cells.weights import as_cells, could_be_amount, kind, readings
from gbp2w.formats.directions import matrix_edges
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.table import SAMPLE, Layout, Sample, Table
from gbp2w.model.instance import Instance


def could_be_matrix(rows: Sequence[Sequence[Any]]) -> bool:
    """Are two or three edges as likely a matrix? It would have no loops, or be symmetric."""
    size = range(len(rows))
    if len(rows) not in (2, 3) or any(len(row) != len(rows) for row in rows):
        return False
    if not all(could_be_amount(cell) for row in rows for cell in row):
        return False
    is_symmetric = all(kind(rows[i][j]) == kind(rows[j][i]) for i in size for j in size)
    return all(kind(rows[i][i]) == 0 for i in size) or (is_symmetric and len(rows) == 3)


def has_labelled_sides(table: Table, sample: Sample) -> bool:
    """Do the same names stand along the top and down the side, with numbers between them?"""
    rows = [[cell.strip() for cell in row] for _, row in sample]
    if table.labels is not None:
        rows = [[str(label) for label in table.labels], *rows]
    if len(rows) < 3 or len(rows[1]) < 3:
        return False
    top, side = rows[0][1 - len(rows[1]) :], [row[0] for row in rows[1:]]
    is_whole = len(side) == len(top) or (len(sample) == SAMPLE and len(side) < len(top))
    if not is_whole or len(set(side)) < len(side) or not set(side) <= set(top):
        return False
    if len(rows[0]) == len(rows[1]) == 3 and rows[0][0] and could_be_amount(rows[0][2]):
        return False  # three weighted edges
    inside = [row[1:] for row in rows[1:]]
    if headings.are_default_names(top):  # pandas' edge lists look the same
        return could_be_matrix(inside)
    return all(_is_empty(cell) or could_be_amount(cell) for row in inside for cell in row)


def read_adjacency(table: Table, labelled: bool, options: ReadOptions, notes: Notes) -> Instance:
    rows = list(table.placed())
    if labelled:
        top = table.labels if table.labels is not None else rows.pop(0)[1]
        names = [_name(cell, options) for cell in top[1 - len(rows[0][1]) :]]
    elif rows and len(rows) == len(rows[0][1]) + 1:  # names along the top only
        names = [_name(cell, options) for cell in rows.pop(0)[1]]
    else:
        names = [str(number) for number in range(1, len(rows) + 1)]
    number_of = {name: i for i, name in enumerate(names)}
    side = [_name(row[0], options) for _, row in rows] if labelled else names
    if len(side) != len(names) or set(side) != set(names) or len(number_of) < len(names):
        raise InputError(
            f"the matrix has {counted(len(names), 'column')} and {counted(len(side), 'row')}, "
            "which must name the same vertices, each once; is the file cut off?"
        )
    width = len(names) + 1 if labelled else len(names)
    table.check_cells(Layout(0, None, width, 0, 0, None), range(width))
    entries = []
    for name, (place, row) in zip(side, rows, strict=True):
        if len(row) != width:
            raise InputError(f"{place}: {counted(len(row), 'field')} where the matrix has {width}")
        cells = enumerate(as_cells(row[-len(names) :]))
        entries += [(number_of[name], j, cell, place) for j, cell in cells if not _is_empty(cell)]
    notes.facts.append("adjacency matrix")
    u, v, values = [e[0] for e in entries], [e[1] for e in entries], [_value(e[2]) for e in entries]
    edges = [entries[i] for i in matrix_edges(u, v, values, notes)]

    def locate(edge: int) -> str:
        return f"{edges[edge][3]}, under {quoted(names[edges[edge][1]])}"

    encoder = Encoder(options, locate)
    encoder.add([names[e[0]] for e in edges], [names[e[1]] for e in edges], [e[2] for e in edges])
    return with_vertices(build(encoder.finish(), options, notes, locate, table.decimals), names)


def _name(cell: object, options: ReadOptions) -> Any:
    return cell if options.for_object else as_text(cell).strip()


def _is_empty(cell: object) -> bool:
    text = as_text(cell).strip()
    return text in ("", "0", "-") or _value(text) == 0


def _value(cell: object) -> object:
    """Enough to tell zeros and equal entries, whichever the decimal mark is."""
    return kind(next(filter(None, readings(as_text(cell).strip())), cell))
