"""Reads `--ticks`: the headings are the machines, and each cell says if its job can run there."""

from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import first_true
from gbp2w.core.ragged import RaggedArray
from gbp2w.errors import InputError, quoted
from gbp2w.model.names import canonical
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.table import Roles, Table
from gbp2w.reading.messages import Option, Phrase, ReadError
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.lists import NameLists
from gbp2w.reading.values.names import NO, YES


def tick_roles(table: Table) -> Roles:
    """Take for machines all the columns that have no other role, unless they are stated.

    A first column that is not all ticks names the jobs, as in every rota.
    """
    header, roles = table.header or [], table.roles
    taken = roles.taken() | {at for at in roles.filters if at}
    free = [c for c in table.columns if c.at not in taken and (c.heading or any(c.top))]
    if free and free[0].at == 0 and (not free[0].holds_ticks or headings.is_label(header[0])):
        free = free[1:]
        if not roles.ids and not table.body.has_repeats(0):
            roles = replace(roles, ids=(0,))
    # An answer's table ends in these, and a heading such as `size` names no machine.
    others = {"previous_head", "moved"} if "head" in header else set()
    others |= {header[at] for at in headings.weight_columns(header)}
    machines = roles.machines or tuple(
        c.at
        for c in free
        if c.heading not in others and not (c.heading and headings.is_label(c.heading))
    )
    names = [header[at] for at in machines]
    if not names or not all(names) or len(set(names)) < len(names):
        raise InputError(f"ticks need a different heading for each machine, not {quoted(names)}")
    return replace(roles, machines=machines, may_list=False, are_stated=True, are_ticks=True)


def ticked_machines(table: Table, options: ReadOptions) -> NameLists:
    body, columns = table.body, table.roles.machines
    cells = body.column(*columns).converted(lambda cells: [t.lower() for t in canonical(cells)])
    if (at := first_true(~cells.where((YES | NO).__contains__))) is not None:
        row, column = at // len(columns), table.columns[columns[at % len(columns)]]
        is_weight = column.holds_amounts and table.roles.weight is None and not options.unweighted
        ticked = [each for each in columns if each != column.at and table.columns[each].holds_ticks]
        weight = Phrase("if it has the sizes, give {}", Option("weight", table.heading(column.at)))
        raise ReadError(
            f"{body.place(row)}: {quoted(cells[at])}, under {quoted(column.heading)}, is neither a "
            "tick (x, 1, yes, true) nor none (empty, 0, no, false, -)",
            weight
            if is_weight
            else Phrase("if it is no machine, give {}", table.stating("machines", ticked)),
        )
    is_ticked = cells.where(YES.__contains__).reshape(len(body), len(columns))
    lists = RaggedArray.with_sizes(is_ticked.sum(axis=1), np.nonzero(is_ticked)[1].astype(np.int32))
    header = table.header or []
    return NameLists([header[at] for at in columns], lists)
