"""A solution's two tables, of jobs and of machines."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import largest, objects
from gbp2w.core.column import Column
from gbp2w.formats.output.cell_text import as_texts
from gbp2w.model.bottleneck import find_bottleneck
from gbp2w.model.instance import Instance, edge_columns
from gbp2w.model.loads import dedicated_loads, total_loads
from gbp2w.model.solution import Solution, head_positions, is_moved, start_positions

Columns = dict[str, Column]
Cells = Callable[[Sequence[Any]], list[Any]]  # from values to what a format stores for them
Table = Callable[[Solution, Cells], Columns]
MOVE_COLUMNS = ("previous_head", "moved")
ABSENT = object()  # where a row has no weight of its own, which is not the same as an empty one


def input_table(instance: Instance, cells: Cells) -> Columns:
    """The input's rows and columns. Names are text, whatever they look like."""
    return _input_table(instance, cells, _names(instance, cells))


def job_table(solution: Solution, cells: Cells) -> Columns:
    names = _names(solution.instance, cells)
    columns = _input_table(solution.instance, cells, names)
    answer = {"head": Column(names, head_positions(solution))}
    if (start := start_positions(solution)) is not None:
        previous = Column([*names, *cells([None])], start)  # -1, a new job, is the last position
        moved = Column(cells([False, True]), is_moved(solution).astype(np.int8))
        answer |= zip(MOVE_COLUMNS, (previous, moved), strict=True)
        columns = _making_way(columns)
    return columns | answer


def vertex_table(solution: Solution, cells: Cells) -> Columns:
    """A loop counts as dedicated load, and not as a job."""
    instance, heads = solution.instance, head_positions(solution)
    vertices = np.arange(len(instance.vertices))
    jobs = np.bincount(heads[instance.u != instance.v], minlength=len(vertices))
    in_bottleneck = np.isin(vertices, find_bottleneck(solution).vertices)
    columns = {
        "vertex": Column.of(list(map(str, instance.vertices))),
        "load": total_loads(instance, heads).column(),
        "dedicated_load": dedicated_loads(instance).column(),
        "jobs": Column(range(largest(jobs) + 1), jobs).only(),
        "bottleneck": Column([False, True], in_bottleneck.astype(np.int8)),
    }
    return {name: column.converted(cells) for name, column in columns.items()}


def _input_table(instance: Instance, cells: Cells, names: list[Hashable]) -> Columns:
    origin = instance.origin
    ends = Column(names, instance.u), Column(names, instance.v)
    columns = _other_columns(instance, cells) | dict(zip(origin.end_columns, ends, strict=True))
    return {name: columns[name] for name in (*origin.columns, *columns)}


def _other_columns(instance: Instance, cells: Cells) -> Columns:
    """The weights, and the columns that are only carried."""
    origin, weight = instance.origin, instance.origin.weight_column
    names = [name for name in origin.columns if name not in (*origin.end_columns, weight)]
    carried = zip(names, edge_columns(instance, names), strict=True)
    columns = {name: column.converted(cells) for name, column in carried}
    return columns | {weight: _weights(instance, cells)}


def _weights(instance: Instance, cells: Cells) -> Column:
    """Those that were given in another way, such as "small" or "2 GB", stay that way."""
    weights, ids = cells(instance.weight_values), instance.weight_ids
    (given,) = edge_columns(instance, [instance.origin.weight_column], ABSENT)
    if not (differs := given.is_not(ABSENT)).any():
        return Column(weights, ids)
    differs &= objects(given.cells()) != objects(as_texts(instance.weight_values))[ids]
    unusual, positions = given.only(differs), ids.astype(np.int64)
    positions[differs] = len(weights) + unusual.positions
    return Column(weights + cells(unusual.values), positions)


def _making_way(columns: Columns) -> Columns:
    """An earlier answer's marks are out of date. A user's own column of such a name is kept."""
    if all(name in columns for name in MOVE_COLUMNS):
        return {name: column for name, column in columns.items() if name not in MOVE_COLUMNS}
    kept: Columns = {}
    for name, column in columns.items():
        free = name
        while free in MOVE_COLUMNS or (free != name and free in columns):
            free = f"original_{free}"
        kept[free] = column
    return kept


def _names(instance: Instance, cells: Cells) -> list[Hashable]:
    return cells(list(map(str, instance.vertices)))
