"""METIS: line i lists vertex i's neighbours, so each edge stands twice and counts once."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_loads, with_vertices
from gbp2w.formats.files.source import numbered_lines
from gbp2w.formats.graphs.numbered import NumberedEdges, counts, vertex_number, weights_fact
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.instance import Instance


@dataclass(frozen=True)
class Header:
    n: int
    m: int
    sizes: int  # how many fields of each kind come before a vertex's neighbours
    vertex_weights: int
    has_edge_weights: bool


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    """Vertex weights are dedicated loads."""
    rest = _vertex_lines(text)
    _, top, fields = next(rest, (0, 1, []))
    header = _header(fields, top)
    n, skipped = header.n, header.sizes + header.vertex_weights
    load_field = _load_field(header, options, top, notes)
    edges = NumberedEdges(n, header.m, top, options, notes)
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
    instance = with_vertices(edges.finish(), map(str, range(1, n + 1)))
    notes.facts[:0] = ["METIS", weights_fact(header.has_edge_weights, options)]
    if loads:
        notes.facts.append("vertex weights as dedicated loads")
    return with_loads(instance, loads)


def _vertex_lines(text: str) -> Iterator[tuple[int, int, list[str]]]:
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
