"""Applies `--where`: keeps the rows that meet every condition."""

from dataclasses import replace

import numpy as np

from gbp2w.errors import InputError, counted, listed, quoted
from gbp2w.model.names import canonical
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout.body import refuse_faulty_cells
from gbp2w.reading.layout.stated import position_of
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.lists import COLLECTIONS


def rows_where(body: Grid, header: list[str], options: ReadOptions, notes: Notes) -> Grid:
    if not (conditions := options.conditions()):
        return body
    is_kept = np.ones(len(body), bool)
    for name, value, must_equal in conditions:
        column = position_of(name, header, len(header) or int(body.widths.max(initial=0)))
        refuse_faulty_cells(body, [column])
        cells = body.column(column).converted(lambda cells: list(map(cell_text, cells)))
        is_kept &= cells.where(lambda text: text.casefold() == value.casefold()) == must_equal  # noqa: B023
        if len(body) and not is_kept.any():
            there = listed([quoted(text) for text in dict.fromkeys(cells.values)], most=5)
            condition = f"{name}{'=' if must_equal else '!='}{value}"
            raise InputError(f"no row is left by {quoted(condition)}; that column has {there}")
    notes.left_out.append(f"{counted(int((~is_kept).sum()), 'row')} by the conditions")
    return replace(body, rows=body.rows[is_kept], unfiltered=body)


def cell_text(cell: object) -> str:
    """Spell a cell as a condition sees it. An empty list is as empty as no text."""
    return "" if isinstance(cell, COLLECTIONS) and not len(cell) else canonical([cell])[0]
