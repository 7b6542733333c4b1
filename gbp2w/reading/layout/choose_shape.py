"""Chooses a table's shape, and the columns that name its jobs."""

from dataclasses import replace

from gbp2w.errors import quoted
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import Notes, Option, Phrase
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.lists import (
    Separator,
    are_mostly_lists,
    guessed_separator,
    stated_separator,
    suffix_in,
)


def separator_of(table: Table, column: int, options: ReadOptions, expects_lists: bool) -> Separator:
    cells, heading = table.body.column(column), table.header[column] if table.header else "s"
    if options.split is not None:
        return stated_separator(options.split, cells)
    if table.roles.are_stated and expects_lists:
        return guessed_separator(cells, is_plural=True, expects_lists=True, is_stated=True)
    separator = guessed_separator(cells, headings.is_plural(heading), expects_lists)
    is_guessed_list = not table.roles.are_stated and len(table.roles.machines) == 1
    return replace(separator, unwraps_one_name=True) if is_guessed_list else separator


def separators_of(
    table: Table, options: ReadOptions, notes: Notes, expects_lists: bool
) -> list[Separator | None]:
    """Return the separator of each of the machines' columns, or None if a cell is one name."""
    if table.roles.are_ticks or (not table.roles.may_list and options.split is None):
        return [None] * len(table.roles.machines)
    separators = [separator_of(table, i, options, expects_lists) for i in table.roles.machines]
    for column in table.roles.machines:
        if suffix := suffix_in(table.body.column(column)):
            notes.left_out.append(f"what follows each list's bracket, such as {quoted(suffix)}")
    if doubt := next((each.doubt for each in separators if each.doubt), None):
        mark, cell = doubt
        notes.warn(
            f"{quoted(cell)} is read as a list of machines, but may be one name",
            Phrase("give {} or {}", Option("split", mark), Option("split", "none")),
        )
    return [*separators]


def key_of_copies(table: Table, options: ReadOptions) -> tuple[int, ...]:
    """Return the columns by which rows are copies of one job, or none if each row is a job."""
    body, roles = table.body, table.roles
    if roles.ids:
        return roles.ids if body.has_repeats(*roles.ids) else ()
    if len(roles.machines) > 1 or not table.header:
        return ()
    # A row's own number names no job, and where the job's own column never repeats, nothing does.
    named = _id_parts(table)
    own = headings.id_column([name if headings.is_job(name) else "" for name in table.header])
    if own is not None and not body.has_repeats(own):
        return ()
    key = tuple(i for i in named if body.has_repeats(i))
    if not key or not body.has_repeats(*key):
        return ()
    (column,) = roles.machines
    if options.split is not None:
        return key if options.split == "none" else ()
    is_plural = headings.is_plural(table.header[column])
    return () if are_mostly_lists(body.column(column), is_plural) else key


def guessed_ids(table: Table) -> tuple[int, ...]:
    """Take the job's own column, and if it repeats, the first few more that tell all jobs apart."""
    used = table.roles.used()
    own = headings.id_column(["" if i in used else h for i, h in enumerate(table.header or [])])
    if own is None:
        return ()
    ids = [own]
    others = [i for i in _id_parts(table) if i != own]
    while others and table.body.has_repeats(*ids):
        ids.append(others.pop(0))
    return tuple(sorted(ids)) if len(ids) == 1 or not table.body.has_repeats(*ids) else (own,)


def _id_parts(table: Table) -> list[int]:
    used = table.roles.used()
    return [i for i, h in enumerate(table.header or []) if i not in used and headings.is_id_part(h)]
