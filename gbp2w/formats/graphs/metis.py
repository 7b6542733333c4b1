"""METIS: line i lists vertex i's neighbours, so each edge stands twice and counts once."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import look_up
from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_loads, with_vertices
from gbp2w.formats.bulk import columns as bulk
from gbp2w.formats.bulk.columns import Coded
from gbp2w.formats.cells.weights import plain_amounts
from gbp2w.formats.directions import is_symmetric
from gbp2w.formats.files.source import line_start, numbered_lines
from gbp2w.formats.graphs.numbered import (
    NumberedEdges,
    are_vertex_numbers,
    counts,
    vertex_number,
    weights_fact,
)
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance
from proofs_checks.graph import Number

VertexLines = Iterator[tuple[int, int, list[str]]]
Loads = dict[str, Number]


@dataclass(frozen=True)
class Header:
    n: int
    m: int
    sizes: int  # how many fields of each kind come before a vertex's neighbours
    vertex_weights: int
    has_edge_weights: bool

    @property
    def skipped(self) -> int:
        return self.sizes + self.vertex_weights


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    """Vertex weights are dedicated loads."""
    rest = _vertex_lines(text)
    _, top, fields = next(rest, (0, 1, []))
    header = _header(fields, top)
    load_field = _load_field(header, options, top, notes)
    edges = NumberedEdges(header.n, header.m, top, options, notes)
    loads = _add_all(text, top, header, load_field, edges) if header.m > bulk.MANY_ROWS else None
    if loads is None:
        loads = _add_each(rest, top, header, load_field, edges)
    instance = with_vertices(edges.finish(), map(str, range(1, header.n + 1)))
    notes.facts[:0] = ["METIS", weights_fact(header.has_edge_weights, options)]
    if loads:
        notes.facts.append("vertex weights as dedicated loads")
    return with_loads(instance, loads)


def _add_all(
    text: str, top: int, header: Header, load_field: int | None, edges: NumberedEdges
) -> Loads | None:
    """What `_add_each` does, if no comment follows the header, and nothing is amiss."""
    from gbp2w.formats.bulk.text import coded_text

    body, n, step = text[line_start(text, top + 1) :], header.n, 1 + header.has_edge_weights
    is_mostly_blank = 2 * body.count("\n") > len(body)  # its lines would cost much memory
    if "%" in body or is_mostly_blank or header.skipped > len(body):
        return None
    sizes = np.fromiter(map(len, map(str.split, body.removesuffix("\n").split("\n"))), np.int64)
    listed = sizes[:n] - header.skipped
    if len(sizes) < n or sizes[n:].any() or ((listed < 0) | (listed % step)).any():
        return None
    # Lines differ in length, so the words are numbered as one column.
    one_a_line = body.replace(" ", "\n").replace("\t", "\n")
    if not listed.any() or not (coded := coded_text(one_a_line, 0, " ", 1, [[0]])):
        return None
    words, ids = coded[0].values, coded[0].ids[:, 0]
    starts = np.cumsum(sizes[:n]) - sizes[:n]
    entries = np.delete(ids, starts[:, None] + np.arange(header.skipped)).reshape(-1, step)
    neighbours = Coded(words, entries[:, 0]).in_use()
    if not are_vertex_numbers(neighbours.values, n):
        return None
    u = np.repeat(np.arange(1, n + 1), listed // step)
    v = np.fromiter(map(int, neighbours.values), np.int64)[neighbours.ids]
    weights = entries[:, 1] if header.has_edge_weights else np.zeros_like(u)
    cells = [] if load_field is None else look_up(words, ids[starts + load_field])
    loads = plain_amounts(cells, has_points=True) if cells else []
    by_weight = np.argsort(weights, kind="stable")  # parallel edges may stand in any order
    if loads is None or not is_symmetric(u[by_weight], v[by_weight], weights[by_weight]):
        return None
    kept, names = u <= v, list(map(str, range(n + 1)))
    edges.add_all(
        Coded(names, np.column_stack([u, v])[kept]).in_use(),
        Coded(words, weights[kept]).in_use() if header.has_edge_weights else None,
        lambda edge: f"line {top + u[kept][edge]}",
    )
    return dict(zip(names[1:], loads, strict=False))


def _add_each(
    rest: VertexLines, top: int, header: Header, load_field: int | None, edges: NumberedEdges
) -> Loads:
    n, skipped = header.n, header.skipped
    unmirrored: Counter[tuple[int, int, str]] = Counter()  # listed at the lower end only, so far
    loads, listed_vertices, vertex = {}, 0, 0
    for vertex, line, fields in rest:
        if not fields:
            continue
        if vertex > n:
            raise InputError(f"line {line}: the header declares only {n:,} vertices")
        listed, listed_vertices = fields[skipped:], listed_vertices + 1
        if len(fields) < skipped or (header.has_edge_weights and len(listed) % 2):
            raise InputError(f"line {line}: a weight is missing; is the file cut off?")
        if load_field is not None:
            loads[str(vertex)] = to_amount(fields[load_field], f"line {line}: the vertex weight")
        neighbours, weights = listed, ["1"] * len(listed)
        if header.has_edge_weights:
            neighbours, weights = listed[::2], listed[1::2]
        for field, weight in zip(neighbours, weights, strict=True):
            other = int(vertex_number(field, n, line))
            if other >= vertex:
                edges.add(str(vertex), field, weight, line)
            if other > vertex:
                unmirrored[vertex, other, weight] += 1
            elif other < vertex and not _take_mirror(unmirrored, (other, vertex, weight)):
                raise InputError(f"line {line}: {_one_sided(vertex, other)}")
    if unmirrored and vertex >= n:
        raise InputError(_one_sided(*next(iter(unmirrored))[:2]))
    # A vertex without edges has a blank line, and an editor may trim the last of those.
    present = listed_vertices if skipped else vertex
    if present < (n if skipped or unmirrored else n - 1):
        raise InputError(
            f"line {top}: the header declares {n:,} vertices, but there are lines for "
            f"{present:,}; is the file cut off?"
        )
    return loads


def _vertex_lines(text: str) -> VertexLines:
    """The vertex, number and fields of each line that is no comment. The header's vertex is 0."""
    offset = None  # the lines so far that are no vertex's
    for number, line in numbered_lines(text):
        fields = line.split()
        if fields and fields[0].startswith("%"):
            offset = None if offset is None else offset + 1
        elif fields:
            offset = number if offset is None else offset
            yield number - offset, number, fields
    if offset is not None:
        last = text.count("\n") + (0 if text.endswith("\n") else 1)
        yield last - offset, last, []


