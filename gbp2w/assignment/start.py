"""Reads an assignment as a start. Its jobs may have come, gone, grown or changed machines since.

The result has, for each job, the position of its machine today, or `NO_HEAD` if the job is new.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gbp2w.assignment import load
from gbp2w.assignment.head_list import heads_in_list
from gbp2w.assignment.ids import heads_by_id, places_by_id, spare_ids
from gbp2w.assignment.load import Assignment, HeadList, HeadTable
from gbp2w.assignment.match import NO_ROW, Matching, match
from gbp2w.assignment.solution import no_machine_of
from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.column import Column
from gbp2w.core.rationals import format_number, is_spelling_of
from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.model.instance import NO_HEAD, Instance, edge_column, job_name, listed_machines
from gbp2w.model.loads import total_loads
from gbp2w.model.names import canonical
from gbp2w.model.solution import NO_ORIENTATION, Solution, head_positions
from gbp2w.reading.layout import headings
from gbp2w.reading.messages import NO_OPTIONS, Notes, worded
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.heads import Spellings, heads_in_cells
from gbp2w.reading.values.names import is_no_machine

# In order of precedence: an answer's table has its `head` beside the input's older `current`.
HEAD_NAMES = ("head", "current", *sorted(headings.ASSIGNMENTS - {"head", "current"}))
USE_A_TABLE = "if rows were added, removed or sorted, start from a table with ids or machines"
PLACE_ANEW = "correct it, or leave it empty to have the job placed anew"


class Start(NamedTuple):
    heads: Ints | None  # This is None if there is no start.
    description: str = ""
    warnings: tuple[str, ...] = ()


def read_start(instance: Instance, given: Any, own_options: ReadOptions | None = None) -> Start:
    """Read a file or an object; or if none is given, take the instance's own `current`.

    `own_options` are those that the instance was read with, if it came from this same source.
    """
    if given is None:
        return Start(instance.current)
    notes = Notes()
    with worded(NO_OPTIONS), load.complaints_about(given, "start"):
        heads = _heads(instance, given, own_options, notes)
    warnings = tuple(f"start: {warning}" for warning in notes.worded_warnings())
    return Start(heads, notes.description(), warnings)


def own_column(instance: Instance) -> str | None:
    """Name the column of the instance's table that says where its jobs are today."""
    source = instance.table
    named = {headings.normalised(n): n for n in source.columns if n != source.weight_column}
    return next((named[name] for name in HEAD_NAMES if name in named), None)


def _heads(instance: Instance, given: Any, own_options: ReadOptions | None, notes: Notes) -> Ints:
    if own_options and instance.current is not None:
        return instance.current
    if isinstance(given, Solution):
        if given.status == "fail":
            raise InputError(NO_ORIENTATION)
        return _from_other_instance(instance, given.instance, head_positions(given), notes)
    if isinstance(given, Instance):
        own = _from_own_column(given, notes) if given.current is None else given.current
        return own if own_options else _from_other_instance(instance, given, own, notes)
    if own_options and own_column(instance) and not instance.table.has_head_column:
        return _from_own_column(instance, notes)
    assignment = load.load_assignment(
        instance, given, own_options or ReadOptions(), HEAD_NAMES, notes
    )
    return _from_assignment(instance, assignment, notes)


def _from_own_column(instance: Instance, notes: Notes) -> Ints:
    """Read the column that came with the rows, so that there is nothing to match."""
    if (name := own_column(instance)) is None:
        raise InputError(
            "this instance has no column 'current'; for a 'head' column, give its file"
        )
    notes.facts.append(f"machines in column {printable(name)}")
    if name in (ends := instance.table.end_columns):
        machines = listed_machines(instance)
        return machines.lasts() if name == ends[1] else machines.firsts()
    cells = edge_column(instance, name)
    heads = heads_in_cells(Spellings(instance.vertices), listed_machines(instance), cells)
    _refuse_strays(instance, heads, cells, PLACE_ANEW)
    return heads


def _from_other_instance(instance: Instance, earlier: Instance, heads: Ints, notes: Notes) -> Ints:
    """Match an instance's jobs as a table's: unlike a document, it says what they are."""
    if earlier.machines is instance.machines and earlier.table.carried is instance.table.carried:
        return heads
    return _from_table(instance, load.table_of(instance, earlier, heads), notes)


def _from_assignment(instance: Instance, assignment: Assignment, notes: Notes) -> Ints:
    if isinstance(assignment, HeadList):
        return _from_document(instance, assignment.document, notes)
    used = assignment.header[assignment.head]
    for other in assignment.header:
        is_an_end = other in instance.table.end_columns
        if other != used and headings.normalised(other) in HEAD_NAMES and not is_an_end:
            notes.warn(f"the column {quoted(used)} is used, and {quoted(other)} is left out")
    notes.facts.append(f"machines in column {printable(used)}")
    return _from_table(instance, assignment, notes)


