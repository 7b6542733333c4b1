"""The stage from a `Table` to a `JobTable`: it gathers each job's machines and other cells.

A table has one of three shapes. These all say that the job x can run on a or b:

    a column for each machine    a list in a cell    a row for each copy
    job,host1,host2              job,hosts           job,host
    x,a,b                        x,a;b               x,a
                                                     x,b

The shapes can mix, so the two questions are asked apart: `key_of_copies` tells whether rows are
copies, and `separators_of` whether cells are lists.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.reading.grid.object_cells import coded
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.choose_shape import guessed_ids, key_of_copies, separators_of
from gbp2w.reading.layout.table import Table
from gbp2w.reading.layout.ticks import ticked_machines
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.carried import with_carried_columns
from gbp2w.reading.shapes.copies import Copies
from gbp2w.reading.shapes.current import current_cells
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.shapes.lost_copies import with_todays_copies
from gbp2w.reading.values.lists import NameLists, Separator, in_rows_of, split_lists
from gbp2w.reading.values.weights import Amounts


def table_jobs(table: Table, options: ReadOptions, notes: Notes) -> JobTable:
    key, roles = key_of_copies(table, options), table.roles
    has_one_machine = len(roles.machines) == 1 and table.body.unfiltered
    if not key and has_one_machine and not table.columns[roles.machines[0]].holds_lists:
        # The conditions may have left each job just one of its copies.
        key = key_of_copies(replace(table, body=table.body.unfiltered or table.body), options)
    table = replace(table, roles=replace(roles, ids=key or roles.ids or guessed_ids(table)))
    if key:
        return _by_copies(table, options, notes)
    body, columns, weights = table.body, roles.machines, None
    separators = separators_of(table, options, notes, expects_lists=len(columns) == 1)
    has_lists = roles.are_ticks or any(
        separator and (len(columns) == 1 or separator.splits(body.column(column)))
        for column, separator in zip(columns, separators, strict=True)
    )
    if has_lists:
        machines = _listed(table, separators, options)
    else:
        machines = in_rows_of(len(columns), body.column(*columns))
    if has_several := len(machines.lists.items) > len(body) * len(columns):
        notes.facts.append("several in a cell")
    if roles.weight is not None and not options.unweighted:
        weights = Amounts(body.column(roles.weight), body.place, body.decimals, table.unit)
    jobs = JobTable(machines, weights, body.place, table=table, has_several_in_a_cell=has_several)
    jobs = with_carried_columns(jobs, table, has_lists, None, options)
    return replace(jobs, current=current_cells(table, machines, options))


def _by_copies(table: Table, options: ReadOptions, notes: Notes) -> JobTable:
    first, *more = map(table.shown, table.roles.ids)
    noun = first if headings.is_job(first) and not more else "job"
    notes.facts.append(f"a row for each copy of a {noun}")
    table, is_left_out = with_todays_copies(table, notes)
    of_rows = _listed(table, separators_of(table, options, notes, expects_lists=False), options)
    copies = Copies(table)
    owners = copies.job_of_row[of_rows.lists.owners()]
    machines = _regrouped(of_rows.names, owners, of_rows.lists.items, len(copies.rows))
    current, today = copies.current(current_cells(table, of_rows, options))
    weights = None if options.unweighted else copies.weights(today, is_left_out, options, notes)
    jobs = JobTable(
        machines, weights, copies.place, current=current, table=table, copies=copies.rows
    )
    rows = of_rows.lists.owners()[RaggedArray.grouping(owners, len(copies.rows)).items]
    jobs = replace(jobs, row_of_machine=np.where(is_left_out[rows], -1, rows))
    return with_carried_columns(jobs, table, True, copies, options)


def _listed(table: Table, separators: list[Separator | None], options: ReadOptions) -> NameLists:
    """Return, for each row, the names in all of its machines' columns."""
    if table.roles.are_ticks:
        return ticked_machines(table, options)
    parts = list(map(split_lists, map(table.body.column, table.roles.machines), separators))
    if len(parts) == 1:
        return parts[0]
    names = coded([[name for part in parts for name in part.names]])
    offsets = np.cumsum([0, *(len(part.names) for part in parts)])
    items = [names.codes[at + part.lists.items] for at, part in zip(offsets, parts, strict=False)]
    owners = np.concatenate([part.lists.owners() for part in parts])
    return _regrouped(names.values, owners, np.concatenate(items), len(table.body))


def _regrouped(names: Sequence[Any], owners: Ints, items: Ints, count: int) -> NameLists:
    """Gather the items of each of `count` owners, in their order."""
    groups = RaggedArray.grouping(owners, count)
    in_order = Column(names, items).take(groups.items)
    return NameLists(in_order.values, groups.with_items(in_order.codes))
