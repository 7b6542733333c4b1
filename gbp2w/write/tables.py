"""Makes an answer's two tables, of jobs and of machines."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import largest, objects
from gbp2w.core.column import Column
from gbp2w.model.instance import Instance, edge_column, listed_machines
from gbp2w.model.loads import dedicated_loads, total_loads
from gbp2w.model.names import cell_texts
from gbp2w.model.origin import ABSENT
from gbp2w.model.solution import Solution, find_bottleneck, head_positions, is_moved

Columns = dict[str, Column]
# This turns values into what a format stores for them.
Cells = Callable[[Sequence[Any]], list[Any]]
MOVE_COLUMNS = ("previous_head", "moved")


def input_table(instance: Instance, cells: Cells, names: list[Any] | None = None) -> Columns:
    """Return the input's rows and columns. `names` are the vertices' cells, if they are at hand."""
    source, machines = instance.table, listed_machines(instance)
    names = names or _names(instance, cells)
    ends = machines.firsts(), machines.lasts()
    columns = {
        name: Column(names, end) for name, end in zip(source.end_columns, ends, strict=False)
    }
    columns[source.weight_column] = _weights(instance, cells)
    return {
        name: columns[name] if name in columns else edge_column(instance, name).converted(cells)
        for name in (*source.columns, source.weight_column, *source.end_columns)
    }


def job_table(solution: Solution, cells: Cells) -> Columns:
    """Make the input's table, with each job's head, and with a start whether it moves."""
    instance, heads, start = solution.instance, head_positions(solution), solution._start
    names = _names(instance, cells)
    columns, answer = input_table(instance, cells, names), {"head": Column(names, heads)}
    if start is None:
        return columns | answer
    # A new job's `NO_HEAD` picks the last entry.
    previous = Column([*names, *cells([None])], start)
    moved = Column(cells([False, True]), is_moved(solution).astype(np.int8))
    return _making_way(columns) | answer | dict(zip(MOVE_COLUMNS, (previous, moved), strict=True))


def vertex_table(solution: Solution, cells: Cells) -> Columns:
    """Make a row for each vertex. A loop counts as dedicated load, and not as a job."""
    instance = solution.instance
    heads = head_positions(solution)
    bottleneck = find_bottleneck(solution)[0]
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
    """Return the weights. Those that were given in another way, as "small" or "2 GB", stay so."""
    weights, ids = cells(instance.weight_values), instance.weight_ids
    if (given := instance.table.carried.get(instance.table.weight_column)) is None:
        return Column(weights, ids)
    differs = objects(given.values)[given.codes] != objects(cell_texts(instance.weight_values))[ids]
    differs &= given.codes != ABSENT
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
    """Return the vertices' cells. Names are text, whatever they look like."""
    return cells([str(name) for name in instance.vertices])
