"""Writes `--moves`: the moves alone, in a safe order, each with the copy that is to take over."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TextIO

import numpy as np

from gbp2w.core.column import Column
from gbp2w.core.rationals import to_json
from gbp2w.model.instance import row_weights
from gbp2w.model.names import is_missing, json_name
from gbp2w.model.solution import Solution, head_positions, move_order
from gbp2w.write.tables import MOVE_COLUMNS, Cells, Columns


def move_table(solution: Solution, cells: Cells) -> Columns:
    instance, source, moves = solution.instance, solution.instance.table, move_order(solution).moves
    rows = np.array([move.row for move in moves], np.int64)
    # A table holds names as text. A new job's source, -1, picks the last entry.
    names = [*map(json_name if cells is json_cells else str, instance.vertices), None]
    own = {
        "from": Column.listing([names[move.source] for move in moves]),
        "to": Column.listing([names[move.target] for move in moves]),
        "size": row_weights(instance).take(rows),
    }
    ids = {name: source.carried[name].take(rows) for name in source.id_columns}
    others, other_rows = source.carried, rows
    if source.copies is not None:
        # Of two copies on one machine, the first takes over.
        row_of = {(job, machine): row for job, machine, row in source.copies[::-1].tolist()}
        pairs = zip(rows.tolist(), head_positions(solution)[rows].tolist(), strict=True)
        others, other_rows = source.copy_cells, np.array([row_of[pair] for pair in pairs], np.int64)
    table: Columns = {}

    def add(name: object, column: Column) -> None:
        heading = str(name)
        while heading in table or heading in own:
            heading = f"original_{heading}"
        table[heading] = column

    for name, column in (ids or {"row": Column.listing((rows + 1).tolist())}).items():
        add(name, column)
    table |= own
    for name in others:
        if name not in (*ids, source.weight_column, *MOVE_COLUMNS):
            add(name, others[name].take(other_rows))
    return {name: column.converted(cells) for name, column in table.items()}


def json_cells(values: Sequence[Any]) -> list[Any]:
    return [
        to_json(value) if isinstance(value, Fraction) else None if is_missing(value) else value
        for value in values
    ]


def write_move_records(solution: Solution, file: TextIO) -> None:
    table = move_table(solution, json_cells)
    rows = zip(*(column.cells() for column in table.values()), strict=True)
    records = [dict(zip(table, row, strict=True)) for row in rows]
    print(
        json.dumps(records, default=lambda cell: getattr(cell, "tolist", cell.__str__)()), file=file
    )