def _header(fields: list[str], line: int) -> Header:
    if not 2 <= len(fields) <= 4:
        raise InputError(
            f"line {line}: a METIS header is like 7 11 001; if it is none, see --format"
        )
    n, m, *more = counts(fields, line)
    flags = fields[2].zfill(3) if more else "000"
    if not re.fullmatch("[01]{3}", flags):
        raise InputError(f"line {line}: {quoted(fields[2])} is not METIS's flags; see --format")
    vertex_weights = max([1, *more[1:]]) if flags[1] == "1" else 0
    return Header(n, m, int(flags[0]), vertex_weights, flags[2] == "1")


def _load_field(header: Header, options: ReadOptions, line: int, notes: Notes) -> int | None:
    """Which of a line's fields is the dedicated load."""
    count, chosen = header.vertex_weights, str(options.load)
    if header.sizes:
        notes.left_out.append("vertex sizes")
    if count < 2:
        return header.sizes if count else None
    if chosen.isascii() and chosen.isdigit() and len(chosen) < 9 and 1 <= int(chosen) <= count:
        notes.left_out.append(f"all vertex weights but number {chosen}")
        return header.sizes + int(chosen) - 1
    if options.load is None and options.unweighted:
        notes.left_out.append("vertex weights")
        return None
    raise InputError(
        f"line {line}: each vertex has {count} weights, but only one can be a load; give its "
        "number from 1 with --load NUMBER, or --unweighted to leave out all weights"
    )


def _take_mirror(unmirrored: Counter[tuple[int, int, str]], edge: tuple[int, int, str]) -> bool:
    waiting = unmirrored.pop(edge, 0)
    if waiting > 1:
        unmirrored[edge] = waiting - 1
    return waiting > 0


def _one_sided(vertex: int, other: int) -> str:
    return f"vertex {vertex} lists {other}, but {other} does not list {vertex} with the same weight"
