"""A solution's two tables, of jobs and of machines, and their form as CSV."""

import csv
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any, TextIO

import numpy as np

from gbp2w.bottleneck import find_bottleneck
from gbp2w.core.arrays import look_up
from gbp2w.core.rationals import spell
from gbp2w.formats.output.cell_text import as_text_cell
from gbp2w.instance import Instance
from gbp2w.loads import dedicated_loads
from gbp2w.solution import Solution, head_positions

Columns = dict[str, list[Any]]
Cell = Callable[[object], Any]  # from a value to what a format stores for it
Table = Callable[[Solution, Cell], Columns]


def input_table(instance: Instance, cell: Cell) -> Columns:
    """The input's rows and columns. Names are text, whatever they look like."""
    origin = instance.origin
    columns = {name: [cell(None)] * len(instance) for name in origin.columns}
    weights = list(map(cell, instance.weight_values))
    columns[origin.weight_column] = look_up(weights, instance.weight_ids)
    spelled = list(map(spell, instance.weight_values))
    for row, attributes in enumerate(origin.edge_attributes() if origin.edge_attributes else ()):
        for name in attributes.keys() & columns.keys():
            value = attributes[name]  # the weight column may hold a kind, such as "small"
            if name != origin.weight_column or value != spelled[instance.weight_ids[row]]:
                columns[name][row] = cell(value)
    names = _names(instance, cell)
    ends = look_up(names, instance.u), look_up(names, instance.v)
    return columns | dict(zip(origin.end_columns, ends, strict=True))


def job_table(solution: Solution, cell: Cell) -> Columns:
    heads = look_up(_names(solution.instance, cell), head_positions(solution))
    return input_table(solution.instance, cell) | {"head": heads}


def vertex_table(solution: Solution, cell: Cell) -> Columns:
    """A loop counts as dedicated load, and not as a job."""
    instance = solution.instance
    vertices = np.arange(len(instance.vertices))
    heads = head_positions(solution)[instance.u != instance.v]
    columns = {
        "load": solution.loads.values(),
        "dedicated_load": dedicated_loads(instance),
        "jobs": np.bincount(heads, minlength=len(vertices)).tolist(),
        "bottleneck": np.isin(vertices, find_bottleneck(solution).vertices).tolist(),
    }
    cells = {name: list(map(cell, values)) for name, values in columns.items()}
    return {"vertex": _names(instance, cell), **cells}


def write_csv(table: Table, solution: Solution, file: TextIO) -> None:
    columns = table(solution, _csv_cell)
    header = list(map(as_text_cell, columns))
    # In quotes, no reader takes a row for a comment, or a carriage return for the row's end.
    first_cells = {header[0], *next(iter(columns.values()))}
    marked = any(cell.lstrip().startswith(("#", "%")) for cell in first_cells)
    has_return = any("\r" in "".join(cells) for cells in (header, *columns.values()))
    writer = csv.writer(
        file,
        lineterminator="\n",
        quoting=csv.QUOTE_ALL if marked or has_return else csv.QUOTE_MINIMAL,
    )
    writer.writerow(header)
    writer.writerows(zip(*columns.values(), strict=True))


def _csv_cell(value: object) -> str:
    return spell(value) if type(value) is Fraction else as_text_cell(value)


def _names(instance: Instance, cell: Cell) -> list[Hashable]:
    return [cell(str(name)) for name in instance.vertices]
