"""Finds the rows of a table that are jobs, and refuses one that is not whole."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import first_true
from gbp2w.core.ragged import ranges
from gbp2w.core.units import unit_named
from gbp2w.errors import InputError, counted
from gbp2w.model.names import as_text
from gbp2w.reading.grid.csv_tokenizer import SPACE
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.number_formats import with_shown_units
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import suggested_roles
from gbp2w.reading.layout.table import Table
from gbp2w.reading.layout.totals import confirmed_totals, find_totals, units_in, without_totals
from gbp2w.reading.messages import Notes, ReadError
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.names import NO_MACHINE
from gbp2w.reading.values.weight_map import parse_weight_map


def with_weights_unit(table: Table, options: ReadOptions, notes: Notes) -> Table:
    """Take the weights' unit from their heading, or from a row below it, which is then left out."""
    body, weight = table.body, table.roles.weight
    if not table.header or weight is None or options.weight_map:
        return table
    has_rows = body.labels is None and len(body)
    if has_rows and (stated := units_in(body.top[0], weight, table.roles.machines)):
        notes.left_out.append(f"the units in {body.place(0)}")
        return replace(table, body=body.below(1), unit=unit_named(stated))
    return replace(table, unit=headings.unit_in(table.header[weight]))


def only_jobs(table: Table, options: ReadOptions, notes: Notes) -> Table:
    roles, used = table.roles, table.roles.used()
    others = ["" if i in used else name for i, name in enumerate(table.header or [])]
    job = roles.ids[0] if roles.ids else headings.id_column(others)
    is_total = find_totals(table.body, roles.machines, job)
    if roles.are_stated and is_total.any():
        is_total = confirmed_totals(table, is_total, options, notes)
    table = replace(table, body=without_totals(table.body, is_total, notes))
    refuse_faulty_cells(table.body, {*used, *roles.ids})
    if table.body.delimiter:
        _refuse_short_rows(table, options)
        refuse_long_rows(table.body, table.width)
    _refuse_repeated_header(table)
    weight = None if options.weight_map else roles.weight
    return replace(table, body=with_shown_units(table.body, weight, notes))


def refuse_faulty_cells(body: Grid, columns: Iterable[int]) -> None:
    """Refuse a sheet's cell in these columns that has no value."""
    if body.faults:
        numbers, wanted = set(body.numbers.tolist()), set(columns)
        for (number, column), fault in sorted(body.faults.items()):
            if number in numbers and column in wanted:
                raise InputError(fault)


def refuse_long_rows(body: Grid, width: int) -> None:
    if not (is_long := body.widths > width).any():
        return
    rows = replace(body, rows=body.rows[is_long])
    owners = np.repeat(np.arange(len(rows)), rows.widths)
    is_past = ranges(0 * rows.widths, rows.widths) >= width
    for row in owners[is_past & rows.all_cells().where(str.strip)][:1]:
        cause = "put quotes around a name or number that holds the separator"
        raise InputError(f"{_fields(rows, row, width)}; {cause}")


def _refuse_short_rows(table: Table, options: ReadOptions) -> None:
    body, roles = table.body, table.roles
    needed = {*roles.ids, roles.machines[0]}
    if roles.weight is not None and "" not in parse_weight_map(options.weight_map):
        needed.add(roles.weight)
    if roles.ids and roles.are_stated:  # A copy may have no machine yet, and then no size.
        needed = set(roles.ids)
    # A line that has its end may stop before a job's further machines. A cut file's last does not.
    is_short = body.widths <= max(roles.used() - {roles.weight} | needed)
    if roles.are_ticks and body.delimiter == SPACE:  # An empty cell there would shift the others.
        is_short = body.widths < table.width
    elif table.is_job_list:
        is_whole = (np.arange(len(body)) < len(body) - 1) | body.last_line_is_whole
        is_short &= ~is_whole | (body.widths <= max(needed))
    if (row := first_true(is_short)) is not None:
        has_copies = len(roles.machines) == 1 and not roles.ids and body.delimiter == SPACE
        advice = suggested_roles(table, options) if has_copies else []
        raise ReadError(_fields(body, row, table.width), "is the file cut off?", *advice)
    if body.delimiter == SPACE and roles.ids:
        _refuse_shifted_rows(table)


def _refuse_shifted_rows(table: Table) -> None:
    """Refuse a row in which an empty cell, unseen between spaces, has moved a machine left."""
    body, last = table.body, max(table.roles.machines)
    names = set(body.column(*table.roles.machines).values) - NO_MACHINE
    for row in np.flatnonzero(body.widths <= min(table.roles.machines)).tolist():
        cells = [cell for at, cell in enumerate(body.row(row)) if at not in table.roles.ids]
        if not names.isdisjoint(cells):
            raise InputError(
                f"{_fields(body, row, table.width)}, so a cell before column {table.shown(last)} "
                "is missing; save the table as CSV or JSON"
            )


def _refuse_repeated_header(table: Table) -> None:
    """Refuse the header among the rows, as where files were joined. Two cells could be an edge."""
    header, machines = table.header or [], table.roles.machines
    if len(header) < 3 or headings.are_default_names(header[-3:]):
        return
    cells = table.body.column(*machines)
    # An array or NA cannot be compared, so their texts are.
    if header[machines[0]] not in map(str, cells.values):
        return
    is_heading = cells.where(lambda cell: as_text(cell) == header[machines[0]])
    for row in np.flatnonzero(is_heading[:: len(machines)]).tolist():
        if [as_text(cell).strip() for cell in table.body.row(row)] == header:
            raise InputError(f"{table.body.place(row)}: the header stands here again; remove it")


def _fields(body: Grid, row: int, width: int) -> str:
    return (
        f"{body.place(row)}: {counted(int(body.widths[row]), 'field')} where the table has {width}"
    )
