"""Python objects as instances: networkx graphs, sparse matrices, arrays, data frames, rows.

Their libraries are recognised without importing them, and the objects are never changed.
"""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.builder import Builder, check_counts, with_given_loads, with_vertices
from gbp2w.formats.graphs.attributed import Attributed, as_cell
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.formats.tables.columns import named_columns
from gbp2w.instance import Instance, Origin


def to_instance(
    graph: Any, loads: Mapping[Any, Any] | None, weight: Hashable | None, load: Hashable | None
) -> Instance:
    instance = _convert(graph, ReadOptions(weight=weight, load=load))
    if loads is None:
        return instance
    if not hasattr(loads, "items"):
        raise InputError(f"loads must map vertices to numbers, not be {quoted(loads)}")
    return with_given_loads(instance, dict(loads.items()))


def _convert(graph: Any, options: ReadOptions) -> Instance:
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, options)
    if options.load is not None:
        raise InputError("load names a node attribute, so it needs a networkx graph; see loads")
    if hasattr(graph, "columns"):
        return _from_frame(graph, options)
    if isinstance(graph, str | bytes | PathLike | Mapping) or not isinstance(
        graph, Iterable | Instance
    ):
        raise InputError(f"{quoted(graph)} is not a graph; to open a file, use gbp2w.read")
    if options.weight is not None:
        raise InputError("weight names an attribute, so it needs a networkx graph or a data frame")
    if isinstance(graph, Instance):
        return graph
    if sparse and sparse.issparse(graph):
        return _from_sparse(graph)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph))
    if _are_columns(graph):
        return _from_columns(*(_values(np.asarray(column)) for column in graph))
    return _from_rows(graph)


def _from_networkx(graph: Any, options: ReadOptions) -> Instance:
    found, notes = Attributed(), Notes()
    found.vertices = {node: dict(values) for node, values in graph.nodes(data=True)}
    keyed = graph.is_multigraph()
    edges = list(graph.edges(keys=True, data=True) if keyed else graph.edges(data=True))
    for number, edge in enumerate(edges):
        found.add_edge(edge[0], edge[1], dict(edge[-1]), number)
    instance = found.to_instance(options, notes, in_python=True)
    origin = replace(
        instance.origin,
        warnings=tuple(notes.warnings),
        edge_keys=[edge[2] for edge in edges] if keyed else None,
        graph_attributes=dict(graph.graph),
        keeps_attributes=True,
    )
    return replace(instance, origin=origin)


def _from_frame(frame: Any, options: ReadOptions) -> Instance:
    labels = list(frame.columns)
    columns = [_values(np.asarray(frame[label])) for label in labels]
    if labels in ([0, 1], [0, 1, 2]):
        return _from_columns(*columns)
    try:
        chosen = named_columns([str(label) for label in labels], options)
    except InputError:
        raise InputError(
            f"cannot tell the ends and the weight among the columns {quoted(labels, 70)}: "
            "call the ends u and v, and the weight 'weight' or give weight="
        ) from None
    instance = _from_columns(*(columns[i] for i in chosen if i is not None))
    others = {str(label): columns[i] for i, label in enumerate(labels) if i not in chosen[:2]}

    def attributes() -> Iterable[dict[str, Any]]:
        return (
            {name: cells[row] for name, cells in others.items()} for row in range(len(instance))
        )

    return replace(instance, origin=Origin(edge_attributes=attributes, keeps_attributes=True))


def _from_sparse(matrix: Any) -> Instance:
    """Each entry is an edge, but a symmetric matrix is an undirected graph: its mirror is not."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix of shape {matrix.shape} is not square, so not a graph")
    check_counts(matrix.nnz, matrix.shape[0])
    entries, summed = matrix.tocoo(copy=True), matrix.tocoo(copy=True).tocsr()
    keep = entries.data != 0
    if (summed != summed.T).nnz == 0:
        keep &= entries.row <= entries.col
    weights = entries.data[keep].astype(int) if entries.dtype == bool else entries.data[keep]
    instance = _from_columns(*map(_values, (entries.row[keep], entries.col[keep], weights)))
    return with_vertices(instance, range(matrix.shape[0]))


def _from_array(array: Any) -> Instance:
    if array.dtype.names:
        columns = [array[name] for name in array.dtype.names]
    else:
        columns = list(array.T) if array.ndim == 2 else [array] * 2 * (not array.size)
    if len(columns) not in (2, 3):
        raise InputError(
            f"an array of shape {array.shape} is not rows of (u, v, weight); "
            "pass an adjacency matrix as scipy.sparse.coo_array(matrix)"
        )
    for end in (0, 1):  # float weights make the whole array float
        if columns[end].dtype.kind == "f" and all(x.is_integer() for x in columns[end].tolist()):
            columns[end] = np.array([int(x) for x in columns[end].tolist()])
    return _from_columns(*map(_values, columns))


def _are_columns(graph: Any) -> bool:
    """(u, v, weight) as three arrays. A list of short arrays is rows."""
    if not isinstance(graph, tuple | list) or len(graph) not in (2, 3):
        return False
    if not all(getattr(column, "ndim", None) == 1 for column in graph):
        return False
    return isinstance(graph, tuple) or any(len(column) not in (2, 3) for column in graph)


def _values(column: Any) -> list[Any]:
    """Short floats keep their type, and so their own shortest spelling."""
    return list(column if column.dtype in (np.float16, np.float32) else column.tolist())


def _from_rows(rows: Iterable[Any]) -> Instance:
    u, v, weights, widths = [], [], [], set()
    for number, row in enumerate(rows, 1):
        cells = tuple(row) if isinstance(row, Iterable) and not isinstance(row, str | dict) else ()
        widths.add(len(cells))
        if len(cells) not in (2, 3) or len(widths) > 1:
            raise InputError(f"row {number}: {quoted(row)} is not (u, v, weight) like the others")
        u.append(cells[0])
        v.append(cells[1])
        weight = cells[2] if len(cells) == 3 else 1
        weights.append(weight.get("weight", 1) if isinstance(weight, dict) else weight)
    return _from_columns(u, v, weights)


def _from_columns(
    u: Sequence[Any], v: Sequence[Any], weights: Sequence[Any] | None = None
) -> Instance:
    if len(u) != len(v) or (weights is not None and len(weights) != len(u)):
        raise InputError(f"the columns differ in length; the first has {counted(len(u), 'row')}")
    if weights is not None and not set(map(type, weights)) <= {int, float, str}:
        weights = [as_cell(weight) for weight in weights]
    builder = Builder(ReadOptions(), Notes(), lambda edge: f"row {edge + 1}")
    try:
        builder.add(u, v, weights)
        instance = builder.finish(hints=False)
        if all(map(_is_name, instance.vertices)):
            return instance
    except TypeError:
        pass
    for number, ends in enumerate(zip(u, v, strict=True), 1):
        if not all(map(_is_name, ends)):
            raise InputError(f"row {number}: the ends {quoted(ends)} cannot both name a vertex")
    raise InputError("a weight is not a number")


def _is_name(name: Any) -> bool:
    """Not a missing value, and not unhashable."""
    try:
        hash(name)
        return name is not None and bool(name == name)
    except TypeError:
        return False
