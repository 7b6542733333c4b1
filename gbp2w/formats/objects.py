"""Python objects as instances: networkx graphs, sparse matrices, arrays, data frames, rows.

Their libraries are recognised without importing them, and the objects are never changed.
"""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import chain
from operator import itemgetter
from os import PathLike
from typing import Any

import numpy as np

from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.accounting import refuse_capacity
from gbp2w.formats.builder import build_from_columns, with_given_loads
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.weights import as_cells
from gbp2w.formats.directions import note_both_directions
from gbp2w.formats.notes import Notes, reworded, with_keywords
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.adjacency import could_be_matrix
from gbp2w.formats.tables.edges import read_table
from gbp2w.formats.tables.frames import column_from, frame_table, is_frame, values_of
from gbp2w.formats.tables.table import ColumnTable, Row, records_table
from gbp2w.model.instance import Instance, with_origin

AS_MATRIX = "pass an adjacency matrix as scipy.sparse.coo_array(matrix)"


def to_instance(
    graph: Any,
    loads: Mapping[Any, Any] | None,
    weight: Hashable | None,
    load: Hashable | None,
    columns: Sequence[Hashable] | str | None = None,
) -> Instance:
    options = ReadOptions(weight=weight, load=load, columns=columns, for_object=True)
    notes = Notes()
    with reworded(notes, with_keywords):
        instance = _convert(graph, options, notes)
        if loads is not None:
            refuse_capacity(getattr(loads, "name", ""))
            instance = with_given_loads(instance, loads, notes)
    if not isinstance(graph, Instance):
        return notes.attach(instance)
    warnings = (*graph.origin.warnings, *notes.warnings)
    return with_origin(instance, warnings=warnings) if notes.warnings else instance


def _convert(graph: Any, options: ReadOptions, notes: Notes) -> Instance:
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, options, notes)
    if options.load is not None:
        raise InputError("load names a node attribute, so it needs a networkx graph; see loads")
    if isinstance(graph, Instance) or (sparse and sparse.issparse(graph)):
        if options.weight is not None or options.columns is not None:
            raise InputError("weight and columns need attributes or columns, and this has none")
        if isinstance(graph, Instance):
            return graph
        from gbp2w.formats.graphs.sparse import from_sparse

        return from_sparse(graph, options, notes)
    if networkx and isinstance(graph, networkx.classes.reportviews.OutEdgeView):
        graph = graph(data=True)  # or a multigraph's keys would pass for weights
    if is_frame(graph):
        return _from_table(frame_table(graph), options, notes)
    is_file = isinstance(graph, str | bytes | PathLike) or hasattr(graph, "read")
    if is_file or isinstance(graph, Mapping) or not isinstance(graph, Iterable):
        raise InputError(f"{quoted(graph)} is not a graph; to open a file, use gbp2w.read")
    if isinstance(graph, np.ndarray):
        return _from_array(graph, options, notes)
    if _are_columns(graph):
        return _from_columns(list(map(column_from, graph)), options, notes)
    return _from_rows(list(graph), options, notes)


def _from_networkx(graph: Any, options: ReadOptions, notes: Notes) -> Instance:
    from gbp2w.formats.graphs.attributed import Attributed

    found = Attributed(unit=None)
    found.vertices = dict(zip(graph, map(dict, graph.nodes.values()), strict=True))
    keyed = graph.is_multigraph()
    view = graph.edges(keys=True, data=True) if keyed else graph.edges(data=True)
    cells = list(chain.from_iterable(view))  # a million live tuples would keep the collector busy
    found.set_edges(cells, 4 if keyed else 3)
    instance = found.to_instance(options, notes)
    if graph.is_directed():
        note_both_directions(instance, options, notes)
    return with_origin(
        instance,
        edge_keys=cells[2::4] if keyed else None,
        graph_attributes=dict(graph.graph),
        keeps_attributes=True,
    )


def _from_table(table: ColumnTable, options: ReadOptions, notes: Notes) -> Instance:
    if table.labels == [0, 1, 2] and options.columns is None and options.weight is None:
        _note_matrix(table.columns, notes)
    instance = read_table(table, options, notes)
    # A weight with a unit, such as a duration, is no number to compute with.
    return with_origin(instance, keeps_attributes=instance.origin.unit is None)


def _from_fields(
    fields: Sequence[str], columns: list[Row], options: ReadOptions, notes: Notes
) -> Instance:
    """Named tuples and structured arrays: by the names that we know, and otherwise in order."""
    if options.columns is None and options.weight is None:
        options = replace(options, columns=_short_record(fields))
    return _from_table(ColumnTable(columns, fields), options, notes)


def _short_record(fields: Sequence[str]) -> list[str] | None:
    """The ends and the weight among two or three fields. Others follow a table's rules."""
    named = [name for name in fields if name.lower() != "index"]
    if len(named) not in (2, 3) or sum(map(headings.is_machine, named)) in (1, 3):
        return None
    weights = [named[i] for i in headings.weight_columns(named)]
    others = [name for name in named if name not in weights]
    unlabelled = [name for name in others if not headings.is_label(name)]
    ends = [named[i] for i in headings.end_columns(named) or ()]
    ends = ends or (unlabelled if len(unlabelled) > 1 else others)[:2]
    if len(ends) < 2:
        return None
    return [*ends, *(name for name in (*weights, *unlabelled) if name not in ends)]


