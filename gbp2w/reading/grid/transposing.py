"""Applies `--transpose`: the grid's columns become its rows."""

from collections.abc import Mapping

import numpy as np

from gbp2w.errors import InputError, counted
from gbp2w.model.names import as_text
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.layout.header import after_titles
from gbp2w.reading.messages import Notes


def transposed(grid: Grid, notes: Notes) -> Grid:
    if grid.labels is None and (titles := after_titles(grid.top)):
        notes.facts.append(f"{counted(titles, 'title row')} skipped")
        grid = grid.below(titles)
    notes.facts.append("transposed")
    rows = [] if grid.labels is None else [list(grid.labels)]
    position_of = {number: len(rows) + at for at, number in enumerate(grid.numbers.tolist())}
    for at in range(len(grid)):
        rows.append(grid.row(at))
        if len(rows[-1]) != len(rows[0]):
            fields = counted(len(rows[-1]), "field")
            raise InputError(f"{grid.place(at)}: {fields} where the table has {len(rows[0])}")

    def turned(about: Mapping[tuple[int, int], str]) -> dict[tuple[int, int], str]:
        cells = ((*cell, text) for cell, text in about.items() if cell[0] in position_of)
        return {(column + 1, position_of[number]): text for number, column, text in cells}

    whole = Grid.of(
        ObjectCells(rows),
        unit="column",
        decimals=grid.decimals,
        decode=grid.decode,
        faults=turned(grid.faults),
        formats=turned(grid.formats),
    )
    is_filled = whole.all_cells().where(lambda cell: as_text(cell).strip())
    return whole.only(np.asarray(is_filled.reshape(len(whole), len(rows)).any(axis=1)))
