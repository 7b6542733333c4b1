"""Makes a grid of records, such as a list of dicts or of JSON objects."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from gbp2w.errors import printable
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.nesting import unrolled
from gbp2w.reading.grid.object_cells import ObjectCells, Values
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions


def records_grid(records: Sequence[Mapping[Any, Any]], options: ReadOptions) -> Grid:
    labels = list(dict.fromkeys(chain.from_iterable(records)))
    columns = [[record.get(label) for record in records] for label in labels]
    return labelled_grid(columns, labels, options)


def labelled_grid(columns: Sequence[Values], labels: Sequence[Any], options: ReadOptions) -> Grid:
    """Make a grid of these columns, and of the nested values that the options name as `a.b`."""
    columns, labels = list(columns), list(labels)
    for name in nested_names(options):
        outer, *path = name.split(".")
        if name not in labels and outer in labels:
            cells = [_nested(cell, path) for cell in columns[labels.index(outer)]]
            if any(len(cell) if isinstance(cell, list) else cell is not None for cell in cells):
                columns.append(cells)
                labels.append(name)
    return Grid.of(ObjectCells(columns), labels=labels)


def nested_names(options: ReadOptions) -> list[str]:
    return [name for name in (*options.column_names(), str(options.weight)) if "." in name]


def _nested(value: Any, path: list[str]) -> Any:
    """Follow the keys. A list of objects gives a list of their values."""
    if not path:
        return value
    if isinstance(value, Mapping):
        return _nested(value.get(path[0]), path[1:])
    if hasattr(value, "__iter__") and not isinstance(value, str):
        return [found for item in value if (found := _nested(item, path)) is not None]
    return None


def nested_grid(document: Any, options: ReadOptions, notes: Notes) -> Grid:
    path = str(options.records)
    notes.facts.append(f"records in {printable(path)}")
    return replace(records_grid(unrolled(document, path, notes), options), path=path)
