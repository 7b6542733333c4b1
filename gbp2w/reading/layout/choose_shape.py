"""Chooses a table's shape, and the columns that name its jobs."""

from dataclasses import replace

from gbp2w.errors import quoted
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.layout import Layout, ListInCell, RowPerCopy, RowPerJob, Table
from gbp2w.reading.messages import Option, Phrase
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.lists import (
    COLLECTIONS,
    Separator,
    are_mostly_lists,
    guessed_separator,
    stated_separator,
)


def choose_shape(table: Table, options: ReadOptions, notes: Notes) -> Layout:
    roles = table.roles
    if key := _key_of_copies(table, options):
        table = replace(table, roles=replace(roles, ids=key))
        noun = (
            table.shown(key[0]) if len(key) == 1 and headings.is_job(table.shown(key[0])) else "job"
        )
        notes.facts.append(f"a row for each copy of a {noun}")
        if roles.may_list or options.split is not None:
            return RowPerCopy(table, [*_separators(table, options, notes, expects_lists=False)])
        return RowPerCopy(table, [None] * len(roles.machines))
    table = replace(table, roles=replace(roles, ids=roles.ids or _guessed_ids(table)))
    if roles.may_list or options.split is not None:
        separators = _separators(table, options, notes, expects_lists=len(roles.machines) == 1)
        columns = zip(roles.machines, separators, strict=True)
        if len(separators) == 1 or any(_splits(table, *column) for column in columns):
            return ListInCell(table, separators)
    return RowPerJob(table)


def separator_of(table: Table, column: int, options: ReadOptions, expects_lists: bool) -> Separator:
    cells, heading = table.body.column(column), table.header[column] if table.header else "s"
    if options.split is not None:
        return stated_separator(options.split, cells)
    if table.roles.are_stated and expects_lists:
        return guessed_separator(cells, is_plural=True, expects_lists=True, is_stated=True)
    separator = guessed_separator(cells, headings.is_plural(heading), expects_lists)
    is_guessed_list = not table.roles.are_stated and len(table.roles.machines) == 1
    return replace(separator, unwraps_one_name=True) if is_guessed_list else separator


def _separators(
    table: Table, options: ReadOptions, notes: Notes, expects_lists: bool
) -> list[Separator]:
    separators = [separator_of(table, i, options, expects_lists) for i in table.roles.machines]
    for mark, cell in [each.doubt for each in separators if each.doubt][:1]:
        notes.warn(
            f"{quoted(cell)} is read as a list of machines, but may be one name",
            Phrase("give {} or {}", Option("split", mark), Option("split", "none")),
        )
    return separators


def _splits(table: Table, column: int, separator: Separator) -> bool:
    has_lists = any(isinstance(cell, COLLECTIONS) for cell in table.body.column(column).values)
    return has_lists or bool(separator.patterns) or separator.unwraps_one_name


def _key_of_copies(table: Table, options: ReadOptions) -> tuple[int, ...]:
    """Give the columns by which rows are copies of one job, or none if each row is a job."""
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


def _guessed_ids(table: Table) -> tuple[int, ...]:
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
