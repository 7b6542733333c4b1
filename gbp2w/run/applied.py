"""Holds a plan against where the jobs are: before it is carried out, and afterwards."""

from typing import Any

import numpy as np

from gbp2w.assignment.head_list import heads_in_list
from gbp2w.assignment.ids import heads_by_id, places_by_id, spare_ids
from gbp2w.assignment.load import Assignment, HeadTable
from gbp2w.assignment.match import NO_ROW, Matching, match
from gbp2w.core.arrays import Ints, first_true
from gbp2w.errors import InputError, counted, listed, quoted
from gbp2w.model.document import as_list
from gbp2w.model.instance import NO_HEAD, Instance, job_ids, job_name, listed_machines
from gbp2w.model.names import canonical
from gbp2w.reading.messages import Notes
from gbp2w.reading.values.heads import heads_in_cells
from gbp2w.reading.values.names import YES, is_no_machine
from gbp2w.write.tables import MOVE_COLUMNS
from proofs_checks.errors import MovesError, OrientationError

MOST_NAMED = 100
ANOTHER_START = "the plan was made from another start"


def check_applied(instance: Instance, plan: Assignment, today: Ints, notes: Notes) -> None:
    """Raise unless every job of the plan is on the plan's machine. Sizes may have drifted."""
    planned: Any
    if isinstance(plan, HeadTable):
        matching = match(instance, plan, allows_changes=True)
        places, heads, planned = matching.rows, matching.heads(), matching.cells()
        gone = [matching.job_in(row) for row in matching.spare_rows()]
        if matching.doubt:
            notes.warn(f"the plan: {matching.doubt}")
    elif (by_id := places_by_id(instance, plan.document, notes)) is not None:
        places, planned = by_id, heads_by_id(plan.document, by_id)
        heads = heads_in_list(instance, planned)
        gone = [f"the job {name}" for name in spare_ids(plan.document, places)]
    else:
        places, planned = np.arange(len(instance)), as_list(plan.document.get("heads"), "heads")
        if len(planned) != len(instance):
            raise InputError(f"it has no ids, and {len(planned)} heads for {len(instance)} jobs")
        heads, gone = heads_in_list(instance, planned), []
    is_planned = places != NO_ROW
    strays = np.flatnonzero(is_planned & ((heads != today) | (heads == NO_HEAD))).tolist()
    faults = [
        f"{_job(instance, job)} is on {_machine(instance, today[job])}, not {quoted(planned[job])}"
        for job in strays
    ]
    if faults := faults + [f"{job} is missing" for job in gone]:
        raise OrientationError(
            f"{counted(len(faults), 'job')} not where the plan put them: "
            f"{listed(faults, most=MOST_NAMED)}"
        )
    if len(new := np.flatnonzero(~is_planned)):
        notes.warn(f"the plan lacks {counted(len(new), 'job')}, such as {_job(instance, new[0])}")


def check_previous_heads(instance: Instance, given: object, start: Ints) -> None:
    """Raise unless a JSON plan was made from this start."""
    if len(previous := as_list(given, "previous_heads")) != len(instance):
        raise InputError("previous_heads and heads differ in length")
    was_placed = np.array([head is not None for head in previous], bool)
    differs = (heads_in_list(instance, previous) != start) | (was_placed & (start == NO_HEAD))
    if (job := first_true(differs)) is not None:
        raise MovesError(
            f"{_another_start(instance, job, previous[job], start)}; to confirm a plan that has "
            "been carried out, give --applied"
        )


def check_marked_moves(matching: Matching, start: Ints | None, notes: Notes) -> None:
    """Raise unless the rows that a plan's table marks as moved lead from the start to its heads."""
    instance, table, heads = matching.keys.instance, matching.keys.table, matching.heads()
    if not set(MOVE_COLUMNS) <= set(table.header):
        return
    previous, moved = (table.body.column(table.header.index(name)) for name in MOVE_COLUMNS)
    previous = previous.take(matching.rows)
    began = heads_in_cells(matching.keys.vertices, listed_machines(instance), previous)
    is_marked = moved.where(lambda cell: canonical([cell])[0].lower() in YES)[matching.rows]
    now = began if start is None else start
    if (job := first_true(~is_marked & (now != NO_HEAD) & (now != heads))) is not None:
        fault = (
            f"{_job(instance, job)} is not marked as moved, so it would stay on "
            f"{_machine(instance, now[job])}, where the plan has {_machine(instance, heads[job])}"
        )
        if start is None:
            notes.warn(fault)
        elif began[job] == start[job]:
            raise MovesError(fault)
        else:
            raise MovesError(f"{_another_start(instance, job, previous[job], start)}; {fault}")
    elif (job := first_true(began != now)) is not None:
        notes.warn(_another_start(instance, job, previous[job], now))


def _another_start(instance: Instance, job: int, previous: object, start: Ints) -> str:
    was = "no machine" if is_no_machine(previous) else quoted(previous)
    now = _machine(instance, start[job])
    return f"{ANOTHER_START}: {_job(instance, job)} was on {was}, and is on {now}"


def _job(instance: Instance, job: int) -> str:
    name = job_ids(instance, slice(job, job + 1))[0]
    return job_name(instance, job) if name is None else f"job {quoted(name)}"


def _machine(instance: Instance, machine: int) -> str:
    return "no machine" if machine == NO_HEAD else quoted(instance.vertices[machine])
