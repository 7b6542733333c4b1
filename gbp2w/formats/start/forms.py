"""The forms that a start can take. Each becomes a list of heads, or a table.

The result has, for each row, the position of its head today, or `NO_HEAD` if the job is new.
"""

from collections.abc import Iterable, Mapping, Set
from itertools import repeat
from os import PathLike
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, look_up
from gbp2w.core.rationals import format_number
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.files.json_text import parse_json
from gbp2w.formats.files.source import File, reading
from gbp2w.formats.notes import Notes, reworded, without_flags
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.output.plain_values import is_number
from gbp2w.formats.start.by_job import from_own_column, from_table
from gbp2w.formats.start.by_position import from_list
from gbp2w.formats.tables.frames import frame_table, is_frame, values_of
from gbp2w.formats.tables.side_files import table_or_json
from gbp2w.formats.tables.table import ColumnTable, records_table
from gbp2w.model.instance import Instance, job_ids, with_origin
from gbp2w.model.loads import total_loads
from gbp2w.model.solution import NO_ORIENTATION, Solution, head_positions

FORMS = "a solution, a list of heads, a table, or a mapping from each job's id to its machine"


def start_from_file(
    instance: Instance, file: File, notes: Notes, own_options: ReadOptions | None = None
) -> Ints:
    """`own_options` are those that the instance was read with, if it came from this same file."""
    with reading(file), reworded(notes, without_flags):
        content = table_or_json(file, own_options or ReadOptions(), notes)
        if isinstance(content, str):
            return _from_data(instance, parse_json(content), notes, own_options is not None)
        return from_table(instance, content, notes, own_options is not None)


def start_from_object(instance: Instance, start: Any, notes: Notes, is_own: bool) -> Ints:
    """`is_own` says that the instance was read from this same object."""
    if isinstance(start, str | PathLike) or hasattr(type(start), "read"):
        return start_from_file(instance, start, notes)
    try:
        if isinstance(start, Solution):
            return _from_solution(instance, start, notes)
        if isinstance(start, Instance):
            own = from_own_column(start, notes)
            return own if is_own else _from_other_instance(instance, start, own, notes)
        if is_frame(start):
            return from_table(instance, frame_table(start), notes, is_own)
        if hasattr(start, "edges"):  # its nodes would pass for a list of heads
            raise InputError(f"a graph is not {FORMS}")
        if hasattr(start, "iloc") and _is_indexed_by_job(start, instance):
            return _from_pairs(instance, list(start.index), values_of(start), notes)
        if getattr(start, "ndim", None) == 1 or hasattr(start, "null_count"):
            start = values_of(start)
        return _from_data(instance, start, notes, is_own)
    except InputError as error:
        raise InputError(f"start: {error}") from None


def _from_data(instance: Instance, data: Any, notes: Notes, is_own: bool) -> Ints:
    """What JSON can hold."""
    if isinstance(data, Mapping):
        is_document = str(data.get("format")).startswith("gbp2w-") or _is_list(data.get("heads"))
        if is_document:
            return _from_document(instance, data, notes)
        if any(map(isinstance, data.values(), repeat(list | dict))):
            raise InputError(f"it is not {FORMS}")
        return _from_pairs(instance, list(data), list(data.values()), notes)
    if not _is_list(data):
        raise InputError(f"{quoted(data)} is not {FORMS}")
    entries = list(data)
    if entries and all(isinstance(entry, Mapping) for entry in entries):
        return from_table(instance, records_table(entries), notes, is_own)
    return from_list(instance, entries, notes)


def _is_list(data: object) -> bool:
    return isinstance(data, Iterable) and not isinstance(data, str | bytes | Set | Mapping)


def _is_indexed_by_job(series: Any, instance: Instance) -> bool:
    """An index of plain integers only numbers the rows, unless it is named for the ids."""
    if series.index.dtype.kind in "iu":
        return series.index.name is not None and series.index.name == instance.origin.id_column
    return instance.origin.id_column is not None


def _from_document(instance: Instance, document: Mapping[str, Any], notes: Notes) -> Ints:
    if not _is_list(document.get("heads")):
        raise InputError(NO_ORIENTATION if document.get("status") == "fail" else "it has no heads")
    start = from_list(instance, list(document["heads"]), notes)
    stated, actual = document.get("makespan"), total_loads(instance, start).highest()
    if stated is not None and not is_number(stated, actual):
        notes.warnings.append(
            f"it states the makespan {quoted(stated)}, but has {format_number(actual)} here: "
            "weights or loads have changed, or rows are in another order"
        )
    return start


def _from_pairs(instance: Instance, jobs: list[Any], machines: list[Any], notes: Notes) -> Ints:
    if instance.origin.id_column is None:
        raise InputError(
            f"it maps {counted(len(jobs), 'job')} to machines, but the instance's jobs have no "
            "ids; give a list of heads, or a table with the jobs' ends and a 'head' column"
        )
    table = ColumnTable([jobs, machines], [instance.origin.id_column, "head"])
    table.unit = "entry"
    return from_table(instance, table, notes)


def _from_solution(instance: Instance, solution: Solution, notes: Notes) -> Ints:
    if solution.status == "fail":
        raise InputError(NO_ORIENTATION)
    return _from_other_instance(instance, solution.instance, head_positions(solution), notes)


def _from_other_instance(instance: Instance, earlier: Instance, heads: Ints, notes: Notes) -> Ints:
    """Unlike a document, an instance says what its jobs are, so they are matched as a table's."""
    ids, origin = job_ids(earlier), instance.origin
    if _have_same_rows(instance, earlier) and ids == job_ids(instance):
        return heads
    labels: list[Any] = [*origin.end_columns, origin.weight_column, "head"]
    columns: list[Any] = [
        look_up(earlier.vertices, earlier.u),
        look_up(earlier.vertices, earlier.v),
        look_up(list(map(format_number, earlier.weight_values)), earlier.weight_ids),
        look_up([*earlier.vertices, None], heads),  # NO_HEAD is the last position
    ]
    if ids and origin.id_column is not None:
        labels.append(origin.id_column)
        columns.append(ids)
    return from_table(with_origin(instance, kinds={}), ColumnTable(columns, labels), notes)


def _have_same_rows(one: Instance, other: Instance) -> bool:
    return (
        list(one.vertices) == list(other.vertices)
        and list(one.weight_values) == list(other.weight_values)
        and np.array_equal(one.u, other.u)
        and np.array_equal(one.v, other.v)
        and np.array_equal(one.weight_ids, other.weight_ids)
    )
