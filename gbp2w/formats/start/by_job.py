"""A start that is a table. Its jobs may have come, gone, grown or changed machines since."""

from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, compress, count, repeat
from operator import is_, is_not
from typing import Any

from gbp2w.core.arrays import Ints
from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import all_as_text, as_text, is_no_machine
from gbp2w.formats.heads import NO_HEAD, edge_name
from gbp2w.formats.matching import Job, Match, all_canonical, canonical, find_header, match_rows
from gbp2w.formats.notes import Notes
from gbp2w.formats.start.by_position import USE_A_TABLE, end_named, from_list, positions
from gbp2w.formats.start.columns import COLUMNS, own_column
from gbp2w.formats.tables.columns import column_of
from gbp2w.formats.tables.table import Table
from gbp2w.model.instance import Instance, edge_column, job_ids, with_origin

NO_COLUMN = "it has no column called 'head' or 'current', for the machine that has each job today"


def from_table(instance: Instance, table: Table, notes: Notes, is_own: bool = False) -> Ints:
    """`is_own` says that the instance was read from this table."""
    found = find_header(table, COLUMNS)
    if table.labels is None and all(len(row) == 1 for _, row in table.sample()):
        return from_list(instance, _only_column(table, found[0] if found else 0, instance), notes)
    if found is None:
        raise InputError(NO_COLUMN)
    first_row, header, column = found
    for other in header:
        if other != header[column] and headings.simple(other) in COLUMNS:
            notes.warnings.append(
                f"the column {quoted(header[column])} is used, and {quoted(other)} is left out"
            )
    if is_own and header[column] in instance.origin.columns:
        return from_own_column(instance, notes, header[column])
    instance = _with_id_heading(instance, table, first_row, header)
    match = match_rows(instance, table, COLUMNS)
    if match is None:
        raise InputError(NO_COLUMN)
    notes.facts.append(f"machines in column {printable(header[column])}")
    if match.by_position:
        return from_list(instance, _in_order(instance, match, notes), notes)
    if match.relies_on_order:
        notes.warnings.append(
            "it has no weights or ids to tell apart jobs between the same machines, so those are "
            "taken in the instance's order"
        )
    return positions(instance, _with_changed_jobs(instance, match, notes))


def from_own_column(instance: Instance, notes: Notes, column: str | None = None) -> Ints:
    """It came with the rows, so there is nothing to match, whatever the table's shape."""
    if (column := column or own_column(instance)) is None:
        raise InputError(
            "this instance has no column 'current'; for a 'head' column, give its file"
        )
    notes.facts.append(f"machines in column {printable(column)}")
    return positions(instance, edge_column(instance, column))


def _with_id_heading(
    instance: Instance, table: Table, first_row: int, header: list[str]
) -> Instance:
    """The instance's ids under the table's heading for them, which may be `job` for `shard`."""
    at, own = headings.id_column(header), str(instance.origin.id_column).casefold()
    if at is None or own in map(str.casefold, header) or not (ids := job_ids(instance)):
        return instance
    listed = column_of([row for _, row in table.sample()[first_row:]], at)
    if not headings.is_job(header[at]) or set(listed).isdisjoint(map(str, ids)):
        return instance
    attributes = [{header[at]: job} for job in ids]
    return with_origin(instance, id_column=header[at], edge_attributes=attributes.copy)


def _only_column(table: Table, first_row: int, instance: Instance) -> list[Any]:
    """With one column, an empty cell is a blank row, which a table passes over."""
    filled = list(table.rows(first_row))
    if len(filled) >= len(instance) and set(map(len, filled)) == {1}:
        return all_as_text(list(chain.from_iterable(filled)))
    rows = list(table.numbered())
    cells = dict(rows[first_row:])
    if wide := [number for number, row in cells.items() if len(row) > 1]:
        raise InputError(f"{table.unit} {wide[0]}: there is more than one head")
    numbers: Sequence[int] = list(cells)
    if 0 < len(cells) < len(instance):
        numbers = range(rows[first_row - 1][0] + 1 if first_row else 1, numbers[-1] + 1)
    return [as_text(cells[number][0]) if number in cells else "" for number in numbers]


def _in_order(instance: Instance, match: Match, notes: Notes) -> list[Hashable]:
    if match.unmatched:
        place, job = match.unmatched[0]
        raise InputError(f"{place}: the instance does not have {job} in this place; {USE_A_TABLE}")
    if instance.origin.id_column is not None:
        notes.warnings.append(
            f"it has neither the jobs' ends nor a column {quoted(instance.origin.id_column)}, "
            "so its rows are taken in the instance's order"
        )
    return list(compress(match.heads, map(is_not, match.heads, repeat(None))))


def _with_changed_jobs(instance: Instance, match: Match, notes: Notes) -> list[Hashable]:
    """The heads, once the rows that matched no job exactly have been accounted for."""
    heads: list[Hashable] = list(match.heads)
    if not match.unmatched:
        return heads
    changed, gone = _recognise(instance, match)
    if len(instance) and not changed and all(head is None for head in heads):
        raise InputError(
            f"none of its jobs is in the instance, not even {gone[0][1]}: is it another instance's?"
        )
    displaced = []
    for row, job in changed.items():
        heads[row] = job.head
        if job.head in (job.ends or ()) and end_named(instance, row, job.head) == NO_HEAD:
            heads[row] = None
            displaced.append(row)
    if changed:
        row, job = next(iter(changed.items()))
        notes.warnings.append(
            f"the weight or the machines of {counted(len(changed), 'job')} have changed, and "
            f"today's are used; for one, {edge_name(instance, row)} was {job}"
        )
    if displaced:
        notes.warnings.append(
            f"{counted(len(displaced), 'job')} can no longer stay: placed as new; for one, "
            f"{edge_name(instance, displaced[0])} was on {quoted(changed[displaced[0]].head)}"
        )
    if gone:
        notes.warnings.append(
            f"{counted(len(gone), 'row')} left out, as the instance has no such job, or no more "
            f"of them; for one, {gone[0][0]} has {gone[0][1]}"
        )
    return heads


def _recognise(instance: Instance, match: Match) -> tuple[dict[int, Job], list[tuple[str, Job]]]:
    """The unmatched rows that are jobs of the instance after all, and the others.

    A job is known by its id alone if no other has that id, and otherwise by its id and its ends.
    """
    sample = match.unmatched[0][1]  # all rows have the same columns
    known = None if sample.id is None else job_ids(instance)
    ids = all_canonical(known) if known else [None] * len(instance)
    uses = Counter(ids)

    def key(job: str | None, ends: Iterable[Hashable]) -> Hashable:
        if job and uses[job] == 1:
            return job
        return job, frozenset(canonical(end) for end in ends if not is_no_machine(end))

    waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for row in compress(count(), map(is_, match.heads, repeat(None))):
        ends = (instance.vertices[end[row]] for end in (instance.u, instance.v))
        waiting[key(ids[row], ends if sample.ends else ())].append(row)
    changed, gone = {}, []
    for place, job in match.unmatched:
        if rows := waiting.get(key(job.id, job.ends or ())):
            changed[rows.popleft()] = job
        else:
            gone.append((place, job))
    return changed, gone
