"""A table with one column of machines, as one with a row for each job and two such columns."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, islice
from operator import itemgetter

import numpy as np

from gbp2w.core.arrays import Ints, Mask, look_up
from gbp2w.core.column import Column
from gbp2w.errors import InputError, printable, quoted
from gbp2w.formats.cells.machines import Machines, machines_in, machines_in_all
from gbp2w.formats.notes import Notes
from gbp2w.formats.tables.copies import Copies, job_columns
from gbp2w.formats.tables.job_lists import is_total, may_be_totals, rows_at
from gbp2w.formats.tables.table import ColumnTable, Layout, Row, Table


class JobTable(ColumnTable):
    """Its rows keep the numbers that they have in the source, which are found when needed."""

    def __init__(self, columns: list[Row], source: Table, is_kept: Mask) -> None:
        super().__init__(columns, None)
        self.unit, self.decimals = source.unit, source.decimals
        self._source, self._is_kept = source, is_kept

    def numbered(self) -> Iterator[tuple[int, Row]]:
        numbers = compress(map(itemgetter(0), self._source.numbered()), self._is_kept)
        return zip(numbers, self.rows(), strict=True)


def with_two_columns(table: Table, layout: Layout, notes: Notes) -> tuple[Table, Layout]:
    header, at = layout.header or [], layout.u
    columns, rows = _columns(table, layout, notes)

    def locate(row: int) -> str:
        return next(table.placed(rows[row]))[0]

    cells, is_plural = columns[at], header[at].lower().endswith("s")
    counts, pairs = machines_in_all(cells.values, is_plural)
    machines = Machines(counts[cells.positions], pairs[cells.positions])
    sources = [np.arange(len(rows))] * len(columns)  # for each column and job, the row to take
    if len(crowded := np.flatnonzero(machines.counts > 2)):
        listed = machines_in(cells.values[cells.positions[crowded[0]]], is_plural)
        raise InputError(
            f"{locate(crowded[0])}: the job has the machines {quoted(listed, 60)}, "
            "but a job has at most two"
        )
    if (machines.counts > 1).any():
        notes.facts.append("several in a cell")
    elif key := job_columns(columns, layout):
        named = " and ".join(printable(header[i]) for i in key)
        notes.facts.append(f"a row for each copy of a {named}")
        copies = Copies(key, locate)
        weights = None if layout.weight is None else columns[layout.weight]
        machines, weighed = copies.joined(machines, weights)
        sources = [weighed if column is weights else copies.first_rows for column in columns]
    elif len(rows):
        notes.warnings.append(
            f"every job has one machine, in {quoted(header[at])}, so there is no choice "
            "to make: is a column missing?"
        )
    taken: list[Row] = [
        look_up(column.values, column.positions[source])
        for column, source in zip(columns, sources, strict=True)
    ]
    taken[at : at + 1] = machines.pairs.T.tolist()
    names = [*header[:at], f"{header[at]}1", f"{header[at]}2", *header[at + 1 :]]
    weight = layout.weight + 1 if layout.weight and layout.weight > at else layout.weight
    wider = replace(layout, first_row=0, header=names, width=len(names), v=at + 1, weight=weight)
    return JobTable(taken, table, np.bincount(rows[sources[at]]) > 0), wider


def _columns(table: Table, layout: Layout, notes: Notes) -> tuple[list[Column], Ints]:
    """The data without its totals, and the positions of those rows in the table."""
    if coded := table.coded(layout, [[column] for column in range(layout.width)]):
        columns = [Column(values, ids[:, 0]) for values, ids in coded]
    elif isinstance(table, ColumnTable):
        columns = list(map(Column.of, table.columns))
    else:
        return _columns_by_rows(table, layout, notes)
    machines = columns[layout.u]
    totals = [
        row
        for row in np.flatnonzero(may_be_totals(machines.values)[machines.positions]).tolist()
        if is_total([column.values[column.positions[row]] for column in columns], layout)
    ]
    notes.left_out += [f"the total in {place}" for place, _ in rows_at(table, layout, totals)]
    is_job = np.ones(len(machines.positions), bool)
    is_job[totals] = False
    if totals:
        columns = [column.only(is_job) for column in columns]
    return columns, layout.first_row + np.flatnonzero(is_job)


def _columns_by_rows(table: Table, layout: Layout, notes: Notes) -> tuple[list[Column], Ints]:
    rows, positions = [], []
    for position, (place, row) in islice(enumerate(table.placed()), layout.first_row, None):
        if is_total(row, layout):
            notes.left_out.append(f"the total in {place}")
        else:
            rows.append(table.regular(row, layout, place))
            positions.append(position)
    columns = [Column.of(list(map(itemgetter(i), rows))) for i in range(layout.width)]
    return columns, np.array(positions, np.int64)
