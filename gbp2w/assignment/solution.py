"""Reads an assignment for `verify`: every job needs a row, and every row a job."""

from contextlib import suppress
from typing import Any

import numpy as np

from gbp2w.assignment.head_list import heads_in_list
from gbp2w.assignment.load import Assignment, HeadTable
from gbp2w.assignment.match import NO_ROW, Matching, match
from gbp2w.core.arrays import Ints, first_true
from gbp2w.core.rationals import format_number
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.document import as_list
from gbp2w.model.instance import NO_HEAD, Instance, job_name, listed_machines, vocabulary
from gbp2w.reading.messages import Notes
from proofs_checks.errors import OrientationError

OTHER_INSTANCE = "is this another instance's solution?"


def solution_heads(
    instance: Instance, assignment: Assignment, notes: Notes
) -> tuple[Ints | None, Matching | None]:
    """Give each job's head, if there are heads, and a table's matching. Raise at a fault."""
    given: Any
    matching = None
    if isinstance(assignment, HeadTable):
        matching = _from_table(instance, assignment, notes)
        heads, given = matching.heads(), matching.cells()
    elif assignment.document.get("heads") is None:
        return None, None
    else:
        given = as_list(assignment.document["heads"], "heads")
        if len(given) != len(instance):
            sizes = f"{len(given)} heads for {len(instance)} edges"
            raise OrientationError(f"there are {sizes}: {OTHER_INSTANCE}")
        heads = heads_in_list(instance, given)
    if (job := first_true(~instance.machines.has(heads))) is not None:
        fault = no_machine_of(instance, job) if heads[job] == NO_HEAD else "excluded"
        raise OrientationError(
            f"the head of {job_name(instance, job)} is {quoted(given[job])}, which is {fault}"
        )
    return heads, matching


def no_machine_of(instance: Instance, job: int) -> str:
    how_many = "neither" if len(listed_machines(instance)[job]) < 3 else "none"
    return vocabulary(instance)(f"{how_many} of its ends")


def _from_table(instance: Instance, table: HeadTable, notes: Notes) -> Matching:
    matching = match(instance, table, allows_changes=False)
    for row in matching.spare_rows()[:1]:
        _refuse_changed_job(instance, table, row)
        raise OrientationError(
            f"{table.body.place(row)} of the solution has {matching.job_in(row)}, but the instance "
            f"has no such job, or no more of them: {OTHER_INSTANCE}"
        )
    if len(lacking := np.flatnonzero(matching.rows == NO_ROW)):
        raise OrientationError(
            f"there are {counted(len(instance) - len(lacking), 'head')} for "
            f"{counted(len(instance), 'edge')}, and none for {job_name(instance, lacking[0])}: "
            f"{OTHER_INSTANCE}"
        )
    if matching.doubt:
        notes.warn(f"the solution: {matching.doubt}")
    return matching


def _refuse_changed_job(instance: Instance, table: HeadTable, row: int) -> None:
    """Name the difference, if the row's id is that of a job with another weight or machines."""
    if not instance.table.id_columns:
        return
    with suppress(InputError):
        matching = match(instance, table, allows_changes=True)
        if (job := first_true((matching.rows == row) & matching.is_changed)) is not None:
            weight = format_number(instance.weight_values[instance.weight_ids[job]])
            raise OrientationError(
                f"{table.body.place(row)} of the solution has {matching.job_in(row)}, but the "
                f"instance has {job_name(instance, job)} with weight {weight}: was it solved with "
                "other data, or other reading options?"
            )
