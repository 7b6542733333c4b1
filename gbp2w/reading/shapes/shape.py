"""The stage that goes from a `Layout` to a `JobTable`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.core.lists import Lists
from gbp2w.reading.grid.object_cells import coded
from gbp2w.reading.layout.layout import Layout, ListInCell, Matrix, RowPerCopy, RowPerJob, Table
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.carried import table_origin
from gbp2w.reading.shapes.copies import Copies
from gbp2w.reading.shapes.current import current_cells
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.shapes.matrix import matrix_jobs
from gbp2w.reading.values.lists import NameLists, Separator, split_lists
from gbp2w.reading.values.weights import Amounts


def shape(layout: Layout, options: ReadOptions, notes: Notes) -> JobTable:
    match layout:
        case Matrix(grid, is_labelled):
            return matrix_jobs(grid, is_labelled, options, notes)
        case RowPerJob(table):
            cells = table.body.column(*table.roles.machines)
            lists = Lists.with_width(len(table.roles.machines), cells.codes)
            return _row_by_row(table, NameLists(cells.values, lists), False, options)
        case ListInCell(table, separators):
            machines = _listed(table, [*separators])
            has_several = len(machines.lists.items) > len(table.body) * len(separators)
            if has_several:
                notes.facts.append("several in a cell")
            jobs = _row_by_row(table, machines, True, options)
            return replace(jobs, has_several_in_a_cell=has_several)
        case RowPerCopy(table, separators):
            return _by_copies(table, _listed(table, separators), options, notes)


def _row_by_row(
    table: Table, machines: NameLists, has_lists: bool, options: ReadOptions
) -> JobTable:
    body, weight = table.body, table.roles.weight
    weights = None
    if weight is not None and not options.unweighted:
        weights = Amounts(body.column(weight), body.place, body.decimals, table.unit)
    origin, unused = table_origin(table, machines, has_lists, None, options)
    current = current_cells(table, machines, options)
    return JobTable(machines, weights, body.place, origin, current, unused, table)


def _by_copies(table: Table, of_rows: NameLists, options: ReadOptions, notes: Notes) -> JobTable:
    copies = Copies(table)
    machines = _regrouped(
        of_rows.names, copies.jobs[of_rows.lists.owners()], of_rows.lists.items, len(copies)
    )
    current, today = copies.current(current_cells(table, of_rows, options))
    weights = None if options.unweighted else copies.weights(today, options, notes)
    origin, unused = table_origin(table, machines, True, copies, options)
    return JobTable(machines, weights, copies.place, origin, current, unused, table, copies.rows)


def _listed(table: Table, separators: list[Separator | None]) -> NameLists:
    """Give each row the names in all its machines' columns."""
    cells = [table.body.column(column) for column in table.roles.machines]
    parts = [split_lists(*each) for each in zip(cells, separators, strict=True)]
    if len(parts) == 1:
        return parts[0]
    names = coded([[name for part in parts for name in part.names]])
    offsets = np.cumsum([0, *(len(part.names) for part in parts)])
    items = [
        names.codes[offset + part.lists.items] for offset, part in zip(offsets, parts, strict=False)
    ]
    owners = np.concatenate([part.lists.owners() for part in parts])
    return _regrouped(names.values, owners, np.concatenate(items), len(table.body))


def _regrouped(names: Sequence[Any], owners: Ints, items: Ints, count: int) -> NameLists:
    """Gather the items of each of `count` owners, in their order."""
    in_order = Column(names, items).take(np.argsort(owners, kind="stable"))
    return NameLists(
        in_order.values, Lists.with_sizes(np.bincount(owners, minlength=count), in_order.codes)
    )