def _from_document(instance: Instance, document: Mapping[str, Any], notes: Notes) -> Ints:
    if not load.is_list(document.get("heads")):
        raise InputError(NO_ORIENTATION if document.get("status") == "fail" else "it has no heads")
    if (places := places_by_id(instance, document, notes)) is not None:
        return _from_ids(instance, document, places, notes)
    given = list(document["heads"])
    _note_length(instance, len(given), notes)
    given += [""] * (len(instance) - len(given))
    heads = heads_in_list(instance, given)
    _refuse_strays(instance, heads, Column.listing(given), USE_A_TABLE)
    if (stated := document.get("makespan")) is not None and "capacities" not in document:
        actual = total_loads(instance, heads).highest()
        if not is_spelling_of(stated, actual):
            notes.warn(
                f"it states the makespan {quoted(stated)}, but has {format_number(actual)} here: "
                "sizes or loads have changed, or rows are in another order"
            )
    return heads


def _from_ids(instance: Instance, document: Mapping[str, Any], places: Ints, notes: Notes) -> Ints:
    notes.facts.append("matched by id")
    if spare := spare_ids(document, places):
        if (places == NO_ROW).all():
            raise InputError(
                f"none of its jobs is in the instance, not even {spare[0]}: is it another "
                "instance's?"
            )
        notes.warn(
            f"{counted(len(spare), 'job')} left out, as the instance has none such as {spare[0]}"
        )
    heads = heads_in_list(instance, given := heads_by_id(document, places))
    _refuse_strays(instance, heads, Column.listing(given), PLACE_ANEW)
    return heads


def _note_length(instance: Instance, count: int, notes: Notes) -> None:
    """Take jobs past the end of a list for new. One that is too long cannot say which are gone."""
    sizes = f"it has {counted(count, 'head')} for {counted(len(instance), 'job')}"
    if count > len(instance):
        raise InputError(f"{sizes}, and does not say which is for which; {USE_A_TABLE}")
    notes.facts.append("matched by position")
    if count < len(instance):
        notes.warn(
            f"{sizes}, so the last {len(instance) - count:,} must be new",
            "but if other rows have changed, start from a table with ids or machines",
        )


def _from_table(instance: Instance, table: HeadTable, notes: Notes) -> Ints:
    matching = match(instance, table, allows_changes=True)
    if matching.doubt:
        notes.warn(matching.doubt)
    heads, cells = matching.heads(), matching.cells()
    if not matching.used:
        _note_length(instance, len(table.body), notes)
        _refuse_strays(instance, heads, cells, USE_A_TABLE)
        return heads
    _note_spare_rows(matching, notes)
    is_displaced = _note_changes(matching, heads, notes)
    _refuse_strays(instance, np.where(is_displaced, 0, heads), cells, PLACE_ANEW)
    return heads


def _note_spare_rows(matching: Matching, notes: Notes) -> None:
    if not len(spare := matching.spare_rows()):
        return
    place, job = matching.keys.table.body.place(spare[0]), matching.job_in(spare[0])
    if len(matching.rows) and (matching.rows == NO_ROW).all():
        raise InputError(
            f"none of its jobs is in the instance, not even {job}: is it another instance's?"
        )
    notes.warn(
        f"{counted(len(spare), 'row')} left out, as the instance has no such job, or no more "
        "of them",
        f"for one, {place} has {job}",
    )


def _note_changes(matching: Matching, heads: Ints, notes: Notes) -> Mask:
    """Tell of jobs that have changed. Give those that can no longer stay where they are."""
    instance, cells = matching.keys.instance, matching.cells()
    changed, is_displaced = np.flatnonzero(matching.is_changed), np.zeros(len(heads), bool)
    if not len(changed):
        return is_displaced
    earlier = matching.job_in(matching.rows[changed[0]])
    notes.warn(
        f"the size or the machines of {counted(len(changed), 'job')} have changed, and "
        "today's are used",
        f"for one, {job_name(instance, changed[0])} was {earlier}",
    )
    lost = changed[heads[changed] == NO_HEAD]
    names = canonical(cells.take(lost).cells())
    is_displaced[lost] = [
        n in own for n, own in zip(names, matching.machines_in(matching.rows[lost]), strict=True)
    ]
    if len(displaced := np.flatnonzero(is_displaced)):
        notes.warn(
            f"{counted(len(displaced), 'job')} can no longer stay: placed as new",
            f"for one, {job_name(instance, displaced[0])} was on {quoted(cells[displaced[0]])}",
        )
    return is_displaced


def _refuse_strays(instance: Instance, heads: Ints, cells: Column, advice: str) -> None:
    """Refuse a head that is none of its job's machines. An empty one is a new job."""
    unplaced = np.flatnonzero(heads == NO_HEAD)
    strays = unplaced[~cells.take(unplaced).where(is_no_machine)]
    if len(strays):
        more = f" (one of {len(strays):,} such heads)" if len(strays) > 1 else ""
        raise InputError(
            f"the head of {job_name(instance, strays[0])} is {quoted(cells[strays[0]])}, which is "
            f"{no_machine_of(instance, strays[0])}{more}; {advice}"
        )