def _from_array(array: Any, options: ReadOptions, notes: Notes) -> Instance:
    if not isinstance(array, np.ma.MaskedArray):
        array = np.asarray(array)  # a column of np.matrix is still a matrix
    if (fields := array.dtype.names) and array.ndim == 1:
        return _from_fields(fields, [column_from(array[name]) for name in fields], options, notes)
    if array.ndim == 1 and (array.dtype == object or not array.size):
        return _from_rows(values_of(array), options, notes)
    if array.ndim != 2 or (array.shape[1] not in (2, 3) and options.columns is None):
        raise InputError(
            f"an array of shape {array.shape} is not rows of (u, v, weight); {AS_MATRIX}"
        )
    columns: list[Row] = list(map(column_from, array.T))
    if array.dtype.kind == "f":  # float weights make the whole array float
        for end, names in enumerate(array.T[:2]):
            if np.isfinite(names).all() and (names == np.trunc(names)).all():
                fits = float(abs(names).max(initial=0)) < 2**63
                columns[end] = column_from(names.astype(np.int64)) if fits else [*map(int, names)]
    _note_matrix(columns, notes)
    return _from_columns(columns, options, notes)


def _note_matrix(lines: Sequence[Row], notes: Notes) -> None:
    if could_be_matrix(lines):
        notes.warnings.append(
            f"each row is read as an edge, but they look like a matrix; {AS_MATRIX}"
        )


def _are_columns(graph: Any) -> bool:
    """(u, v, weight) as three arrays. A list of short NumPy or pandas arrays is rows."""
    if not isinstance(graph, tuple | list) or len(graph) not in (2, 3):
        return False
    if all(hasattr(column, "null_count") for column in graph):  # polars and Arrow
        return True
    if not all(getattr(c, "ndim", None) == 1 or hasattr(c, "null_count") for c in graph):
        return False
    return isinstance(graph, tuple) or any(len(column) not in (2, 3) for column in graph)


def _from_rows(rows: list[Any], options: ReadOptions, notes: Notes) -> Instance:
    kinds = set(map(type, rows))
    if (
        rows
        and all(hasattr(kind, "iloc") for kind in kinds)
        and headings.end_columns(rows[0].index)
    ):
        return _from_rows(list(map(dict, rows)), options, notes)  # pandas' rows, with their labels
    if rows and all(issubclass(kind, Mapping) for kind in kinds):
        return _from_table(records_table(rows), options, notes)
    if not kinds <= {tuple, list}:
        if len(kinds) == 1 and (fields := getattr(rows[0], "_fields", None)):
            return _from_fields(fields, list(zip(*rows, strict=True)), options, notes)
        rows = [_as_row(row, number) for number, row in enumerate(rows, 1)]
    widths = set(map(len, rows))
    long_rows = rows if min(widths, default=0) > 2 else filter(itemgetter(slice(2, 3)), rows)
    has_dicts = any(issubclass(kind, dict) for kind in {*map(type, map(itemgetter(-1), long_rows))})
    allowed = widths if options.columns is not None else {3, 4} if has_dicts else {2, 3}
    if len(widths) > 1 or not widths <= allowed:
        at = next(i for i, r in enumerate(rows) if len(r) != len(rows[0]) or len(r) not in allowed)
        raise InputError(f"row {at + 1}: {quoted(rows[at])} is not (u, v, weight) like the others")
    if has_dicts:
        return _from_edge_data(rows, options, notes)
    if kinds == {list}:
        _note_matrix(rows, notes)
    columns: list[Row] = [list(map(itemgetter(i), rows)) for i in range(max(widths, default=2))]
    return _from_columns(columns, options, notes)


def _as_row(row: Any, number: int) -> Row:
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        raise InputError(f"row {number}: {quoted(row)} is not (u, v, weight)")
    if isinstance(row, Set) and len(row) > 2:
        raise InputError(f"row {number}: the set {quoted(row)} has no order; give (u, v, weight)")
    return tuple(row)


def _from_edge_data(rows: list[Row], options: ReadOptions, notes: Notes) -> Instance:
    """networkx's (u, v, attributes) and (u, v, key, attributes)."""
    from gbp2w.formats.graphs.attributed import Attributed

    found = Attributed(unit="row")
    cells, width = list(chain.from_iterable(rows)), len(rows[0])
    if set(map(type, lasts := cells[width - 1 :: width])) != {dict}:
        cells[width - 1 :: width] = [x if isinstance(x, dict) else {"weight": x} for x in lasts]
    found.set_edges(cells, width)
    keys = cells[2::4] if width == 4 else None
    return with_origin(found.to_instance(options, notes), edge_keys=keys, keeps_attributes=True)


def _note_nested_ends(u: Row, v: Row, notes: Notes) -> None:
    """As in ((u, v), weight). Vertices that are pairs, as in a grid, stand at both ends."""
    for pairs, others in ((u, v), (v, u)):
        are_pairs = all(isinstance(end, tuple | frozenset) and len(end) == 2 for end in pairs)
        if pairs and are_pairs and not any(isinstance(end, tuple | frozenset) for end in others):
            notes.warnings.append(
                f"{quoted(pairs[0])} is read as one vertex; if it holds a job's two machines, "
                "give rows of (u, v, weight)"
            )


def _from_columns(columns: list[Row], options: ReadOptions, notes: Notes) -> Instance:
    """Columns without names: u, v, and the weights if there is a third."""
    if len(set(map(len, columns))) > 1:
        first = counted(len(columns[0]), "row")
        raise InputError(f"the columns differ in length; the first has {first}")
    if options.columns is not None:
        names = [str(number) for number in range(1, len(columns) + 1)]
        return _from_table(ColumnTable(columns, names), options, notes)
    if options.weight is not None:
        raise InputError("weight names an attribute or a column, and these rows have no names")
    _note_nested_ends(columns[0], columns[1], notes)
    weights = as_cells(columns[2]) if len(columns) == 3 else None
    return build_from_columns(
        columns[0], columns[1], weights, options, notes, lambda edge: f"row {edge + 1}"
    )
