"""Reads Python's objects: networkx graphs, sparse matrices, arrays, data frames and rows.

Their libraries are recognised without importing them, and the objects are never changed.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.instance import Instance
from gbp2w.model.origin import SourceGraph
from gbp2w.reading.advice import read_with_tried_advice
from gbp2w.reading.graphs.attributed import Attributed
from gbp2w.reading.grid.frames import column_from, frame_grid, is_frame, values_of
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.object_cells import Values, coded, python_values
from gbp2w.reading.grid.records import labelled_grid, nested_grid, records_grid
from gbp2w.reading.layout import headings
from gbp2w.reading.messages import Notes, Wording
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.shapes.matrix import could_be_matrix
from gbp2w.reading.stages import amend, build_and_review, jobs_in_grid
from gbp2w.reading.values.lists import in_rows_of
from gbp2w.reading.values.weights import Amounts

ABOUT_TABLES = ("where", "ticks", "transpose", "records")
ABOUT_COLUMNS = ("columns", "id", "machines", "split", "current", "weight", *ABOUT_TABLES)
WORDING = Wording(
    as_keywords=True,
    available=frozenset({*ABOUT_COLUMNS, "unweighted", "load", "loads", "exclude"}),
)
AS_MATRIX = "pass an adjacency matrix as scipy.sparse.coo_array(matrix)"


def read_object(graph: Any, options: ReadOptions) -> Instance:
    if isinstance(graph, Iterator) and not hasattr(graph, "read"):
        graph = list(graph)  # Advice is tried by reading it again.

    def read(options: ReadOptions, notes: Notes) -> Instance:
        if not isinstance(graph, Instance):
            instance = build_and_review(_jobs_in(graph, options, notes), options, notes)
            return amend(instance, options, notes)
        cause = "an Instance is read already"
        _refuse_options(options, (*ABOUT_COLUMNS, "unweighted", "load"), cause)
        return amend(graph, options, notes)

    return read_with_tried_advice(read, replace(options, for_object=True), WORDING)


def _jobs_in(graph: Any, options: ReadOptions, notes: Notes) -> JobTable:
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(graph, networkx.Graph):
        _refuse_options(options, ABOUT_TABLES, "a graph is no table")
        return _from_networkx(graph, options, notes)
    if options.load is not None:
        raise InputError("load names a node attribute, so it needs a networkx graph; see loads")
    if sparse and sparse.issparse(graph):
        from gbp2w.reading.graphs.sparse import sparse_jobs

        _refuse_options(options, ABOUT_COLUMNS, "a matrix has none")
        return sparse_jobs(graph, options, notes)
    if networkx and isinstance(graph, networkx.classes.reportviews.OutEdgeView):
        graph = graph(data=True)  # Otherwise a multigraph's keys would pass for weights.
    if is_frame(graph):
        return _from_grid(frame_grid(graph, options), options, notes)
    if options.records is not None and isinstance(graph, Mapping | list):
        return _from_grid(nested_grid(graph, options, notes), options, notes)
    is_file = isinstance(graph, str | bytes | PathLike) or hasattr(graph, "read")
    if is_file or isinstance(graph, Mapping) or not isinstance(graph, Iterable):
        raise InputError(f"{quoted(graph)} is not a graph; to open a file, use gbp2w.read")
    if isinstance(graph, np.ndarray):
        return _from_array(graph, options, notes)
    if _are_columns(graph):
        return _from_columns([column_from(column) for column in graph], options, notes)
    return _from_rows(list(graph), options, notes)


def _refuse_options(options: ReadOptions, names: Sequence[str], cause: str) -> None:
    for name in names:
        if options.has(name):
            raise InputError(f"{name}= needs attributes or columns, and {cause}")


def _names_columns(options: ReadOptions) -> bool:
    return any(options.has(name) for name in ABOUT_COLUMNS if name != "weight")


def _from_networkx(graph: Any, options: ReadOptions, notes: Notes) -> JobTable:
    nodes = {node: dict(values) for node, values in graph.nodes.items()}
    view = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    found = Attributed.of_rows(view, 4 if graph.is_multigraph() else 3, unit=None, vertices=nodes)
    jobs = found.to_jobs(options, notes, graph_attributes=dict(graph.graph), keeps_attributes=True)
    return replace(jobs, is_directed=graph.is_directed())


def _from_grid(grid: Grid, options: ReadOptions, notes: Notes) -> JobTable:
    if grid.labels == [0, 1, 2] and not _names_columns(options) and options.weight is None:
        _note_matrix([grid.row(row) for row in range(min(len(grid), 4))], notes)
    return replace(
        jobs_in_grid(grid, options, notes), source_graph=SourceGraph(keeps_attributes=True)
    )


def _from_fields(
    fields: Sequence[str], columns: Sequence[Values], options: ReadOptions, notes: Notes
) -> JobTable:
    """Read named tuples or a structured array: by the names that we know, or else in order."""
    if not _names_columns(options) and options.weight is None:
        options = replace(options, columns=_short_record(fields))
    jobs = _from_grid(labelled_grid(columns, fields, options), options, notes)
    return replace(jobs, unused=()) if options.columns is not None and len(fields) <= 4 else jobs


def _short_record(fields: Sequence[str]) -> list[str] | None:
    """Find the ends and the weight among two or three fields. Others follow a table's rules."""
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


