"""Names a table's columns for the output, and carries those that the problem does not hold."""

import json
import re
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

import numpy as np

from gbp2w.core.column import Column
from gbp2w.core.units import split_unit
from gbp2w.model.names import as_names
from gbp2w.model.origin import Origin, SourceTable
from gbp2w.reading.layout.adviser import likely_current
from gbp2w.reading.layout.table import Table
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.copies import Copies
from gbp2w.reading.shapes.job_table import JobTable, LazyColumns
from gbp2w.reading.values.lists import NameLists
from gbp2w.reading.values.names import is_no_machine

UNIT_SIGN = re.compile(r"[^\d.,]")


def with_carried_columns(
    jobs: JobTable, table: Table, has_lists: bool, copies: Copies | None, options: ReadOptions
) -> JobTable:
    """Add what the output needs of the table, and the list of the columns that have no role."""
    roles = table.roles
    machines = jobs.machines
    cells = copies.column if copies else table.body.column
    # A graph's two ends are written from the instance. Other machines are written as they came.
    is_pair = len(roles.machines) == 2 and not has_lists
    becomes_pair = len(roles.machines) == 1 and not roles.are_stated and _has_at_most_two(machines)
    names = _output_names(table, becomes_pair)
    ends = (
        tuple(name for i in roles.machines for name in names[i]) if is_pair or becomes_pair else ()
    )
    makers: dict[Hashable, Callable[[], Column]] = {}
    for column, (name, *_) in enumerate(names):
        if copies and column in roles.machines and not ends and not roles.are_ticks:
            is_first = column == roles.machines[0]
            makers[name] = (
                partial(_joined, machines) if is_first else partial(Column.constant, "", len(jobs))
            )
        elif name not in ends and name.casefold() != "head" and column != roles.weight:
            makers[name] = partial(cells, column)
    weight = "weight" if roles.weight is None else names[roles.weight][0]
    if roles.weight is not None and _say_more_than_numbers(table, roles.weight, options):
        makers[weight] = partial(cells, roles.weight)
    source = SourceTable(
        columns=tuple(name for each in names for name in each if name.casefold() != "head"),
        end_columns=ends,
        machine_columns=tuple(
            table.header[i] if becomes_pair and table.header else names[i][0]
            for i in roles.machines
            if not roles.are_ticks
        ),
        split=options.split,
        weight_column=weight,
        id_columns=tuple(names[i][0] for i in roles.ids),
        carried=LazyColumns(makers),
        copy_cells=LazyColumns(
            {
                names[at][0]: partial(table.body.column, at)
                for at in range(table.width)
                if copies and at not in roles.used()
            }
        ),
        has_head_column=any(name.casefold() == "head" for name, *_ in names),
        ignores_weights=options.unweighted or roles.weight is None,
    )
    origin = Origin(
        is_job_list=table.is_job_list,
        likely_current=None if roles.current else likely_current(table),
        declared_vertices=next((c.vertices for c in table.counts[::-1] if c.vertices), 0),
    )
    return replace(jobs, origin=origin, source_table=source, unused=_unused(table, names, options))


def _output_names(table: Table, becomes_pair: bool) -> list[list[str]]:
    """Give each column a name of its own; or two, if its lists become the two ends."""
    roles = table.roles
    defaults: dict[int | None, str] = {roles.weight: "weight"}
    defaults |= zip(
        roles.machines, ("u", "v") if len(roles.machines) == 2 else ("machines",), strict=False
    )
    names: list[list[str]] = []
    taken: set[str] = set()
    with_role = {*roles.used(), *roles.ids}
    for column in range(table.width):
        heading = table.header[column] if table.header else ""
        if column in with_role and heading.casefold() == "head":
            heading = ""  # The output needs that name.
        heading = heading or defaults.get(column, f"column{len(taken) + 1}")
        wanted = (
            [f"{heading}1", f"{heading}2"]
            if becomes_pair and column in roles.machines
            else [heading]
        )
        names.append([])
        for name in wanted:
            names[-1].append(f"{name}.{len(taken) + 1}" if name in taken else name)
            taken.add(names[-1][-1])
    return names


def _unused(table: Table, names: list[list[str]], options: ReadOptions) -> list[Hashable]:
    roles, header = table.roles, table.header or [""] * table.width
    others = sorted(set(range(table.width)) - roles.taken() - set(roles.filters))
    unused: list[Hashable] = [
        at + 1 for at in others if not header[at] and any(table.columns[at].top)
    ]
    unused += [names[at][0] for at in others if header[at]]
    if roles.weight is not None and options.unweighted:
        unused.append(names[roles.weight][0])
    return unused


def _say_more_than_numbers(table: Table, weights: int, options: ReadOptions) -> bool:
    """Tell whether the weights' own cells are worth carrying, as "2 GB" and "small" are."""
    if options.for_object or options.weight_map or options.unweighted or table.unit:
        return True
    cells = table.body.column(weights).values
    if set(map(type, cells)) == {str} and not UNIT_SIGN.search("".join(cells)):
        return False
    return any(split_unit(cell.strip() if isinstance(cell, str) else cell)[1] for cell in cells)


def _has_at_most_two(machines: NameLists) -> bool:
    names, lists = machines
    is_named = ~Column(names, lists.items).where(is_no_machine)
    return bool(np.all(lists.filtered(is_named).sizes() <= 2))


def _joined(machines: NameLists) -> Column:
    """Write each job's machines in one cell, in a way that reads back."""
    names = [name.strip() for name in as_names(machines.names)]
    lists = [[names[at] for at in each if names[at]] for each in machines.lists.tuples()]
    if any(mark in name for name in names for mark in ";[({"):
        return Column.listing([json.dumps(each, ensure_ascii=False) for each in lists])
    return Column.listing([";".join(each) for each in lists])
