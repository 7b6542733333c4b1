"""METIS: line i lists vertex i's neighbours, so each edge stands twice and counts once."""

import re
from collections import Counter
from itertools import dropwhile

from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_loads, with_vertices
from gbp2w.formats.graphs.numbered import NumberedEdges, counts, fields_by_line
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.instance import Instance


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    """Vertex weights are dedicated loads; vertex sizes are skipped."""
    rest = dropwhile(lambda entry: not entry[1], fields_by_line(text, "%"))
    header, fields = next(rest, (1, []))
    n, m, sizes, has_load, has_weights = _header(fields, header)
    edges = NumberedEdges(n, m, header, options, notes)
    unanswered: Counter[tuple[int, int, str]] = Counter()  # listed at the lower end only, so far
    loads, vertex = {}, 0
    for line, fields in rest:
        if vertex == n:
            if fields:
                raise InputError(f"line {line}: the header declares only {n:,} vertices")
            continue
        vertex += 1
        listed = fields[sizes + has_load :]
        if len(fields) < sizes + has_load or (has_weights and len(listed) % 2):
            raise InputError(f"line {line}: a weight is missing; is the file cut off?")
        if has_load:
            loads[str(vertex)] = to_amount(fields[sizes], f"line {line}: the vertex weight")
        weights = listed[1::2] if has_weights else ["1"] * len(listed)
        for field, weight in zip(listed[:: 1 + has_weights], weights, strict=True):
            other = int(edges.vertex(field, line))
            if other >= vertex:
                edges.add(str(vertex), field, weight, line)
            if other > vertex:
                unanswered[vertex, other, weight] += 1
            elif other < vertex and not _answer(unanswered, (other, vertex, weight)):
                raise InputError(f"line {line}: {_one_sided(vertex, other)}")
    if unanswered and vertex >= n:
        raise InputError(_one_sided(*next(iter(unanswered))[:2]))
    # An editor may trim the blank line of a last vertex without edges.
    if vertex < n - (not unanswered and not has_load):
        raise InputError(
            f"line {header}: the header declares {n:,} vertices, but there are lines for "
            f"{vertex:,}; is the file cut off?"
        )
    instance = with_vertices(edges.finish(), map(str, range(1, n + 1)))
    notes.facts[:0] = ["METIS", "edge weights" if has_weights else "every weight 1"]
    notes.facts += ["vertex weights as dedicated loads"] * has_load
    return with_loads(instance, loads)


def _header(fields: list[str], line: int) -> tuple[int, int, bool, bool, bool]:
    if not 2 <= len(fields) <= 4:
        raise InputError(
            f"line {line}: a METIS header is like 7 11 001; if it is none, see --format"
        )
    n, m, *more = counts(fields, line)
    flags = fields[2].zfill(3) if more else "000"
    if not re.fullmatch("[01]{3}", flags):
        raise InputError(f"line {line}: {quoted(fields[2])} is not METIS's flags; see --format")
    if more[1:] and more[1] > 1:
        raise InputError(
            f"line {line}: each vertex has {more[1]} weights, but only one can be a load"
        )
    return n, m, flags[0] == "1", flags[1] == "1", flags[2] == "1"


def _answer(unanswered: Counter[tuple[int, int, str]], edge: tuple[int, int, str]) -> bool:
    waiting = unanswered.pop(edge, 0)
    if waiting > 1:
        unanswered[edge] = waiting - 1
    return waiting > 0


def _one_sided(vertex: int, other: int) -> str:
    return f"vertex {vertex} lists {other}, but {other} does not list {vertex} with the same weight"
