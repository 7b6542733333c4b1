"""Loads an assignment from a file or an object, as a list of heads or as a table."""

from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from os import PathLike
from typing import Any

from gbp2w.core.arrays import Ints, Mask, first_true, look_up
from gbp2w.core.column import Column
from gbp2w.core.rationals import format_number
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.instance import Instance, job_ids, listed_machines
from gbp2w.model.names import as_text
from gbp2w.reading.content import table_or_json
from gbp2w.reading.files.opening import about_file
from gbp2w.reading.grid.frames import frame_grid, is_frame, values_of
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.grid.records import records_grid
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.body import refuse_faulty_cells
from gbp2w.reading.layout.header import Rows, find_header
from gbp2w.reading.layout.totals import find_totals
from gbp2w.reading.messages import Notes, placed
from gbp2w.reading.options import ReadOptions

FORMS = "a solution, a list of heads, a table, or a mapping from each job's id to its machine"
FOR_A_DUMP = (
    "; if the instance itself says where its jobs are, name that column with --current COLUMN or "
    "--current COLUMN=VALUE (in Python, current=) in place of a start"
)
OWN_MACHINES, OWN_WEIGHTS = "\0machines", "\0weights"  # No file can have these headings.


@dataclass(frozen=True)
class HeadList:
    """Heads in the order of the instance's rows, as a JSON document has them."""

    document: Mapping[str, Any]


@dataclass(frozen=True)
class HeadTable:
    """Rows that each say which job they are for, in any order."""

    header: list[str]
    body: Grid
    head: int  # This column has the heads.
    is_mapping: bool = False  # It was a mapping from ids, so its order means nothing.

    @property
    def heads(self) -> Column:
        return self.body.column(self.head)


Assignment = HeadList | HeadTable


def is_file(given: object) -> bool:
    return isinstance(given, str | PathLike) or hasattr(type(given), "read")


def complaints_about(given: Any, name: str | None = None) -> AbstractContextManager[None]:
    """Put a file's name, or else this name, before any complaint."""
    return about_file(given) if is_file(given) else placed(name) if name else nullcontext()


def load_assignment(
    instance: Instance, given: Any, options: ReadOptions, head_names: Sequence[str], notes: Notes
) -> Assignment:
    """Load a file or an object. A table's heads are in the first of `head_names` that it has."""
    if is_file(given):
        given = table_or_json(given, options, notes)
    if isinstance(given, Grid):
        return _from_grid(instance, given, head_names)
    if is_frame(given):
        return _from_grid(instance, frame_grid(given, ReadOptions()), head_names)
    if hasattr(given, "edges"):  # A graph's nodes would pass for a list of heads.
        raise InputError(f"a graph is not {FORMS}")
    if hasattr(given, "iloc") and _is_indexed_by_job(given, instance):
        return _from_pairs(instance, list(given.index), values_of(given))
    if getattr(given, "ndim", None) == 1 or hasattr(given, "null_count"):
        given = values_of(given)
    return _from_data(instance, given, head_names)


def table_of(instance: Instance, earlier: Instance, heads: Ints) -> HeadTable:
    """Write another instance's jobs and their heads as a table, under this one's headings."""
    source, lists = instance.table, listed_machines(earlier).tuples()
    unit = f" {earlier.unit}" if earlier.unit and instance.unit else ""
    weights = [format_number(weight) + unit for weight in earlier.weight_values]
    columns: dict[str, Sequence[Any]] = {
        str(name): column.cells()
        for name, column in earlier.table.carried.items()
        if name not in (earlier.table.weight_column, *earlier.table.machine_columns)
    }
    if len(source.id_columns) == len(earlier.table.id_columns) == 1:
        columns[str(source.id_columns[0])] = columns.pop(str(earlier.table.id_columns[0]))
    for name in (*source.end_columns, *source.machine_columns):
        columns.pop(name, None)
    columns[OWN_MACHINES] = [[earlier.vertices[machine] for machine in each] for each in lists]
    columns[OWN_WEIGHTS] = look_up(weights, earlier.weight_ids)
    columns["head"] = look_up([*earlier.vertices, None], heads)  # `NO_HEAD` picks the last entry.
    grid = Grid.of(ObjectCells(list(columns.values())))
    return HeadTable(list(columns), grid, list(columns).index("head"))