def _from_array(array: Any, options: ReadOptions, notes: Notes) -> JobTable:
    if not isinstance(array, np.ma.MaskedArray):
        array = np.asarray(array)  # A column of an `np.matrix` would still be a matrix.
    if (fields := array.dtype.names) and array.ndim == 1:
        return _from_fields(fields, [column_from(array[name]) for name in fields], options, notes)
    if array.ndim == 1 and (array.dtype == object or not array.size):
        return _from_rows(values_of(array), options, notes)
    if array.ndim != 2 or (array.shape[1] not in (2, 3) and not _names_columns(options)):
        raise InputError(
            f"an array of shape {array.shape} is not rows of (u, v, weight); {AS_MATRIX}"
        )
    columns = [column_from(column) for column in array.T]
    if array.dtype.kind == "f":  # Float weights make floats of the names too.
        for end, names in enumerate(array.T[:2]):
            if np.isfinite(names).all() and (names == np.trunc(names)).all():
                fits = float(abs(names).max(initial=0)) < 2**63
                columns[end] = column_from(names.astype(np.int64)) if fits else [*map(int, names)]
    _note_matrix([python_values(column[:4]) for column in columns], notes)
    return _from_columns(columns, options, notes)


def _note_matrix(lines: Sequence[Sequence[Any]], notes: Notes) -> None:
    if could_be_matrix(lines):
        notes.warn("each row is read as an edge, but they look like a matrix", AS_MATRIX)


def _are_columns(graph: Any) -> bool:
    """Tell whether it is (u, v, weight) as arrays. A list of short NumPy or pandas ones is rows."""
    if not isinstance(graph, tuple | list) or len(graph) not in (2, 3):
        return False
    # These are columns of polars or Arrow.
    if all(hasattr(column, "null_count") for column in graph):
        return True
    if not all(getattr(c, "ndim", None) == 1 or hasattr(c, "null_count") for c in graph):
        return False
    return isinstance(graph, tuple) or any(len(column) not in (2, 3) for column in graph)


def _from_rows(rows: list[Any], options: ReadOptions, notes: Notes) -> JobTable:
    types = set(map(type, rows))
    are_series = rows and all(hasattr(each, "iloc") for each in types)
    if are_series and (headings.end_columns(rows[0].index) or options.column_names()):
        return _from_rows([dict(row) for row in rows], options, notes)  # This keeps their labels.
    if rows and all(issubclass(each, Mapping) for each in types):
        return _from_grid(records_grid(rows, options), options, notes)
    if not types <= {tuple, list}:
        if len(types) == 1 and (fields := getattr(rows[0], "_fields", None)):
            return _from_fields(fields, list(zip(*rows, strict=True)), options, notes)
        rows = [_as_row(row, number) for number, row in enumerate(rows, 1)]
    widths = set(map(len, rows))
    has_dicts = any(isinstance(row[-1], dict) for row in rows if len(row) > 2)
    allowed = {3, 4} if has_dicts else widths if _names_columns(options) else {2, 3}
    if len(widths) > 1 or not widths <= allowed:
        at = next(i for i, r in enumerate(rows) if len(r) != len(rows[0]) or len(r) not in allowed)
        raise InputError(f"row {at + 1}: {quoted(rows[at])} is not (u, v, weight) like the others")
    if has_dicts:
        return Attributed.of_rows(rows, len(rows[0]), unit="row").to_jobs(
            options, notes, keeps_attributes=True
        )
    if types == {list}:
        _note_matrix(rows, notes)
    if not rows:  # An empty list has no columns that an option could name.
        return _from_columns([[], []], ReadOptions(for_object=True), notes)
    return _from_columns([[row[i] for row in rows] for i in range(len(rows[0]))], options, notes)


def _as_row(row: Any, number: int) -> Sequence[Any]:
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        raise InputError(f"row {number}: {quoted(row)} is not (u, v, weight)")
    if isinstance(row, Set) and len(row) > 2:
        raise InputError(f"row {number}: the set {quoted(row)} has no order; give (u, v, weight)")
    return tuple(row)


def _from_columns(columns: Sequence[Values], options: ReadOptions, notes: Notes) -> JobTable:
    """Read columns without names: u, v, and the weights if there is a third."""
    if len(set(map(len, columns))) > 1:
        first = counted(len(columns[0]), "row")
        raise InputError(f"the columns differ in length; the first has {first}")
    if _names_columns(options):
        names = [str(number) for number in range(1, len(columns) + 1)]
        return _from_grid(labelled_grid(columns, names, options), options, notes)
    if options.weight is not None:
        raise InputError("weight names an attribute or a column, and these rows have no names")
    _note_nested_ends(columns[0], columns[1], notes)

    def place(edge: int) -> str:
        return f"row {edge + 1}"

    has_weights = len(columns) == 3 and not options.unweighted
    weights = Amounts(coded(columns[2:]), place) if has_weights else None
    return JobTable(in_rows_of(2, coded(columns[:2])), weights, place)


def _note_nested_ends(u: Values, v: Values, notes: Notes) -> None:
    """Warn of rows like ((u, v), weight). A grid's vertices are pairs at both ends."""
    for nested, others in ((u, v), (v, u)):
        are_pairs = all(isinstance(end, tuple | frozenset) and len(end) == 2 for end in nested)
        if len(nested) and are_pairs and not any(isinstance(e, tuple | frozenset) for e in others):
            notes.warn(
                f"{quoted(nested[0])} is read as one vertex",
                "if it holds a job's two machines, give rows of (u, v, weight)",
            )
