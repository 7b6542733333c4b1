"""Makes an answer's two tables, of jobs and of machines."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, largest, objects
from gbp2w.core.column import Column
from gbp2w.model.instance import Instance, edge_column, listed_machines
from gbp2w.model.loads import dedicated_loads, total_loads
from gbp2w.write.cell_text import as_texts

Columns = dict[str, Column]
Cells = Callable[[Sequence[Any]], list[Any]]  # from values to what a format stores for them
MOVE_COLUMNS = ("previous_head", "moved")
ABSENT = object()  # where a row has no weight of its own, which is not the same as an empty one


def input_table(instance: Instance, cells: Cells, names: list[Any] | None = None) -> Columns:
    """Give the input's rows and columns. `names` are the vertices' cells, if they are at hand."""
    origin, machines = instance.origin, listed_machines(instance)
    names = names or _names(instance, cells)
    ends = machines.items[machines.first[:-1]], machines.items[machines.first[1:] - 1]
    columns = {
        name: Column(names, end) for name, end in zip(origin.end_columns, ends, strict=False)
    }
    columns[origin.weight_column] = _weights(instance, cells)
    return {
        name: columns[name] if name in columns else edge_column(instance, name).converted(cells)
        for name in (*origin.columns, origin.weight_column, *origin.end_columns)
    }


def job_table(instance: Instance, heads: Ints, start: Ints | None, cells: Cells) -> Columns:
    names = _names(instance, cells)
    columns, answer = input_table(instance, cells, names), {"head": Column(names, heads)}
    if start is None:
        return columns | answer
    previous = Column([*names, *cells([None])], start)  # -1, a new job, is the last position
    moved = Column(cells([False, True]), ((start >= 0) & (start != heads)).astype(np.int8))
    return _making_way(columns) | answer | dict(zip(MOVE_COLUMNS, (previous, moved), strict=True))


def vertex_table(instance: Instance, heads: Ints, bottleneck: Ints, cells: Cells) -> Columns:
    """Give a row for each vertex. A loop counts as dedicated load, and not as a job."""
    vertices = np.arange(len(instance.vertices))
    jobs = np.bincount(heads[instance.u != instance.v], minlength=len(vertices))
    columns = {
        "vertex": Column.listing([str(name) for name in instance.vertices]),
        "load": total_loads(instance, heads).column(),
        "dedicated_load": dedicated_loads(instance).column(),
        "jobs": Column(range(largest(jobs) + 1), jobs).take(),
        "bottleneck": Column([False, True], np.isin(vertices, bottleneck).astype(np.int8)),
    }
    return {name: column.converted(cells) for name, column in columns.items()}


def _weights(instance: Instance, cells: Cells) -> Column:
    """Give the weights. Those that were given in another way, as "small" or "2 GB", stay so."""
    weights, ids = cells(instance.weight_values), instance.weight_ids
    given = edge_column(instance, instance.origin.weight_column, ABSENT)
    if not (differs := given.where(lambda cell: cell is not ABSENT)).any():
        return Column(weights, ids)
    differs &= objects(given.values)[given.codes] != objects(as_texts(instance.weight_values))[ids]
    unusual, codes = given.take(differs), ids.astype(np.int64)
    codes[differs] = len(weights) + unusual.codes
    return Column(weights + cells(unusual.values), codes)


def _making_way(columns: Columns) -> Columns:
    """Drop an earlier answer's marks, which are out of date. Rename a user's own such column."""
    if all(name in columns for name in MOVE_COLUMNS):
        return {name: column for name, column in columns.items() if name not in MOVE_COLUMNS}
    kept: Columns = {}
    for name, column in columns.items():
        free = name
        while free in MOVE_COLUMNS or (free != name and free in columns):
            free = f"original_{free}"
        kept[free] = column
    return kept


def _names(instance: Instance, cells: Cells) -> list[Any]:
    """Give the vertices' cells. Names are text, whatever they look like."""
    return cells([str(name) for name in instance.vertices])