def _from_data(instance: Instance, data: Any, head_names: Sequence[str]) -> Assignment:
    """Load what JSON can hold."""
    if isinstance(data, Mapping):
        if _is_document(instance, data):
            return HeadList(data)
        if not data or any(isinstance(value, list | dict) for value in data.values()):
            raise InputError(f"it is not {FORMS}")
        return _from_pairs(instance, list(data), list(data.values()))
    if not is_list(data):
        raise InputError(f"{quoted(data)} is not {FORMS}")
    entries = data if isinstance(data, list) else list(data)
    if entries and all(isinstance(entry, Mapping) for entry in entries):
        return _from_grid(instance, records_grid(entries, ReadOptions()), head_names)
    return HeadList({"heads": entries})


def is_list(data: object) -> bool:
    return isinstance(data, Iterable) and not isinstance(data, str | bytes | Set | Mapping)


def _is_document(instance: Instance, data: Mapping[Any, Any]) -> bool:
    if str(data.get("format")).startswith("gbp2w-") or is_list(data.get("heads")):
        return True
    keys = [key for key in ("heads", "status") if key in data]
    return bool(keys) and not set(keys) <= set(map(str, job_ids(instance)))


def _is_indexed_by_job(series: Any, instance: Instance) -> bool:
    """Tell whether the index holds ids. Plain integers only number the rows, unless so named."""
    if series.index.dtype.kind in "iu":
        return (series.index.name,) == instance.table.id_columns
    return bool(instance.table.id_columns)


def _from_pairs(instance: Instance, jobs: list[Any], machines: list[Any]) -> HeadTable:
    names = [str(name) for name in instance.table.id_columns]
    if not names:
        raise InputError(
            f"it maps {counted(len(jobs), 'job')} to machines, but the instance's jobs have no "
            "ids; give a list of heads, or a table with the jobs' machines and a 'head' column"
        )
    columns: list[Sequence[Any]] = [jobs]
    if len(names) > 1 and all(isinstance(job, tuple) and len(job) == len(names) for job in jobs):
        columns = list(zip(*jobs, strict=True)) or [[] for _ in names]
    elif len(names) > 1:
        names = ["job id"]  # The column is then recognised by its content.
    grid = Grid.of(ObjectCells([*columns, machines]), unit="entry")
    return HeadTable([*names, "head"], grid, len(names), is_mapping=True)


def _from_grid(instance: Instance, grid: Grid, head_names: Sequence[str]) -> Assignment:
    def has_heads(rows: Rows, at: int) -> bool:
        return any(headings.normalised(cell) in head_names for cell in rows[at])

    header = find_header(grid, [has_heads])
    names = [headings.normalised(name) for name in header.names] if header else []
    found = next((name for name in head_names if name in names), None)
    # A start may lack a header, but not every text should pass for a solution.
    is_start = len(head_names) > 1
    if grid.labels is None and all(len(row) == 1 for row in grid.top) and (found or is_start):
        return HeadList({"heads": _only_column(grid, header.first_row if header else 0, instance)})
    if header is None or found is None:
        wanted = " or ".join(map(quoted, head_names[:2]))
        raise InputError(
            f"it is neither JSON nor a table with a {wanted} column, as `solve -o` writes them"
            + FOR_A_DUMP * is_start
        )
    if names.count(found) > 1:
        raise InputError(f"two columns are called {quoted(found)}; keep one")
    head, body = names.index(found), grid.below(header.first_row)
    body = body.only(~_totals(body, head, header.names))
    refuse_faulty_cells(body, [head])
    if (row := first_true(body.widths <= head)) is not None:
        raise InputError(f"{body.place(row)}: the head is missing; is the file cut off?")
    return HeadTable(header.names, body, head)


def _totals(body: Grid, head: int, header: list[str]) -> Mask:
    """Find the rows that are called a total, and have neither a head nor a machine."""
    is_total = find_totals(body, [head], None)
    if is_total.any():
        is_total &= ~body.column(head).where(lambda cell: as_text(cell).strip())
    if is_total.any() and (ends := headings.end_columns(header)):
        is_total &= find_totals(body, ends, None)
    return is_total


def _only_column(grid: Grid, first_row: int, instance: Instance) -> list[Any]:
    """List the cells. With one column, an empty cell is a blank row, which a grid passes over."""
    body = grid.below(first_row)
    if (row := first_true(body.widths > 1)) is not None:
        raise InputError(f"{body.place(row)}: there is more than one head")
    heads = body.column(0).converted(lambda cells: [as_text(cell) for cell in cells]).cells()
    if not 0 < len(body) < len(instance):
        return heads
    above = grid.numbers[first_row - 1] if first_row else 0
    by_number = dict(zip(body.numbers.tolist(), heads, strict=True))
    return [by_number.get(number, "") for number in range(above + 1, body.numbers[-1] + 1)]
