"""Reads `--current`: the machine that each row says its job has today."""

import numpy as np

from gbp2w.core.arrays import Mask
from gbp2w.core.column import Column
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.names import as_text
from gbp2w.reading.layout.body import refuse_faulty_cells
from gbp2w.reading.layout.choose_shape import separator_of
from gbp2w.reading.layout.table import Table
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.lists import NameLists, split_lists
from gbp2w.reading.values.weight_map import compared_as


def current_cells(table: Table, machines: NameLists, options: ReadOptions) -> Column | None:
    """Return a name for each row, or "" where it does not say. `machines` are the rows' own."""
    if table.roles.current is None:
        return None
    column, value = table.roles.current
    refuse_faulty_cells(table.body, [column])
    cells = table.body.column(column)
    if value is not None:
        return _first_names(machines, is_marked(table, cells, value))
    everywhere = np.ones(len(cells), bool)
    if table.roles.machines == (column,):
        return _first_names(machines, everywhere)
    names = {as_text(name).strip() for name in machines.names}
    if _are_names(cells, names):
        return cells
    separator = separator_of(table, column, options, expects_lists=False)
    return _first_names(split_lists(cells, separator), everywhere)


def _are_names(cells: Column, names: set[str]) -> bool:
    return names.issuperset(filter(None, (as_text(cell).strip() for cell in cells.values)))


def is_marked(table: Table, cells: Column, value: str) -> Mask:
    wanted = compared_as(value)
    has_value = cells.where(lambda cell: compared_as(as_text(cell)) == wanted)
    if len(cells) and not has_value.any() and table.roles.current:
        there = listed([quoted(as_text(cell)) for cell in cells.values[:4]])
        raise InputError(
            f"no row has {quoted(value)} in the column {table.shown(table.roles.current.column)}, "
            f"which has such as {there}"
        )
    return has_value


def _first_names(listing: NameLists, is_wanted: Mask) -> Column:
    names, lists = listing
    firsts = np.append(lists.items, 0)[lists.offsets[:-1]]
    return Column(
        [*names, ""], np.where(is_wanted & (lists.sizes() > 0), firsts, len(names))
    ).take()
